//! Worked solutions: the derivation that a lecturer would put on the board, in mathematics only.

mod ansatz;
mod board;
mod confirm;
mod cover_up;
mod division;
mod integration;
mod layout;
mod method;
mod ostrogradsky;
mod ratio;
mod taylor;
#[cfg(test)]
mod tests;
mod values;

use std::cell::RefCell;

use integrand_algebra::Univariate;

use integrand_expr::{Condition, Evaluation, Expr, Notation};

pub use method::Method;

use crate::solve::cases::in_each_case;
use crate::solve::problem::Problem;
use crate::solve::{self, Declined, Request};
use board::{Board, Statement};
use ratio::Ratio;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkedSolution {
    /// The one asked for, or else the one that a teacher would take.
    pub method: Method,
    /// A whole `align*` environment.
    pub latex: String,
}

/// Integrates an `Integral` or a bare function step by step. Every step has been verified.
/// Where the signs of the letters decide the form, it is the case of `assumptions`, or else the first.
pub fn worked_solution(
    problem: &Expr,
    method: Option<Method>,
    assumptions: &[Condition],
    notation: &Notation,
) -> Result<WorkedSolution, Declined> {
    write(problem, Task { method, assumptions, notation, goal: Goal::Integral })
}

/// The same, but only as far as the partial fractions.
pub fn worked_decomposition(
    problem: &Expr,
    method: Option<Method>,
    assumptions: &[Condition],
    notation: &Notation,
) -> Result<WorkedSolution, Declined> {
    write(problem, Task { method, assumptions, notation, goal: Goal::Decomposition })
}

#[derive(Clone, Copy)]
struct Task<'a> {
    method: Option<Method>,
    assumptions: &'a [Condition],
    notation: &'a Notation,
    goal: Goal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Decomposition,
    Integral,
}

fn write(problem: &Expr, task: Task) -> Result<WorkedSolution, Declined> {
    let (method, board) = first_case(problem, task)?;
    confirm::confirm(&board)?;
    Ok(WorkedSolution { method, latex: layout::latex(&board, task.notation) })
}

fn first_case(expr: &Expr, task: Task) -> Result<(Method, Board), Declined> {
    let request = Request { assumptions: task.assumptions.to_vec(), ..Request::default() };
    let problem = Problem::new(expr);
    let cases = RefCell::new(Vec::new());
    let answer =
        in_each_case(&Problem { limits: None, ..problem.clone() }, &request, &|scope, case| {
            let mut board = Board::new(scope.clone(), expr, task.notation);
            let derived = derive(&mut board, &case.function, task);
            scope.conditions.clone_from(&board.scope.conditions);
            let (method, result) = derived?;
            match task.goal {
                Goal::Integral => solve::verify::antiderivative(scope, &result, &case.function)?,
                Goal::Decomposition => solve::verify::equal(scope, &result, &case.function)?,
            }
            cases.borrow_mut().push((result.clone(), method, board));
            Ok(result.into())
        })?;
    let first = cases.take().into_iter().find(|(result, ..)| *result == answer.value);
    let (result, method, mut board) = first.ok_or(Declined::Unconfirmed)?;
    if let Some((lower, upper)) = problem.limits.filter(|_| task.goal == Goal::Integral) {
        let definite = solve::integrate(expr, &request)?;
        let bar = Evaluation {
            body: result,
            variable: Some(problem.variable),
            lower: Some(lower),
            upper,
        };
        let bar = Some(Expr::Evaluation(Box::new(bar))).filter(layout::fits);
        board.gap();
        board.chain([expr.clone()].into_iter().chain(bar).chain([definite.value]).collect());
        let known = board.scope.conditions.clone();
        board
            .scope
            .conditions
            .extend(definite.conditions.into_iter().filter(|it| !known.contains(it)));
    }
    Ok((method, board))
}

/// Fills the board, and returns the method and the result.
fn derive(board: &mut Board, written: &Expr, task: Task) -> Result<(Method, Expr), Declined> {
    let Task { method, goal, .. } = task;
    // Sums of cosines do not simplify, as the coefficients must.
    board.scope.prefers_radicals = true;
    let whole = Ratio::read(&mut board.scope, written)?;
    if whole.numerator.is_zero() {
        return Err(Declined::Unsupported("the function is zero"));
    }
    let method = method.unwrap_or_else(|| Method::usual(&whole, goal));
    if method == Method::Ostrogradsky && goal == Goal::Decomposition {
        return Err(Declined::Unsupported(
            "Ostrogradsky's method gives an integral, not partial fractions",
        ));
    }
    let parts = match method {
        Method::Taylor => taylor::decompose(board, written, &whole)?,
        _ => {
            let (polynomial, proper) = division::divide(board, written, &whole);
            let mut parts = match method {
                Method::Ostrogradsky => ostrogradsky::decompose(board, written, &proper)?,
                _ if proper.is_partial_fraction() => proper.parts(&board.scope)?,
                Method::Values => values::decompose(board, &proper)?,
                Method::CoverUp => cover_up::decompose(board, &proper, goal)?,
                _ => ansatz::decompose(board, &proper)?,
            };
            parts.polynomial = polynomial;
            parts
        }
    };
    let result = match goal {
        Goal::Decomposition => {
            let fractions = parts.expr(&board.scope);
            board.conclude(vec![written.clone(), fractions.clone()]);
            fractions
        }
        Goal::Integral => integration::integrate(board, written, &parts)?,
    };
    board.scope.require_denominators(&result);
    board.scope.budget.check()?;
    if board.statements.iter().all(|it| matches!(it, Statement::Gap)) {
        return Err(Declined::Unsupported("the function is in partial fractions already"));
    }
    Ok((method, result))
}
