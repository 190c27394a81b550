//! Fast quadrature without a proof: Gauss's rule, and failing that the tanh-sinh rule, which
//! takes singular and infinite ends in its stride.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// The last level of the tanh-sinh rule. Each has twice the points of the one before.
const LAST_LEVEL: u32 = 7;
/// Rounding errors, as a share of `∫|f|`.
const NOISE: f64 = 1e-13;

pub struct Estimate {
    pub value: f64,
    pub error: f64,
    /// `∫|f|`, roughly.
    pub mass: f64,
}

impl Estimate {
    pub fn is_within(&self, share: f64) -> bool {
        self.error <= share * self.mass && self.mass.is_finite()
    }
}

/// Points as their distance from either end of `[0, 1]`, with their weights.
type Rule = Vec<(f64, f64)>;

/// At most one end is infinite, and `f` is smooth between them.
pub fn estimate(f: &dyn Fn(f64) -> f64, [lower, upper]: [f64; 2]) -> Estimate {
    if lower == f64::NEG_INFINITY {
        return estimate(&|x| f(-x), [-upper, -lower]);
    }
    if upper == f64::INFINITY {
        let unit = lower.abs().max(1.0);
        let start = NearEnd::new(f, lower, unit);
        let near = |d: f64| start.at(d / (1.0 - d)) / ((1.0 - d) * (1.0 - d));
        return tanh_sinh([&near, &|d| f(lower + unit * (1.0 - d) / d) / d / d], unit);
    }
    gauss(f, lower, upper).unwrap_or_else(|| {
        let length = upper - lower;
        let ends = [NearEnd::new(f, lower, length), NearEnd::new(f, upper, -length)];
        tanh_sinh([&|d| ends[0].at(d), &|d| ends[1].at(d)], length)
    })
}

/// The first of three rules that agrees with the one before, if the ends are tame.
fn gauss(f: &dyn Fn(f64) -> f64, lower: f64, upper: f64) -> Option<Estimate> {
    static RULES: LazyLock<[Rule; 4]> = LazyLock::new(|| [6, 10, 16, 28].map(gauss_rule));
    let length = upper - lower;
    let height = f(lower).abs() + f(upper).abs();
    let mut previous = f64::NAN;
    for rule in RULES.iter().take_while(|_| height.is_finite()) {
        let (mut value, mut mass) = (0.0, 0.0);
        for (distance, weight) in rule {
            for sample in [f(lower + length * distance), f(upper - length * distance)] {
                value += length * weight * sample;
                mass += length * weight * sample.abs();
            }
        }
        let estimate = Estimate { value, error: (value - previous).abs() + NOISE * mass, mass };
        if estimate.is_within(1e-10) && mass > 0.0 && height * length <= 1e3 * mass {
            return Some(estimate);
        }
        previous = value;
    }
    None
}

/// The roots of Legendre's polynomial of an even degree, by Newton's method.
fn gauss_rule(degree: u32) -> Rule {
    let n = f64::from(degree);
    let root = |k: u32| {
        let (mut x, mut slope) = (libm::cos(PI * (f64::from(k) + 0.75) / (n + 0.5)), 1.0);
        for _ in 0..8 {
            let (before, value) =
                (2..=degree).map(f64::from).fold((1.0, x), |(before, last), j| {
                    (last, ((2.0 * j - 1.0) * x * last - (j - 1.0) * before) / j)
                });
            slope = n * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..degree / 2).map(root).collect()
}

/// Each half gives the integrand at a distance from its own end of `[0, 1]`.
fn tanh_sinh(halves: [&dyn Fn(f64) -> f64; 2], length: f64) -> Estimate {
    static LEVELS: LazyLock<Vec<Rule>> =
        LazyLock::new(|| (0..=LAST_LEVEL).map(tanh_sinh_level).collect());
    let (mut value, mut mass, mut error) = (0.0, 0.0, f64::INFINITY);
    for (level, rule) in LEVELS.iter().enumerate() {
        let previous = value;
        (value, mass) = (value / 2.0, mass / 2.0);
        // What lies beyond the last point is taken to be as large as the term there.
        let mut beyond = 0.0;
        for half in halves {
            let mut last = f64::INFINITY;
            for &(distance, weight) in rule {
                let term = length * weight * half(distance);
                if !term.is_finite() {
                    break;
                }
                (value, mass, last) = (value + term, mass + term.abs(), term.abs());
                if distance < 1e-12 && last <= 1e-17 * mass {
                    break;
                }
            }
            beyond += last * f64::from(1 << level);
        }
        error = (value - previous).abs() + beyond + NOISE * mass;
        if level >= 3 && (error <= 1e-10 * mass || beyond > 1e-2 * mass) {
            break;
        }
    }
    Estimate { value, error, mass }
}

/// The points that a level adds, from the middle outward.
fn tanh_sinh_level(level: u32) -> Rule {
    let step = 1.0 / f64::from(1 << level);
    let point = |k: u32| {
        let t = f64::from(k) * step;
        let distance = 1.0 / (1.0 + libm::exp(PI * libm::sinh(t)));
        // Both halves visit the middle.
        let share = if k == 0 { 0.5 } else { 1.0 };
        (distance, share * step * PI * libm::cosh(t) * distance * (1.0 - distance))
    };
    (0..=5 << level).filter(|k| level == 0 || k % 2 == 1).map(point).collect()
}

/// `f(end + unit · distance)`. Where that sum has too few digits of the distance left, `f` is
/// continued as a power of it.
struct NearEnd<'a> {
    f: &'a dyn Fn(f64) -> f64,
    end: f64,
    unit: f64,
    closest: f64,
    height: f64,
    exponent: f64,
}

impl<'a> NearEnd<'a> {
    fn new(f: &'a dyn Fn(f64) -> f64, end: f64, unit: f64) -> Self {
        let closest = (1e-10 * (end / unit).abs()).min(1e-3);
        let (near, far) = (end + unit * closest, end + unit * closest * 64.0);
        let height = f(near);
        let exponent = libm::log(f(far) / height) / libm::log((far - end) / (near - end));
        let exponent = if exponent.is_finite() { exponent } else { 0.0 };
        Self { f, end, unit, closest: (near - end) / unit, height, exponent }
    }

    fn at(&self, distance: f64) -> f64 {
        if distance < self.closest {
            return self.height * libm::pow(distance / self.closest, self.exponent);
        }
        (self.f)(self.end + self.unit * distance)
    }
}
