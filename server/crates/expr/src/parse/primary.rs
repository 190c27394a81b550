//! Numbers, letters, and whatever encloses a list of its own.

use nom::Parser as _;
use num_traits::ToPrimitive;

use super::error::{decline, fail, reject};
use super::grammar::atom_that;
use super::{Ambiguity, Cause, Input, Outcome, Parser, Step};
use crate::atom::{Atom, AtomKind, Role, Shape, for_each_list, recurring_digits};
use crate::{Constant, Expr, Function, Integer, Rational, Symbol};

/// How many digits a written number may have.
const MAX_DIGITS: usize = 2_000;

/// The letters that stand somewhere with no bracket after them, and so are not functions.
pub fn plain_letters(atoms: &[Atom]) -> Vec<Symbol> {
    let mut letters = Vec::new();
    for_each_list(atoms, &mut |list| {
        for (at, atom) in list.iter().enumerate() {
            let is_called =
                list.get(at + 1).and_then(Atom::delimiter) == Some((Shape::Round, Role::Opens));
            letters.extend(
                atom.letter()
                    .filter(|letter| !is_called && atom.primes == 0 && !letters.contains(letter)),
            );
        }
    });
    letters
}

impl Parser<'_> {
    pub(super) fn number<'a>(&self, input: Input<'a>) -> Step<'a> {
        let Some(AtomKind::Number(first)) = input.first().map(|atom| &atom.kind) else {
            return decline(input);
        };
        let mut groups = vec![&**first];
        let mut length = 1;
        while let [
            Atom { kind: AtomKind::Comma { tight: true }, .. },
            Atom { kind: AtomKind::Number(group), .. },
            ..,
        ] = &input[length..]
        {
            groups.push(group);
            length += 2;
        }
        let in_thousands = first.len() <= 3
            && !first.starts_with('0')
            && groups[1..]
                .iter()
                .all(|group| group.split('.').next().is_some_and(|whole| whole.len() == 3));
        let digits = match groups.as_slice() {
            [only] => (*only).to_owned(),
            [_, _] if !in_thousands || self.other_way(Ambiguity::Comma, &input[1]) => {
                groups.join(".")
            }
            _ if in_thousands => groups.concat(),
            _ => return reject(&input[1..]),
        };
        if digits.len() > MAX_DIGITS {
            return fail(input, Cause::TooLarge);
        }
        let Some(mut number) = written_number(&digits) else { return reject(input) };
        if let Some((whole, places)) = digits.split_once('.').filter(|parts| !parts.0.is_empty()) {
            let last = &input[length - 1];
            if let Some(period) = input.get(length).and_then(period).filter(|_| !last.has_scripts())
                && self.other_way(Ambiguity::Point, last)
            {
                number = written_number(&recurring_digits(&digits, period)).unwrap_or(number);
                length += 1;
            } else if groups.len() == 1
                && last.superscript.is_some()
                && whole != "0"
                && let Some((first, second)) = written_number(whole).zip(written_number(places))
                && self.other_way(Ambiguity::Point, last)
            {
                return Ok((&input[length..], first.times(self.raised(second, last)?)));
            }
        }
        if let (Expr::Number(_), Some(next)) = (&number, input.get(length))
            && !input[length - 1].has_scripts()
            && let Some(fraction) = proper_fraction(next)
            && self.other_way(Ambiguity::MixedNumber, next)
        {
            number = Expr::Sum(vec![number, fraction]);
            length += 1;
        }
        Ok((&input[length..], self.raised(number, &input[length - 1])?))
    }

    pub(super) fn letter<'a>(&self, input: Input<'a>) -> Step<'a> {
        let Some((atom @ Atom { kind: AtomKind::Letter(name), .. }, rest)) = input.split_first()
        else {
            return decline(input);
        };
        let name = *name;
        if self.primed_variables.borrow().contains(&(name, atom.primes)) {
            return Ok((rest, self.with_exponent(primed(name, atom.primes), atom)?));
        }
        if name == Symbol::new("e") && atom.subscript.is_none() && atom.primes == 0 {
            return Ok((rest, self.with_exponent(Expr::Constant(Constant::E), atom)?));
        }
        if let Some(bracket @ Atom { kind: AtomKind::Bracket(Shape::Round, content), .. }) =
            rest.first()
            && self.is_call(atom, name, bracket, content)
        {
            if atom.subscript.is_some() {
                return fail(input, Cause::Unsupported("a family of functions"));
            }
            let arguments = content
                .split(|atom| matches!(atom.kind, AtomKind::Comma { .. } | AtomKind::Stop))
                .map(|argument| self.list(argument));
            let call = Expr::Call {
                name,
                primes: atom.primes,
                arguments: arguments.collect::<Outcome<_>>()?,
            };
            let call = match self.with_exponent(call, atom)? {
                // `f^{-1}` and `f^{(n)}` are not powers.
                Expr::Power(_, exponent)
                    if !matches!(*exponent, Expr::Number(_))
                        || atom.superscript.iter().any(|script| script.len() > 1) =>
                {
                    return fail(
                        input,
                        Cause::Unsupported("an inverse or a higher derivative by name"),
                    );
                }
                call => call,
            };
            return Ok((&rest[1..], self.scripted_bracket(call, bracket)?));
        }
        let base = match (&atom.subscript, atom.primes) {
            (Some(index), 0) => Expr::Indexed(name, Box::new(self.list(index)?)),
            (Some(_), _) => return fail(input, Cause::Unsupported("a family of functions")),
            (None, 0) => Expr::Symbol(name),
            (None, primes) if matches!(name.parts().0, "C" | "c" | "K") => primed(name, primes),
            (None, primes) => Expr::Call { name, primes, arguments: Vec::new() },
        };
        Ok((rest, self.with_exponent(base, atom)?))
    }

    fn is_call(&self, atom: &Atom, name: Symbol, bracket: &Atom, content: &[Atom]) -> bool {
        if atom.primes > 0
            || content.iter().any(|atom| matches!(atom.kind, AtomKind::Comma { tight: false }))
        {
            return true;
        }
        let letter = name.parts().0;
        let is_sum = content.iter().skip(1).any(Atom::is_sign);
        let is_lone = matches!(content, [only] if !only.has_scripts() && matches!(only.kind, AtomKind::Letter(_) | AtomKind::Number(_) | AtomKind::Constant(_)));
        let is_plain = self.plain.contains(&name);
        let is_in_argument = crate::atom::any_atom(content, &|inner| inner.letter() == Some(name));
        if is_in_argument || (is_plain && is_sum && !matches!(letter, "f" | "g" | "F" | "G")) {
            return false;
        }
        let usually = if bracket.spaced || atom.superscript.is_some() && is_plain {
            false
        } else if matches!(letter, "f" | "g" | "F" | "G") {
            !(is_plain && is_sum)
        } else if is_lone {
            true
        } else if is_sum {
            matches!(
                letter,
                "h" | "H"
                    | "I"
                    | "J"
                    | "P"
                    | "Q"
                    | "u"
                    | "v"
                    | "\\phi"
                    | "\\varphi"
                    | "\\psi"
                    | "\\Phi"
                    | "\\Psi"
                    | "\\Gamma"
                    | "\\delta"
                    | "\\zeta"
                    | "o"
                    | "O"
            )
        } else {
            !is_plain && !matches!(letter, "a" | "b" | "c" | "k" | "m" | "n" | "x" | "t")
        };
        usually != self.other_way(Ambiguity::Call, atom)
    }

    /// A constant, a fraction, a root or a bracket; anything else ends the parse.
    pub(super) fn enclosed<'a>(&self, input: Input<'a>) -> Step<'a> {
        let Ok((rest, atom)) = atom_that(|_| true).parse(input) else { return reject(input) };
        let part = |list: &[Atom]| {
            if list.is_empty() { fail(input, Cause::Incomplete) } else { self.list(list) }
        };
        let base = match &atom.kind {
            AtomKind::Constant(constant) => Expr::Constant(*constant),
            AtomKind::Fraction(above, below) => part(above)?.over(part(below)?),
            AtomKind::Binomial(above, below) => {
                Expr::Binomial(Box::new(part(above)?), Box::new(part(below)?))
            }
            AtomKind::Root { index: None, radicand } => Expr::Root(Box::new(part(radicand)?), 2),
            AtomKind::Root { index: Some(index), radicand } => match part(index)? {
                Expr::Number(index)
                    if index.is_integer()
                        && let Some(index @ 2..=1000) = index.numer().to_u32() =>
                {
                    Expr::Root(Box::new(part(radicand)?), index)
                }
                index => part(radicand)?.power(Expr::integer(1).over(index)),
            },
            AtomKind::Bracket(shape, content) => {
                let inner = match shape {
                    Shape::Angle | Shape::DoubleBar => {
                        return fail(input, Cause::Unsupported("a vector or a norm"));
                    }
                    Shape::Bar => Function::Abs.of(part(content)?),
                    Shape::Floor => Function::Floor.of(part(content)?),
                    Shape::Ceiling => Function::Ceiling.of(part(content)?),
                    Shape::Square | Shape::Curly
                        if matches!(&content[..], [only] if only.letter().is_some() && !only.has_scripts())
                            && atom.subscript.is_none() =>
                    {
                        // `[x]` and `\{x\}` may be the whole and the fractional part.
                        self.guessed.set(true);
                        part(content)?
                    }
                    _ => part(content)?,
                };
                return Ok((rest, self.scripted_bracket(inner, atom)?));
            }
            _ => return reject(input),
        };
        Ok((rest, self.raised(base, atom)?))
    }

    /// A bracket's scripts: limits if there is a subscript, else primes and an exponent.
    pub(super) fn scripted_bracket(&self, inner: Expr, bracket: &Atom) -> Outcome {
        if bracket.subscript.is_some() && bracket.primes == 0 {
            self.evaluated(inner, bracket)
        } else {
            self.raised(inner, &Atom { subscript: None, ..bracket.clone() })
        }
    }
}

fn primed(name: Symbol, primes: u8) -> Expr {
    Expr::symbol(&format!("{}{}", name.as_str(), "'".repeat(primes.into())))
}

/// The digits of a bracket such as `(6)` that follows a number at once.
fn period(atom: &Atom) -> Option<&str> {
    let AtomKind::Bracket(Shape::Round, content) = &atom.kind else { return None };
    let [only @ Atom { kind: AtomKind::Number(digits), .. }] = &content[..] else { return None };
    let is_bare = !atom.spaced && !atom.has_scripts() && !only.has_scripts();
    (is_bare && !digits.contains('.')).then_some(digits)
}

fn written_number(digits: &str) -> Option<Expr> {
    let Some((whole, fraction)) = digits.split_once('.') else {
        return Some(Expr::integer(digits.parse::<Integer>().ok()?));
    };
    let scaled: Integer = [whole, fraction].concat().parse().ok()?;
    Some(Expr::Decimal {
        value: Rational::new(scaled, Integer::from(10).pow(fraction.len())),
        places: fraction.len() as u32,
    })
}

fn proper_fraction(atom: &Atom) -> Option<Expr> {
    let AtomKind::Fraction(above, below) = &atom.kind else { return None };
    let whole = |list: &[Atom]| match list {
        [only @ Atom { kind: AtomKind::Number(digits), .. }] if !only.has_scripts() => {
            digits.parse::<u32>().ok()
        }
        _ => None,
    };
    let (above, below) = (whole(above)?, whole(below)?);
    (above < below && !atom.has_scripts()).then(|| Expr::integer(above).over(Expr::integer(below)))
}
