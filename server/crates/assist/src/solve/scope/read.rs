//! From the tree to a fraction.

use integrand_algebra::{Fraction, integer};
use integrand_expr::{Constant, Expr, Function, numeric};

use super::Scope;
use crate::solve::{Declined, MAX_DEGREE};

/// The highest index of a radical that is computed with. Others are plain constants.
const MAX_INDEX: u32 = 1000;

impl Scope {
    /// Reads a rational function of the variable, whose coefficients may be any real constants.
    pub fn read(&mut self, expr: &Expr) -> Result<Fraction, Declined> {
        let value = match expr {
            Expr::Number(value) | Expr::Decimal { value, .. } => return Ok(value.clone().into()),
            Expr::Symbol(_) => return self.plain(expr),
            Expr::Sum(terms) => {
                Fraction::sum(terms.iter().map(|it| self.read(it)).collect::<Result<_, _>>()?)
            }
            Expr::Product(factors) => {
                let mut product = Fraction::integer(1);
                for factor in factors {
                    product = &product * &self.read(factor)?;
                }
                product
            }
            Expr::Negation(inner) => -&self.read(inner)?,
            Expr::Quotient(top, bottom) => {
                let (top, bottom) = (self.read(top)?, self.read(bottom)?);
                &top * &self.raise(&bottom, -1)?
            }
            Expr::Power(base, exponent) if !exponent.depends_on(self.variable) => {
                self.read_power(expr, base, exponent)?
            }
            Expr::Root(radicand, index @ 1..=MAX_INDEX) => {
                self.read_root(expr, radicand, *index)?
            }
            _ => self.read_constant(expr)?,
        };
        self.budget.spend(value.weight().pow(2).min(value.weight() * 64) as u64)?;
        Ok(value)
    }

    fn read_power(
        &mut self,
        whole: &Expr,
        base: &Expr,
        exponent: &Expr,
    ) -> Result<Fraction, Declined> {
        let exponent = self.read(exponent)?;
        let Some(exponent) = exponent.as_rational() else { return self.read_constant(whole) };
        let Ok(index @ 1..=MAX_INDEX) = u32::try_from(exponent.denom()) else {
            return self.read_constant(whole);
        };
        let base = if index == 1 { self.read(base)? } else { self.read_root(whole, base, index)? };
        match i32::try_from(exponent.numer()) {
            Ok(power) if power.unsigned_abs() as usize <= MAX_DEGREE => self.raise(&base, power),
            _ if base.variables() & 1 == 1 => Err(Declined::DegreeTooHigh),
            Ok(power) if base.as_rational().is_some() => self.raise(&base, power),
            _ => Err(Declined::TooMuchWork),
        }
    }

    fn raise(&self, base: &Fraction, exponent: i32) -> Result<Fraction, Declined> {
        let bits = integer::bits(base.scale().numer()) + integer::bits(base.scale().denom());
        let words = bits.saturating_mul(exponent.unsigned_abs() as usize) / 64;
        self.budget.spend_product(words, words)?;
        if exponent < 0 && base.variables() & 1 == 1 && degree_above(base) > MAX_DEGREE {
            return Err(Declined::DegreeTooHigh);
        }
        if exponent < 0 && self.reduce(base).is_zero() {
            return Err(Declined::DivisionByZero);
        }
        Ok(base.pow(exponent))
    }

    fn read_root(
        &mut self,
        whole: &Expr,
        radicand: &Expr,
        index: u32,
    ) -> Result<Fraction, Declined> {
        if radicand.depends_on(self.variable) {
            return self.read_constant(whole);
        }
        let radicand = self.read(radicand)?;
        if index.is_multiple_of(2) && self.sign(&radicand)?.is_lt() {
            return Err(Declined::UnknownCoefficient(whole.clone()));
        }
        if self.has_letters(&radicand) {
            // Nothing may leave the radical, since the sign of what leaves is not known.
            self.radical(&self.reduce(&radicand).factored(), index)
        } else {
            self.root(&radicand, index)
        }
    }

    fn read_constant(&mut self, expr: &Expr) -> Result<Fraction, Declined> {
        if expr.depends_on(self.variable) {
            return Err(Declined::NotRational { part: expr.clone(), variable: self.variable });
        }
        let unknown = || Declined::UnknownCoefficient(expr.clone());
        let numeric::Value::Certified(enclosure) = numeric::value(expr, &self.witness) else {
            return Err(unknown());
        };
        match expr {
            Expr::Function(Function::Abs, inner) => {
                let inner = self.read(inner)?;
                return Ok(if self.sign(&inner)?.is_lt() { -&inner } else { inner });
            }
            Expr::Function(function @ (Function::Cos | Function::Sin), angle) => {
                let mut inner = self.clone();
                let pi = inner.plain(&Expr::Constant(Constant::Pi))?;
                match (function, (&inner.read(angle)? / &pi).as_rational()) {
                    (Function::Cos, Some(turn)) => return self.cosine(turn),
                    (_, Some(turn)) => return self.sine(turn),
                    _ => {}
                }
            }
            _ => {}
        }
        // A value such as `\ln 1` or `3!` must not be taken for an unrelated constant.
        match integrand_expr::exact::rational_value(expr) {
            Some(value) => Ok(value.into()),
            None if enclosure.contains(0.0) => Err(unknown()),
            None => self.plain(expr),
        }
    }
}

fn degree_above(value: &Fraction) -> usize {
    let own =
        value.powers().filter(|(variable, _)| *variable == 0).map(|(_, exponent)| (1, exponent));
    let degrees = value.factors().map(|(base, exponent)| (base.degree(0), exponent)).chain(own);
    degrees.map(|(degree, exponent)| degree as usize * exponent.max(0) as usize).sum()
}
