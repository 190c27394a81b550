//! A formula in a hover, for a front end to typeset or to show as text.

use integrand_expr::{Condition, Constant, Expr, Notation, draw, print};

use super::member::{Term, rows_of, terms_of};
use crate::solve::Interval;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Value(Expr),
    Conditions(Vec<Condition>),
    Intervals(Vec<Interval>),
}

impl Formula {
    /// Unicode text, broken to about `width` columns.
    pub fn drawn(&self, width: usize) -> String {
        match self {
            Self::Value(value) => draw::expression(value, width),
            Self::Conditions(conditions) => draw::conditions(conditions, width),
            Self::Intervals(intervals) => {
                draw::intervals(&intervals.iter().map(ends).collect::<Vec<_>>(), width)
            }
        }
    }

    /// Standard LaTeX, broken to about `width` columns of drawn text.
    pub fn latex(&self, width: usize) -> String {
        let notation = &Notation::default();
        let item = |latex, drawn: String| {
            let width = drawn.lines().map(|row| row.chars().count()).max().unwrap_or(0) + 3;
            Term { latex, width }
        };
        let (terms, separator) = match self {
            Self::Value(value) => (terms_of(value, notation), ""),
            Self::Conditions(conditions) => {
                let drawn = |it| draw::conditions(std::slice::from_ref(it), width);
                let term = |it| item(print::condition_latex(it, notation), drawn(it));
                (conditions.iter().map(term).collect(), r",\quad ")
            }
            Self::Intervals(intervals) => {
                let latex = |it: &Interval| {
                    format!(
                        r"\left{}\right)",
                        it.latex(notation).strip_suffix(')').unwrap_or_default()
                    )
                };
                let term = |it| item(latex(it), draw::intervals(&[ends(it)], width));
                (intervals.iter().map(term).collect(), r",\quad ")
            }
        };
        let row =
            |row: &[Term]| row.iter().map(|it| &*it.latex).collect::<Vec<_>>().join(separator);
        let rows: Vec<String> = rows_of(&terms, width).into_iter().map(row).collect();
        match &rows[..] {
            [only] => only.clone(),
            _ => format!(r"\begin{{aligned}}&{}\end{{aligned}}", rows.join(r"\\&\quad ")),
        }
    }
}

fn ends(interval: &Interval) -> (Expr, Expr) {
    let infinity = || Expr::Constant(Constant::Infinity);
    let lower = interval.lower.clone().unwrap_or_else(|| infinity().negated());
    (lower, interval.upper.clone().unwrap_or_else(infinity))
}
