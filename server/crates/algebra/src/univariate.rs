//! What partial fractions and integration need of a polynomial, whatever its coefficients.

use num_traits::{One, Zero};

use crate::{Budget, OverBudget, Polynomial, Rational};

/// A polynomial in one variable over a field that contains ℚ.
pub trait Univariate: Clone {
    /// Whether a product is best inverted one factor at a time.
    const INVERTS_BY_FACTORING: bool;

    fn number(value: Rational) -> Self;
    fn is_zero(&self) -> bool;
    fn degree(&self) -> usize;
    fn weight(&self) -> usize;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn scaled(&self, factor: &Rational) -> Self;
    fn div_rem(&self, divisor: &Self) -> (Self, Self);
    fn derivative(&self) -> Self;

    fn zero() -> Self {
        Self::number(Rational::zero())
    }

    fn one() -> Self {
        Self::number(Rational::one())
    }

    /// The quotient by a known divisor.
    fn over(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).0
    }

    fn modulo(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    fn times_modulo(
        &self,
        other: &Self,
        modulus: &Self,
        budget: &Budget,
    ) -> Result<Self, OverBudget> {
        budget.spend_product(self.weight(), other.weight() + modulus.weight())?;
        Ok(self.times(other).modulo(modulus))
    }

    fn power(&self, exponent: u32, budget: &Budget) -> Result<Self, OverBudget> {
        let mut power = if exponent == 0 { Self::one() } else { self.clone() };
        for _ in 1..exponent {
            budget.spend_product(power.weight(), self.weight())?;
            power = power.times(self);
        }
        Ok(power)
    }

    /// `(r, t)` with `r ≡ t · self` modulo `modulus`: the first remainder of Euclid's algorithm
    /// whose degree is at most `degree`.
    fn euclid_until(
        &self,
        modulus: &Self,
        degree: usize,
        budget: &Budget,
    ) -> Result<(Self, Self), OverBudget> {
        let mut later = (self.modulo(modulus), Self::one());
        let mut earlier = (modulus.clone(), Self::zero());
        while later.0.degree() > degree {
            budget.spend_product(
                earlier.0.weight() + later.1.weight(),
                4 * later.0.weight() / later.0.degree(),
            )?;
            let (quotient, remainder) = earlier.0.div_rem(&later.0);
            let next = (remainder, earlier.1.minus(&quotient.times(&later.1)));
            earlier = std::mem::replace(&mut later, next);
        }
        Ok(later)
    }

    /// The inverse modulo `modulus`. A common factor counts as a failure.
    fn inverse_modulo(&self, modulus: &Self, budget: &Budget) -> Result<Self, OverBudget> {
        let (constant, multiplier) = self.euclid_until(modulus, 0, budget)?;
        if constant.is_zero() { Err(OverBudget) } else { Ok(multiplier.over(&constant)) }
    }
}

impl Univariate for Polynomial {
    const INVERTS_BY_FACTORING: bool = false;

    fn number(value: Rational) -> Self {
        Self::constant(value)
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn degree(&self) -> usize {
        self.degree()
    }

    fn weight(&self) -> usize {
        self.weight()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, factor: &Rational) -> Self {
        self.scaled(factor)
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem(divisor)
    }

    fn derivative(&self) -> Self {
        self.derivative()
    }

    fn over(&self, divisor: &Self) -> Self {
        self.exact_quotient(divisor).unwrap_or_else(|| self.div_rem(divisor).0)
    }
}
