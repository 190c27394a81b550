//! A shortcut to linear and quadratic factors: floating-point roots suggest them, and exact
//! division decides. What it misses is left for the complete algorithm.

use num_complex::Complex64;

use crate::Polynomial;

/// Beyond this degree the roots are seldom accurate enough to be worth finding.
const MAX_DEGREE: usize = 64;
const MAX_ITERATIONS: usize = 60;

/// Moves factors of degree 1 and 2 from the primitive `rest` to `found`.
pub fn remove(mut rest: Polynomial, found: &mut Vec<Polynomial>) -> Polynomial {
    // Each removal leaves a polynomial whose roots are better conditioned.
    while (3..=MAX_DEGREE).contains(&rest.degree()) {
        let before = rest.degree();
        let mut roots = approximate_roots(&rest);
        let mut divides = |lower: &[Complex64]| {
            let Some(factor) = whole_multiple(&rest, lower) else { return false };
            let Some(quotient) = rest.exact_quotient(&factor) else { return false };
            rest = quotient;
            found.push(factor);
            true
        };
        roots.retain(|root| !divides(&[-root]));
        while let Some(root) = roots.pop() {
            if let Some(pair) = roots.iter().position(|it| divides(&[root * it, -root - it])) {
                roots.swap_remove(pair);
            }
        }
        if rest.degree() == before {
            break;
        }
    }
    rest
}

/// The factor of `whole` that is near the monic polynomial with these lower coefficients.
fn whole_multiple(whole: &Polynomial, lower: &[Complex64]) -> Option<Polynomial> {
    let leading = whole.numerators().last()?.to_f64().value();
    let scaled = lower.iter().map(|it| it * leading).chain([leading.into()]);
    let is_whole = |it: Complex64| {
        it.re.abs() < 1e15 && it.im.abs() < 0.05 && (it.re - it.re.round()).abs() < 0.05
    };
    let rounded = || Polynomial::from_integers(scaled.clone().map(|it| it.re.round() as i64));
    scaled.clone().all(is_whole).then(|| rounded().primitive())
}

/// Aberth's simultaneous iteration.
fn approximate_roots(polynomial: &Polynomial) -> Vec<Complex64> {
    let values: Vec<f64> = polynomial.numerators().iter().map(|it| it.to_f64().value()).collect();
    let degree = polynomial.degree();
    let radius = (values[0] / values[degree]).abs().powf(1.0 / degree as f64);
    let turn = Complex64::from_polar(1.0, std::f64::consts::TAU / degree as f64);
    let starts =
        std::iter::successors(Some(Complex64::new(0.92, 0.39) * radius), |it| Some(it * turn));
    let mut roots: Vec<_> = starts.take(degree).collect();
    let mut moving: Vec<usize> = (0..degree).collect();
    for _ in 0..MAX_ITERATIONS {
        moving.retain(|&index| {
            let root = roots[index];
            let (mut value, mut slope) = (Complex64::ZERO, Complex64::ZERO);
            for coefficient in values.iter().rev() {
                (value, slope) = (value * root + coefficient, slope * root + value);
            }
            let others = roots[..index].iter().chain(&roots[index + 1..]);
            let repulsion: Complex64 = others.map(|other| (root - other).inv()).sum();
            let step = value / (slope - value * repulsion);
            roots[index] -= step;
            step.norm_sqr() > 1e-14 * root.norm_sqr()
        });
    }
    roots
}
