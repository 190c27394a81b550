//! The logarithmic part, after Lazard, Rioboo and Trager: roots with equal residues share a logarithm.

use crate::{Budget, OverBudget, Univariate};

/// The polynomial whose value at each root of the square-free `denominator` is the residue there.
pub fn residue_polynomial<P: Univariate>(
    numerator: &P,
    denominator: &P,
    budget: &Budget,
) -> Result<P, OverBudget> {
    numerator.times_modulo(
        &denominator.derivative().inverse_modulo(denominator, budget)?,
        denominator,
        budget,
    )
}

/// The antiderivative `s · ln((even + s · odd) / (even − s · odd))`, where `s²` is the constant `square`.
#[derive(Clone, Debug)]
pub struct ConjugateResidues<P> {
    pub square: P,
    pub even: P,
    pub odd: P,
}

/// Groups the roots by their residues, if these are just `s` and `−s`, each at half of the roots.
///
/// The argument of the logarithm is the remainder of half the degree in Euclid's algorithm, so it
/// is found with no arithmetic in an extension field.
pub fn conjugate_residues<P: Univariate>(
    residue: &P,
    denominator: &P,
    budget: &Budget,
) -> Result<Option<ConjugateResidues<P>>, OverBudget> {
    if denominator.degree() % 2 == 1 {
        return Ok(None);
    }
    let square = residue.times_modulo(residue, denominator, budget)?;
    if square.degree() > 0 {
        return Ok(None);
    }
    let half = denominator.degree() / 2;
    let (even, multiplier) = residue.euclid_until(denominator, half, budget)?;
    let odd = P::zero().minus(&multiplier);
    Ok((even.degree() == half).then_some(ConjugateResidues { square, even, odd }))
}

/// Rioboo's conversion: polynomials `T` such that `Σ arctan(T / s)` has the derivative of
/// `arctan(even / (s · odd))` but none of its jumps, where `s² = −square`.
pub fn arctangent_arguments<P: Univariate>(
    pair: &ConjugateResidues<P>,
    budget: &Budget,
) -> Result<Vec<P>, OverBudget> {
    let (mut above, mut below) = (pair.even.clone(), pair.odd.clone());
    let mut arguments = Vec::new();
    while below.degree() > 0 {
        let next_above = below.inverse_modulo(&above, budget)?;
        let next_below = below.times(&next_above).minus(&P::one()).over(&above);
        arguments
            .push(above.times(&next_above).minus(&below.times(&next_below).times(&pair.square)));
        (above, below) = (next_above, next_below);
    }
    arguments.push(above.over(&below));
    arguments.reverse();
    Ok(arguments)
}
