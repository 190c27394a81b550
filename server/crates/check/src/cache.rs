//! Results kept between checks of one document, keyed by content.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::decide::Agreement;
use crate::section::Findings;

/// How many comparisons gather before those not used lately are forgotten.
const SPARE_COMPARISONS: usize = 1_000;

/// Keep one for each open document. It changes no verdict, only the time that a check takes.
#[derive(Default)]
pub struct Cache {
    pub(crate) sections: Memo<Findings>,
    pub(crate) comparisons: Comparisons,
}

pub(crate) type Comparisons = RefCell<Memo<Agreement>>;

/// A map that forgets what has not been asked for since the turn before last.
pub(crate) struct Memo<T> {
    recent: FxHashMap<u64, T>,
    older: FxHashMap<u64, T>,
}

impl Cache {
    pub(crate) fn finish_check(&mut self) {
        self.sections.turn();
        if self.comparisons.get_mut().recent.len() > SPARE_COMPARISONS {
            self.comparisons.get_mut().turn();
        }
    }
}

impl<T> Memo<T> {
    pub fn get(&mut self, key: u64) -> Option<&T> {
        if let Some(value) = self.older.remove(&key) {
            self.recent.insert(key, value);
        }
        self.recent.get(&key)
    }

    pub fn insert(&mut self, key: u64, value: T) {
        self.recent.insert(key, value);
    }

    fn turn(&mut self) {
        self.older = std::mem::take(&mut self.recent);
    }
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { recent: FxHashMap::default(), older: FxHashMap::default() }
    }
}
