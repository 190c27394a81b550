//! `--fix` and `--diff`: make the safe repairs, and keep only those that a second check bears out.

use integrand_check::{Diagnostic, Edit, Severity};
use similar::TextDiff;

use super::Failure;
use super::analysis::{Analysis, CheckedFile, Finding};
use crate::cli::output::harmless;
use crate::cli::report::Totals;
use crate::files::{self, Source};

/// How often one file is checked again. Once is usual.
const MAX_RECHECKS: usize = 256;

#[derive(Default)]
pub struct Repairs {
    pub count: usize,
    pub are_written: bool,
    /// The unified diff, when they are not.
    pub diff: String,
    pub failure: Option<Failure>,
}

/// Gives the findings of the file as it is on disk afterwards.
pub fn repair(
    analysis: &mut Analysis,
    source: &Source,
    mut checked: CheckedFile,
    write: bool,
) -> CheckedFile {
    let mut rechecks = MAX_RECHECKS;
    let Some(mut best) = improve(analysis, source, &checked, &mut rechecks) else {
        return checked;
    };
    while let Some(next) = improve(analysis, &best.source, &best.checked, &mut rechecks) {
        best = Improved { count: best.count + next.count, ..next };
    }
    let Some(path) = analysis.input.path.as_ref().filter(|_| write) else {
        checked.repairs.count = best.count;
        checked.repairs.diff = unified_diff(&checked.path, &source.text, &best.source.text);
        return checked;
    };
    if let Err(error) = files::replace_unchanged(path, source, &best.source) {
        let message = format!("not repaired: {}", files::describe(&error));
        checked.repairs.failure = Some(Failure { path: checked.path.clone(), message });
        return checked;
    }
    best.checked.repairs = Repairs { count: best.count, are_written: true, ..Repairs::default() };
    best.checked
}

struct Improved {
    source: Source,
    checked: CheckedFile,
    count: usize,
}

/// Tries all repairs at once and, where a check does not bear a batch out, each half of it.
fn improve(
    analysis: &mut Analysis,
    source: &Source,
    checked: &CheckedFile,
    rechecks: &mut usize,
) -> Option<Improved> {
    let repairs: Vec<&[Edit]> = checked.findings.iter().filter_map(Finding::safe_edits).collect();
    let (mut best, mut accepted) = (None::<Improved>, Vec::new());
    let mut batches = vec![&repairs[..]];
    while let Some(batch) = batches.pop().filter(|batch| !batch.is_empty() && *rechecks > 0) {
        *rechecks -= 1;
        let mut edits = [&accepted[..], &batch.concat()].concat();
        edits.sort_by_key(|edit| edit.span);
        let are_disjoint = edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start);
        let edited = are_disjoint.then(|| source.edited(&edits)).flatten();
        let count = best.as_ref().map_or(0, |best| best.count) + batch.len();
        let trial =
            edited.map(|source| Improved { checked: analysis.check(&source.text), source, count });
        let so_far = best.as_ref().map_or(checked, |best| &best.checked);
        let holds = |it: &Improved| {
            is_better(&it.checked, so_far) && !has_new_finding(&it.checked, checked, &edits)
        };
        if let Some(trial) = trial.filter(holds) {
            (best, accepted) = (Some(trial), edits);
        } else if batch.len() > 1 {
            let (first, second) = batch.split_at(batch.len() / 2);
            batches.extend([second, first]);
        }
    }
    best
}

fn is_better(after: &CheckedFile, before: &CheckedFile) -> bool {
    let (after, before) = (Totals::of([after]), Totals::of([before]));
    (after.errors, after.warnings) < (before.errors, before.warnings)
        && after.verified >= before.verified
}

/// A repair may hold in its own chain and yet break a later formula that was worked out from the slip.
fn has_new_finding(after: &CheckedFile, before: &CheckedFile, edits: &[Edit]) -> bool {
    let moved = |offset: u32| {
        let earlier = edits.iter().take_while(|edit| edit.span.end <= offset);
        earlier.fold(i64::from(offset), |at, edit| {
            at + edit.text.len() as i64 - edit.span.range().len() as i64
        })
    };
    let old = before.findings.iter().map(|finding| &finding.diagnostic);
    let old: Vec<_> =
        old.map(|it| (it.severity, moved(it.member.start), moved(it.member.end))).collect();
    let was_flagged = |new: &Diagnostic| {
        old.iter().any(|&(severity, start, end)| {
            severity >= new.severity
                && start <= new.member.end.into()
                && end >= new.member.start.into()
        })
    };
    let mut serious =
        after.findings.iter().map(|it| &it.diagnostic).filter(|it| it.severity > Severity::Hint);
    !serious.all(was_flagged)
}

fn unified_diff(path: &str, old: &str, new: &str) -> String {
    let path = harmless(path);
    // The tab tells `patch` where a name with spaces ends.
    let end = if path.contains(' ') { "\t" } else { "" };
    let mut diff = format!("--- a/{path}{end}\n+++ b/{path}{end}\n");
    for hunk in TextDiff::from_lines(old, new).unified_diff().iter_hunks() {
        diff += &format!("{}\n", hunk.header());
        for change in hunk.iter_changes() {
            let line = change.value();
            let end = match line {
                _ if change.missing_newline() => "\n\\ No newline at end of file\n",
                _ if line.ends_with("\r\n") => "\r\n",
                _ => "\n",
            };
            diff += &harmless(&format!("{}{}", change.tag(), line.trim_end_matches(['\r', '\n'])));
            diff += end;
        }
    }
    diff
}
