//! Exact decisions on rational functions of letters, surds and opaque subexpressions.

mod atoms;
mod field;
mod linear;
mod modular;
mod slope;
#[cfg(test)]
mod tests;

use integrand_algebra::{Polynomial, integer};

pub use linear::{Solution, solve_linear};
pub use slope::has_derivative;

use crate::{Expr, Rational, Symbol};
use field::Field;

/// The work for one decision, in the units of [`integrand_algebra::Budget`].
pub const WORK_PER_DECISION: u64 = 40_000_000;
/// The work for folding a constant, which is asked for often and in passing.
const WORK_PER_CONSTANT: u64 = 100_000;

/// Whether `expr` vanishes wherever it is defined. `Some(false)` only for a rational function of
/// letters whose coefficients are made of rationals, π and real roots of rationals. Anything else,
/// a written decimal included, gives `Some(true)` or `None`, as does passing [`WORK_PER_DECISION`].
pub fn is_zero(expr: &Expr) -> Option<bool> {
    if modular::is_nonzero(expr) {
        return Some(false);
    }
    let mut field = Field::new(WORK_PER_DECISION);
    let is_zero = field.of(expr)?.numerator.is_zero();
    (is_zero || field.is_faithful).then_some(is_zero)
}

/// The value, if arithmetic alone shows it to be rational. A decimal counts as exact.
pub fn rational_value(expr: &Expr) -> Option<Rational> {
    match expr {
        Expr::Number(value) | Expr::Decimal { value, .. } => Some(value.clone()),
        Expr::Negation(inner) => rational_value(inner).map(|value| -value),
        Expr::Symbol(_) | Expr::Constant(_) => None,
        _ => Field::new(WORK_PER_CONSTANT).of(expr)?.to_rational(),
    }
}

/// Whether `variable` occurs only under the four operations and whole powers.
pub fn is_rational_in(expr: &Expr, variable: Symbol) -> bool {
    let is_rational = |inner: &Expr| is_rational_in(inner, variable);
    match expr {
        Expr::Symbol(_) => true,
        Expr::Sum(items) | Expr::Product(items) => items.iter().all(is_rational),
        Expr::Negation(inner) => is_rational(inner),
        Expr::Quotient(top, bottom) => is_rational(top) && is_rational(bottom),
        Expr::Power(base, exponent)
            if rational_value(exponent).is_some_and(|it| it.is_integer()) =>
        {
            is_rational(base)
        }
        _ => !expr.depends_on(variable),
    }
}

/// Numerator and denominator over ℚ in lowest terms, the denominator primitive.
pub fn as_fraction(expr: &Expr, variable: Symbol) -> Option<(Polynomial, Polynomial)> {
    let mut field = Field::new(WORK_PER_DECISION);
    let index = field.letter(variable)?;
    let value = field.of(expr)?;
    let top = value.numerator.to_univariate(index)?;
    let bottom = field.expanded(&value.divisors)?.to_univariate(index)?;
    field.budget.spend_product(top.weight(), bottom.weight()).ok()?;
    let (_, top, bottom) = top.gcd_with_cofactors(&bottom);
    let scale = integer::ratio(1.into(), value.denominator) / bottom.content();
    Some((top.scaled(&scale), bottom.primitive()))
}
