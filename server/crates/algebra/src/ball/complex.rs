//! Rectangles in the complex plane, and certified roots of polynomials.

use std::cmp::Ordering;

use super::{Enclosing, Fault, Interval, Primitive, Real, SmallRational};

/// The most sweeps of the root iteration in `f64`, and then in the working precision.
const ROUGH_SWEEPS: usize = 500;
const FINE_SWEEPS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

/// Encloses each root of a square-free polynomial, given from its constant term up, in a rectangle
/// that holds no other. A real root has an imaginary part of exactly zero.
/// `None` if the working precision cannot tell the roots apart.
pub fn complex_roots<R: Enclosing>(coefficients: &[R]) -> Option<Vec<Complex<R>>> {
    let (leading, lower) = coefficients.split_last()?;
    let monic = lower.iter().map(|it| it.over(leading).ok()).collect::<Option<Vec<_>>>()?;
    let rough = rough_roots(&monic.iter().map(|it| it.bounds().middle()).collect::<Vec<_>>())?;
    let exactly = |part| R::from_bounds(Interval::point(part));
    let mut roots: Vec<_> =
        rough.iter().map(|z| Complex { re: exactly(z.re), im: exactly(z.im) }).collect();
    let mut radii = Vec::new();
    for sweep in 1..=FINE_SWEEPS {
        let steps =
            (0..roots.len()).map(|k| correction(&monic, &roots, k)).collect::<Option<Vec<_>>>()?;
        // Each root lies within the degree times a correction, and discs that are apart hold one each.
        let size = |step: &Complex<R>| step.re.bounds().magnitude() + step.im.bounds().magnitude();
        radii =
            steps.iter().map(|step| (size(step) * roots.len() as f64).next_up() * 1.001).collect();
        if sweep == FINE_SWEEPS
            || steps.iter().all(|it| it.re.bounds().contains(0.0) && it.im.bounds().contains(0.0))
        {
            break;
        }
        for (root, step) in roots.iter_mut().zip(steps) {
            let moved = root.minus(&step);
            *root = Complex { re: moved.re.center(), im: moved.im.center() };
        }
    }
    let widened = |(root, radius): (&Complex<R>, f64)| {
        let error = R::from_bounds(Interval::new(-radius, radius));
        Complex { re: root.re.plus(&error), im: root.im.plus(&error) }
    };
    let roots: Vec<_> = roots.iter().zip(radii).map(widened).collect();
    let is_alone = |z: &Complex<R>, k| {
        roots.iter().enumerate().all(|(j, other)| j == k || !z.may_equal(other))
    };
    let certified = |(k, z): (usize, &Complex<R>)| {
        // If the mirror image of its rectangle meets no other, the root is its own conjugate.
        let is_real = z.im.bounds().contains(0.0);
        (is_alone(z, k) && (!is_real || is_alone(&z.conjugate(), k)))
            .then(|| if is_real { Complex::real(z.re.clone()) } else { z.clone() })
    };
    roots.iter().enumerate().map(certified).collect()
}

/// By the iteration of Weierstrass, Durand and Kerner.
fn rough_roots(monic: &[f64]) -> Option<Vec<Complex<f64>>> {
    let degree = monic.len();
    let reach = |power: usize| libm::pow(monic[power].abs(), 1.0 / (degree - power) as f64);
    let radius = (0..degree).map(reach).fold(1e-30, f64::max);
    let start = |k| {
        let angle = 0.7 + std::f64::consts::TAU * k as f64 / degree as f64;
        Complex { re: radius * libm::cos(angle), im: radius * libm::sin(angle) }
    };
    let mut roots: Vec<_> = (0..degree).map(start).collect();
    for _ in 0..ROUGH_SWEEPS {
        let mut has_settled = true;
        for k in 0..degree {
            let step = correction(monic, &roots, k)?;
            roots[k] = roots[k].minus(&step);
            has_settled &=
                step.re.abs() + step.im.abs() <= 1e-11 * (roots[k].re.abs() + roots[k].im.abs());
        }
        if has_settled {
            break;
        }
    }
    roots.iter().all(|z| (z.re + z.im).is_finite()).then_some(roots)
}

/// `p(z) / Π (z - other)` for root `k`, where `monic` lacks the leading 1 of `p`.
fn correction<R: Real>(monic: &[R], roots: &[Complex<R>], k: usize) -> Option<Complex<R>> {
    let (z, one) = (&roots[k], Complex::integer(1));
    let value =
        monic.iter().rfold(one.clone(), |sum, it| sum.times(z).plus(&Complex::real(it.clone())));
    let others = roots.iter().enumerate().filter(|(j, _)| *j != k);
    value.over(&others.fold(one, |product, (_, other)| product.times(&z.minus(other)))).ok()
}

impl<R: Real> Complex<R> {
    pub fn real(re: R) -> Self {
        Self { re, im: R::integer(0) }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Result<R, Fault> {
        Ok(self.re.apply(Primitive::SQUARE)?.plus(&self.im.apply(Primitive::SQUARE)?))
    }
}

impl<R: Enclosing> Complex<R> {
    pub fn may_equal(&self, other: &Self) -> bool {
        let difference = self.minus(other);
        [difference.re, difference.im].iter().all(|part| part.sign().is_none_or(Ordering::is_eq))
    }

    /// The principal logarithm.
    pub fn ln(&self) -> Result<Self, Fault> {
        let (norm, half) = (self.norm()?, R::fraction(SmallRational::HALF));
        let im = if self.re.sign() == Some(Ordering::Less) {
            let turn = if self.im.sign().ok_or(Fault::Unknown)?.is_lt() {
                R::pi().negated()
            } else {
                R::pi()
            };
            self.im.over(&self.re)?.apply(Primitive::Arctan)?.plus(&turn)
        } else {
            let size = norm.apply(Primitive::SQUARE_ROOT)?;
            self.im.over(&size.plus(&self.re))?.apply(Primitive::Arctan)?.over(&half)?
        };
        Ok(Self { re: norm.apply(Primitive::Ln)?.times(&half), im })
    }
}

/// Of the primitives, it has those that are analytic and have one value.
impl<R: Real> Real for Complex<R> {
    fn fraction(value: SmallRational) -> Self {
        Self::real(R::fraction(value))
    }

    fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.plus(&other.re), im: self.im.plus(&other.im) }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.times(&other.re).minus(&self.im.times(&other.im)),
            im: self.re.times(&other.im).plus(&self.im.times(&other.re)),
        }
    }

    fn negated(&self) -> Self {
        Self { re: self.re.negated(), im: self.im.negated() }
    }

    fn apply(&self, function: Primitive) -> Result<Self, Fault> {
        match function {
            Primitive::Exp => {
                let turn =
                    Self { re: self.im.apply(Primitive::Cos)?, im: self.im.apply(Primitive::Sin)? };
                Ok(turn.times(&Self::real(self.re.apply(function)?)))
            }
            Primitive::Power(exponent) => match exponent.to_integer().ok_or(Fault::Unknown)? {
                natural @ 0.. => Ok(self.natural_power(natural.unsigned_abs())),
                negative => {
                    let scale = Self::real(self.norm()?.apply(Primitive::RECIPROCAL)?);
                    Ok(self.conjugate().times(&scale).natural_power(negative.unsigned_abs()))
                }
            },
            _ => Err(Fault::Unknown),
        }
    }
}
