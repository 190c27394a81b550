//! The text of a new member of a chain: the old one with its subject replaced.

use integrand_check::style::Style;
use integrand_expr::{Condition, Expr, Notation, Symbol, draw, print};

use super::{Context, Focus};

/// A piece of LaTeX before which a row may break, and its width in columns of drawn text.
#[derive(Clone, Debug)]
pub struct Term {
    pub latex: String,
    pub width: usize,
}

/// What the subject is to become.
#[derive(Clone, Debug)]
pub struct Replacement {
    pub value: Expr,
    pub adds_constant: bool,
    pub conditions: Vec<Condition>,
    /// LaTeX to follow the conditions.
    pub remarks: Vec<String>,
}

pub struct Writer {
    pub style: Style,
    pub notation: Notation,
}

impl Writer {
    pub fn new(context: &Context<'_>, focus: &Focus<'_>) -> Self {
        let style = Style::detect(context.document, context.text, &context.options.notation);
        let notation = style.notation_in(&context.text[focus.formula.body.range()]);
        Self { style, notation }
    }

    /// `None` if the old member holds something that must not be written twice.
    pub fn member(
        &self,
        text: &str,
        focus: &Focus<'_>,
        replacement: &Replacement,
    ) -> Option<Vec<Term>> {
        let subject = &focus.subject;
        let before = text.get(subject.member.start as usize..subject.span.start as usize)?.trim();
        let after = text.get(subject.span.end as usize..subject.member.end as usize)?.trim();
        let rest = [before, after].concat();
        let unrepeatable = [r"\label", r"\tag", r"\\", "&", "%", "\n", "\r"];
        if unrepeatable.iter().any(|it| rest.contains(it)) || brace_depth(&rest) != 0 {
            return None;
        }
        let mut terms =
            surrounded(before, self.terms(&replacement.value), after, self.style.spaced_terms);
        let constant = free_constant(&self.notation.constant, &subject.expr);
        let has_constant = rest.contains(r"\int") || after.ends_with(constant);
        if replacement.adds_constant && !has_constant {
            terms.push(self.spaced(Term { latex: format!("+{constant}"), width: 4 }));
        }
        let conditions =
            replacement.conditions.iter().map(|it| print::condition_latex(it, &self.notation));
        let remarks: Vec<String> = conditions.chain(replacement.remarks.clone()).collect();
        if !remarks.is_empty() {
            let latex = format!(r"\quad ({})", remarks.join(r",\ "));
            terms.push(Term { width: latex.len() / 2, latex: format!(" {latex}") });
        }
        Some(terms)
    }

    pub fn latex(&self, value: &Expr) -> String {
        self.terms(value).into_iter().map(|term| term.latex).collect()
    }

    fn terms(&self, value: &Expr) -> Vec<Term> {
        let finish = |(index, term): (usize, Term)| {
            let latex = self.style.with_whole_differentials(term.latex).trim_end().into();
            let term = Term { latex, ..term };
            if index == 0 { term } else { self.spaced(term) }
        };
        terms_of(value, &self.notation).into_iter().enumerate().map(finish).collect()
    }

    fn spaced(&self, term: Term) -> Term {
        match term.latex.split_at_checked(1) {
            Some((sign, rest)) if self.style.spaced_terms => {
                Term { latex: format!(" {sign} {rest}"), ..term }
            }
            _ => term,
        }
    }
}

/// `terms` between the rest of the old member, in brackets unless they are simply added to it.
fn surrounded(before: &str, mut terms: Vec<Term>, after: &str, spaced: bool) -> Vec<Term> {
    let space = if spaced { " " } else { "" };
    let source = |latex: String| Term { width: latex.len() / 2, latex };
    let is_added = (before.is_empty() || before.ends_with('+'))
        && (after.is_empty() || after.starts_with(['+', '-']));
    if !is_added {
        let inner: String = terms.iter().map(|term| &*term.latex).collect();
        let width =
            terms.iter().map(|term| term.width).sum::<usize>() + (before.len() + after.len()) / 2;
        let gap = if after.starts_with(['+', '-']) { space } else { "" };
        let lead = if before.ends_with(['+', '-']) && before.len() > 1 { space } else { "" };
        return vec![Term {
            latex: format!(r"{before}{lead}\left({inner}\right){gap}{after}"),
            width,
        }];
    }
    if let Some(before) = before.strip_suffix('+') {
        let first = &terms[0].latex;
        let (sign, rest) = first.strip_prefix('-').map_or(('+', &**first), |rest| ('-', rest));
        terms[0].latex = format!("{space}{sign}{space}{rest}");
        terms.insert(0, source(before.trim_end().into()));
    }
    if !after.is_empty() {
        terms.push(source(format!("{space}{after}")));
    }
    terms
}

pub fn terms_of(value: &Expr, notation: &Notation) -> Vec<Term> {
    let terms = print::latex_terms(value, notation).into_iter().zip(draw::term_widths(value));
    terms.map(|(latex, width)| Term { latex, width }).collect()
}

/// Fills rows of at most `width` columns. A short last term such as `+ C` never stands alone.
pub fn rows_of(terms: &[Term], width: usize) -> Vec<&[Term]> {
    const SHORT: usize = 4;
    let mut used = terms.first().map_or(0, |term| term.width);
    let same_row = |_: &Term, next: &Term| {
        let fits = used + next.width <= width || next.width <= SHORT;
        used = if fits { used + next.width } else { next.width };
        fits
    };
    terms.chunk_by(same_row).collect()
}

/// `preferred`, unless the problem already uses that letter.
pub fn free_constant<'a>(preferred: &'a str, problem: &Expr) -> &'a str {
    let is_free = |name: &&str| !problem.depends_on(Symbol::new(name));
    [preferred, "C", "K", "C_0"].into_iter().find(is_free).unwrap_or("K_0")
}

pub fn is_indefinite_integral(expr: &Expr) -> bool {
    matches!(expr, Expr::Integral(it) if it.limits.is_none())
}

/// Braces opened less braces closed, outside comments.
pub fn brace_depth(source: &str) -> isize {
    let (mut depth, mut characters) = (0, source.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '%' => _ = characters.find(|c| matches!(c, '\n' | '\r')),
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
    }
    depth
}
