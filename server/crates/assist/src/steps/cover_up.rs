//! The method `cover-up`: peel off `k Q'/Q`, then take the derivative formula at each real root.

use integrand_algebra::{Fraction, FractionPolynomial, Univariate};
use integrand_expr::{Evaluation, Expr, Symbol};

use super::ansatz::Ansatz;
use super::board::Board;
use super::ratio::{Parts, Ratio, polynomial, sum, times};
use super::{Goal, layout};
use crate::solve::Declined;
use crate::solve::scope::Scope;

pub fn decompose(board: &mut Board, proper: &Ratio, goal: Goal) -> Result<Parts, Declined> {
    let peeled = if goal == Goal::Integral { peel(board, proper) } else { None };
    if peeled.is_none() && proper.factors.iter().all(|it| it.degree() > 1) {
        return Err(Declined::Unsupported(
            "the cover-up method needs a real root of the denominator, and there is none",
        ));
    }
    let rest = peeled.as_ref().map_or(proper, |(_, rest)| rest);
    let mut parts =
        if rest.is_partial_fraction() { rest.parts(&board.scope)? } else { cover(board, rest)? };
    parts.logarithmic = peeled.map(|(logarithmic, _)| logarithmic);
    Ok(parts)
}

/// Splits off the multiple of `Q'/Q` that lowers the numerator's degree, if there is one.
fn peel(board: &mut Board, proper: &Ratio) -> Option<((Fraction, Ratio), Ratio)> {
    let scope = &board.scope;
    let denominator = proper.denominator(scope);
    let slope = proper.with_numerator(denominator.derivative());
    if slope.numerator.degree() != proper.numerator.degree() {
        return None;
    }
    let multiple = scope.reduce(
        &(&proper.numerator.leading_coefficient() / &slope.numerator.leading_coefficient()),
    );
    let rest = proper.with_numerator(
        scope.reduce_all(&proper.numerator.minus(&slope.numerator.times_fraction(&multiple))),
    );
    let rest = rest.with_whole_numerator(scope);
    let derivative = Expr::Derivative(Box::new(polynomial(scope, &denominator)), scope.variable);
    let derivative = vec![derivative, polynomial(scope, &slope.numerator)];
    let remainder = (!rest.numerator.is_zero()).then(|| rest.expr(scope));
    let split = vec![
        proper.expr(scope),
        sum([times(scope, &multiple, slope.expr(scope))].into_iter().chain(remainder)),
    ];
    board.chain(split);
    board.chain(derivative);
    Some(((multiple, slope), rest))
}

fn cover(board: &mut Board, function: &Ratio) -> Result<Parts, Declined> {
    let mut ansatz = Ansatz::write(board, function)?;
    for (index, factor) in function.factors.iter().enumerate() {
        let Some(root) = factor.root(&board.scope) else { continue };
        let mut covered = function.without(index, factor.multiplicity);
        // The reciprocal of `order!`, and of the factor's slope to that power.
        let mut weight = Fraction::integer(1);
        let mut earlier = None;
        for (order, slot) in ansatz.slots.iter().filter(|it| it.factor == index).rev().enumerate() {
            let scope = &board.scope;
            if order > 0 {
                weight = &weight / &(&factor.base.coefficient(1) * &Fraction::integer(order));
                earlier = Some(Expr::Derivative(Box::new(covered.expr(scope)), scope.variable));
                covered = derivative(scope, &covered);
            }
            let at_root =
                |body| times(scope, &weight, evaluated(body, scope.variable, scope.write(&root)));
            let is_constant = covered.factors.is_empty() && covered.numerator.degree() == 0;
            let explicit = (!is_constant).then(|| covered.expr(scope));
            let working =
                earlier.take().into_iter().chain(explicit).map(at_root).filter(layout::fits);
            let unknown = &mut ansatz.identity.unknowns[slot.unknowns.start];
            unknown.is_found = true;
            let members = [Expr::Symbol(unknown.letter)]
                .into_iter()
                .chain(working)
                .chain([scope.write(&unknown.value)]);
            board.chain(members.collect());
        }
    }
    if ansatz.identity.unknowns.iter().any(|it| !it.is_found) {
        ansatz.identity.compare_coefficients(board, ansatz.cleared(&board.scope));
    }
    Ok(ansatz.conclude(board))
}

/// The quotient rule, which raises each factor below by one.
fn derivative(scope: &Scope, ratio: &Ratio) -> Ratio {
    let mut result = ratio.clone();
    result.factors.iter_mut().for_each(|it| it.multiplicity += 1);
    let once = ratio.factors.iter().fold(FractionPolynomial::one(), |all, it| all.times(&it.base));
    let logarithmic = ratio.factors.iter().fold(FractionPolynomial::zero(), |all, it| {
        all.plus(
            &once
                .over(&it.base)
                .times(&it.base.derivative())
                .times_fraction(&Fraction::integer(it.multiplicity)),
        )
    });
    let numerator =
        ratio.numerator.derivative().times(&once).minus(&ratio.numerator.times(&logarithmic));
    result.with_numerator(scope.reduce_all(&numerator))
}

/// `body` with a bar that puts `point` for `variable`.
pub fn evaluated(body: Expr, variable: Symbol, point: Expr) -> Expr {
    Expr::Evaluation(Box::new(Evaluation {
        body,
        variable: Some(variable),
        lower: None,
        upper: point,
    }))
}
