//! What a spelling means under a document's macros, found by reading a small formula with it.

use integrand_expr::atom::atoms;
use integrand_expr::parse::{Reading, parse, plain_letters};
use integrand_expr::{Constant, Expr, Function, Symbol};
use integrand_tex::{Macros, TokenKind};

/// How the constant of integration is written, once fonts are taken off.
const CONSTANTS: [&str; 7] = ["C", "c", "K", "k", "const", "Const", "cte"];

pub fn function(macros: &Macros, word: &str) -> Option<Function> {
    match read(macros, &format!("{word} x"))? {
        Expr::Function(function, argument) if function.is_named() && is_x(&argument) => {
            Some(function)
        }
        _ => None,
    }
}

pub fn is_bars(macros: &Macros, template: &str) -> bool {
    let read = read(macros, &template.replace("#1", " x"));
    matches!(read, Some(Expr::Function(Function::Abs, argument)) if is_x(&argument))
}

pub fn is_differential(macros: &Macros, template: &str) -> bool {
    whole_differential(macros, &template.replace("#1", " q")) == Some(Symbol::new("q"))
}

/// The variable, if `word` is a differential all by itself.
pub fn whole_differential(macros: &Macros, word: &str) -> Option<Symbol> {
    match read(macros, &format!(r"\int x {word}"))? {
        Expr::Integral(integral) if is_x(&integral.integrand) => Some(integral.variable),
        _ => None,
    }
}

pub fn is_euler(macros: &Macros, word: &str) -> bool {
    letters(macros, word).is_some_and(|it| it == "e")
        && read(macros, word) == Some(Expr::Constant(Constant::E))
}

pub fn is_constant(macros: &Macros, word: &str) -> bool {
    letters(macros, word).is_some_and(|it| CONSTANTS.contains(&it.as_str()))
}

fn letters(macros: &Macros, word: &str) -> Option<String> {
    let tokens = macros.math_tokens(word).ok()?;
    let letter = |kind| if let TokenKind::Char(letter) = kind { Some(letter) } else { None };
    Some(tokens.iter().filter_map(|token| letter(token.kind)).collect())
}

/// The usual reading of a bare formula, as the document would have it.
pub fn read(macros: &Macros, latex: &str) -> Option<Expr> {
    let atoms = atoms(&macros.math_tokens(latex).ok()?);
    let parsed = parse(&atoms, &plain_letters(&atoms), &Reading::default()).ok()?;
    (!parsed.guessed).then_some(parsed.expr)
}

fn is_x(expr: &Expr) -> bool {
    *expr == Expr::symbol("x")
}
