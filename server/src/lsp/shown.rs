//! Which diagnostics the author sees, so that none appears on a half-typed formula.
//!
//! `\int x\,dx = x` is wrong, but it is also how `x^2/2` begins. While the author types, what is
//! shown stays and what is mended goes at once; anything new waits for a pause.

use integrand_check::{Diagnostic, Rule};
use integrand_tex::Span;

/// The rule and the member of each diagnostic last sent, moved along with the text since.
#[derive(Clone, Debug, Default)]
pub struct Shown(Vec<(Rule, Span)>);

impl Shown {
    pub fn new<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Self {
        Self(diagnostics.into_iter().map(|it| (it.rule, it.member)).collect())
    }

    /// Follows an edit that put `length` bytes in place of `replaced`.
    pub fn follow(&mut self, replaced: Span, length: usize) {
        let new_end = replaced.start + length as u32;
        let moved = |at: u32| at - replaced.end + new_end;
        for (_, span) in &mut self.0 {
            *span = match *span {
                Span { end, .. } if end <= replaced.start => continue,
                Span { start, end } if start >= replaced.end => {
                    Span { start: moved(start), end: moved(end) }
                }
                Span { start, end } => {
                    Span { start: start.min(replaced.start), end: moved(end.max(replaced.end)) }
                }
            };
        }
    }

    /// What to send while the author types; `None` if sending would only show something new.
    pub fn while_typing<'a>(&self, found: &'a [Diagnostic]) -> Option<Vec<&'a Diagnostic>> {
        let standing: Vec<_> = found.iter().filter(|it| self.contains(it)).collect();
        (standing.len() == found.len() || standing.len() < self.0.len()).then_some(standing)
    }

    fn contains(&self, diagnostic: &Diagnostic) -> bool {
        let member = diagnostic.member;
        let overlaps = |span: &Span| span.start <= member.end && member.start <= span.end;
        self.0.iter().any(|(rule, span)| *rule == diagnostic.rule && overlaps(span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_follows_edits_before_inside_across_and_after_it() {
        let cases = [((0, 5), 1, (6, 16)), ((12, 13), 4, (10, 23)), ((5, 15), 0, (5, 10))];
        for (replaced, length, moved) in cases.into_iter().chain([((20, 30), 2, (10, 20))]) {
            let mut shown = Shown(vec![(Rule::WrongAlgebra, Span::new(10, 20))]);
            shown.follow(Span::new(replaced.0, replaced.1), length);
            assert_eq!(shown.0[0].1, Span::new(moved.0, moved.1));
        }
    }
}
