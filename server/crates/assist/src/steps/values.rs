//! The method `values`: each real root gives one unknown, and a few more equations give the rest.

use integrand_algebra::{Fraction, FractionPolynomial};
use integrand_expr::Expr;

use super::ansatz::{Ansatz, Identity};
use super::board::{Board, Equation, Source, Statement};
use super::ratio::{Parts, Ratio, polynomial};
use crate::solve::Declined;
use crate::solve::scope::Scope;

/// A way to get one equation out of the identity.
#[derive(Clone)]
enum Probe {
    Value(Fraction),
    Coefficient(usize),
}

pub fn decompose(board: &mut Board, proper: &Ratio) -> Result<Parts, Declined> {
    let mut ansatz = Ansatz::write(board, proper)?;
    board.chain(vec![polynomial(&board.scope, &proper.numerator), ansatz.cleared(&board.scope)]);
    let identity = &mut ansatz.identity;
    let count = identity.unknowns.len();
    let mut probes: Vec<_> =
        proper.factors.iter().filter_map(|it| it.root(&board.scope)).map(Probe::Value).collect();
    if probes.is_empty() {
        let small = (0..count as i64)
            .map(|index| if index % 2 == 0 { -index / 2 } else { (index + 1) / 2 });
        probes.extend(small.map(|it| Probe::Value(Fraction::integer(it))));
    } else {
        // The outermost powers have the fewest unknowns.
        let from_both_ends =
            (0..count).map(|index| if index % 2 == 0 { count - 1 - index / 2 } else { index / 2 });
        probes.extend(from_both_ends.map(Probe::Coefficient));
    }
    while let Some((probe, only)) =
        probes.iter().find_map(|it| Some((it, it.only_unknown(&board.scope, identity)?)))
    {
        let equation = probe.equation(&board.scope, identity);
        let unknown = &mut identity.unknowns[only];
        unknown.is_found = true;
        let is_solved = equation.left == Expr::Symbol(unknown.letter);
        let value = (!is_solved).then(|| (unknown.letter, board.scope.write(&unknown.value)));
        board.statements.push(Statement::Deduction(Box::new(equation), value));
    }
    if identity.unknowns.iter().any(|it| !it.is_found) {
        for probe in independent(&board.scope, identity, &probes) {
            board
                .statements
                .push(Statement::Deduction(Box::new(probe.equation(&board.scope, identity)), None));
        }
        identity.write_remaining_values(board);
    }
    Ok(ansatz.conclude(board))
}

impl Probe {
    fn measure(&self, scope: &Scope, polynomial: &FractionPolynomial) -> Fraction {
        match self {
            Self::Value(point) => scope.reduce(&polynomial.evaluate(point)),
            Self::Coefficient(power) => polynomial.coefficient(*power),
        }
    }

    /// The coefficient of each unknown in its equation, with 0 for those that are found.
    fn row(&self, scope: &Scope, identity: &Identity) -> Vec<Fraction> {
        let unknowns = identity.unknowns.iter();
        unknowns
            .map(|it| {
                if it.is_found { Fraction::integer(0) } else { self.measure(scope, &it.multiplier) }
            })
            .collect()
    }

    fn only_unknown(&self, scope: &Scope, identity: &Identity) -> Option<usize> {
        let row = self.row(scope, identity);
        let mut present = (0..row.len()).filter(|&index| !row[index].is_zero());
        present.next().filter(|_| present.next().is_none())
    }

    fn equation(&self, scope: &Scope, identity: &Identity) -> Equation {
        let source = match self {
            Self::Value(point) => Source::Value(scope.write(point)),
            Self::Coefficient(power) => Source::CoefficientOf(*power),
        };
        identity.equation(scope, source, |it| self.measure(scope, it))
    }
}

/// The probes whose equations do not follow from those before them, by Gaussian elimination.
fn independent(scope: &Scope, identity: &Identity, probes: &[Probe]) -> Vec<Probe> {
    let mut pivots: Vec<(usize, Vec<Fraction>)> = Vec::new();
    let is_new = |probe: &&Probe| {
        let mut row = probe.row(scope, identity);
        for (column, pivot) in &pivots {
            let factor = &row[*column] / &pivot[*column];
            row = row
                .iter()
                .zip(pivot)
                .map(|(own, other)| scope.reduce(&(own - &(&factor * other))))
                .collect();
        }
        let column = row.iter().position(|it| !it.is_zero());
        pivots.extend(column.map(|column| (column, row)));
        column.is_some()
    };
    probes.iter().filter(is_new).cloned().collect()
}
