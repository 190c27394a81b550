//! The two members of a step with some of their names resolved, and what of them is compared.

use integrand_expr::{Expr, Symbol, carry_out, derivative};

use super::rewrite;
use crate::scope::Source;

#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub left: Expr,
    pub right: Expr,
    pub sources: Vec<Source>,
    /// The letters that may be the variable of an antiderivative.
    pub variables: Vec<Symbol>,
    /// Candidate repairs, which undergo whatever the members do.
    pub passengers: Vec<Expr>,
}

impl Attempt {
    pub(super) fn changed(&self, source: Source, change: impl Fn(&Expr) -> Expr) -> Self {
        let sources = self.sources.iter().copied().chain([source]).collect();
        Self {
            left: change(&self.left),
            right: change(&self.right),
            sources,
            variables: self.variables.clone(),
            passengers: self.passengers.iter().map(change).collect(),
        }
    }

    /// The same, where a failure proves little by itself.
    pub(super) fn doubted(&self) -> Self {
        self.changed(Source::ASSUMED, Expr::clone)
    }

    pub fn any(&self, test: impl Fn(&Expr) -> bool) -> bool {
        self.left.any(&test) || self.right.any(&test)
    }

    pub(super) fn letters(&self) -> Vec<Symbol> {
        self.left.clone().minus(self.right.clone()).free_symbols()
    }

    pub fn is_one_sided(&self, letter: Symbol) -> bool {
        self.left.depends_on(letter) != self.right.depends_on(letter)
    }
}

/// The variables of an antiderivative that are present, the chain's earliest first.
pub(super) fn running_variables(attempt: &Attempt) -> Vec<Symbol> {
    let present = attempt.letters();
    let mut running: Vec<Symbol> =
        attempt.variables.iter().copied().filter(|variable| present.contains(variable)).collect();
    for variable in
        [&attempt.left, &attempt.right].into_iter().flat_map(rewrite::indefinite_variables)
    {
        if !running.contains(&variable) {
            running.push(variable);
        }
    }
    if running.is_empty() {
        running.extend(
            present
                .into_iter()
                .filter(Symbol::is_usually_a_variable)
                .min_by_key(Symbol::variable_rank),
        );
    }
    running
}

/// Antiderivatives are compared by their derivatives, anything else as it is.
pub(super) fn compared_sides(attempt: &Attempt, variable: Option<Symbol>) -> Option<(Expr, Expr)> {
    compared(&attempt.left, variable).zip(compared(&attempt.right, variable))
}

pub(super) fn compared(member: &Expr, variable: Option<Symbol>) -> Option<Expr> {
    let done = carry_out(member);
    match variable {
        Some(variable) => derivative(&done, variable),
        None => Some(done),
    }
}
