//! Nothing is handed out before each of its steps is verified.

use integrand_check::{Cache, Options, Report, Verdict, check};
use integrand_expr::{Expr, Notation, Symbol};
use integrand_tex::Language;

use super::board::{Board, Equation, Statement};
use super::layout;
use crate::solve::{Declined, verify};

pub fn confirm(board: &Board) -> Result<(), Declined> {
    // The author's notation may use macros that only their document defines.
    by_the_checker(&layout::latex(board, &Notation::default()))?;
    // The checker passes over algebra that could be an equation to solve. Here all of it is claimed.
    let solved = |expr: &Expr| {
        board
            .solutions
            .iter()
            .fold(expr.clone(), |expr, (letter, value)| expr.substitute(*letter, value))
    };
    let holds =
        |left: &Expr, right: &Expr| verify::equal(&board.scope, &solved(left), &solved(right));
    let equation = |it: &Equation| holds(&it.left, &it.right);
    let value = |(letter, value): &(Symbol, Expr)| holds(&Expr::Symbol(*letter), value);
    board.statements.iter().try_for_each(|statement| match statement {
        Statement::Chain { members, .. }
            if members[0].any(&|it| matches!(it, Expr::Integral(_))) =>
        {
            Ok(())
        }
        Statement::Chain { members, .. } => {
            members.windows(2).try_for_each(|it| holds(&it[0], &it[1]))
        }
        Statement::System(equations) => equations.iter().try_for_each(equation),
        Statement::Deduction(first, then) => equation(first).and(then.iter().try_for_each(value)),
        Statement::Values(values) => values.iter().try_for_each(value),
        Statement::Gap => Ok(()),
    })
}

/// Reads the derivation as a document, as the author's next check will.
pub fn by_the_checker(latex: &str) -> Result<Report, Declined> {
    let document = integrand_tex::read(latex, Language::Latex);
    let options = Options { repairs: false, ..Options::default() };
    let report = check(&document, latex, &options, &mut Cache::default(), &|| false);
    let is_verified = report.steps.iter().all(|it| matches!(it.verdict, Verdict::Verified(_)));
    if is_verified { Ok(report) } else { Err(Declined::Unconfirmed) }
}
