//! Long division, one term of the quotient at a time, and the factoring of the denominator.

use integrand_algebra::{FractionPolynomial, Univariate};
use integrand_expr::Expr;

use super::board::Board;
use super::ratio::{Ratio, over, polynomial, sum};

/// The steps of a longer division are left out between these first ones and the last.
const STEPS_SHOWN: usize = 4;

/// Writes the way from the function as written to a polynomial and a proper, factored fraction.
pub fn divide(board: &mut Board, written: &Expr, whole: &Ratio) -> (FractionPolynomial, Ratio) {
    let scope = &board.scope;
    let divisor = whole.denominator(scope);
    let (mut quotient, mut rest) = (FractionPolynomial::zero(), whole.numerator.clone());
    let is_improper =
        |rest: &FractionPolynomial| !rest.is_zero() && rest.degree() >= divisor.degree();
    let mut members = vec![written.clone()];
    let has_steps = is_improper(&rest) && divisor.degree() > 0;
    if has_steps {
        members.push(over(polynomial(scope, &rest), polynomial(scope, &divisor)));
    }
    while is_improper(&rest) {
        let leading = scope.reduce(&(&rest.leading_coefficient() / &divisor.leading_coefficient()));
        let term = FractionPolynomial::monomial(leading, rest.degree() - divisor.degree());
        quotient = quotient.plus(&term);
        rest = scope.reduce_all(&rest.minus(&term.times(&divisor)));
        if has_steps && is_improper(&rest) && members.len() < 2 + STEPS_SHOWN {
            let fraction = over(polynomial(scope, &rest), polynomial(scope, &divisor));
            members.push(sum([polynomial(scope, &quotient), fraction]));
        }
        if scope.budget.spend(1).is_err() {
            break;
        }
    }
    let proper = whole.with_numerator(rest);
    let fraction = (!proper.numerator.is_zero()).then(|| proper.expr(scope));
    if !is_factored_as(written, &proper, board) || has_steps {
        members.push(sum([polynomial(scope, &quotient)].into_iter().chain(fraction)));
    }
    board.chain(members);
    // A sum has been put over one denominator, and the decomposition starts afresh.
    if matches!(written, Expr::Sum(_)) {
        board.gap();
    }
    (quotient, proper)
}

/// Whether the author's form is that of `ratio` but for the order of its factors and terms.
pub fn is_factored_as(written: &Expr, ratio: &Ratio, board: &Board) -> bool {
    let sorted = |expr: &Expr| {
        let mut characters: Vec<char> = integrand_expr::print::plain(expr).chars().collect();
        characters.retain(|it| !matches!(it, '+' | ' '));
        characters.sort_unstable();
        characters
    };
    sorted(written) == sorted(&ratio.expr(&board.scope))
}
