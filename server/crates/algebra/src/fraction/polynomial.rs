//! Polynomials in one variable whose coefficients are fractions in others.

use num_traits::One;

use super::Fraction;
use crate::{Polynomial, Rational, Univariate};

/// The coefficients, the constant term first, with no leading zero.
#[derive(Clone, Debug, PartialEq)]
pub struct FractionPolynomial(Vec<Fraction>);

impl FractionPolynomial {
    pub fn new(mut coefficients: Vec<Fraction>) -> Self {
        while coefficients.last().is_some_and(Fraction::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn monomial(coefficient: Fraction, degree: usize) -> Self {
        let mut coefficients = vec![Fraction::integer(0); degree];
        coefficients.push(coefficient);
        Self::new(coefficients)
    }

    /// The same polynomial, if its coefficients are rational numbers.
    pub fn to_rational(&self) -> Option<Polynomial> {
        let numbers: Option<Vec<_>> = self.0.iter().map(|it| it.as_rational().cloned()).collect();
        Some(Polynomial::from_rationals(&numbers?))
    }

    pub fn coefficients(&self) -> &[Fraction] {
        &self.0
    }

    /// The non-zero coefficients, each after its power, the lowest first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Fraction)> + Clone {
        self.0.iter().enumerate().filter(|(_, it)| !it.is_zero())
    }

    pub fn coefficient(&self, power: usize) -> Fraction {
        self.0.get(power).cloned().unwrap_or_else(|| Fraction::integer(0))
    }

    pub fn leading_coefficient(&self) -> Fraction {
        self.coefficient(self.degree())
    }

    pub fn map(&self, change: impl FnMut(&Fraction) -> Fraction) -> Self {
        Self::new(self.0.iter().map(change).collect())
    }

    pub fn times_fraction(&self, factor: &Fraction) -> Self {
        self.map(|it| it * factor)
    }

    pub fn monic(&self) -> Self {
        self.times_fraction(&self.leading_coefficient().inverse())
    }

    pub fn evaluate(&self, point: &Fraction) -> Fraction {
        self.0.iter().rev().fold(Fraction::integer(0), |value, it| &(&value * point) + it)
    }

    /// `self(inner(x))`.
    pub fn compose(&self, inner: &Self) -> Self {
        let horner =
            |sum: Self, it: &Fraction| sum.times(inner).plus(&Self::monomial(it.clone(), 0));
        self.0.iter().rev().fold(Self(Vec::new()), horner)
    }

    /// `self(x + offset)`.
    pub fn shift(&self, offset: &Fraction) -> Self {
        self.compose(&Self(vec![offset.clone(), Fraction::integer(1)]))
    }

    /// The greatest `k` for which this is a polynomial in `x^k`; 0 for a constant.
    pub fn stride(&self) -> usize {
        self.terms().fold(0, |stride, (power, _)| num_integer::gcd(stride, power))
    }

    /// The polynomial whose coefficients are every `stride`-th of these, from `first` on.
    pub fn deflate(&self, first: usize, stride: usize) -> Self {
        Self::new(self.0.iter().skip(first).step_by(stride).cloned().collect())
    }

    /// `self(x^stride)`.
    pub fn inflate(&self, stride: usize) -> Self {
        let spread = |k: usize| {
            if k.is_multiple_of(stride) {
                self.coefficient(k / stride)
            } else {
                Fraction::integer(0)
            }
        };
        Self::new((0..=self.degree() * stride).map(spread).collect())
    }
}

impl From<&Polynomial> for FractionPolynomial {
    fn from(polynomial: &Polynomial) -> Self {
        Self(
            (0..polynomial.numerators().len())
                .map(|it| polynomial.coefficient(it).into())
                .collect(),
        )
    }
}

impl Univariate for FractionPolynomial {
    const INVERTS_BY_FACTORING: bool = true;

    fn number(value: Rational) -> Self {
        Self::new(vec![value.into()])
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Only numbers count, and twice for their gcds: the other coefficients pay for themselves.
    fn weight(&self) -> usize {
        self.0.iter().map(|it| if it.as_rational().is_some() { 2 * it.weight() } else { 1 }).sum()
    }

    fn plus(&self, other: &Self) -> Self {
        let powers = 0..self.0.len().max(other.0.len());
        Self::new(powers.map(|it| &self.coefficient(it) + &other.coefficient(it)).collect())
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(&-Rational::one()))
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![Fraction::integer(0); self.degree() + other.degree() + 1];
        for (i, left) in self.terms() {
            for (j, right) in other.terms() {
                product[i + j] = &product[i + j] + &(left * right);
            }
        }
        Self::new(product)
    }

    fn scaled(&self, factor: &Rational) -> Self {
        self.map(|it| it.scaled(factor))
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.degree();
        if self.0.len() <= degree {
            return (Self(Vec::new()), self.clone());
        }
        let inverse = divisor.leading_coefficient().inverse();
        let mut work = self.0.clone();
        for top in (degree..work.len()).rev() {
            work[top] = &work[top] * &inverse;
            for (power, coefficient) in divisor.terms().filter(|(power, _)| *power < degree) {
                work[top - degree + power] =
                    &work[top - degree + power] - &(&work[top] * coefficient);
            }
        }
        let quotient = work.split_off(degree);
        (Self::new(quotient), Self::new(work))
    }

    fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self::new(terms.map(|(power, it)| it * &Fraction::integer(power)).collect())
    }
}
