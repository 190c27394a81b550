//! The reports of a run, one module a format.

mod excerpt;
mod html;
mod human;
mod json;
mod one_line;
mod sarif;
mod unchecked;

use std::io::{self, Write};

use integrand_check::{Severity, Verdict};
use serde::Serialize;

pub use unchecked::unchecked;

use super::arguments::ReportFormat;
use super::check::{CheckedFile, Failure, Finding};
use super::output::counted;

pub struct Run {
    pub files: Vec<CheckedFile>,
    pub failures: Vec<Failure>,
    pub totals: Totals,
}

/// The JSON report's `summary`.
#[derive(Default, Serialize)]
pub struct Totals {
    pub files: usize,
    pub verified: usize,
    pub wrong: usize,
    pub unchecked: usize,
    /// The unchecked steps that are definitions, equations or about abstract functions.
    pub nothing_to_decide: usize,
    pub errors: usize,
    pub warnings: usize,
    pub hints: usize,
    pub fixable: usize,
    pub fixed: usize,
    pub hidden_by_baseline: usize,
}

pub fn write(out: &mut dyn Write, run: &Run, format: ReportFormat, colour: bool) -> io::Result<()> {
    match format {
        ReportFormat::Human => human::write(out, run, colour),
        ReportFormat::Concise => one_line::concise(out, run),
        ReportFormat::Json => json::write(out, run),
        ReportFormat::Github => one_line::github(out, run),
        ReportFormat::Sarif => sarif::write(out, run),
        ReportFormat::Html => html::write(out, run),
    }
}

pub fn summary(out: &mut dyn Write, totals: &Totals) -> io::Result<()> {
    totals.sentences().iter().try_for_each(|sentence| writeln!(out, "{sentence}"))
}

impl Run {
    fn findings(&self) -> impl Iterator<Item = (&CheckedFile, &Finding)> {
        self.files.iter().flat_map(|file| file.findings.iter().map(move |finding| (file, finding)))
    }
}

impl Totals {
    pub fn of<'a>(files: impl IntoIterator<Item = &'a CheckedFile>) -> Self {
        let mut totals = Self::default();
        for file in files {
            totals.files += 1;
            totals.hidden_by_baseline += file.known;
            totals.fixed += if file.repairs.are_written { file.repairs.count } else { 0 };
            for placed in &file.steps {
                match placed.step.verdict {
                    Verdict::Verified(_) => totals.verified += 1,
                    Verdict::Wrong(_) => totals.wrong += 1,
                    Verdict::Unchecked(reason) => {
                        totals.unchecked += 1;
                        totals.nothing_to_decide += usize::from(!reason.is_gap());
                    }
                }
            }
            for finding in &file.findings {
                totals.fixable += usize::from(finding.safe_edits().is_some());
                match finding.diagnostic.severity {
                    Severity::Error => totals.errors += 1,
                    Severity::Warning => totals.warnings += 1,
                    Severity::Hint => totals.hints += 1,
                }
            }
        }
        totals
    }

    fn sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if self.fixed > 0 {
            sentences.push(format!("Made {}.", counted(self.fixed, "repair")));
        }
        let found = [(self.errors, "error"), (self.warnings, "warning"), (self.hints, "hint")];
        let found = found.iter().filter(|it| it.0 > 0).map(|&(count, noun)| counted(count, noun));
        let found = found.collect::<Vec<_>>().join(", ");
        if self.fixable > 0 {
            sentences.push(format!("Found {found}; --fix can repair {}.", self.fixable));
        } else if !found.is_empty() {
            sentences.push(format!("Found {found}."));
        }
        if self.hidden_by_baseline > 0 {
            let known = counted(self.hidden_by_baseline, "known finding");
            sentences.push(format!("The baseline hides {known}."));
        }
        let idle = match self.nothing_to_decide {
            0 => String::new(),
            count => format!(" ({count} with nothing to decide)"),
        };
        sentences.push(format!(
            "{} in {}: {} verified, {} wrong, {} unchecked{idle}.",
            counted(self.verified + self.wrong + self.unchecked, "step"),
            counted(self.files, "file"),
            self.verified,
            self.wrong,
            self.unchecked,
        ));
        sentences
    }
}
