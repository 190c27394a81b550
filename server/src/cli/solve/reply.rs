//! The reply to one problem, in each format.

use std::io::{self, Write};

use integrand_assist::solve::{Answer, Declined, Interval};
use integrand_assist::steps::WorkedSolution;
use integrand_expr::{Condition, Expr, Notation, print};
use serde::Serialize;
use serde_json::json;

use crate::cli::Status;
use crate::cli::arguments::AnswerFormat;
use crate::cli::output::{harmless, json_line};

pub enum Reply {
    Answer {
        answer: Answer,
        constant: Option<&'static str>,
    },
    Working(WorkedSolution),
    /// A result and no failure, although there is no value.
    Diverges(String),
    Declined(String),
    Unreadable(String),
}

#[derive(Serialize)]
struct JsonAnswer<'a> {
    input: &'a str,
    #[serde(flatten)]
    first: JsonCase,
    intervals: Vec<String>,
    other_cases: Vec<JsonCase>,
}

#[derive(Serialize)]
struct JsonCase {
    latex: String,
    plain: String,
    conditions: Vec<String>,
}

#[derive(Serialize)]
struct JsonError<'a> {
    input: &'a str,
    error: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    diverges: bool,
}

impl From<Declined> for Reply {
    fn from(declined: Declined) -> Self {
        match declined {
            Declined::Diverges { .. } => Self::Diverges(declined.to_string()),
            _ => Self::Declined(declined.to_string()),
        }
    }
}

impl Reply {
    pub fn on_one_line(mut self) -> Self {
        if let Self::Working(working) = &mut self {
            working.latex = working.latex.replace('\n', " ");
        }
        self
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Answer { .. } | Self::Working(_) | Self::Diverges(_) => Status::Clean,
            Self::Declined(_) => Status::Errors,
            Self::Unreadable(_) => Status::CouldNotRun,
        }
    }

    pub fn failure(&self) -> Option<&str> {
        match self {
            Self::Declined(message) | Self::Unreadable(message) => Some(message),
            _ => None,
        }
    }

    /// Where the answer holds, which LaTeX that is meant for pasting leaves out.
    pub fn remark(&self) -> Option<String> {
        let Self::Answer { answer, .. } = self else { return None };
        let intervals = Syntax::Latex(Notation::default()).intervals(answer);
        (!intervals.is_empty()).then(|| format!("It holds on {}.", intervals.join(" and on ")))
    }

    pub fn write(&self, out: &mut dyn Write, input: &str, format: AnswerFormat) -> io::Result<()> {
        match self {
            Self::Answer { answer, constant } => match format {
                AnswerFormat::Latex => writeln!(out, "{}", latex(answer, *constant)),
                AnswerFormat::Text => writeln!(out, "{}", text(answer, *constant)),
                AnswerFormat::Json => json_line(out, &json(answer, input)),
            },
            Self::Working(WorkedSolution { method, latex }) => match format {
                AnswerFormat::Json => json_line(
                    out,
                    &json!({"input": input, "method": method.name(), "steps": latex}),
                ),
                _ => writeln!(out, "{}", latex.trim_end()),
            },
            Self::Diverges(error) | Self::Declined(error) | Self::Unreadable(error) => {
                let diverges = matches!(self, Self::Diverges(_));
                let label = if diverges { "" } else { "error: " };
                match format {
                    AnswerFormat::Latex => writeln!(out, "% {label}{}", harmless(error)),
                    AnswerFormat::Text => writeln!(out, "{label}{}", harmless(error)),
                    AnswerFormat::Json => json_line(out, &JsonError { input, error, diverges }),
                }
            }
        }
    }
}

fn latex(answer: &Answer, constant: Option<&str>) -> String {
    let constant = constant.map(|letter| format!("+{letter}")).unwrap_or_default();
    let separator = if answer.other_cases.is_empty() { r",\quad " } else { ", & " };
    let cases = Syntax::Latex(Notation::default()).cases(answer).into_iter();
    let rows: Vec<_> = cases
        .map(|(value, conditions)| match conditions.join(r",\ ") {
            conditions if conditions.is_empty() => value + &constant,
            conditions => [&value, &constant, separator, &conditions].concat(),
        })
        .collect();
    match &rows[..] {
        [only] => only.clone(),
        _ => format!(r"\begin{{cases}} {} \end{{cases}}", rows.join(r" \\ ")),
    }
}

fn text(answer: &Answer, constant: Option<&str>) -> String {
    let constant = constant.map(|letter| format!(" + {letter}")).unwrap_or_default();
    let rows = Syntax::Plain.cases(answer).into_iter().map(|(value, conditions)| {
        let word = if conditions.is_empty() { "" } else { "  if " };
        [&value, &constant, word, &conditions.join(" and ")].concat()
    });
    let intervals = Syntax::Plain.intervals(answer);
    let word = if intervals.is_empty() { "" } else { "  on " };
    [&rows.collect::<Vec<_>>().join(";  "), word, &intervals.join(", ")].concat()
}

fn json<'a>(answer: &Answer, input: &'a str) -> JsonAnswer<'a> {
    let syntax = Syntax::Latex(Notation::default());
    let case = |value: &Expr, conditions: &[Condition]| JsonCase {
        latex: syntax.value(value),
        plain: print::plain(value),
        conditions: syntax.conditions(answer, conditions),
    };
    JsonAnswer {
        input,
        first: case(&answer.value, &answer.conditions),
        intervals: syntax.intervals(answer),
        other_cases: answer.other_cases.iter().map(|it| case(&it.value, &it.conditions)).collect(),
    }
}

enum Syntax {
    Latex(Notation),
    Plain,
}

impl Syntax {
    /// Each form of the answer with its conditions.
    fn cases(&self, answer: &Answer) -> Vec<(String, Vec<String>)> {
        let others = answer.other_cases.iter().map(|case| (&case.value, &case.conditions));
        let all = [(&answer.value, &answer.conditions)].into_iter().chain(others);
        all.map(|(value, needs)| (self.value(value), self.conditions(answer, needs))).collect()
    }

    fn conditions(&self, answer: &Answer, conditions: &[Condition]) -> Vec<String> {
        let naturals = answer.natural_numbers.iter().map(|&letter| {
            let set = if matches!(self, Self::Plain) { " in N" } else { r"\in\mathbb{N}" };
            self.value(&Expr::Symbol(letter)) + set
        });
        conditions.iter().map(|condition| self.condition(condition)).chain(naturals).collect()
    }

    /// Where letters decide the order of the poles, one description stands for all the intervals.
    fn intervals(&self, answer: &Answer) -> Vec<String> {
        let interval = |interval: &Interval| match self {
            Self::Latex(notation) => interval.latex(notation),
            Self::Plain => interval.plain(),
        };
        if answer.excluded.is_empty() {
            return answer.intervals.iter().map(interval).collect();
        }
        let excluded: Vec<_> = answer.excluded.iter().map(|it| self.condition(it)).collect();
        vec![format!("each interval where {}", excluded.join(", "))]
    }

    fn value(&self, value: &Expr) -> String {
        match self {
            Self::Latex(notation) => print::latex(value, notation),
            Self::Plain => print::plain(value),
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        match self {
            Self::Latex(notation) => print::condition_latex(condition, notation),
            Self::Plain => print::condition_plain(condition),
        }
    }
}
