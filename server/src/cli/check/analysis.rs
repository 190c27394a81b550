//! One file's text to its findings, placed by line and column.

use std::sync::Arc;

use integrand_check::{Cache, Diagnostic, Edit, Options, Severity, Step, Verdict};
use integrand_tex::{Document, PieceKind, Span};

use super::fix::Repairs;
use super::inputs::Input;
use super::lines::{Lines, Range};
use super::outside;

pub struct CheckedFile {
    /// Relative to the working directory.
    pub path: String,
    pub steps: Vec<PlacedStep>,
    pub findings: Vec<Finding>,
    /// Empty when there is no finding, so that a large course is never all in memory.
    pub lines: Lines,
    /// How many more findings the baseline hides.
    pub known: usize,
    pub repairs: Repairs,
}

pub struct PlacedStep {
    pub step: Step,
    pub left: Range,
    pub right: Range,
}

pub struct Finding {
    pub diagnostic: Diagnostic,
    pub range: Range,
    /// The source of the nearest heading above.
    pub section: Option<Span>,
    /// The step's source without white space, which stays the same when lines move.
    pub fingerprint: String,
}

/// Checks one input, and again after each round of repairs.
pub struct Analysis<'a> {
    pub input: &'a Input,
    options: Options,
    cache: Cache,
}

impl<'a> Analysis<'a> {
    pub fn new(input: &'a Input) -> Self {
        Self { input, options: input.settings.config.options(), cache: Cache::default() }
    }

    pub fn check(&mut self, text: &Arc<str>) -> CheckedFile {
        let Input { path, settings, .. } = self.input;
        let (language, disk) = (self.input.language(text), settings.config.disk());
        let document = settings.project.read(path.as_deref(), text, language, &disk);
        let mut report =
            integrand_check::check(&document, text, &self.options, &mut self.cache, &|| false);
        outside::withhold(&mut report, &document, text, &self.input.root);

        let is_empty = report.steps.is_empty() && report.diagnostics.is_empty();
        let lines = if is_empty { Lines::default() } else { Lines::new(text.clone()) };
        let mut findings = place(report.diagnostics, &report.steps, &document, &lines);
        let found = findings.len();
        if let (Some(baseline), Some(path)) = (&self.input.baseline, path) {
            baseline.hide(path, &mut findings);
        }
        let place_step = |step: Step| PlacedStep {
            left: lines.range(step.left),
            right: lines.range(step.right),
            step,
        };
        CheckedFile {
            path: self.input.shown.clone(),
            steps: report.steps.into_iter().map(place_step).collect(),
            lines: if findings.is_empty() { Lines::default() } else { lines },
            known: found - findings.len(),
            findings,
            repairs: Repairs::default(),
        }
    }
}

fn place(
    mut diagnostics: Vec<Diagnostic>,
    steps: &[Step],
    document: &Document,
    lines: &Lines,
) -> Vec<Finding> {
    if diagnostics.is_empty() {
        return Vec::new();
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let titles = document.pieces.iter().filter_map(|piece| match piece.kind {
        PieceKind::Heading { title, .. } => Some(title),
        _ => None,
    });
    let titles: Vec<Span> = titles.collect();
    // A member alone, such as `0`, would not tell one mistake from another.
    let wrong = steps.iter().filter(|step| matches!(step.verdict, Verdict::Wrong(_)));
    let previous: rustc_hash::FxHashMap<_, _> = wrong.map(|step| (step.right, step.left)).collect();
    let squeezed = |span: Span| lines.text(span).split_whitespace().collect::<String>();
    let finding = |diagnostic: Diagnostic| {
        let above = titles.partition_point(|title| title.start <= diagnostic.span.start);
        let left = previous.get(&diagnostic.member).map(|&left| squeezed(left) + "=");
        Finding {
            range: lines.range(diagnostic.span),
            section: titles[..above].last().copied(),
            fingerprint: left.unwrap_or_default() + &squeezed(diagnostic.member),
            diagnostic,
        }
    };
    diagnostics.into_iter().map(finding).collect()
}

impl Finding {
    /// The best repair, if it is one edit.
    pub fn repair(&self) -> Option<&Edit> {
        match &self.diagnostic.fixes.first()?.edits[..] {
            [edit] => Some(edit),
            _ => None,
        }
    }

    /// The edits that `--fix` may make: only where the finding points, and none for a hint, which
    /// is often about a mistake made on purpose.
    pub fn safe_edits(&self) -> Option<&[Edit]> {
        let Diagnostic { span, member, severity, fixes, .. } = &self.diagnostic;
        let edits = &fixes.iter().find(|fix| fix.safe)?.edits;
        let is_flagged = |edit: &Edit| [span, member].iter().any(|it| it.cover(edit.span) == **it);
        (*severity > Severity::Hint && edits.iter().all(is_flagged)).then_some(edits)
    }
}
