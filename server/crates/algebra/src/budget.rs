//! Limits count work, not seconds, so that a result is the same on every machine.

use std::{cell::Cell, fmt, rc::Rc};

/// An allowance of work. A unit is about one operation on numbers of one machine word.
/// Clones draw on the same allowance, and once it is overdrawn it stays so.
#[derive(Clone, Debug)]
pub struct Budget(Rc<Cell<Option<u64>>>);

/// The work would pass the budget, or a limit on degrees or variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget;

impl Budget {
    pub fn new(units: u64) -> Self {
        Self(Rc::new(Cell::new(Some(units))))
    }

    pub fn spend(&self, units: u64) -> Result<(), OverBudget> {
        self.0.set(self.0.get().and_then(|left| left.checked_sub(units)));
        self.check()
    }

    /// Pays for combining each of `left` words with each of `right` words.
    pub fn spend_product(&self, left: usize, right: usize) -> Result<(), OverBudget> {
        self.spend((left as u64).saturating_mul(right as u64))
    }

    /// Records that some other limit was passed.
    pub fn exhaust(&self) {
        self.0.set(None);
    }

    /// Fails if the budget was ever overdrawn.
    pub fn check(&self) -> Result<(), OverBudget> {
        self.0.get().map(drop).ok_or(OverBudget)
    }

    pub fn remaining(&self) -> u64 {
        self.0.get().unwrap_or(0)
    }

    /// Runs optional work on at most `units` of this budget, which survives its failure.
    pub fn attempt<T>(&self, units: u64, work: impl FnOnce() -> T) -> Option<T> {
        let before = self.0.get()?;
        let allowed = units.min(before);
        self.0.set(Some(allowed));
        let result = work();
        let left = self.0.get();
        self.0.set(Some(before - allowed + left.unwrap_or(0)));
        left.map(|_| result)
    }
}

impl fmt::Display for OverBudget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the computation passes the limit on work")
    }
}

impl std::error::Error for OverBudget {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overdrawn_budget_stays_so() {
        let budget = Budget::new(10);
        assert_eq!(budget.spend(10), Ok(()));
        assert_eq!(budget.clone().spend(1), Err(OverBudget));
        assert_eq!(budget.spend(0), Err(OverBudget));
    }

    #[test]
    fn a_failed_attempt_costs_only_its_allowance() {
        let budget = Budget::new(10);
        assert_eq!(budget.attempt(4, || budget.spend(5)), None);
        assert_eq!(budget.attempt(4, || budget.spend(1)), Some(Ok(())));
        assert_eq!(budget.remaining(), 5);
    }
}
