//! What the one-line printers share: signs, operators and brackets.

use super::{decimal_digits, factors, terms};
use crate::Expr;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Sum,
    Signed,
    Product,
    Power,
    Atom,
}

pub(super) trait Linear {
    /// Any node but a number, a sum, a product, a negation or a quotient.
    fn other(expr: &Expr) -> (String, Binding);

    /// The sign of multiplication between the text so far and the next factor.
    fn times(before: &str, next: &str) -> &'static str;

    fn text(expr: &Expr) -> String {
        Self::print(expr).0
    }

    fn at_least(binding: Binding, expr: &Expr) -> String {
        match Self::print(expr) {
            (text, own) if own >= binding => text,
            (text, _) => format!("({text})"),
        }
    }

    fn print(expr: &Expr) -> (String, Binding) {
        let (text, binding) = match expr {
            Expr::Number(value) if value.is_integer() => (value.to_string(), Binding::Atom),
            Expr::Number(value) => (value.to_string(), Binding::Product),
            Expr::Decimal { value, places } => (decimal_digits(value, *places), Binding::Atom),
            Expr::Sum(_) => return (Self::sum(&terms(expr)), Binding::Sum),
            Expr::Product(_) => (Self::product(&factors(expr)), Binding::Product),
            Expr::Negation(inner) => {
                (format!("-{}", Self::at_least(Binding::Product, inner)), Binding::Signed)
            }
            Expr::Quotient(top, bottom) => {
                let top = Self::at_least(Binding::Signed, top);
                (format!("{top}/{}", Self::at_least(Binding::Power, bottom)), Binding::Product)
            }
            _ => return Self::other(expr),
        };
        let binding = if text.starts_with('-') { Binding::Signed } else { binding };
        (text, binding)
    }

    fn sum(terms: &[&Expr]) -> String {
        let mut text = String::new();
        for term in terms {
            let term = Self::text(term);
            match term.strip_prefix('-') {
                _ if text.is_empty() => text = term,
                Some(unsigned) => text.extend([" - ", unsigned]),
                None => text.extend([" + ", &term]),
            }
        }
        text
    }

    /// A fraction in front goes around the rest: `3*log(x)/2`.
    fn product(factors: &[&Expr]) -> String {
        let (mut text, divisor, rest) = match factors {
            [Expr::Number(value), others @ ..] if !value.is_integer() && !others.is_empty() => {
                let numerator = value.numer().to_string();
                let front = match numerator.as_str() {
                    "1" | "-1" => numerator.replace('1', ""),
                    _ => numerator,
                };
                (front, Some(value.denom()), others)
            }
            _ => (String::new(), None, factors),
        };
        for (index, factor) in rest.iter().enumerate() {
            let leads = index == 0 && divisor.is_none();
            let next =
                Self::at_least(if leads { Binding::Signed } else { Binding::Product }, factor);
            if !matches!(text.as_str(), "" | "-") {
                text += Self::times(&text, &next);
            }
            text += &next;
        }
        text.extend(divisor.map(|divisor| format!("/{divisor}")));
        text
    }
}
