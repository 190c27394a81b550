//! Cyclotomic factors, which split into so many pieces modulo every prime that recombining them
//! would pass any budget. A root of unity in floating point suggests one, and division decides.

use num_complex::Complex64;

use crate::{Budget, OverBudget, Polynomial};

/// The order of a root of unity is below this many times its degree, for degrees up to thousands.
const MAX_ORDER_PER_DEGREE: usize = 6;

/// Moves the cyclotomic factors of the square-free `rest` to `found`.
pub fn remove(
    mut rest: Polynomial,
    found: &mut Vec<Polynomial>,
    budget: &Budget,
) -> Result<Polynomial, OverBudget> {
    let values: Vec<f64> = rest.numerators().iter().map(|it| it.to_f64().value()).collect();
    let tolerance = 1e-10 * values.iter().map(|it| it.abs()).sum::<f64>();
    budget.spend(values.len().pow(2) as u64)?;
    for order in 1..=MAX_ORDER_PER_DEGREE * rest.degree() {
        let root = Complex64::from_polar(1.0, std::f64::consts::TAU / order as f64);
        let value = values.iter().rev().fold(Complex64::ZERO, |value, it| value * root + it);
        if value.norm() > tolerance {
            continue;
        }
        let primes = distinct_primes(order);
        if primes.iter().fold(order, |degree, prime| degree / prime * (prime - 1)) > rest.degree() {
            continue;
        }
        budget.spend_product(rest.weight(), order)?;
        let factor = cyclotomic(order, &primes);
        if let Some(quotient) = rest.exact_quotient(&factor) {
            rest = quotient;
            found.push(factor);
        }
    }
    Ok(rest)
}

/// By `Φ(np)(x) = Φ(n)(x^p) / Φ(n)(x)` for a new prime `p`, and `Φ(n)(x^p)` for a known one.
fn cyclotomic(order: usize, primes: &[usize]) -> Polynomial {
    let inflate = |polynomial: &Polynomial, stride: usize| {
        let spread = |k: usize| {
            if k.is_multiple_of(stride) {
                polynomial.numerators()[k / stride].clone()
            } else {
                0.into()
            }
        };
        Polynomial::from_integers((0..=polynomial.degree() * stride).map(spread))
    };
    let square_free = primes
        .iter()
        .fold(Polynomial::from_integers([-1, 1]), |it, prime| inflate(&it, *prime).div_rem(&it).0);
    inflate(&square_free, order / primes.iter().product::<usize>())
}

fn distinct_primes(number: usize) -> Vec<usize> {
    let mut primes: Vec<usize> = Vec::new();
    for divisor in 2..=number {
        if number.is_multiple_of(divisor) && !primes.iter().any(|it| divisor.is_multiple_of(*it)) {
            primes.push(divisor);
        }
    }
    primes
}
