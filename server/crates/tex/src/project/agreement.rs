//! The definitions that a project agrees on, for a file whose own preamble is not found.

use std::collections::hash_map::Entry;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::roots::Survey;
use crate::macros::{Macro, Meaning, Origin, Part, Table};
use crate::{Name, TokenKind};

pub struct Agreement {
    /// For a file that no root includes.
    pub all: Arc<Table>,
    /// For a file that has a preamble: without what changes LaTeX's own commands.
    pub additions: Arc<Table>,
    /// The packages that every root loads.
    pub packages: Arc<Vec<Name>>,
    pub read: Vec<Arc<Path>>,
}

impl Agreement {
    /// The roots decide. The libraries, which no root may load, only add other names.
    pub fn of(roots: &[Arc<Survey>], libraries: &[Arc<Survey>]) -> Self {
        let mut votes = tally(libraries);
        let by_libraries_alone = roots.is_empty();
        if !by_libraries_alone {
            votes.values_mut().for_each(|(_, count)| *count = 0);
        }
        votes.extend(tally(roots));
        let (mut all, mut additions) = (Table::default(), Table::default());
        for (name, (meaning, count)) in votes {
            let replaces = Meaning::in_kernel(name).is_some()
                || matches!(&meaning, Meaning::Macro(it) if matches!(it.origin, Origin::Document { replaces: true, .. }));
            if !replaces {
                additions.insert(name, meaning.clone());
            }
            if !replaces || 2 * count > roots.len() {
                all.insert(name, meaning);
            }
        }
        let mut packages =
            roots.first().map_or(Vec::new(), |root| root.preamble.packages().to_vec());
        packages.retain(|name| roots.iter().all(|root| root.preamble.packages().contains(name)));
        let mut read: Vec<_> =
            roots.iter().chain(libraries).flat_map(|it| it.preamble_files()).cloned().collect();
        read.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        read.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
        Self { all: all.into(), additions: additions.into(), packages: packages.into(), read }
    }
}

/// Each name's meaning, which is opaque if the voters differ, and how many of them define it.
fn tally(voters: &[Arc<Survey>]) -> FxHashMap<Name, (Meaning, usize)> {
    let mut votes = FxHashMap::<Name, (Meaning, usize)>::default();
    for (name, meaning) in voters.iter().flat_map(|voter| voter.preamble.own.iter()) {
        match votes.entry(*name) {
            Entry::Vacant(first) => drop(first.insert((meaning.clone(), 1))),
            Entry::Occupied(mut earlier) => {
                let (agreed, count) = earlier.get_mut();
                *count += 1;
                if !alike(agreed, meaning) {
                    *agreed = Meaning::Opaque;
                }
            }
        }
    }
    votes
}

fn alike(a: &Meaning, b: &Meaning) -> bool {
    match (a, b) {
        (Meaning::Macro(a), Meaning::Macro(b)) => {
            a.parameters == b.parameters && (a.body == b.body || substance(a).eq(substance(b)))
        }
        (Meaning::Primitive(a), Meaning::Primitive(b)) => a == b,
        (Meaning::Symbol(a), Meaning::Symbol(b)) => a == b,
        _ => false,
    }
}

/// A body without its spacing and upright fonts, so that `\,\mathrm{d}` agrees with `\text{d}`.
fn substance(definition: &Macro) -> impl Iterator<Item = &Part> {
    let has_arguments = !definition.parameters.is_empty();
    definition.body.iter().filter(move |part| match part {
        Part::Token(TokenKind::SPACE) => false,
        Part::Token(TokenKind::Open | TokenKind::Close) => has_arguments,
        Part::Token(TokenKind::Command(name)) => !matches!(
            name.as_str(),
            "," | ";"
                | "!"
                | " "
                | "mathrm"
                | "text"
                | "textrm"
                | "rm"
                | "mathop"
                | "operatorname"
                | "normalfont"
                | "ensuremath"
                | "displaystyle"
                | "nolimits"
        ),
        _ => true,
    })
}
