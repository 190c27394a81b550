//! `--fix` and `--diff`: make the safe repairs, and keep only those that a second check bears out.

use integrand_check::Edit;
use similar::TextDiff;

use super::Failure;
use super::analysis::{Analysis, CheckedFile, Finding};
use crate::cli::output::harmless;
use crate::cli::report::Totals;
use crate::files::{self, Source};

/// How often one file is checked again. One round is usual; a repair may uncover another slip.
const MAX_RECHECKS: usize = 64;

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

/// Tries all repairs at once and, should they disturb each other, each alone.
fn improve(
    analysis: &mut Analysis,
    source: &Source,
    checked: &CheckedFile,
    rechecks: &mut usize,
) -> Option<Improved> {
    let repairs: Vec<&[Edit]> = checked.findings.iter().filter_map(Finding::safe_edits).collect();
    let singly = repairs.chunks(1).filter(|_| repairs.len() > 1);
    let before = Totals::of([checked]);
    for batch in repairs.chunks(usize::MAX).chain(singly) {
        let mut edits = batch.concat();
        edits.sort_by_key(|edit| edit.span);
        if edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
            continue;
        }
        *rechecks = rechecks.checked_sub(1)?;
        let Some(source) = source.edited(&edits) else { continue };
        let checked = analysis.check(&source.text);
        let after = Totals::of([&checked]);
        let has_fewer_findings = (after.errors, after.warnings) < (before.errors, before.warnings);
        if has_fewer_findings && after.verified >= before.verified {
            return Some(Improved { source, checked, count: batch.len() });
        }
    }
    None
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
