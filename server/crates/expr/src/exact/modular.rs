//! Refutes a rational identity by one evaluation modulo a prime.

use std::hash::BuildHasher;

use integrand_algebra::ball::SmallRational;
use rustc_hash::FxBuildHasher;

use super::rational_value;
use crate::{Constant, Expr, Integer};

pub const PRIME: u64 = (1 << 61) - 1;

/// Whether `expr` is a rational function of letters and π that is certainly not zero.
pub fn is_nonzero(expr: &Expr) -> bool {
    residue(expr).is_some_and(|(top, _)| top != 0)
}

pub fn times(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    plus(product as u64 & PRIME, (product >> 61) as u64)
}

pub fn plus(a: u64, b: u64) -> u64 {
    if a + b >= PRIME { a + b - PRIME } else { a + b }
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = times(power, power);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

fn reduced(value: &Integer) -> u64 {
    (value % PRIME as i64).rem_euclid(PRIME as i64) as u64
}

/// Numerator and non-zero denominator, which spares every inversion.
pub fn residue(expr: &Expr) -> Option<(u64, u64)> {
    let (top, bottom) = match expr {
        Expr::Number(value) => (reduced(value.numer()), reduced(value.denom())),
        Expr::Symbol(_) | Expr::Constant(Constant::Pi) => (FxBuildHasher.hash_one(expr) % PRIME, 1),
        Expr::Negation(inner) => {
            residue(inner).map(|(top, bottom)| (times(top, PRIME - 1), bottom))?
        }
        Expr::Sum(terms) => terms.iter().try_fold((0, 1), |(a, b), term| {
            residue(term).map(|(c, d)| (plus(times(a, d), times(b, c)), times(b, d)))
        })?,
        Expr::Product(factors) => factors.iter().try_fold((1, 1), |(a, b), factor| {
            residue(factor).map(|(c, d)| (times(a, c), times(b, d)))
        })?,
        Expr::Quotient(top, bottom) => {
            let ((a, b), (c, d)) = (residue(top)?, residue(bottom)?);
            (times(a, d), times(b, c))
        }
        Expr::Power(base, exponent)
            if !exponent.any(&|node| matches!(node, Expr::Decimal { .. })) =>
        {
            let (a, b) = residue(base)?;
            let exponent =
                SmallRational::from_rational(&rational_value(exponent)?)?.to_integer()?;
            let (a, b) = (power(a, exponent.unsigned_abs()), power(b, exponent.unsigned_abs()));
            if exponent < 0 { (b, a) } else { (a, b) }
        }
        _ => return None,
    };
    (bottom != 0).then_some((top, bottom))
}
