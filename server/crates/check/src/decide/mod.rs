//! Whether two explicit expressions are the same function of their letters.

pub(crate) mod sample;
pub(crate) mod unknown;

use std::hash::{DefaultHasher, Hash, Hasher};

use integrand_expr::numeric::{self, Outcome, Point, Value};
use integrand_expr::{Condition, Expr, Symbol, exact};

use crate::cache::Comparisons;
use crate::{Evidence, Reason};

#[derive(Clone, Debug)]
pub(crate) enum Agreement {
    /// The same on some interval of every letter.
    Same(Evidence),
    Differs(Evidence, Option<Witness>),
    /// One side is finite and the other certainly is not.
    Diverges {
        left_side: bool,
        at: Option<f64>,
    },
    Undecided(Reason),
}

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub point: Point,
    pub left: f64,
    pub right: f64,
}

/// How much is asked of a comparison.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Effort {
    /// Only whether the sides are the same nearly everywhere.
    Glance,
    /// Whether they are the same anywhere.
    Acquit,
    /// The same, and a witness if they are not.
    Convict,
}

#[derive(Hash)]
pub(crate) struct Question<'a> {
    pub left: &'a Expr,
    pub right: &'a Expr,
    pub variable: Option<Symbol>,
    /// The sides are compared only where these hold, if they hold anywhere.
    pub conditions: &'a [Condition],
    pub effort: Effort,
}

pub(crate) fn agreement(question: &Question, memo: &Comparisons) -> Agreement {
    let mut hasher = DefaultHasher::new();
    question.hash(&mut hasher);
    let key = hasher.finish();
    if let Some(known) = memo.borrow_mut().get(key) {
        return known.clone();
    }
    let found = decide(question);
    memo.borrow_mut().insert(key, found.clone());
    found
}

fn decide(question: &Question) -> Agreement {
    let (left, right) = (
        with_data_exact(question.left, question.right),
        with_data_exact(question.right, question.left),
    );
    let holds = |test: fn(&Expr) -> bool| left.any(&test) || right.any(&test);
    let rounded = holds(|node| matches!(node, Expr::Decimal { .. }));
    let is_analytic = holds(|node| {
        matches!(
            node,
            Expr::Integral(_) | Expr::Limit(_) | Expr::Constant(integrand_expr::Constant::Infinity)
        )
    });
    let exactly =
        if is_analytic { None } else { exact::is_zero(&left.clone().minus(right.clone())) };
    match exactly {
        Some(true) => return Agreement::Same(Evidence::Exact),
        Some(false) if question.effort < Effort::Convict => {
            return Agreement::Undecided(Reason::Inconclusive);
        }
        _ => {}
    }
    let mut points = sample::points(&[&left, &right], question, is_analytic).peekable();
    let mut apart: Vec<Point> = Vec::new();
    let mut diverges = None;
    let mut reason = Reason::Inconclusive;
    let mut is_first =
        question.effort == Effort::Convict && points.peek().is_some_and(Vec::is_empty);
    for point in points {
        if !std::mem::take(&mut is_first) && (exactly.is_some() || !rounded) {
            match screen(&left, &right, &point) {
                Screening::Undefined => continue,
                Screening::Apart => {
                    apart.push(point);
                    if exactly.is_some() || (question.effort == Effort::Glance && apart.len() > 1) {
                        break;
                    }
                    continue;
                }
                Screening::Close => {}
            }
        }
        match numeric::compare(&left, &right, &point, rounded) {
            Outcome::Equal
                if exactly.is_none()
                    && sample::neighbours(&point).all(|near| {
                        numeric::compare(&left, &right, &near, rounded) == Outcome::Equal
                    }) =>
            {
                return Agreement::Same(Evidence::Numeric);
            }
            Outcome::Different { left, right } if point.is_empty() => {
                return Agreement::Differs(evidence(exactly), Some(Witness { point, left, right }));
            }
            Outcome::Different { .. } => apart.push(point),
            Outcome::Diverges { left_side, at } => {
                diverges = diverges.or(Some(Agreement::Diverges { left_side, at }))
            }
            Outcome::TooLarge => {
                reason = Reason::TooLarge;
                break;
            }
            _ => {}
        }
    }
    if question.effort < Effort::Convict || reason == Reason::TooLarge {
        return Agreement::Undecided(reason);
    }
    let certify = |point: Point| match numeric::compare(&left, &right, &point, rounded) {
        Outcome::Different { left, right } => Some(Witness { point, left, right }),
        _ => None,
    };
    // A round number makes a witness that the author can check by hand.
    let round = sample::round_points(&[&left, &right], question)
        .filter(|_| !is_analytic && !apart.is_empty());
    match (round.chain(apart.iter().take(2).cloned()).find_map(certify), exactly) {
        (None, None) => {
            diverges.filter(|_| apart.is_empty()).unwrap_or(Agreement::Undecided(reason))
        }
        (witness, _) => Agreement::Differs(evidence(exactly), witness),
    }
}

fn evidence(exactly: Option<bool>) -> Evidence {
    if exactly.is_some() { Evidence::Exact } else { Evidence::Numeric }
}

enum Screening {
    Undefined,
    Apart,
    Close,
}

/// A cheap look that spares the certified comparison where the sides are plainly apart.
fn screen(left: &Expr, right: &Expr, point: &Point) -> Screening {
    let left = numeric::rough_value(left, point);
    if matches!(left, Value::Undefined) {
        return Screening::Undefined;
    }
    match (left.enclosure(), numeric::rough_value(right, point)) {
        (_, Value::Undefined) => Screening::Undefined,
        (Some(a), Value::Certified(b) | Value::Estimated(b))
            if (a.lower() - b.upper()).max(b.lower() - a.upper())
                > 1e-7 * a.middle().abs().max(b.middle().abs()) + 1e-13 =>
        {
            Screening::Apart
        }
        _ => Screening::Close,
    }
}

/// A decimal is given, and not rounded, if the other side repeats it or an integral is built on it.
fn with_data_exact(expr: &Expr, other: &Expr) -> Expr {
    fn rewrite(expr: &Expr, other: &Expr, in_integral: bool) -> Expr {
        match expr {
            Expr::Decimal { value, places }
                if (in_integral && *places <= 2) || other.any(&|node| node == expr) =>
            {
                Expr::Number(value.clone())
            }
            _ => expr.map_children(&mut |child| {
                rewrite(
                    child,
                    other,
                    in_integral || matches!(expr, Expr::Integral(_) | Expr::Evaluation(_)),
                )
            }),
        }
    }
    rewrite(expr, other, false)
}
