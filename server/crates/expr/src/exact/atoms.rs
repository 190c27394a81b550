//! What the field takes as a variable: letters, radicals, symbolic powers, and all that is opaque.

use integrand_algebra::{MAX_VARIABLES, Monomial, Multivariate, integer};
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive};

use super::field::{Element, Field};
use crate::{Constant, Expr, Integer, Rational, Symbol};

/// Radicands are factored by trial division up to this.
const LARGEST_TRIAL_DIVISOR: u32 = 2000;
const HIGHEST_INDEX: u32 = 360;

pub struct Atom {
    /// How it is written, if it has a plain form.
    pub expr: Option<Expr>,
    /// It is the real root of this index, a prime, of this value.
    pub root_of: Option<(u32, Element)>,
    /// It is this base to the power of this monomial over this number.
    power_of: Option<(Element, Monomial, Integer)>,
}

fn variable(number: usize) -> Element {
    Multivariate::variable(number).into()
}

impl Field {
    pub fn letter(&mut self, letter: Symbol) -> Option<usize> {
        self.named(&Expr::Symbol(letter))
    }

    pub fn opaque(&mut self, expr: &Expr) -> Option<Element> {
        self.is_faithful &= matches!(expr, Expr::Symbol(_) | Expr::Constant(Constant::Pi));
        self.named(expr).map(variable)
    }

    fn named(&mut self, expr: &Expr) -> Option<usize> {
        let known = self.atoms.iter().position(|atom| atom.expr.as_ref() == Some(expr));
        known.or_else(|| self.add(Atom { expr: Some(expr.clone()), root_of: None, power_of: None }))
    }

    fn add(&mut self, atom: Atom) -> Option<usize> {
        self.atoms.push(atom);
        Some(self.atoms.len() - 1).filter(|number| *number < MAX_VARIABLES).or_else(|| {
            self.atoms.pop();
            None
        })
    }

    /// An opaque `expr` of which the square is known.
    pub fn square_root_called(&mut self, expr: &Expr, square: Element) -> Option<Element> {
        self.is_faithful = false;
        let number = self.named(expr)?;
        self.atoms[number].root_of.get_or_insert((2, square));
        Some(variable(number))
    }

    pub fn absolute(&mut self, expr: &Expr, value: Element) -> Option<Element> {
        if let Some(value) = value.to_rational() {
            return Some(Element::rational(&value.abs()));
        }
        if expr.any(&|node| *node == Expr::Constant(Constant::ImaginaryUnit)) {
            return self.opaque(expr);
        }
        self.square_root_called(expr, self.pow(value, 2)?)
    }

    /// `base^(c + k·m + …)` is `base^c · (base^m)^k ⋯` for the monomials `m` of the exponent.
    pub fn power_of(&mut self, base: &Expr, exponent: Element) -> Option<Element> {
        if let Some(exponent) = exponent.to_rational() {
            return self.rational_power_of(base, &exponent);
        }
        self.is_faithful = false;
        exponent.divisors.is_empty().then_some(())?;
        let value = self.of(base)?;
        exponent.numerator.terms().iter().try_fold(
            Element::integer(1),
            |product, (monomial, count)| {
                let count = integer::ratio(count.clone(), exponent.denominator.clone());
                let factor = if *monomial == Monomial::ONE {
                    self.rational_power_of(base, &count)?
                } else {
                    let atom = self.symbolic_power(&value, *monomial, count.denom())?;
                    self.whole_power(atom, count.numer().to_i32()?)?
                };
                self.times(product, factor)
            },
        )
    }

    fn symbolic_power(
        &mut self,
        base: &Element,
        monomial: Monomial,
        divisor: &Integer,
    ) -> Option<Element> {
        let is_same = |(own, exponent, over): &(Element, Monomial, Integer)| {
            *exponent == monomial && over == divisor && self.are_equal(own, base)
        };
        let known = self.atoms.iter().position(|atom| atom.power_of.as_ref().is_some_and(is_same));
        let power_of = Some((base.clone(), monomial, divisor.clone()));
        known.or_else(|| self.add(Atom { expr: None, root_of: None, power_of })).map(variable)
    }

    fn rational_power_of(&mut self, base: &Expr, exponent: &Rational) -> Option<Element> {
        let (count, index) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
        if index == 1 && count < 0 {
            let inverse = self.inverse_of(base)?;
            return self.pow(inverse, count.unsigned_abs());
        }
        let value = self.of(base)?;
        let root = if index == 1 { value } else { self.root(value, index)? };
        self.whole_power(root, count)
    }

    fn whole_power(&mut self, base: Element, exponent: i32) -> Option<Element> {
        let base = if exponent < 0 { self.inverse(base)? } else { base };
        self.pow(base, exponent.unsigned_abs())
    }

    /// The root of the positive content, prime by prime, times that of the rest.
    fn root(&mut self, value: Element, index: u32) -> Option<Element> {
        if value.numerator.is_zero() || index > HIGHEST_INDEX {
            return value.numerator.is_zero().then_some(value);
        }
        let content = value.numerator.content();
        let (top, bottom) = (
            self.root_of_natural(content.abs(), index)?,
            self.root_of_natural(value.denominator, index)?,
        );
        let scale = self.over(top, bottom)?;
        let rest = Element::from(value.numerator.primitive());
        let mut rest = Element { divisors: value.divisors, ..rest };
        let sign = Element::integer(if index % 2 == 1 { content.signum() } else { Integer::ONE });
        if index.is_multiple_of(2) && content.is_negative() {
            rest = rest.negated();
        }
        let root = match rest.to_rational() {
            Some(unit) => unit.is_one().then_some(rest)?,
            None => {
                self.is_faithful = false;
                self.radical(rest, index)?
            }
        };
        self.times(self.times(sign, scale)?, root)
    }

    fn root_of_natural(&mut self, mut value: Integer, index: u32) -> Option<Element> {
        self.budget.spend_product(integer::weight(&value), integer::weight(&value)).ok()?;
        let mut factors = Vec::new();
        let mut divisor = 2;
        while divisor <= LARGEST_TRIAL_DIVISOR && value >= Integer::from(divisor * divisor) {
            let mut count = 0;
            while &value % i64::from(divisor) == 0 {
                self.budget.spend(integer::weight(&value) as u64).ok()?;
                (value, count) = (value / divisor, count + 1);
            }
            factors.extend((count > 0).then(|| (Integer::from(divisor), count)));
            divisor += 1 + divisor % 2;
        }
        match integer::exact_root(&value, index) {
            Some(root) => factors.push((root, index)),
            None => {
                self.is_faithful &= divisor <= LARGEST_TRIAL_DIVISOR;
                factors.push((value, 1));
            }
        }
        factors.into_iter().try_fold(Element::integer(1), |product, (prime, count)| {
            let common = count.gcd(&index);
            let root = self.radical(Element::integer(prime), index / common)?;
            self.times(product, self.pow(root, count / common)?)
        })
    }

    /// The root of a non-zero value, from atoms whose indices are prime.
    fn radical(&mut self, value: Element, index: u32) -> Option<Element> {
        let Some(prime) = (2..=index).find(|divisor| index.is_multiple_of(*divisor)) else {
            return Some(value);
        };
        let power =
            prime.pow((1..).take_while(|k| index.is_multiple_of(prime.pow(*k))).count() as u32);
        if power < index {
            let weights = (power as i32).extended_gcd(&((index / power) as i32));
            let (first, second) =
                (self.radical(value.clone(), power)?, self.radical(value, index / power)?);
            let (first, second) =
                (self.whole_power(first, weights.y)?, self.whole_power(second, weights.x)?);
            return self.times(first, second);
        }
        let radicand = self.radical(value, index / prime)?;
        let mut conjugate = None;
        for (number, atom) in self.atoms.iter().enumerate() {
            // An absolute value is such a root too, but `i` is none.
            let is_real = atom.expr != Some(Expr::Constant(Constant::ImaginaryUnit));
            let Some((_, own)) = atom.root_of.as_ref().filter(|(own, _)| *own == prime && is_real)
            else {
                continue;
            };
            if self.are_equal(own, &radicand) {
                return Some(variable(number));
            }
            if own.numerator.terms().len() > 1 {
                let product = self.times(own.clone(), radicand.clone())?.to_rational();
                conjugate = conjugate.or(product.map(|product| (number, product)));
            }
        }
        // √(2 - √2) is √2 over √(2 + √2).
        if let Some((number, product)) = conjugate {
            let root = self.root(Element::rational(&product), prime)?;
            return self.over(root, variable(number));
        }
        let expr = self.to_expr(&radicand).map(|radicand| Expr::Root(Box::new(radicand), prime));
        self.add(Atom { expr, root_of: Some((prime, radicand)), power_of: None }).map(variable)
    }

    /// The numerator over the denominator, both multiplied out.
    pub fn to_expr(&self, value: &Element) -> Option<Expr> {
        let bottom = self.expanded(&value.divisors)?.scaled(&value.denominator);
        Some(crate::build::quotient(
            self.polynomial_expr(&value.numerator)?,
            self.polynomial_expr(&bottom)?,
        ))
    }

    pub fn polynomial_expr(&self, polynomial: &Multivariate) -> Option<Expr> {
        use crate::build::{number, power, product, sum};
        let term = |(monomial, coefficient): &(Monomial, Integer)| {
            let factor = |(atom, exponent): (usize, u32)| {
                Some(power(self.atoms[atom].expr.clone()?, Expr::integer(exponent)))
            };
            let coefficient = Some(number(Rational::from_integer(coefficient.clone())));
            [coefficient]
                .into_iter()
                .chain(monomial.powers().map(factor))
                .collect::<Option<_>>()
                .map(product)
        };
        polynomial.terms().iter().map(term).collect::<Option<_>>().map(sum)
    }
}
