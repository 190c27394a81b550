//! Quotients of polynomials in atoms. Denominators stay products, and nothing is cancelled:
//! to see whether a value is zero takes no gcd.

use integrand_algebra::{Budget, Multivariate, integer};
use num_traits::ToPrimitive;

use super::atoms::Atom;
use crate::{Constant, Expr, Function, Integer, Rational, carry_out};

/// What a node costs beyond its polynomial arithmetic.
const COST_OF_NODE: u64 = 20;

pub struct Field {
    /// The variables of the polynomials.
    pub atoms: Vec<Atom>,
    /// The primitive polynomials that have been divided by.
    bases: Vec<Multivariate>,
    pub budget: Budget,
    /// Whether the atoms are known to obey no relation but those that are applied.
    pub is_faithful: bool,
}

/// `numerator / (denominator · Π base^exponent)`. No radical in the numerator reaches its index.
#[derive(Clone, Debug)]
pub struct Element {
    pub numerator: Multivariate,
    /// Positive.
    pub denominator: Integer,
    pub divisors: Divisors,
}

/// Each base by its number, with its exponent.
pub type Divisors = Vec<(usize, u32)>;

impl From<Multivariate> for Element {
    fn from(numerator: Multivariate) -> Self {
        Self { numerator, denominator: Integer::ONE, divisors: Vec::new() }
    }
}

impl Element {
    pub fn integer(value: impl Into<Integer>) -> Self {
        Multivariate::constant(value).into()
    }

    pub fn rational(value: &Rational) -> Self {
        Self { denominator: value.denom().clone(), ..Self::integer(value.numer().clone()) }
    }

    pub fn to_rational(&self) -> Option<Rational> {
        let top =
            self.numerator.as_constant().filter(|top| top.is_zero() || self.divisors.is_empty())?;
        Some(integer::ratio(top, self.denominator.clone()))
    }

    pub fn negated(self) -> Self {
        Self { numerator: -&self.numerator, ..self }
    }
}

fn exponent_in(divisors: &Divisors, base: usize) -> u32 {
    divisors.iter().find(|(own, _)| *own == base).map_or(0, |(_, exponent)| *exponent)
}

fn include(divisors: &mut Divisors, base: usize, exponent: u32) {
    match divisors.iter_mut().find(|(own, _)| *own == base) {
        Some((_, own)) => *own = own.saturating_add(exponent),
        None => divisors.push((base, exponent)),
    }
}

impl Field {
    pub fn new(work: u64) -> Self {
        Self { atoms: Vec::new(), bases: Vec::new(), budget: Budget::new(work), is_faithful: true }
    }

    /// `None` past the budget, or for a division by zero.
    pub fn of(&mut self, expr: &Expr) -> Option<Element> {
        self.budget.spend(COST_OF_NODE).ok()?;
        match expr {
            Expr::Number(value) => Some(Element::rational(value)),
            Expr::Decimal { value, .. } => {
                self.is_faithful = false;
                Some(Element::rational(value))
            }
            Expr::Constant(Constant::Infinity) => None,
            Expr::Constant(Constant::ImaginaryUnit) => {
                self.square_root_called(expr, Element::integer(-1))
            }
            Expr::Sum(terms) => self.sum_of(terms),
            Expr::Product(factors) => self.product_of(factors, Self::of),
            Expr::Negation(inner) => self.of(inner).map(Element::negated),
            Expr::Quotient(top, bottom) => {
                let (top, bottom) = (self.of(top)?, self.inverse_of(bottom)?);
                self.times(top, bottom)
            }
            Expr::Power(base, exponent) => {
                let exponent = self.of(exponent)?;
                self.power_of(base, exponent)
            }
            Expr::Root(radicand, index) if *index > 0 => self.power_of(
                radicand,
                Element { denominator: (*index).into(), ..Element::integer(1) },
            ),
            Expr::Function(Function::Exp, argument) => {
                let exponent = self.of(argument)?;
                self.power_of(&Expr::Constant(Constant::E), exponent)
            }
            Expr::Function(Function::Abs, argument) => {
                let value = self.of(argument)?;
                self.absolute(expr, value)
            }
            Expr::Function(Function::Factorial, count) => {
                self.falling_power(count, count).or_else(|| self.opaque(expr))
            }
            Expr::Binomial(total, count) => {
                self.binomial(total, count).or_else(|| self.opaque(expr))
            }
            Expr::Derivative(..) | Expr::FiniteSum(_) => match carry_out(expr) {
                left @ (Expr::Derivative(..) | Expr::FiniteSum(_)) => self.opaque(&left),
                done => self.of(&done),
            },
            _ => self.opaque(expr),
        }
    }

    /// Adds halves, so that the partial sums stay small.
    fn sum_of(&mut self, terms: &[Expr]) -> Option<Element> {
        match terms {
            [] => Some(Element::integer(0)),
            [only] => self.of(only),
            _ => {
                let (first, second) = terms.split_at(terms.len() / 2);
                let (first, second) = (self.sum_of(first)?, self.sum_of(second)?);
                self.plus(first, second)
            }
        }
    }

    fn product_of(
        &mut self,
        factors: &[Expr],
        each: fn(&mut Self, &Expr) -> Option<Element>,
    ) -> Option<Element> {
        let Some((first, rest)) = factors.split_first() else { return Some(Element::integer(1)) };
        rest.iter().try_fold(each(self, first)?, |product, factor| {
            let factor = each(self, factor)?;
            self.times(product, factor)
        })
    }

    /// `1/expr`, with the factors that the author wrote kept apart.
    pub fn inverse_of(&mut self, expr: &Expr) -> Option<Element> {
        match expr {
            Expr::Product(factors) => self.product_of(factors, Self::inverse_of),
            Expr::Power(base, exponent) => {
                let exponent = self.of(exponent)?.negated();
                if exponent.numerator.as_constant().is_some_and(|it| it > Integer::ZERO) {
                    self.inverse_of(base)?;
                }
                self.power_of(base, exponent)
            }
            _ => {
                let value = self.of(expr)?;
                self.inverse(value)
            }
        }
    }

    fn falling_power(&mut self, first: &Expr, count: &Expr) -> Option<Element> {
        let count = self.of(count)?.to_rational().filter(Rational::is_integer)?.numer().to_u16()?;
        let first = self.of(first)?;
        (0..count).try_fold(Element::integer(1), |product, k| {
            self.times(product, self.plus(first.clone(), Element::integer(-i32::from(k)))?)
        })
    }

    fn binomial(&mut self, total: &Expr, count: &Expr) -> Option<Element> {
        let (top, bottom) = (self.falling_power(total, count)?, self.falling_power(count, count)?);
        self.over(top, bottom)
    }

    pub fn plus(&self, left: Element, right: Element) -> Option<Element> {
        if left.numerator.is_zero() || right.numerator.is_zero() {
            return Some(if left.numerator.is_zero() { right } else { left });
        }
        let mut divisors = left.divisors.clone();
        for &(base, exponent) in &right.divisors {
            include(
                &mut divisors,
                base,
                exponent.saturating_sub(exponent_in(&left.divisors, base)),
            );
        }
        self.budget
            .spend_product(integer::weight(&left.denominator), integer::weight(&right.denominator))
            .ok()?;
        let common = integer::gcd(&left.denominator, &right.denominator);
        let scales = [&right.denominator / &common, &left.denominator / &common];
        let denominator = &left.denominator * &scales[0];
        let raised = |part: Element, scale: &Integer| {
            let lacking =
                divisors.iter().map(|&(base, it)| (base, it - exponent_in(&part.divisors, base)));
            let lacking: Divisors = lacking.filter(|(_, exponent)| *exponent > 0).collect();
            self.budget.spend_product(part.numerator.weight(), integer::weight(scale)).ok()?;
            let scaled = if scale.is_one() { part.numerator } else { part.numerator.scaled(scale) };
            if lacking.is_empty() {
                Some(scaled)
            } else {
                scaled.times(&self.expanded(&lacking)?, &self.budget).ok()
            }
        };
        let numerator = raised(left, &scales[0])? + raised(right, &scales[1])?;
        self.reduced(Element { numerator, denominator, divisors })
    }

    pub fn times(&self, left: Element, right: Element) -> Option<Element> {
        self.budget
            .spend_product(integer::weight(&left.denominator), integer::weight(&right.denominator))
            .ok()?;
        let mut divisors = left.divisors;
        right
            .divisors
            .into_iter()
            .for_each(|(base, exponent)| include(&mut divisors, base, exponent));
        let numerator = match (left.numerator, right.numerator) {
            (one, other) | (other, one) if one.is_one() => other,
            (left, right) => left.times(&right, &self.budget).ok()?,
        };
        let denominator = left.denominator * right.denominator;
        divisors.iter().all(|(_, exponent)| *exponent < u32::MAX).then_some(())?;
        self.reduced(Element { numerator, denominator, divisors })
    }

    pub fn over(&mut self, top: Element, bottom: Element) -> Option<Element> {
        let inverse = self.inverse(bottom)?;
        self.times(top, inverse)
    }

    pub fn pow(&self, base: Element, exponent: u32) -> Option<Element> {
        match exponent {
            0 => Some(Element::integer(1)),
            1 => Some(base),
            _ if exponent % 2 == 1 => self.times(self.pow(base.clone(), exponent - 1)?, base),
            _ => self.pow(base, exponent / 2).and_then(|half| self.times(half.clone(), half)),
        }
    }

    pub fn inverse(&mut self, value: Element) -> Option<Element> {
        if value.numerator.is_zero() {
            return None;
        }
        let (content, monomial, rest) = value.numerator.split_content();
        let common = integer::gcd(&content, &value.denominator) * content.sign();
        let numerator = self.expanded(&value.divisors)?.scaled(&(value.denominator / &common));
        let mut inverse =
            Element { numerator, denominator: content / common, divisors: Vec::new() };
        if !rest.is_one() {
            inverse.divisors.push((self.base_number(rest), 1));
        }
        for (variable, exponent) in monomial.powers() {
            let atom = Multivariate::variable(variable);
            // A radical leaves the denominator, so that equal denominators look alike.
            if let Some((index, radicand)) = self.atoms[variable].root_of.clone() {
                let others = self.pow(atom.into(), index - exponent)?;
                let factor = self.over(others, radicand)?;
                inverse = self.times(inverse, factor)?;
            } else {
                include(&mut inverse.divisors, self.base_number(atom), exponent);
            }
        }
        self.reduced(inverse)
    }

    pub fn are_equal(&self, left: &Element, right: &Element) -> bool {
        self.plus(left.clone(), right.clone().negated()).is_some_and(|it| it.numerator.is_zero())
    }

    pub fn expanded(&self, divisors: &Divisors) -> Option<Multivariate> {
        let mut powers = divisors
            .iter()
            .map(|&(base, exponent)| self.bases[base].pow(exponent, &self.budget).ok());
        let first = powers.next().unwrap_or_else(|| Some(Multivariate::one()))?;
        powers.try_fold(first, |product, power| product.times(&power?, &self.budget).ok())
    }

    fn base_number(&mut self, base: Multivariate) -> usize {
        self.bases.iter().position(|own| *own == base).unwrap_or_else(|| {
            self.bases.push(base);
            self.bases.len() - 1
        })
    }

    /// Lowers the powers of radicals. A radicand holds only earlier atoms, so the last goes first.
    pub fn reduced(&self, value: Element) -> Option<Element> {
        let is_high = |(variable, atom): &(usize, &Atom)| {
            atom.root_of
                .as_ref()
                .is_some_and(|(index, _)| value.numerator.degree(*variable) >= *index)
        };
        let Some((variable, atom)) = self.atoms.iter().enumerate().rfind(is_high) else {
            return Some(value);
        };
        let (index, radicand) = atom.root_of.as_ref()?;
        let coefficients = value.numerator.coefficients(variable);
        let sum =
            coefficients.chunks(*index as usize).try_rfold(Element::integer(0), |sum, chunk| {
                let chunk =
                    self.reduced(Multivariate::from_coefficients(chunk, variable).into())?;
                self.plus(self.times(sum, radicand.clone())?, chunk)
            })?;
        self.times(sum, Element { numerator: Multivariate::one(), ..value })
    }
}
