//! Exact algebra and certified numerics. Knows nothing of LaTeX or documents.

pub type Integer = dashu_int::IBig;
pub type Rational = num_rational::Ratio<Integer>;
