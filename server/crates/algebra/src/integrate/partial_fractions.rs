//! Partial fractions, by expanding in powers of each factor of the denominator.

use crate::{Budget, OverBudget, Univariate};

/// `polynomial` plus the fractions of every pole.
#[derive(Clone, Debug)]
pub struct PartialFractions<P> {
    pub polynomial: P,
    pub poles: Vec<Pole<P>>,
}

/// `Σ numerators[k] / factor^(k+1)`, each numerator of lower degree than the factor.
#[derive(Clone, Debug)]
pub struct Pole<P> {
    pub factor: P,
    pub numerators: Vec<P>,
}

/// Decomposes `numerator / Π factor^multiplicity`, for coprime factors that are not constant.
pub fn partial_fractions<P: Univariate>(
    numerator: &P,
    factors: &[(P, u32)],
    budget: &Budget,
) -> Result<PartialFractions<P>, OverBudget> {
    let mut powers = Vec::with_capacity(factors.len());
    let mut denominator = P::one();
    for (factor, multiplicity) in factors {
        let power = factor.power(*multiplicity, budget)?;
        budget.spend_product(denominator.weight(), power.weight())?;
        denominator = denominator.times(&power);
        powers.push(power);
    }
    budget.spend_product(numerator.weight(), denominator.weight())?;
    let polynomial = numerator.div_rem(&denominator).0;
    let mut poles = Vec::with_capacity(factors.len());
    for (index, ((factor, multiplicity), power)) in factors.iter().zip(&powers).enumerate() {
        budget.spend_product(numerator.weight() + denominator.weight(), power.weight())?;
        let cofactor = denominator.over(power).modulo(power);
        let inverse = if P::INVERTS_BY_FACTORING {
            inverse_of_product(
                factors[..index].iter().chain(&factors[index + 1..]),
                factor,
                budget,
            )?
        } else {
            cofactor.inverse_modulo(factor, budget)?
        };
        let mut rest = numerator.modulo(power);
        let mut numerators = Vec::new();
        for remaining in (0..*multiplicity).rev() {
            let digit = rest.modulo(factor).times_modulo(&inverse, factor, budget)?;
            if remaining > 0 {
                budget.spend_product(
                    digit.weight() + factor.weight(),
                    cofactor.weight() + rest.weight(),
                )?;
                rest = rest.minus(&digit.times(&cofactor)).over(factor);
            }
            numerators.push(digit);
        }
        numerators.reverse();
        poles.push(Pole { factor: factor.clone(), numerators });
    }
    budget.check()?;
    Ok(PartialFractions { polynomial, poles })
}

fn inverse_of_product<'a, P: Univariate + 'a>(
    factors: impl Iterator<Item = &'a (P, u32)>,
    modulus: &P,
    budget: &Budget,
) -> Result<P, OverBudget> {
    let mut product = P::one();
    for (factor, multiplicity) in factors {
        let inverse = factor.inverse_modulo(modulus, budget)?;
        for _ in 0..*multiplicity {
            product = product.times_modulo(&inverse, modulus, budget)?;
        }
    }
    Ok(product)
}
