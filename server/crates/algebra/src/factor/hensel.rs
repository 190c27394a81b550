//! Hensel lifting: from a factorisation modulo a prime to one modulo its power.

use dashu_int::ops::RemEuclid;

use super::modular::{Prime, Residues};
use crate::{Integer, Polynomial};

/// Monic polynomials whose product is `whole` over its leading coefficient, modulo
/// `prime^exponent`, and which reduce to the given coprime, monic `factors`.
pub fn lift(
    whole: &Polynomial,
    factors: &[Residues],
    prime: Prime,
    exponent: usize,
) -> Vec<Polynomial> {
    let power = |exponent| Integer::from(prime.0).pow(exponent);
    let mut moduli = vec![power(exponent)];
    let mut reached = exponent;
    while reached > 2 {
        reached = reached.div_ceil(2);
        moduli.push(power(reached));
    }
    moduli.reverse();
    let leading = &whole.numerators()[whole.degree()];
    let mut inverse = Integer::from(prime.inverse(&[prime.residue(leading)], &[0, 1])[0]);
    for modulus in &moduli {
        inverse = &inverse * (2 - leading * &inverse) % modulus;
    }
    let monic = balanced(&whole.scaled(&inverse.into()), &power(exponent));
    lift_monic(monic, factors, prime, &moduli)
}

/// Each modulus divides the square of the one before.
fn lift_monic(
    whole: Polynomial,
    factors: &[Residues],
    prime: Prime,
    moduli: &[Integer],
) -> Vec<Polynomial> {
    if factors.len() == 1 {
        return vec![whole];
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    let product =
        |factors: &[Residues]| factors.iter().fold(vec![1], |all, it| prime.times(&all, it));
    let (left, right) = (product(first), product(second));
    let mut inverse = Polynomial::from_integers(prime.inverse(&left, &right));
    let (mut left, mut right) = (Polynomial::from_integers(left), Polynomial::from_integers(right));
    for modulus in moduli {
        let reduce = |it: &Polynomial, divisor: &Polynomial| div_rem(it, divisor, modulus).1;
        right =
            balanced(&(&right + &reduce(&(&reduce(&whole, &right) * &inverse), &right)), modulus);
        left = div_rem(&whole, &right, modulus).0;
        let correction = &Polynomial::from_integers([2]) - &reduce(&(&left * &inverse), &right);
        inverse = reduce(&(&inverse * &correction), &right);
    }
    let mut lifted = lift_monic(left, first, prime, moduli);
    lifted.extend(lift_monic(right, second, prime, moduli));
    lifted
}

/// Division by a monic polynomial, modulo a number.
fn div_rem(
    dividend: &Polynomial,
    divisor: &Polynomial,
    modulus: &Integer,
) -> (Polynomial, Polynomial) {
    let lower = &divisor.numerators()[..divisor.degree()];
    let mut work = dividend.numerators().to_vec();
    for top in (lower.len()..work.len()).rev() {
        work[top] %= modulus;
        let digit = work[top].clone();
        work[top - lower.len()..].iter_mut().zip(lower).for_each(|(sum, it)| *sum -= it * &digit);
    }
    let quotient = work.split_off(lower.len().min(work.len()));
    let reduced = |values| balanced(&Polynomial::from_integers(values), modulus);
    (reduced(quotient), reduced(work))
}

/// The residue of least magnitude.
pub fn balanced_residue(value: &Integer, modulus: &Integer) -> Integer {
    let residue = Integer::from(value.rem_euclid(modulus));
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

pub fn balanced(polynomial: &Polynomial, modulus: &Integer) -> Polynomial {
    Polynomial::from_integers(
        polynomial.numerators().iter().map(|it| balanced_residue(it, modulus)),
    )
}
