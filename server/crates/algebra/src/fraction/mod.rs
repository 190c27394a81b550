//! The field of rational functions over ℚ in numbered variables.
//!
//! Denominators are kept as products of irreducibles, so cancelling is trial division and no sum
//! needs a gcd. A numerator stays a product until a sum forces it open.

mod arithmetic;
mod polynomial;

use std::rc::Rc;

use num_traits::{One, Zero};

use crate::{
    Budget, Integer, MAX_VARIABLES, Monomial, Multivariate, OverBudget, Rational, integer,
};

pub use polynomial::FractionPolynomial;

/// A rational number times powers of variables and of polynomials.
///
/// The operators draw on the budget that the variables were made with. Once it is overdrawn they
/// return meaningless values at no cost, so check it before you use a result.
#[derive(Clone, Debug)]
pub struct Fraction {
    scale: Rational,
    symbolic: Option<Rc<Symbolic>>,
}

/// No base with a negative exponent divides one with a positive exponent.
#[derive(Clone, Debug)]
struct Symbolic {
    powers: [i32; MAX_VARIABLES],
    factors: Vec<Factor>,
    budget: Budget,
}

/// The base has two terms or more and no content of either kind.
#[derive(Clone, Debug)]
struct Factor {
    base: Rc<Multivariate>,
    exponent: i32,
    /// Always so in a denominator.
    irreducible: bool,
}

impl Fraction {
    pub fn integer(value: impl Into<Integer>) -> Self {
        Rational::from_integer(value.into()).into()
    }

    pub fn variable(variable: usize, budget: &Budget) -> Self {
        let mut symbolic = Symbolic::one(budget);
        symbolic.powers[variable] = 1;
        Self::assemble(Rational::one(), symbolic)
    }

    pub fn from_polynomial(polynomial: Multivariate, budget: &Budget) -> Self {
        if polynomial.is_zero() {
            return Self::integer(0);
        }
        let mut symbolic = Symbolic::one(budget);
        let content = symbolic.absorb(polynomial, Vec::new());
        Self::assemble(content.unwrap_or(Integer::ONE).into(), symbolic)
    }

    fn assemble(scale: Rational, mut symbolic: Symbolic) -> Self {
        symbolic.factors.retain(|it| it.exponent != 0);
        let is_number = scale.is_zero()
            || (symbolic.factors.is_empty() && symbolic.powers == [0; MAX_VARIABLES]);
        Self { scale, symbolic: (!is_number).then(|| Rc::new(symbolic)) }
    }

    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        self.symbolic.is_none().then_some(&self.scale)
    }

    /// The number that multiplies `powers` and `factors`.
    pub fn scale(&self) -> &Rational {
        &self.scale
    }

    /// The variables that divide the numerator or the denominator, with signed exponents.
    pub fn powers(&self) -> impl Iterator<Item = (usize, i32)> + '_ {
        let powers = self.symbolic.iter().flat_map(|it| it.powers.iter().copied().enumerate());
        powers.filter(|(_, exponent)| *exponent != 0)
    }

    /// The other factors, with signed exponents: primitive, and of two terms or more.
    pub fn factors(&self) -> impl Iterator<Item = (&Multivariate, i32)> {
        self.symbolic.iter().flat_map(|it| &it.factors).map(|it| (&*it.base, it.exponent))
    }

    /// Every base of `powers` and `factors` as a fraction of its own, with its exponent.
    pub fn parts(&self) -> Vec<(Self, i32)> {
        let Some(symbolic) = &self.symbolic else { return Vec::new() };
        let variables = self.powers().map(|(it, k)| (Self::variable(it, &symbolic.budget), k));
        let factors = symbolic.factors.iter().map(|factor| {
            let factors = vec![Factor { exponent: 1, ..factor.clone() }];
            let alone = Symbolic { factors, ..Symbolic::one(&symbolic.budget) };
            (Self::assemble(Rational::one(), alone), factor.exponent)
        });
        variables.chain(factors).collect()
    }

    /// The product of the `parts` that pass the test, without the `scale`.
    pub fn part_where(&self, test: impl Fn(&Self, i32) -> bool) -> Self {
        let Some(old) = &self.symbolic else { return Self::integer(1) };
        let mut new = Symbolic::clone(old);
        let exponents = new
            .powers
            .iter_mut()
            .filter(|it| **it != 0)
            .chain(new.factors.iter_mut().map(|it| &mut it.exponent));
        for (exponent, (part, _)) in exponents.zip(self.parts()) {
            if !test(&part, *exponent) {
                *exponent = 0;
            }
        }
        Self::assemble(Rational::one(), new)
    }

    /// The variables that occur, as a set of bits.
    pub fn variables(&self) -> u32 {
        let inner = self.factors().flat_map(|(base, _)| base.degrees().powers().map(|(it, _)| it));
        self.powers().map(|(it, _)| it).chain(inner).fold(0, |all, it| all | 1 << it)
    }

    pub fn weight(&self) -> usize {
        let factors: usize = self.factors().map(|(base, _)| base.weight()).sum();
        factors + integer::weight(self.scale.numer()) + integer::weight(self.scale.denom())
    }

    /// The same value, with the numerator too split into irreducibles.
    pub fn factored(&self) -> Self {
        let reducible = |it: &&Rc<Symbolic>| it.factors.iter().any(|it| !it.irreducible);
        let Some(old) = self.symbolic.as_ref().filter(reducible) else { return self.clone() };
        let mut new = Symbolic { factors: Vec::new(), ..Symbolic::clone(old) };
        for factor in &old.factors {
            if factor.irreducible {
                new.include(factor.clone());
                continue;
            }
            for (base, multiplicity) in factor
                .base
                .factor(&old.budget)
                .inspect_err(|_| old.budget.exhaust())
                .unwrap_or_default()
            {
                let exponent = factor.exponent.saturating_mul(multiplicity as i32);
                new.include(Factor { base: Rc::new(base), exponent, irreducible: true });
            }
        }
        Self::assemble(self.scale.clone(), new)
    }

    /// The same value, with the numerator's factors multiplied out into one.
    pub fn expanded(&self) -> Self {
        let Some(old) = &self.symbolic else { return self.clone() };
        let (above, below): (Vec<_>, _) =
            old.factors.iter().cloned().partition(|it| it.exponent > 0);
        let product =
            Symbolic { factors: above, ..Symbolic::one(&old.budget) }.expand(Integer::ONE);
        let mut new = Symbolic { factors: below, ..Symbolic::clone(old) };
        let _ = product.and_then(|it| new.absorb(it, Vec::new()));
        Self::assemble(self.scale.clone(), new)
    }

    /// The coefficients of the powers of `variable`, unless it occurs in the denominator.
    pub fn coefficients(&self, variable: usize) -> Option<FractionPolynomial> {
        let Some(old) = &self.symbolic else {
            return Some(FractionPolynomial::new(vec![self.clone()]));
        };
        let (varying, fixed) =
            old.factors.iter().cloned().partition(|it| it.base.degree(variable) > 0);
        let mut varying = Symbolic { factors: varying, ..Symbolic::one(&old.budget) };
        let mut fixed = Symbolic { factors: fixed, ..Symbolic::clone(old) };
        std::mem::swap(&mut varying.powers[variable], &mut fixed.powers[variable]);
        if varying.powers[variable] < 0 || varying.factors.iter().any(|it| it.exponent < 0) {
            return None;
        }
        let fixed = Self::assemble(self.scale.clone(), fixed);
        let coefficients = varying
            .expand(Integer::ONE)
            .unwrap_or_else(|_| Multivariate::one())
            .coefficients(variable);
        let scaled =
            coefficients.into_iter().map(|it| &Self::from_polynomial(it, &old.budget) * &fixed);
        Some(FractionPolynomial::new(scaled.collect()))
    }
}

impl From<Rational> for Fraction {
    fn from(scale: Rational) -> Self {
        Self { scale, symbolic: None }
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        // Every base is primitive, so equal values have equal scales.
        self.scale == other.scale && (self - other).is_zero()
    }
}

impl Symbolic {
    fn one(budget: &Budget) -> Self {
        Self { powers: [0; MAX_VARIABLES], factors: Vec::new(), budget: budget.clone() }
    }

    fn exponent_of(&self, base: &Rc<Multivariate>) -> i32 {
        self.factors.iter().find(|it| it.has_base(base)).map_or(0, |it| it.exponent)
    }

    /// Multiplies by a factor that cancels with nothing but an equal base.
    fn include(&mut self, factor: Factor) {
        match self.factors.iter_mut().find(|it| it.has_base(&factor.base)) {
            Some(known) => {
                known.exponent = known.exponent.saturating_add(factor.exponent);
                known.irreducible |= factor.irreducible;
            }
            None => self.factors.push(factor),
        }
    }

    /// Multiplies by a non-zero polynomial, of which only `suspects` may cancel, but for its
    /// content, which is returned.
    fn absorb(
        &mut self,
        polynomial: Multivariate,
        suspects: Vec<Rc<Multivariate>>,
    ) -> Result<Integer, OverBudget> {
        let (content, monomial, rest) = polynomial.split_content();
        monomial
            .powers()
            .for_each(|(it, k)| self.powers[it] = self.powers[it].saturating_add(k as i32));
        self.cancel(Factor { base: Rc::new(rest), exponent: 1, irreducible: false }, &suspects)?;
        Ok(content)
    }

    /// Multiplies by `factor`, after dividing the irreducible `suspects` out of it.
    fn cancel(
        &mut self,
        mut factor: Factor,
        suspects: &[Rc<Multivariate>],
    ) -> Result<(), OverBudget> {
        for suspect in suspects {
            while !factor.irreducible
                && let Some(quotient) = factor.base.exact_quotient(suspect, &self.budget)?
            {
                factor.base = Rc::new(quotient);
                self.include(Factor {
                    base: suspect.clone(),
                    exponent: factor.exponent,
                    irreducible: true,
                });
            }
        }
        if factor.base.terms().len() > 1 {
            self.include(factor);
        }
        Ok(())
    }

    /// `scale` times this, which has no denominator.
    fn expand(&self, scale: Integer) -> Result<Multivariate, OverBudget> {
        let mut monomial = Monomial::ONE;
        for (variable, &exponent) in self.powers.iter().enumerate().filter(|(_, it)| **it != 0) {
            if exponent as u32 > crate::MAX_EXPONENT {
                self.budget.exhaust();
                return Err(OverBudget);
            }
            monomial = monomial.with_exponent(variable, exponent as u32);
        }
        let mut product = Multivariate::from_terms(vec![(monomial, scale)]);
        for factor in self.factors.iter().filter(|it| it.exponent > 0) {
            let next = match factor.exponent {
                1 => product.times(&factor.base, &self.budget),
                exponent => factor
                    .base
                    .pow(exponent as u32, &self.budget)
                    .and_then(|it| product.times(&it, &self.budget)),
            };
            product = next.inspect_err(|_| self.budget.exhaust())?;
        }
        Ok(product)
    }
}

impl Factor {
    fn has_base(&self, base: &Rc<Multivariate>) -> bool {
        Rc::ptr_eq(&self.base, base) || self.base == *base
    }
}
