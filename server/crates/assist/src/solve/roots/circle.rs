//! Roots that lie on one circle at rational angles: those of `x^n ± a` and of its factors.

use integrand_algebra::{Fraction, FractionPolynomial, Rational, Univariate, integer::ratio};

use num_traits::Signed;

use super::Root;
use crate::solve::{Declined, scope::Scope};

/// A factor of `x^n − c` is recognised for `n` up to this many times its degree.
const MAX_PERIOD_PER_DEGREE: usize = 6;

/// Each root that is a cosine needs a variable of its own, and powers of it up to the degree.
const MAX_DEGREE_OF_COSINES: usize = 8;

/// The roots of `x^degree = value`.
pub fn binomial_roots(
    scope: &mut Scope,
    value: &Fraction,
    degree: usize,
) -> Result<Vec<Root>, Declined> {
    let is_turned = degree.is_multiple_of(2) && scope.sign(value)?.is_lt();
    let radius = scope.root(&if is_turned { -value } else { value.clone() }, degree as u32)?;
    let root = |step: usize| match step {
        0 => Root::Real(radius.clone()),
        _ if step == degree => Root::Real(-&radius),
        _ => Root::Polar { radius: radius.clone(), angle: ratio(step.into(), degree.into()) },
    };
    Ok((usize::from(is_turned)..=degree).step_by(2).map(root).collect())
}

/// The roots of the monic `polynomial`, if it divides some `x^n − c`.
pub fn circle_roots(
    scope: &mut Scope,
    polynomial: &FractionPolynomial,
) -> Result<Option<Vec<Root>>, Declined> {
    let Some((period, value)) = period(scope, polynomial) else { return Ok(None) };
    let mut roots = binomial_roots(scope, &value, period)?;
    if period > polynomial.degree() {
        let Some(Root::Real(radius) | Root::Polar { radius, .. }) = roots.first().cloned() else {
            return Ok(None);
        };
        let scaled = |(power, it): (usize, &Fraction)| {
            Some((
                power as f64,
                scope.estimate(&(it * &radius.pow(power as i32 - polynomial.degree() as i32)))?,
            ))
        };
        let terms: Vec<_> =
            polynomial.terms().map(scaled).collect::<Option<_>>().ok_or(Declined::Unconfirmed)?;
        roots.retain(|root| match root {
            Root::Polar { angle, .. } => vanishes(&terms, angle),
            Root::Real(value) => {
                vanishes(&terms, &Rational::from_integer(u8::from(*value != radius).into()))
            }
            Root::Pair(_) => false,
        });
    }
    let degree: usize =
        roots.iter().map(|it| if matches!(it, Root::Real(_)) { 1 } else { 2 }).sum();
    Ok((degree == polynomial.degree()).then_some(roots))
}

/// The real roots `2ρ·cos θ` of the monic `polynomial`, if it has the sums `z + ρ²/z` over such a
/// circle for its roots, as `x³ − 3x + 1` has.
pub fn cosine_roots(
    scope: &mut Scope,
    polynomial: &FractionPolynomial,
) -> Result<Option<Vec<Root>>, Declined> {
    let degree = polynomial.degree();
    if degree > MAX_DEGREE_OF_COSINES || polynomial.to_rational().is_none() {
        return Ok(None);
    }
    let of_chebyshev = &polynomial.coefficient(degree - 2) / &-&Fraction::integer(degree);
    for norm in [Fraction::integer(1), ratio(1.into(), 4.into()).into(), of_chebyshev] {
        let sum =
            FractionPolynomial::new(vec![norm.clone(), Fraction::integer(0), Fraction::integer(1)]);
        let lifted = polynomial.coefficients().iter().rev().enumerate().fold(
            FractionPolynomial::zero(),
            |all, (power, it)| {
                all.times(&sum).plus(&FractionPolynomial::monomial(it.clone(), power))
            },
        );
        if norm.scale().is_positive()
            && let Some(roots) = circle_roots(scope, &lifted)?
        {
            let double =
                |root: &Root| Ok(Root::Real(&root.parts(scope)?.re * &Fraction::integer(2)));
            return roots.iter().map(double).collect::<Result<_, _>>().map(Some);
        }
    }
    Ok(None)
}

/// Only chooses among known candidates; their count, and the final check, confirm the choice.
fn vanishes(terms: &[(f64, f64)], angle: &Rational) -> bool {
    let angle =
        std::f64::consts::PI * angle.numer().to_f64().value() / angle.denom().to_f64().value();
    let part = |wave: fn(f64) -> f64| {
        terms.iter().map(|(power, size)| size * wave(power * angle)).sum::<f64>()
    };
    part(f64::cos).hypot(part(f64::sin))
        < 1e-9 * terms.iter().map(|(_, size)| size.abs()).sum::<f64>()
}

/// The least `n`, with `c`, for which the monic `polynomial` divides `x^n − c`.
fn period(scope: &Scope, polynomial: &FractionPolynomial) -> Option<(usize, Fraction)> {
    let degree = polynomial.degree();
    let constant = polynomial.coefficient(0);
    // With all roots on one circle, the coefficients mirror each other and scale with its radius.
    if let Some((power, coefficient)) =
        polynomial.terms().nth(1).filter(|(power, _)| *power < degree)
    {
        let size = |power: usize, it: &Fraction| {
            scope.reduce(&(&it.pow(2 * degree as i32) / &constant.pow(2 * (degree - power) as i32)))
        };
        let own = size(power, coefficient);
        if scope.has_letters(&own)
            || own != size(degree - power, &polynomial.coefficient(degree - power))
        {
            return None;
        }
    }
    let mut power = FractionPolynomial::monomial(Fraction::integer(1), degree - 1);
    for period in degree..=MAX_PERIOD_PER_DEGREE * degree {
        scope.budget.spend(32 * (power.weight() + polynomial.weight()) as u64).ok()?;
        power = scope.reduce_all(&times_variable(&power, polynomial));
        if power.degree() == 0 {
            return Some((period, power.coefficient(0)));
        }
    }
    None
}

/// A polynomial with the same values at the roots of `modulus`, and as few terms as can be found.
pub fn sparsest(
    scope: &Scope,
    polynomial: &FractionPolynomial,
    modulus: &FractionPolynomial,
) -> FractionPolynomial {
    let modulus = modulus.monic();
    let Some((period, value)) = period(scope, &modulus) else { return polynomial.clone() };
    let (mut best, mut turned) = (polynomial.clone(), polynomial.clone());
    for turns in 1..period {
        if scope.budget.spend(32 * turned.weight() as u64).is_err() || best.terms().count() <= 1 {
            break;
        }
        turned = scope.reduce_all(&times_variable(&turned, &modulus));
        if turned.terms().count() < best.terms().count() {
            best = turned.times(&FractionPolynomial::monomial(value.inverse(), period - turns));
        }
    }
    best
}

fn times_variable(
    polynomial: &FractionPolynomial,
    modulus: &FractionPolynomial,
) -> FractionPolynomial {
    polynomial.times(&FractionPolynomial::monomial(Fraction::integer(1), 1)).modulo(modulus)
}
