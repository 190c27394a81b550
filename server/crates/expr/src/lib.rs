//! The expression tree: parse, differentiate, evaluate, print. Knows nothing of documents.

pub mod print;
mod tree;
mod walk;

pub use integrand_algebra::{Integer, Rational};
pub use print::Notation;
pub use tree::{
    Comparison, Condition, Constant, Evaluation, Expr, FiniteSum, Function, Integral, Limit,
    RootSum, Side, Symbol,
};
