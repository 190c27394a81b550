//! Hermite's reduction, one power of one factor at a time.

use super::Pole;
use crate::{Budget, OverBudget, Univariate, integer::ratio};

/// The derivative of `rational`, plus `remainder / rational.factor`.
#[derive(Clone, Debug)]
pub struct Reduction<P> {
    pub rational: Pole<P>,
    pub remainder: P,
}

/// Splits the fractions of a square-free factor into a derivative and a simple fraction.
pub fn hermite_reduce<P: Univariate>(
    pole: Pole<P>,
    budget: &Budget,
) -> Result<Reduction<P>, OverBudget> {
    let Pole { factor, mut numerators } = pole;
    let mut remainder = numerators.pop().unwrap_or_else(P::zero);
    if !numerators.is_empty() {
        let slope = factor.derivative();
        let inverse = slope.inverse_modulo(&factor, budget)?;
        for (index, numerator) in numerators.iter_mut().enumerate().rev() {
            // remainder = along · slope + across · factor, and the first is integrated by parts.
            let along = remainder.times_modulo(&inverse, &factor, budget)?;
            let across = remainder.minus(&along.times(&slope)).over(&factor);
            let integrated = along.scaled(&ratio((-1).into(), (index + 1).into()));
            remainder = numerator.plus(&across).minus(&integrated.derivative());
            *numerator = integrated;
        }
    }
    Ok(Reduction { rational: Pole { factor, numerators }, remainder })
}
