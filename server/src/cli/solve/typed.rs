//! Problems and conditions as people type them at a prompt.

use integrand_expr::{Condition, Expr, ParseError, parse_condition, parse_latex};

use crate::cli::Outcome;

/// What may stand around a formula that is pasted from a document.
const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), (r"\[", r"\]"), (r"\(", r"\)")];

/// In LaTeX, `a!=b` would be about a factorial.
const OPERATORS: [(&str, &str); 4] =
    [("!=", r"\ne "), ("<=", r"\le "), (">=", r"\ge "), ("==", "=")];

/// Reads a problem, with or without its delimiters and a last `=`.
pub fn problem(input: &str) -> Outcome<Expr> {
    let trimmed = input.trim();
    let inside = DELIMITERS.iter().find_map(|(open, close)| {
        Some((open.len(), trimmed.strip_prefix(open)?.strip_suffix(close)?))
    });
    let (opening, inside) = inside.unwrap_or((0, trimmed));
    parse_latex(inside.trim_end().trim_end_matches('=')).map_err(|error: ParseError| {
        let indent = input.chars().take_while(|c| c.is_whitespace()).count();
        match inside.get(..error.span.range().start).filter(|_| error.span.end > 0) {
            Some(before) => {
                format!("{error}, at column {}", indent + opening + before.chars().count() + 1)
            }
            None => error.to_string(),
        }
    })
}

pub fn condition(input: &str) -> Outcome<Condition> {
    let latex = OPERATORS.iter().fold(input.to_owned(), |text, (from, to)| text.replace(from, to));
    parse_condition(&latex).map_err(|error| {
        format!(
            "--assume {input}: {error}; give one comparison, such as 'p^2<4q', to each --assume"
        )
    })
}

/// A warning where TeX reads a habit from programming in a way that will surprise.
pub fn caution(input: &str) -> Option<&'static str> {
    let starts_with_two_digits =
        |text: &str| text.bytes().take_while(u8::is_ascii_digit).count() > 1;
    let has_word = |wanted: &[&str]| {
        input.split(|c: char| !c.is_alphabetic() && c != '\\').any(|word| wanted.contains(&word))
    };
    if input.split('^').skip(1).any(starts_with_two_digits) {
        Some("as in TeX, an exponent without braces is one digit; write x^{10}")
    } else if has_word(&["pi"]) {
        Some(r"`pi` is read as p times i; write \pi")
    } else if has_word(&["dx", "dt"]) && !input.contains(r"\int") && !input.contains('∫') {
        Some(r"without \int, the letter d is read as a parameter")
    } else {
        None
    }
}
