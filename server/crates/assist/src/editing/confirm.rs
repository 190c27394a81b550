//! Whatever Integrand writes, it has checked: the edited text is read and checked again.

use integrand_check::{Cache, Edit, Options, Reason, Report, Verdict, check, style};
use integrand_expr::{Expr, Notation, print};
use integrand_tex::{Document, PieceKind, Span};

use super::Context;
use super::member::Writer;
use super::place::Insertion;

/// How many pieces before an insertion are checked with it, for the definitions that it may use.
const CONTEXT_PIECES: usize = 100;

pub struct Confirmer<'a> {
    context: &'a Context<'a>,
    options: Options,
    cache: Cache,
}

impl<'a> Confirmer<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let options = Options { repairs: false, ..context.options.clone() };
        Self { context, options, cache: Cache::default() }
    }

    /// Whether the step to the new member verifies. Where the checker gives no verdict, as for an
    /// equation that claims nothing, `value` must read back as what the solver has confirmed.
    pub fn member(&mut self, insertion: &Insertion, writer: &Writer, value: &Expr) -> bool {
        let Some((document, report)) = self.recheck(&insertion.edits, insertion.member) else {
            return false;
        };
        let step = report.steps.iter().find(|step| overlap(step.right, insertion.member));
        match step.map(|step| step.verdict) {
            Some(Verdict::Verified(_)) => true,
            Some(Verdict::Wrong(_) | Verdict::Unchecked(Reason::Abstract)) => false,
            _ => {
                let standard = print::latex(value, &Notation::default());
                let read = style::read(&document.macros, &writer.latex(value));
                read.is_some() && read == style::read(&Default::default(), &standard)
            }
        }
    }

    /// Whether every claim in the block that `edit` inserts verifies.
    pub fn block(&mut self, edit: &Edit) -> bool {
        let block = Span::new(edit.span.start as usize, edit.span.start as usize + edit.text.len());
        let Some((_, report)) = self.recheck(std::slice::from_ref(edit), block) else {
            return false;
        };
        let verdicts =
            || report.steps.iter().filter(|it| overlap(it.right, block)).map(|it| it.verdict);
        let fails = |verdict| match verdict {
            Verdict::Verified(_) => false,
            Verdict::Wrong(_) => true,
            Verdict::Unchecked(reason) => reason.is_gap(),
        };
        verdicts().any(|it| matches!(it, Verdict::Verified(_))) && !verdicts().any(fails)
    }

    /// `None` unless `inserted` has become part of a formula that can be read.
    fn recheck(&mut self, edits: &[Edit], inserted: Span) -> Option<(Document, Report)> {
        let mut text = self.context.text.to_owned();
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        let mut document = (self.context.read)(&text);
        let is_new = |piece: &integrand_tex::Piece| {
            overlap(piece.span, inserted)
                && matches!(&piece.kind, PieceKind::Formula(it) if it.fault.is_none())
        };
        let (first, last) =
            (document.pieces.iter().position(is_new)?, document.pieces.iter().rposition(is_new)?);
        document.pieces.truncate(last + 1);
        document.pieces.drain(..first.saturating_sub(CONTEXT_PIECES));
        // A comment that silences the formula must not silence this check.
        document.pieces.retain(|piece| !matches!(piece.kind, PieceKind::Directive(_)));
        let cancelled = self.context.cancelled;
        let report = check(&document, &text, &self.options, &mut self.cache, cancelled);
        (!cancelled()).then_some((document, report))
    }
}

fn overlap(a: Span, b: Span) -> bool {
    a.start < b.end && b.start < a.end
}
