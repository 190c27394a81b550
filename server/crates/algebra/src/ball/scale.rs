//! Orders of growth as `X → ∞`.

use std::cmp::Ordering;

use super::{Interval, Real};

/// The `k` of each `exp(X^k)` in a scale.
const EXPONENTIALS: [f64; 5] = [4.0, 3.0, 2.0, 1.0, 0.5];
const POWER: usize = EXPONENTIALS.len();
const LOGARITHM: usize = POWER + 1;
const BASES: usize = POWER + 3;

/// Exponents are fractions of small denominator, so those that are closer than this are equal.
const SAME_EXPONENT: f64 = 1e-11;

/// A product of powers of the bases `exp(X⁴), …, exp(√X), X, ln X, ln ln X`, fastest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale([f64; BASES]);

/// The region `X ≥ start`, with what is needed to bound a scale on it.
#[derive(Debug)]
pub(super) struct Tail {
    /// The logarithm of each base at the start.
    logarithms: [f64; BASES],
    /// `X·B'/B` for each base `B` at the start. Its ratio to any earlier one only falls.
    rates: [f64; BASES],
}

impl Scale {
    pub const ONE: Self = Self([0.0; BASES]);
    pub const X: Self = Self::base(POWER);
    pub const SLOWEST_EXPONENTIAL: Self = Self::base(POWER - 1);
    pub const SLOWEST: Self = Self::base(BASES - 1);

    pub const fn base(index: usize) -> Self {
        let mut exponents = [0.0; BASES];
        exponents[index] = 1.0;
        Self(exponents)
    }

    /// The logarithm of a base, which is a scale for all but the slowest.
    pub fn logarithm_of_base(index: usize) -> Option<Self> {
        match EXPONENTIALS.get(index) {
            Some(&power) => Some(Self::X.power(power)),
            None => (index + 1 < BASES).then(|| Self::base(index + 1)),
        }
    }

    pub fn exponential(self) -> Option<Self> {
        let is_own = |logarithm: Self| logarithm.compare(self).is_eq();
        (0..BASES).find(|&index| Self::logarithm_of_base(index).is_some_and(is_own)).map(Self::base)
    }

    /// Each base that is present, with its exponent.
    pub fn factors(self) -> impl Iterator<Item = (usize, f64)> {
        self.0.into_iter().enumerate().filter(|(_, exponent)| exponent.abs() > SAME_EXPONENT)
    }

    pub fn times(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }

    pub fn over(self, other: Self) -> Self {
        self.times(other.power(-1.0))
    }

    pub fn power(self, exponent: f64) -> Self {
        Self(self.0.map(|own| own * exponent))
    }

    /// Whether the scale tends to zero, is one, or grows.
    pub fn growth(self) -> Ordering {
        self.compare(Self::ONE)
    }

    pub fn compare(self, other: Self) -> Ordering {
        let mut gaps = (0..BASES).map(|base| self.0[base] - other.0[base]);
        gaps.find(|gap| gap.abs() > SAME_EXPONENT)
            .map_or(Ordering::Equal, |gap| gap.total_cmp(&0.0))
    }

    pub fn is_integrable(self) -> bool {
        let borderline =
            (POWER..BASES).fold(Self::ONE, |scale, index| scale.over(Self::base(index)));
        self.compare(borderline).is_lt()
    }
}

impl Tail {
    /// `start` is at least 16, so that every base is above 1.
    pub fn new(start: f64) -> Self {
        let (mut logarithms, mut rates) = ([0.0; BASES], [0.0; BASES]);
        for (index, power) in EXPONENTIALS.into_iter().enumerate() {
            logarithms[index] = libm::pow(start, power);
            rates[index] = power * logarithms[index];
        }
        let (mut base, mut rate) = (start, 1.0);
        for index in POWER..BASES {
            base = libm::log(base);
            (logarithms[index], rates[index]) = (base, rate);
            rate /= base;
        }
        Self { logarithms, rates }
    }

    /// The values that `scale` takes on the region.
    pub fn range(&self, scale: Scale) -> Interval {
        match scale.growth() {
            Ordering::Equal => Interval::point(1.0),
            Ordering::Less if self.fastest_rate(scale) < 0.0 => {
                self.at_start(scale).hull(Interval::ZERO)
            }
            Ordering::Greater if self.fastest_rate(scale.power(-1.0)) < 0.0 => {
                Interval::new(self.at_start(scale).lower(), f64::INFINITY)
            }
            _ => Interval::new(0.0, f64::INFINITY),
        }
    }

    /// The integral of `scale` over the region.
    pub fn integral(&self, scale: Scale) -> Option<Interval> {
        // With u = X, or with u = ln X if the power of X is -1, this is ∫ m du/u.
        let mut m = scale.times(Scale::X);
        let mut unit = 1.0;
        if m.factors().next()?.0 == LOGARITHM {
            m = m.times(Scale::base(LOGARITHM));
            unit = self.rates[LOGARITHM];
            m.factors().next().filter(|(base, _)| *base == LOGARITHM)?;
        }
        let (base, _) = m.factors().next().filter(|(base, _)| *base <= LOGARITHM)?;
        // m falls like a power of u whose exponent stays between these two.
        let least = -self.fastest_rate(m) / unit;
        let most =
            if base < POWER { f64::INFINITY } else { self.fastest_rate(m.power(-1.0)) / unit };
        let share = Interval::new((1.0 - 1e-13) / most, (1.0 + 1e-13) / least);
        (least > 0.0).then(|| self.at_start(m).times(&share))
    }

    /// `X·m'/m` at the start, less the slower factors that fall. If it is negative, it bounds
    /// `X·m'/m` over the rate of the leading base on the whole region.
    fn fastest_rate(&self, scale: Scale) -> f64 {
        let counted =
            scale.factors().enumerate().filter(|(place, (_, it))| *place == 0 || *it > 0.0);
        let rates = counted.map(|(_, (base, exponent))| exponent * self.rates[base]);
        rates.map(|rate| rate + rate.abs() * 1e-13).sum()
    }

    fn at_start(&self, scale: Scale) -> Interval {
        let logarithm = scale.factors().fold(Interval::ZERO, |sum, (base, exponent)| {
            let term = exponent * self.logarithms[base];
            sum.plus(&Interval::around(term, term.abs() * 1e-13))
        });
        logarithm.apply(super::Primitive::Exp).unwrap_or(Interval::ENTIRE)
    }
}
