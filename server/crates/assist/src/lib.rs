//! Hovers, actions and worked solutions, as plain data. Knows nothing of LSP or terminals.

pub mod solve;
pub mod steps;
