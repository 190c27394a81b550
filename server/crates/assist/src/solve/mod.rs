//! Integrates, decomposes, factors and divides rational functions. Every answer is checked.

mod answer;

use integrand_expr::Expr;

pub use answer::{Answer, Case, Declined, Field, Interval, Request};

/// The highest degree of a numerator or a denominator.
pub const MAX_DEGREE: usize = 500;

/// Integrates an `Integral`, definite or not, or a bare function.
pub fn integrate(_problem: &Expr, _request: &Request) -> Result<Answer, Declined> {
    Err(Declined::Unsupported("integration is not built yet"))
}

/// The partial fractions of a function, or of an integral's integrand.
pub fn apart(problem: &Expr, request: &Request) -> Result<Answer, Declined> {
    integrate(problem, request)
}

/// The same function, with its denominator factored. A polynomial is factored itself.
pub fn factor_denominator(problem: &Expr, request: &Request) -> Result<Answer, Declined> {
    integrate(problem, request)
}

/// The same function, as a polynomial plus a proper fraction.
pub fn divide(problem: &Expr, request: &Request) -> Result<Answer, Declined> {
    integrate(problem, request)
}
