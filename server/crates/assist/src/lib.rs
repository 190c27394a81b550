//! Hovers, actions and worked solutions, as plain data. Knows nothing of LSP or terminals.

mod editing;
pub mod solve;
pub mod steps;

pub use editing::{
    Action, Completion, Context, Formula, Hover, Part, Tick, actions, completions, hover, ticks,
    verdict_in_words,
};
