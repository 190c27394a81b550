//! How this author writes, so that what Integrand inserts looks the same.

mod choices;

pub use choices::NotationChoices;
