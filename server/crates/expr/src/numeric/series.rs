//! Bounds an infinite series by the ratio test.

use integrand_algebra::ball::{Enclosing, Expansion, Interval, Real, Tracked};

use super::evaluate::{Evaluated, Evaluator};
use super::quantity::Quantity;
use super::{TIGHT, UNKNOWN, is_tight};
use crate::build::{integer, sum};
use crate::{Expr, FiniteSum, Function, Symbol, derivative, exact};

/// The indices from which the tail is bounded, in turn.
const TAILS: [i32; 3] = [20, 48, 160];
/// The largest `k` in a factorial `(kn + c)!`.
const STEEPEST_FACTORIAL: i32 = 4;

impl<R: Enclosing> Evaluator<'_, R> {
    /// `None` where the ratio test says nothing, or nothing precise enough.
    pub fn series_by_ratio(&mut self, it: &FiniteSum, first: i32) -> Option<Evaluated<R>> {
        let ratio = self.function_of(&ratio(&it.body, it.index)?, it.index).ok()?;
        let (mut sum, mut next) = (Quantity::integer(0), first);
        for start in TAILS.into_iter().filter(|start| *start > first) {
            let ratios = ratio.at(&Expansion::variable(start.into(), 1), &self.budget).ok();
            let Some(ratios) = ratios.filter(|it| !it.is_guessed).map(|it| it.range()) else {
                continue;
            };
            if ratios.lower() > 1.0 || ratios.upper() < -1.0 {
                return Some(Err(UNKNOWN));
            }
            if ratios.magnitude() >= 1.0 {
                continue;
            }
            sum = sum.plus(&self.partial_sum(it, next, start - 1).ok()?).ok()?;
            next = start;
            let Quantity::Finite(term) = self.partial_sum(it, start, start).ok()? else {
                return None;
            };
            let room = Interval::point(1.0).minus(&Interval::point(ratios.magnitude()));
            let tail = Interval::new(-1.0, 1.0).times(&term.bounds()).over(&room).ok()?;
            let Quantity::Finite(partial) = &sum else { return None };
            let share = self.budget.accuracy.unwrap_or(TIGHT);
            if is_tight(tail.plus(&Interval::point(partial.bounds().magnitude())), share) {
                return Some(Ok(Quantity::Finite(partial.plus(&Tracked::from_bounds(tail)))));
            }
        }
        None
    }
}

/// The next term over this one, up to its sign.
fn ratio(term: &Expr, index: Symbol) -> Option<Expr> {
    let slope = |linear: &Expr| {
        derivative(linear, index)
            .filter(|it| !it.depends_on(index) && exact::is_rational_in(linear, index))
    };
    Some(match term {
        _ if !term.depends_on(index) => integer(1),
        Expr::Negation(inner) => ratio(inner, index)?,
        Expr::Product(factors) => {
            Expr::Product(factors.iter().map(|it| ratio(it, index)).collect::<Option<_>>()?)
        }
        Expr::Quotient(top, bottom) => ratio(top, index)?.over(ratio(bottom, index)?),
        Expr::Power(base, exponent) if !base.depends_on(index) => {
            Function::Abs.of((**base).clone()).power(slope(exponent)?)
        }
        Expr::Power(base, exponent) if !exponent.depends_on(index) => {
            Function::Abs.of(ratio(base, index)?).power((**exponent).clone())
        }
        Expr::Function(Function::Factorial, argument) => {
            let slope = exact::rational_value(&slope(argument)?)?;
            let steps = (1..=STEEPEST_FACTORIAL)
                .find(|it| slope == crate::Rational::from_integer((*it).into()))?;
            Expr::product(
                (1..=steps).map(|step| sum(vec![(**argument).clone(), integer(step)])).collect(),
            )
        }
        _ if exact::is_rational_in(term, index) => {
            term.substitute(index, &sum(vec![Expr::Symbol(index), integer(1)])).over(term.clone())
        }
        _ => return None,
    })
}
