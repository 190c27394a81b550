//! Formulas to steps to verdicts: scope, readings, blame, repair. Knows nothing of LSP or terminals.

mod report;
mod rule;
pub mod style;

pub use report::{
    Curves, Diagnostic, Edit, Evidence, Fix, Reason, Related, Report, Step, StepKind, Verdict,
};
pub use rule::{Rule, Severity};
