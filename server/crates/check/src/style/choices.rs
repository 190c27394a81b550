//! The notation that a course's settings fix, whatever its documents do.

use std::collections::BTreeMap;

use integrand_expr::print::{DifferentialPosition, FractionStyle};
use integrand_expr::{Function, Notation};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct NotationChoices {
    pub functions: BTreeMap<Function, String>,
    pub fraction: Option<FractionStyle>,
    pub differential: Option<String>,
    pub differential_position: Option<DifferentialPosition>,
    pub bars: Option<String>,
    pub constant: Option<String>,
}

impl NotationChoices {
    /// `detected`, with whatever is chosen put in its place.
    pub fn applied_to(&self, mut detected: Notation) -> Notation {
        let chosen = self.clone();
        detected.functions.extend(chosen.functions);
        Notation {
            fraction: chosen.fraction.unwrap_or(detected.fraction),
            differential: chosen.differential.unwrap_or(detected.differential),
            differential_position: chosen
                .differential_position
                .unwrap_or(detected.differential_position),
            bars: chosen.bars.or(detected.bars),
            constant: chosen.constant.unwrap_or(detected.constant),
            ..detected
        }
    }
}
