//! Exact algebra and certified numerics. Knows nothing of LaTeX or documents.

mod budget;
pub mod integer;
mod multivariate;
mod polynomial;

pub use budget::{Budget, OverBudget};
pub use multivariate::{MAX_EXPONENT, MAX_VARIABLES, Monomial, Multivariate};
pub use polynomial::{Polynomial, RootInterval};

pub type Integer = dashu_int::IBig;
pub type Rational = num_rational::Ratio<Integer>;
