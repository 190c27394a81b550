//! The roots of a polynomial in closed real form, where a textbook has one.

mod circle;
mod shapes;

use integrand_algebra::{Fraction, FractionPolynomial, Rational, Univariate};

use super::{Declined, scope::Scope};

pub use circle::sparsest;
pub use shapes::{is_textbook_shape, roots};

/// A real root, or one of two conjugate roots.
#[derive(Clone)]
pub enum Root {
    Real(Fraction),
    Pair(Pair),
    /// `radius · e^(iπ·angle)`. Its cosines are made only when they are needed.
    Polar {
        radius: Fraction,
        angle: Rational,
    },
}

/// `re ± i·im`, where `im` may have either sign.
#[derive(Clone)]
pub struct Pair {
    pub re: Fraction,
    pub im: Fraction,
    /// `re² + im²`, often in a simpler form than that.
    pub norm: Fraction,
}

impl Root {
    /// The parts of the root; a real one has `im = 0`.
    pub fn parts(&self, scope: &mut Scope) -> Result<Pair, Declined> {
        Ok(match self {
            Self::Real(value) => {
                Pair { re: value.clone(), im: Fraction::integer(0), norm: value.pow(2) }
            }
            Self::Pair(pair) => pair.clone(),
            Self::Polar { radius, angle } => Pair {
                re: radius * &scope.cosine(angle)?,
                im: radius * &scope.sine(angle)?,
                norm: radius.pow(2),
            },
        })
    }

    /// The monic real factor that has this root.
    pub fn factor(&self, scope: &mut Scope) -> Result<FractionPolynomial, Declined> {
        let one = Fraction::integer(1);
        if let Self::Real(value) = self {
            return Ok(FractionPolynomial::new(vec![-value, one]));
        }
        let Pair { re, norm, .. } = self.parts(scope)?;
        Ok(scope.reduce_all(&FractionPolynomial::new(vec![
            norm,
            &re * &Fraction::integer(-2),
            one,
        ])))
    }

    /// The real and imaginary parts of `polynomial(root) · conjugate^exponent`.
    pub fn value(
        &self,
        scope: &mut Scope,
        polynomial: &FractionPolynomial,
        exponent: u32,
    ) -> Result<[Fraction; 2], Declined> {
        let parts = match self {
            Self::Real(value) => {
                [&polynomial.evaluate(value) * &value.pow(exponent as i32), Fraction::integer(0)]
            }
            Self::Pair(Pair { re, im, .. }) => {
                let conjugate = FractionPolynomial::new(vec![re + re, Fraction::integer(-1)]);
                let rest = polynomial
                    .times(&conjugate.power(exponent, &scope.budget)?)
                    .modulo(&self.factor(scope)?);
                [rest.evaluate(re), &rest.coefficient(1) * im]
            }
            Self::Polar { radius, angle } => {
                let mut terms = [Vec::new(), Vec::new()];
                for (power, coefficient) in polynomial.terms() {
                    let size =
                        scope.reduce(&(coefficient * &radius.pow(power as i32 + exponent as i32)));
                    let angle =
                        angle * Rational::from_integer((power as i64 - i64::from(exponent)).into());
                    terms[0].push(&size * &scope.cosine(&angle)?);
                    terms[1].push(&size * &scope.sine(&angle)?);
                }
                terms.map(Fraction::sum)
            }
        };
        Ok(parts.map(|it| scope.reduce(&it)))
    }
}

/// The shortest result of `write` for the roots of `polynomial`, in cosines or in radicals.
/// The scope takes over the conditions of the one that is chosen.
pub fn shortest_with_roots<T>(
    scope: &mut Scope,
    polynomial: &FractionPolynomial,
    length: impl Fn(&T) -> usize,
    write: impl Fn(&mut Scope, &[Root]) -> Result<T, Declined>,
) -> Option<T> {
    let mut best: Option<(T, Scope)> = None;
    for style in [Style::Radicals, Style::Cosines, Style::NestedRadicals] {
        let mut inner = scope.clone();
        inner.prefers_radicals = style != Style::Cosines;
        let mut has_angles = false;
        let result = scope.budget.attempt(scope.budget.remaining() / 3, || {
            let roots = roots(&mut inner, polynomial, style != Style::NestedRadicals)?;
            has_angles = roots.iter().any(|it| matches!(it, Root::Polar { angle, .. } if *angle.denom() > 4.into() && *angle.denom() != 6.into()));
            write(&mut inner, &roots)
        });
        if let Some(Ok(result)) = result
            && best.as_ref().is_none_or(|(it, _)| length(&result) < length(it))
        {
            best = Some((result, inner));
        }
        if style == Style::Radicals && !has_angles {
            break;
        }
    }
    let (result, inner) = best?;
    scope.adopt(inner);
    Some(result)
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// By angles, with radicals for the cosines that have short ones.
    Radicals,
    Cosines,
    /// By the shape of the polynomial alone.
    NestedRadicals,
}
