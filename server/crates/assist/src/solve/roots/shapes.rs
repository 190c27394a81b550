//! The shapes that reduce to square roots and binomials: quadratics, polynomials in a power,
//! palindromic ones, shifts of these, and quartics that split over a quadratic field.

use integrand_algebra::{Fraction, FractionPolynomial, Univariate, integer::ratio};

use super::{
    Pair, Root,
    circle::{binomial_roots, circle_roots, cosine_roots},
};
use crate::solve::{Declined, function::centre_of_symmetry, scope::Scope};

const NO_CLOSED_FORM: Declined = Declined::Unsupported("the roots have no simple closed form");

/// The real roots of a square-free polynomial, and one of each conjugate pair.
pub fn roots(
    scope: &mut Scope,
    polynomial: &FractionPolynomial,
    by_angles: bool,
) -> Result<Vec<Root>, Declined> {
    scope.budget.spend_product(polynomial.weight(), polynomial.weight())?;
    let monic = scope.reduce_all(&polynomial.monic());
    match monic.degree() {
        1 => return Ok(vec![Root::Real(-&monic.coefficient(0))]),
        2 => return quadratic_roots(scope, &monic.coefficient(1), &monic.coefficient(0)),
        _ => {}
    }
    if by_angles && let Some(roots) = circle_roots(scope, &monic)? {
        return Ok(roots);
    }
    if monic.stride() > 1 {
        return roots_through_power(scope, &monic, by_angles);
    }
    if let Some((centre, shifted)) = centre_of_symmetry(scope, &monic) {
        let roots = roots(scope, &shifted, by_angles)?;
        return roots.iter().map(|it| moved(scope, it, &centre)).collect();
    }
    if let Some((product, halved)) = palindromic(scope, &monic) {
        let mut all = Vec::new();
        for root in roots(scope, &halved, by_angles)? {
            let Pair { re, im, .. } = root.parts(scope)?;
            all.extend(complex_quadratic_roots(
                scope,
                [-&re, -&im],
                [product.clone(), Fraction::integer(0)],
            )?);
        }
        return Ok(all);
    }
    match cosine_roots(scope, &monic)? {
        Some(roots) => Ok(roots),
        None if monic.degree() == 4 => quartic_roots(scope, &monic),
        None => Err(NO_CLOSED_FORM),
    }
}

/// Whether a textbook would factor it however long the radicals come out, unlike a general quartic.
pub fn is_textbook_shape(scope: &Scope, polynomial: &FractionPolynomial) -> bool {
    polynomial.degree() != 4
        || polynomial.stride() > 1
        || centre_of_symmetry(scope, polynomial).is_some()
        || palindromic(scope, &polynomial.monic()).is_some()
}

/// Of `x² + linear·x + constant`, the greater first.
fn quadratic_roots(
    scope: &mut Scope,
    linear: &Fraction,
    constant: &Fraction,
) -> Result<Vec<Root>, Declined> {
    let middle = -&half(linear);
    let square = &middle.pow(2) - constant;
    if scope.sign(&square)?.is_lt() {
        let im = scope.root(&-&square, 2)?;
        return Ok(vec![Root::Pair(Pair { re: middle, im, norm: constant.clone() })]);
    }
    let offset = scope.root(&square, 2)?;
    Ok(vec![Root::Real(&middle + &offset), Root::Real(&middle - &offset)])
}

fn roots_through_power(
    scope: &mut Scope,
    monic: &FractionPolynomial,
    by_angles: bool,
) -> Result<Vec<Root>, Declined> {
    let stride = monic.stride();
    let inner = monic.deflate(0, stride);
    let powers = roots(scope, &inner, by_angles)?;
    if let [Root::Real(first), Root::Real(second)] = &powers[..]
        && stride.is_multiple_of(2)
    {
        // The signs of the product and the sum make plainer conditions than those of the roots.
        let same_sign = scope.sign(&inner.coefficient(0))?.is_gt();
        scope.sign(&if same_sign { first + second } else { first - second })?;
        scope.learn(first);
        scope.learn(second);
    }
    let mut all = Vec::new();
    for power in powers {
        match power {
            Root::Real(value) => all.extend(binomial_roots(scope, &value, stride)?),
            _ if !stride.is_power_of_two() => return Err(NO_CLOSED_FORM),
            _ => {
                let mut pairs = vec![power.parts(scope)?];
                for _ in 0..stride.ilog2() {
                    let halves: Result<Vec<_>, _> =
                        pairs.iter().map(|it| square_roots(scope, it)).collect();
                    pairs = halves?.concat();
                }
                all.extend(pairs.into_iter().map(Root::Pair));
            }
        }
    }
    Ok(all)
}

/// The two pairs whose squares are the given pair.
fn square_roots(scope: &mut Scope, pair: &Pair) -> Result<[Pair; 2], Declined> {
    let mut norm = scope.root(&pair.norm, 2)?;
    if scope.sign(&norm)?.is_lt() {
        norm = -&norm;
    }
    let mut part = |square: Fraction| {
        scope.learn(&square);
        scope.root(&half(&square), 2)
    };
    let (re, im) = (part(&norm + &pair.re)?, part(&norm - &pair.re)?);
    Ok([-&re, re].map(|re| Pair { re, im: im.clone(), norm: norm.clone() }))
}

/// Of `x² + linear·x + constant` and of its conjugate. The coefficients are real and imaginary parts.
fn complex_quadratic_roots(
    scope: &mut Scope,
    linear: [Fraction; 2],
    constant: [Fraction; 2],
) -> Result<Vec<Root>, Declined> {
    if linear[1].is_zero() && constant[1].is_zero() {
        return quadratic_roots(scope, &linear[0], &constant[0]);
    }
    let [a, b] = linear.map(|it| -&half(&it));
    let re = scope.reduce(&(&(&a.pow(2) - &b.pow(2)) - &constant[0]));
    let im = scope.reduce(&(&(&(&a + &a) * &b) - &constant[1]));
    let (c, d) = if !im.is_zero() {
        let norm = &re.pow(2) + &im.pow(2);
        let [_, root] = square_roots(scope, &Pair { re, im: im.clone(), norm })?;
        let other = &half(&im) / &root.re;
        (root.re, other)
    } else if scope.sign(&re)?.is_lt() {
        (im, scope.root(&-&re, 2)?)
    } else {
        (scope.root(&re, 2)?, im)
    };
    let pair = |re: Fraction, im: Fraction| {
        let [norm, re, im] = [&re.pow(2) + &im.pow(2), re, im].map(|it| scope.reduce(&it));
        Root::Pair(Pair { re, im, norm })
    };
    Ok(vec![pair(&a + &c, &b + &d), pair(&a - &c, &b - &d)])
}

/// `(m, q)` with `monic = x^h · q(x + m/x)`.
fn palindromic(
    scope: &Scope,
    monic: &FractionPolynomial,
) -> Option<(Fraction, FractionPolynomial)> {
    let middle = Some(monic.degree() / 2).filter(|it| 2 * it == monic.degree())?;
    let above = monic.coefficient(middle + 1);
    let guess = (!above.is_zero()).then(|| &monic.coefficient(middle - 1) / &above);
    let mirrors = |product: &Fraction| {
        let differs = |k: usize| {
            &monic.coefficient(middle - k)
                - &(&monic.coefficient(middle + k) * &product.pow(k as i32))
        };
        (1..=middle).all(|k| scope.reduce(&differs(k)).is_zero())
    };
    let product = guess.into_iter().chain([1, -1].map(Fraction::integer)).find(mirrors)?;
    // `x^k + (m/x)^k` as polynomials in `x + m/x`.
    let variable = FractionPolynomial::monomial(Fraction::integer(1), 1);
    let mut sums = (FractionPolynomial::monomial(Fraction::integer(2), 0), variable.clone());
    let mut halved = FractionPolynomial::monomial(monic.coefficient(middle), 0);
    for k in 1..=middle {
        halved = halved.plus(&sums.1.times_fraction(&monic.coefficient(middle + k)));
        sums = (sums.1.clone(), sums.1.times(&variable).minus(&sums.0.times_fraction(&product)));
    }
    Some((product, halved))
}

/// By Descartes' method, where the resolvent cubic has a root with no new radical.
fn quartic_roots(scope: &mut Scope, monic: &FractionPolynomial) -> Result<Vec<Root>, Declined> {
    let centre = -&half(&half(&monic.coefficient(3)));
    let depressed = scope.reduce_all(&monic.shift(&centre));
    let [r, q, p] = [0, 1, 2].map(|it| depressed.coefficient(it));
    let resolvent =
        vec![-&q.pow(2), &p.pow(2) - &(&r * &Fraction::integer(4)), &p + &p, Fraction::integer(1)];
    let resolvent =
        scope.reduce_all(&FractionPolynomial::new(resolvent)).evaluate(&scope.unknown()).factored();
    let linear = resolvent
        .parts()
        .iter()
        .filter_map(|(it, _)| it.coefficients(0))
        .find(|it| it.degree() == 1);
    let square = -&linear.ok_or(NO_CLOSED_FORM)?.monic().coefficient(0);
    let (mean, zero) = (half(&(&p + &square)), Fraction::integer(0));
    let roots = if scope.sign(&square)?.is_lt() {
        let slope = scope.root(&-&square, 2)?;
        let offset = &half(&q) / &slope;
        complex_quadratic_roots(scope, [zero, slope], [mean, offset])?
    } else {
        let slope = scope.root(&square, 2)?;
        let offset = &half(&q) / &slope;
        [
            quadratic_roots(scope, &slope, &(&mean - &offset))?,
            quadratic_roots(scope, &-&slope, &(&mean + &offset))?,
        ]
        .concat()
    };
    roots.iter().map(|it| moved(scope, it, &centre)).collect()
}

fn moved(scope: &mut Scope, root: &Root, offset: &Fraction) -> Result<Root, Declined> {
    if let Root::Real(value) = root {
        return Ok(Root::Real(value + offset));
    }
    let Pair { re, im, norm } = root.parts(scope)?;
    let moved = &re + offset;
    Ok(Root::Pair(Pair { norm: &norm + &(offset * &(&re + &moved)), re: moved, im }))
}

fn half(value: &Fraction) -> Fraction {
    value.scaled(&ratio(1.into(), 2.into()))
}
