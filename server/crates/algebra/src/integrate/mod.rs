//! The steps from a rational function to its antiderivative that need no roots.

mod hermite;
mod partial_fractions;
mod residues;

pub use hermite::{Reduction, hermite_reduce};
pub use partial_fractions::{PartialFractions, Pole, partial_fractions};
pub use residues::{
    ConjugateResidues, arctangent_arguments, conjugate_residues, residue_polynomial,
};
