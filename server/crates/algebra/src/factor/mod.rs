//! Factoring over ℚ, in one variable and in several.

mod cyclotomic;
mod hensel;
pub(crate) mod modular;
mod several_variables;
mod small_factors;
mod zassenhaus;

use crate::{Budget, Integer, OverBudget, Polynomial, integer::exact_root};

impl Polynomial {
    /// Distinct, irreducible, primitive `p` with `self = content · Π p^k`, by rising degree.
    pub fn factor(&self, budget: &Budget) -> Result<Vec<(Self, u32)>, OverBudget> {
        budget.spend_product(self.weight(), self.weight())?;
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free() {
            factors.extend(irreducibles(part, budget)?.into_iter().map(|it| (it, multiplicity)));
        }
        factors.sort_by(|(a, _), (b, _)| {
            let by_coefficients = || a.numerators().iter().rev().cmp(b.numerators().iter().rev());
            a.degree().cmp(&b.degree()).then_with(by_coefficients)
        });
        Ok(factors)
    }
}

/// The factors of a square-free, primitive polynomial.
fn irreducibles(mut rest: Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, OverBudget> {
    let mut small = Vec::new();
    if rest.numerators()[0].is_zero() {
        small.push(Polynomial::variable());
        rest = Polynomial::from_integers(rest.numerators()[1..].iter().cloned());
    }
    if rest.degree() > 2 {
        rest = small_factors::remove(rest, &mut small);
    }
    let mut factors = Vec::new();
    if rest.degree() > 3 {
        rest = cyclotomic::remove(rest, &mut factors, budget)?;
    }
    match rest.degree() {
        0 => {}
        1 | 2 => small.push(rest),
        _ => factors.extend(zassenhaus::factor(rest, budget)?),
    }
    for factor in small {
        match split_quadratic(&factor) {
            Some(pair) => factors.extend(pair),
            None => factors.push(factor),
        }
    }
    Ok(factors)
}

fn split_quadratic(polynomial: &Polynomial) -> Option<[Polynomial; 2]> {
    let [c, b, a] = polynomial.numerators() else { return None };
    let root = exact_root(&(b * b - a * c * 4), 2)?;
    let linear = |constant: Integer| Polynomial::from_integers([constant, a * 2]).primitive();
    Some([linear(b - &root), linear(b + &root)])
}
