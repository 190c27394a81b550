//! Greatest common divisors, and the square-free split that rests on them.

use super::Polynomial;
use crate::{
    Integer,
    integer::{self, balanced_digits, bits},
};

impl Polynomial {
    /// The primitive greatest common divisor; zero for two zeros.
    pub fn gcd(&self, other: &Self) -> Self {
        self.gcd_with_cofactors(other).0
    }

    /// `(g, self / g, other / g)`, where `g` is the primitive greatest common divisor.
    ///
    /// The gcd of the values at a large power of two is read back as digits. Above twice the
    /// smaller height a candidate that divides both is the greatest, and the stray factor that can
    /// spoil one divides a fixed resultant, so widening the digits ends.
    pub fn gcd_with_cofactors(&self, other: &Self) -> (Self, Self, Self) {
        if self.is_zero() || other.is_zero() {
            let sum = self + other;
            let content =
                |it: &Self| if it.is_zero() { Self::zero() } else { Self::constant(it.content()) };
            return (sum.primitive(), content(self), content(other));
        }
        if self.is_constant() || other.is_constant() {
            return (Self::one(), self.clone(), other.clone());
        }
        let mut width = self.height().min(other.height()) + 6;
        loop {
            let common = integer::gcd(&self.packed(width), &other.packed(width));
            let candidate = Self::from_integers(balanced_digits(&common, width)).primitive();
            if candidate.is_one() {
                return (candidate, self.clone(), other.clone());
            }
            if let Some(left) = self.exact_quotient(&candidate)
                && let Some(right) = other.exact_quotient(&candidate)
            {
                return (candidate, left, right);
            }
            width += width / 2 + 7;
        }
    }

    /// The bits of the largest numerator.
    pub fn height(&self) -> usize {
        self.numerators.iter().map(bits).max().unwrap_or(0)
    }

    fn packed(&self, width: usize) -> Integer {
        self.numerators.iter().rev().fold(Integer::ZERO, |value, it| (value << width) + it)
    }

    /// Coprime, square-free, primitive `p` with rising `k` such that `self = content · Π p^k`.
    pub fn square_free(&self) -> Vec<(Self, u32)> {
        let mut parts = Vec::new();
        let whole = self.primitive();
        let (_, mut rest, mut slope) = whole.gcd_with_cofactors(&whole.derivative());
        let mut multiplicity = 1;
        while !rest.is_constant() {
            let part;
            (part, rest, slope) = rest.gcd_with_cofactors(&(&slope - &rest.derivative()));
            if !part.is_constant() {
                parts.push((part, multiplicity));
            }
            multiplicity += 1;
        }
        parts
    }

    /// The primitive polynomial with the same roots, each once.
    pub fn square_free_part(&self) -> Self {
        self.gcd_with_cofactors(&self.derivative()).1.primitive()
    }
}
