//! `integrate`, `apart`, `factor` and `divide`: one problem, or one a line from standard input.

mod reply;

use std::io::{self, BufRead, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use integrand_assist::solve::{self, Answer, Declined, Field, Request};
use integrand_expr::{Expr, ParseError, parse_condition, parse_latex};

use super::arguments::{AnswerFormat, Over, ProblemArguments};
use super::{Outcome, Status, output};
use reply::Reply;

/// The longest problem on standard input.
const MAX_LINE_BYTES: u64 = 1 << 20;

/// What may stand around a formula that is pasted from a document.
const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), (r"\[", r"\]"), (r"\(", r"\)")];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Integrate,
    Apart,
    Factor,
    Divide,
}

struct Solver {
    task: Task,
    request: Request,
    format: AnswerFormat,
}

pub fn run(task: Task, arguments: &ProblemArguments) -> Outcome {
    let solver = Solver { task, request: request(arguments)?, format: arguments.format };
    if arguments.latex == "-" { solver.stream() } else { solver.single(&arguments.latex) }
}

fn request(arguments: &ProblemArguments) -> Outcome<Request> {
    let assumption = |text: &String| {
        parse_condition(text).map_err(|error| format!("--assume {text}: {}", placed(&error, text)))
    };
    Ok(Request {
        field: match arguments.over {
            Over::Real => Field::Real,
            Over::Rational => Field::Rational,
            Over::Complex => Field::Complex,
        },
        decimals: arguments.decimals,
        assumptions: arguments.assume.iter().map(assumption).collect::<Outcome<_>>()?,
    })
}

impl Solver {
    fn single(&self, input: &str) -> Outcome {
        let reply = self.reply(input);
        match reply.failure() {
            Some(message) if self.format != AnswerFormat::Json => output::complain(message),
            _ => output::print(|out| reply.write(out, input, self.format))?,
        }
        if self.format == AnswerFormat::Latex {
            reply.remark().inspect(|remark| output::tell(remark));
        }
        Ok(reply.status())
    }

    fn stream(&self) -> Outcome {
        let mut status = Status::Clean;
        output::print(|out| self.answer_lines(out, &mut status))?;
        Ok(status)
    }

    fn answer_lines(&self, out: &mut dyn Write, status: &mut Status) -> io::Result<()> {
        let mut input = BufReader::with_capacity(1 << 16, io::stdin().lock());
        let mut line = Vec::new();
        while input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? > 0 {
            let text = String::from_utf8_lossy(&line);
            let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\n', '\r']);
            let reply = if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
                Reply::Unreadable(format!("the line is longer than {MAX_LINE_BYTES} bytes"))
            } else {
                self.reply(text)
            };
            reply.write(out, text, self.format)?;
            if reply.status() != Status::Clean {
                *status = Status::Errors;
            }
            // Whoever waits for this answer before sending more must get it now.
            if !input.buffer().contains(&b'\n') {
                out.flush()?;
            }
            line.clear();
        }
        Ok(())
    }

    fn reply(&self, input: &str) -> Reply {
        let attempt = || {
            let latex = undelimited(input);
            match parse_latex(&latex) {
                Ok(problem) => self.solve(&problem),
                Err(error) => Reply::Unreadable(placed(&error, &latex)),
            }
        };
        catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|_| Reply::Declined("Integrand failed on this problem".into()))
    }

    fn solve(&self, problem: &Expr) -> Reply {
        let solve: fn(&Expr, &Request) -> Result<Answer, Declined> = match self.task {
            Task::Integrate => solve::integrate,
            Task::Apart => solve::apart,
            Task::Factor => solve::factor_denominator,
            Task::Divide => solve::divide,
        };
        let is_definite =
            problem.any(&|it| matches!(it, Expr::Integral(it) if it.limits.is_some()));
        match solve(problem, &self.request) {
            Ok(answer) => {
                let is_antiderivative = self.task == Task::Integrate && !is_definite;
                Reply::Answer { constant: is_antiderivative.then(|| constant_for(problem)), answer }
            }
            Err(diverges @ Declined::Diverges { .. }) => Reply::Diverges(diverges.to_string()),
            Err(declined) => Reply::Declined(declined.to_string()),
        }
    }
}

/// The formula without its delimiters or a last `=`, every character still in its column.
fn undelimited(input: &str) -> String {
    let trimmed = input.trim();
    let inside = DELIMITERS.iter().find_map(|(open, close)| {
        Some((open.len(), trimmed.strip_prefix(open)?.strip_suffix(close)?))
    });
    let (opening, inside) = inside.unwrap_or((0, trimmed));
    let indent = input.chars().take_while(|c| c.is_whitespace()).count();
    " ".repeat(indent + opening) + inside.trim_end().trim_end_matches('=')
}

fn placed(error: &ParseError, latex: &str) -> String {
    match latex.get(..error.span.range().start) {
        Some(before) if error.span.end > 0 => {
            format!("{error}, at column {}", before.chars().count() + 1)
        }
        _ => error.to_string(),
    }
}

/// A letter that the problem does not use already.
fn constant_for(problem: &Expr) -> &'static str {
    let used = problem.free_symbols();
    let is_free = |letter: &&str| used.iter().all(|it| it.as_str() != *letter);
    ["C", "K", "C_0"].into_iter().find(is_free).unwrap_or("K_0")
}
