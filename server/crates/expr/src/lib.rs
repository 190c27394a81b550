//! The expression tree: parse, differentiate, evaluate, print. Knows nothing of documents.

mod tree;
mod walk;

pub use integrand_algebra::{Integer, Rational};
pub use tree::{
    Comparison, Condition, Constant, Evaluation, Expr, FiniteSum, Function, Integral, Limit,
    RootSum, Side, Symbol,
};
