//! Solves an equation for a letter that occurs in it once.

use integrand_expr::{Constant, Expr, Function, Symbol};

/// A value of `letter` that satisfies `left = right`, on the principal branch.
pub(super) fn isolate(left: &Expr, right: &Expr, letter: Symbol) -> Option<Expr> {
    match (left.depends_on(letter), right.depends_on(letter)) {
        (true, false) => undo(left, right.clone(), letter),
        (false, true) => undo(right, left.clone(), letter),
        _ => None,
    }
}

fn undo(side: &Expr, value: Expr, letter: Symbol) -> Option<Expr> {
    let split = |items: &[Expr]| {
        let (mut with, without): (Vec<Expr>, Vec<Expr>) =
            items.iter().cloned().partition(|item| item.depends_on(letter));
        with.pop().filter(|_| with.is_empty()).map(|inner| (inner, without))
    };
    match side {
        Expr::Symbol(_) => Some(value),
        Expr::Negation(inner) => undo(inner, value.negated(), letter),
        Expr::Sum(terms) => split(terms)
            .and_then(|(inner, others)| undo(&inner, value.minus(Expr::sum(others)), letter)),
        Expr::Product(factors) => split(factors)
            .and_then(|(inner, others)| undo(&inner, value.over(Expr::product(others)), letter)),
        Expr::Quotient(above, below) if !below.depends_on(letter) => {
            undo(above, value.times((**below).clone()), letter)
        }
        Expr::Quotient(above, below) if !above.depends_on(letter) => {
            undo(below, (**above).clone().over(value), letter)
        }
        Expr::Power(base, exponent) if **base == Expr::Constant(Constant::E) => {
            undo(exponent, Function::Ln.of(value), letter)
        }
        Expr::Power(base, exponent) if !exponent.depends_on(letter) => {
            undo(base, value.power(Expr::integer(1).over((**exponent).clone())), letter)
        }
        Expr::Power(base, exponent) if !base.depends_on(letter) => {
            undo(exponent, Function::Ln.of(value).over(Function::Ln.of((**base).clone())), letter)
        }
        Expr::Root(inner, index) => undo(inner, value.power(Expr::integer(*index)), letter),
        Expr::Function(function, inner) => undo(inner, function.inverse()?.of(value), letter),
        _ => None,
    }
}
