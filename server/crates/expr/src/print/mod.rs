//! Trees to text: LaTeX in an author's notation, SymPy's syntax, and a line for a message.
//!
//! The printers keep the tree's form. They only flatten nested sums and products.

mod latex;
mod linear;
mod notation;
mod operators;
mod plain;
#[cfg(test)]
mod round_trip;
#[cfg(test)]
mod tests;
mod typed;

pub use latex::{condition_latex, latex, latex_terms};
pub use notation::{DifferentialPosition, FractionStyle, Notation};
pub use plain::{condition_plain, plain};
pub use typed::typed;

use num_traits::Signed;

use crate::{Expr, Integer, Rational};

/// The terms of a sum, nested sums included. Anything else is its own only term.
pub fn terms(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sum(items) => items.iter().flat_map(terms).collect(),
        _ => vec![expr],
    }
}

/// The factors of a product, nested products included.
pub fn factors(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Product(items) => items.iter().flat_map(factors).collect(),
        _ => vec![expr],
    }
}

/// Whether the printed form opens with a minus sign, when it is not a sum.
fn starts_with_minus(expr: &Expr) -> bool {
    match expr {
        Expr::Negation(_) => true,
        Expr::Number(value) | Expr::Decimal { value, .. } => value.numer().is_negative(),
        Expr::Product(items) => items.first().is_some_and(starts_with_minus),
        _ => false,
    }
}

fn is_natural_number(expr: &Expr) -> bool {
    matches!(expr, Expr::Number(value) if value.is_integer() && !value.numer().is_negative())
}

/// `value` with exactly `places` digits after the point.
pub fn decimal_digits(value: &Rational, places: u32) -> String {
    let places = places as usize;
    let scaled = (value * Integer::from(10).pow(places)).round().to_integer();
    let sign = if value.numer().is_negative() { "-" } else { "" };
    let digits = scaled.abs().to_string();
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    match padded.split_at(padded.len() - places) {
        (whole, "") => format!("{sign}{whole}"),
        (whole, fraction) => format!("{sign}{whole}.{fraction}"),
    }
}
