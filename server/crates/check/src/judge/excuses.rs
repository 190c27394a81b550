//! The ways in which a step can fail as an identity and still be no mistake.

use integrand_expr::atom::Relation;
use integrand_expr::{Constant, Expr, Symbol, numeric};

use super::{Attempt, Failure, Frame, Judge, Mode, Slip, letters, rewrite};
use crate::chain::Member;
use crate::{Reason, cues};

impl Judge<'_> {
    /// Whether a step that fails as an identity makes sense as something else.
    pub(super) fn may_be_an_equation(
        &self,
        frame: &Frame,
        left: &Member,
        right: &Member,
        failure: &Failure,
    ) -> bool {
        let outline = self.scope.outline;
        let Attempt { left: first, right: second, .. } = &failure.attempt;
        let has_decimal = |side: &Expr| side.any(&|node| matches!(node, Expr::Decimal { .. }));
        let is_sum = frame.chain.expr(right).is_some_and(|sum| {
            sum.any(&|node| matches!(node, Expr::Call { .. }) || matches!(node, Expr::FiniteSum(sum) if sum.last != Expr::Constant(Constant::Infinity)))
        });
        let is_approximate = right.is_joined_by(Relation::Approximately);
        let may_use_a_rule = (left.holds_integral()
            || (is_approximate && frame.chain.holds_integral() && !has_decimal(first)))
            && frame.mode == Mode::Value
            && (is_sum
                || (has_decimal(second)
                    && (second.any(&|node| matches!(node, Expr::Sum(_)))
                        || is_roughly_right(failure))));
        let is_estimate = (is_approximate && (is_sum || !has_decimal(second)))
            || (may_use_a_rule && outline.is_in_example(&cues::APPROXIMATION, right.piece));
        let is_constant_in =
            |variable: Symbol| first.depends_on(variable) != second.depends_on(variable);
        let is_set_to_a_constant = match (failure.variable, frame.variable) {
            (Some(variable), _) => is_constant_in(variable),
            (None, Some(variable)) => {
                frame.given.is_empty()
                    && failure.sides.0.depends_on(variable)
                    && !second.depends_on(variable)
                    && !matches!(first, Expr::Derivative(..) if failure.attempt.sources.is_empty() && *second != Expr::integer(0) && !outline.is_in_sentence(&cues::SUPPOSE, left.piece))
            }
            (None, None) => false,
        };
        let has_letters = !matches!(failure.slip, Slip::Deficient(_))
            && [first, second].iter().any(|side| !side.free_symbols().is_empty());
        let is_condition = has_letters
            && (frame.stands_alone
                || (left.link.is_none() && !left.holds_integral() && frame.variable.is_none()))
            && frame.given.is_empty()
            && failure.variable.is_none()
            && (outline.is_in_sentence(&cues::SOLVE, left.piece)
                || first
                    .free_symbols()
                    .iter()
                    .any(|letter| outline.asks_for(letter.as_str(), left.piece))
                || (frame.variable.is_none()
                    && (first.free_symbols().len() < 2
                        || !left.holds_integral()
                        || !failure.attempt.sources.is_empty())
                    && outline.is_in_sentence(&cues::SUPPOSE, left.piece)));
        // `I = \int…` after an earlier `I` may be a new definition.
        let redefines = left.is_name()
            && frame.given.is_empty()
            && right.holds_integral()
            && frame.chain.expr(right).is_some_and(|value| {
                !value.any(&is_named_integral) && !matches!(value, Expr::Sum(_))
            });
        // Letters that only a definition brings in are there to be determined, as in a general quadratic.
        let shows_letters = [left, right]
            .iter()
            .filter_map(|member| frame.chain.expr(member))
            .any(|side| !side.free_symbols().is_empty());
        let constrains_definition =
            has_letters && !shows_letters && frame.mode == Mode::Value && frame.variable.is_none();
        constrains_definition || is_estimate || is_set_to_a_constant || is_condition || redefines
    }
}

/// A rule for any `f` holds for a stray `f` too, and a separated equation for its solution.
pub(super) fn says_nothing_explicit(frame: &Frame, first: &Expr, second: &Expr) -> Option<Reason> {
    let calls = |side: &Expr| side.any(&|node| matches!(node, Expr::Call { .. }));
    let (own, other) =
        (rewrite::indefinite_variables(first), rewrite::indefinite_variables(second));
    let is_separated = frame.stands_alone
        && matches!((&own[..], &other[..]), ([own], [other]) if own != other && ![own, other].iter().any(|letter| letters::is_substitute(letter)));
    if calls(first) && calls(second) {
        Some(Reason::Abstract)
    } else {
        is_separated.then_some(Reason::NotAClaim)
    }
}

/// A rule of approximation comes near the value. A number that is far off is a slip all the same.
fn is_roughly_right(failure: &Failure) -> bool {
    let value =
        |side: &Expr| numeric::rough_value(side, &[]).enclosure().map(|value| value.middle());
    let values = value(&failure.sides.0).zip(value(&failure.sides.1));
    values.is_none_or(|(exact, stated)| {
        (exact - stated).abs() <= 0.5 * exact.abs().max(stated.abs()) || exact.abs() < 0.01
    })
}

pub(super) fn is_named_integral(node: &Expr) -> bool {
    matches!(node, Expr::Symbol(letter) | Expr::Indexed(letter, _) if letters::names_integral(letter))
}

/// Whether `name = other` gives the name its meaning, rather than saying something of it.
pub(super) fn is_only_a_name(frame: &Frame, name: &Expr, other: &Expr) -> bool {
    match name {
        _ if is_named_integral(name) => false,
        Expr::Symbol(letter) => {
            !other.depends_on(*letter)
                && !frame.variables.contains(letter)
                && frame.variable != Some(*letter)
                && frame.given.iter().all(|given| given.0 != *letter)
                && (frame.is_at_end
                    && (!letter.is_usually_a_variable()
                        || frame.stands_alone
                        || frame.chain.members[0].lone_letter() == Some(*letter)))
        }
        Expr::Call { primes, .. } => *primes == 0 && frame.variable.is_none(),
        Expr::Indexed(..) => true,
        _ => false,
    }
}

/// Authors leave the limits off in mid-calculation, and then the step says nothing exact.
pub(super) fn lacks_limits(first: &Expr, second: &Expr) -> bool {
    let is_number = |side: &Expr, other: &Expr| {
        rewrite::is_definite(side)
            && !rewrite::is_indefinite(side)
            && !rewrite::indefinite_variables(other)
                .iter()
                .any(|variable| rewrite::settle_bars(side, &[]).depends_on(*variable))
    };
    is_number(first, second) || is_number(second, first)
}
