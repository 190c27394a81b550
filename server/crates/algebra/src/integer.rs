//! What the polynomial algorithms need of whole numbers.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use num_traits::Signed;

use crate::{Integer, Rational};

/// The non-negative greatest common divisor; zero for two zeros.
pub fn gcd(a: &Integer, b: &Integer) -> Integer {
    if a.is_zero() && b.is_zero() { Integer::ZERO } else { Gcd::gcd(a, b).into() }
}

/// The greatest common divisor of `start` and all of `values`.
pub(crate) fn gcd_of<'a>(start: &Integer, values: impl Iterator<Item = &'a Integer>) -> Integer {
    let mut common = start.abs();
    for value in values {
        if common.is_one() {
            break;
        }
        common = gcd(&common, value);
    }
    common
}

/// `numerator / denominator` in lowest terms; quicker than `Rational::new`.
pub fn ratio(numerator: Integer, denominator: Integer) -> Rational {
    assert!(!denominator.is_zero(), "a fraction needs a denominator");
    if denominator.is_one() {
        return Rational::from_integer(numerator);
    }
    let common = gcd(&numerator, &denominator) * denominator.sign();
    if common.is_one() {
        Rational::new_raw(numerator, denominator)
    } else {
        Rational::new_raw(numerator / &common, denominator / common)
    }
}

/// `a · b`; quicker than the operator.
pub fn times(a: &Rational, b: &Rational) -> Rational {
    ratio(a.numer() * b.numer(), a.denom() * b.denom())
}

/// `a + b`; quicker than the operator.
pub fn plus(a: &Rational, b: &Rational) -> Rational {
    ratio(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
}

/// The number of bits in the magnitude.
pub fn bits(value: &Integer) -> usize {
    if value.is_negative() { value.unsigned_abs().bit_len() } else { value.bit_len() }
}

/// What an operation on this number weighs in a budget. Long numbers are handled in blocks.
pub fn weight(value: &Integer) -> usize {
    1 + value.as_sign_words().1.len() / 4
}

/// The root, if `value` is the `index`-th power of a whole number.
pub fn exact_root(value: &Integer, index: u32) -> Option<Integer> {
    if value.is_negative() && index.is_multiple_of(2) {
        return None;
    }
    let root = Integer::from(value.unsigned_abs().nth_root(index as usize)) * value.sign();
    (root.pow(index as usize) == *value).then_some(root)
}

/// The digits of `value` in base `2^width`, lowest first, each of least magnitude.
pub(crate) fn balanced_digits(value: &Integer, width: usize) -> Vec<Integer> {
    let half = Integer::ONE << (width - 1);
    let mut digits = Vec::new();
    let mut rest = value.clone();
    while !rest.is_zero() {
        let higher = (&rest + &half) >> width;
        digits.push(rest - (&higher << width));
        rest = higher;
    }
    digits
}
