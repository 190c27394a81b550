//! The complete algorithm: factor modulo a prime, lift, and recombine.

use super::{
    hensel::{self, balanced, balanced_residue},
    modular::{Prime, Residues},
};
use crate::{Budget, Integer, OverBudget, Polynomial, integer};

/// How many primes may be compared in search of one with few factors.
const PRIMES_COMPARED: usize = 8;

/// The factors of a square-free, primitive polynomial whose constant term is not zero.
pub fn factor(whole: Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, OverBudget> {
    let (prime, factors) = factor_modulo_good_prime(&whole, budget)?;
    if factors.len() == 1 {
        return Ok(vec![whole]);
    }
    // Mignotte's bound on a factor that is scaled to the leading coefficient of the whole.
    let bits = whole.height() + whole.degree() + whole.degree().ilog2() as usize + 3;
    let exponent = bits.div_ceil(prime.0.ilog2() as usize).max(2);
    budget.spend_product(whole.degree().pow(2) * 8, (1 + bits / 256).pow(2))?;
    let lifted = hensel::lift(&whole, &factors, prime, exponent);
    recombine(whole, lifted, &Integer::from(prime.0).pow(exponent), budget)
}

fn factor_modulo_good_prime(
    whole: &Polynomial,
    budget: &Budget,
) -> Result<(Prime, Vec<Residues>), OverBudget> {
    let is_prime = |n: &u64| (2..).take_while(|d| d * d <= *n).all(|d| !n.is_multiple_of(d));
    let slope = whole.derivative();
    let mut splits = Vec::new();
    for prime in (11..1 << 16).filter(is_prime).map(Prime) {
        budget.spend_product(whole.degree(), whole.weight())?;
        let image = prime.reduce(whole);
        if image.len() <= whole.degree() || prime.gcd(image.clone(), prime.reduce(&slope)).len() > 1
        {
            continue;
        }
        budget.spend(whole.degree().pow(3) as u64 / 4)?;
        let groups = prime.distinct_degrees(prime.monic(&image));
        let count: usize = groups.iter().map(|(degree, group)| (group.len() - 1) / degree).sum();
        splits.push((count, prime, groups));
        if count <= splits.len() + 1 || splits.len() == PRIMES_COMPARED {
            break;
        }
    }
    let (_, prime, groups) = splits.into_iter().min_by_key(|split| split.0).ok_or(OverBudget)?;
    let factors = groups.into_iter().flat_map(|(degree, group)| prime.equal_degree(degree, group));
    Ok((prime, factors.collect()))
}

/// Tries the products of the lifted factors, the smallest sets first.
fn recombine(
    mut rest: Polynomial,
    mut lifted: Vec<Polynomial>,
    modulus: &Integer,
    budget: &Budget,
) -> Result<Vec<Polynomial>, OverBudget> {
    let mut factors = Vec::new();
    let mut chosen = vec![0];
    while 2 * chosen.len() <= lifted.len() {
        budget.spend_product(4 * chosen.len(), integer::weight(modulus).pow(2))?;
        let members = chosen.iter().map(|&index| &lifted[index]);
        if let Some(factor) = candidate(&rest, members, modulus, budget)?
            && let Some(quotient) = rest.exact_quotient(&factor)
        {
            factors.push(factor);
            rest = quotient;
            chosen.iter().rev().for_each(|&index| drop(lifted.remove(index)));
            chosen = (0..chosen.len()).collect();
        } else {
            advance(&mut chosen, lifted.len());
        }
    }
    factors.push(rest);
    Ok(factors)
}

/// The product over ℤ, unless its value at 0 or at 2 already rules it out.
fn candidate<'a>(
    whole: &Polynomial,
    members: impl Iterator<Item = &'a Polynomial> + Clone,
    modulus: &Integer,
    budget: &Budget,
) -> Result<Option<Polynomial>, OverBudget> {
    let leading = &whole.numerators()[whole.degree()];
    let constant =
        members.clone().fold(leading.clone(), |all, it| all * &it.numerators()[0] % modulus);
    let constant = balanced_residue(&constant, modulus);
    if constant.is_zero() || !(leading * &whole.numerators()[0] % constant).is_zero() {
        return Ok(None);
    }
    let degree: usize = members.clone().map(Polynomial::degree).sum();
    budget.spend_product(2 * degree.pow(2), integer::weight(modulus).pow(2))?;
    let start = Polynomial::from_integers([leading.clone()]);
    let product = members.fold(start, |all, it| balanced(&(&all * it), modulus));
    // Dividing by a false factor would make the numbers swell.
    let [part, all] =
        [&product.primitive(), whole].map(|it| it.evaluate(&Integer::from(2).into()).to_integer());
    Ok((part.is_zero() || (all % part).is_zero()).then(|| product.primitive()))
}

/// Steps to the next subset of `0..count`, or to the first that is larger by one.
fn advance(chosen: &mut Vec<usize>, count: usize) {
    let size = chosen.len();
    *chosen = match (0..size).rev().find(|&k| chosen[k] + size - k < count) {
        Some(k) => chosen[..k].iter().copied().chain(chosen[k] + 1..).take(size).collect(),
        None => (0..=size).collect(),
    };
}
