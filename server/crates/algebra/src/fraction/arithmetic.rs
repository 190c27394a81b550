//! The field operations.

use std::{
    ops::{Add, Div, Mul, Neg, Sub},
    rc::Rc,
};

use super::{Factor, Fraction, Symbolic};
use crate::{Budget, MAX_EXPONENT, Monomial, Multivariate, OverBudget, Rational, integer};

/// What an operation costs beyond its polynomial arithmetic.
const OPERATION_COST: usize = 16;

impl Fraction {
    /// Zero has no inverse, and is returned as it is: a caller tests for it first.
    pub fn inverse(&self) -> Self {
        self.pow(-1)
    }

    pub fn pow(&self, exponent: i32) -> Self {
        if exponent == 1 || (exponent != 0 && self.is_zero()) {
            return self.clone();
        }
        let base = if exponent < 0 { self.factored() } else { self.clone() };
        let raise = |it: &crate::Integer| it.pow(exponent.unsigned_abs() as usize);
        let (above, below) = (raise(self.scale.numer()), raise(self.scale.denom()));
        let scale = if exponent < 0 {
            Rational::new_raw(below * above.sign(), above.clone() * above.sign())
        } else {
            Rational::new_raw(above, below)
        };
        let Some(symbolic) = base.symbolic else { return scale.into() };
        let mut symbolic = Rc::unwrap_or_clone(symbolic);
        let exponents = symbolic.factors.iter_mut().map(|it| &mut it.exponent);
        for own in symbolic.powers.iter_mut().chain(exponents) {
            *own = own.checked_mul(exponent).unwrap_or_else(|| {
                symbolic.budget.exhaust();
                0
            });
        }
        Self::assemble(scale, symbolic)
    }

    /// Terms with no factor but variables, as in an expanded polynomial, are added all at once.
    pub fn sum(terms: Vec<Self>) -> Self {
        let monomial = |term: &Self| {
            let fits = |it: i32| u32::try_from(it).ok().filter(|it| *it <= MAX_EXPONENT);
            let start = (term.scale.is_integer() && term.factors().next().is_none())
                .then_some(Monomial::ONE)?;
            term.powers().try_fold(start, |all, (it, k)| Some(all.with_exponent(it, fits(k)?)))
        };
        let Some(any) = terms.iter().find_map(|it| it.symbolic.clone()) else {
            return terms.iter().fold(Self::integer(0), |sum, it| &sum + it);
        };
        let (mut simple, mut others) = (Vec::new(), Vec::new());
        for term in terms {
            match monomial(&term) {
                Some(monomial) => simple.push((monomial, term.scale.into_raw().0)),
                None => others.push(term),
            }
        }
        let simple = Self::from_polynomial(Multivariate::from_terms(simple), &any.budget);
        others.iter().fold(simple, |sum, it| &sum + it)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.with_scale(integer::times(&self.scale, factor))
    }

    fn with_scale(&self, scale: Rational) -> Self {
        let symbolic = self.symbolic.clone().filter(|_| !scale.numer().is_zero());
        Self { scale, symbolic }
    }

    fn pay(&self, other: &Self, budget: &Budget) -> Result<(), OverBudget> {
        let size =
            |it: &Self| integer::weight(it.scale.numer()) + integer::weight(it.scale.denom());
        budget.spend((OPERATION_COST + size(self) * size(other)) as u64)
    }
}

fn product(left: &Symbolic, right: &Symbolic) -> Result<Symbolic, OverBudget> {
    let mut product = Symbolic::one(&left.budget);
    product.powers = std::array::from_fn(|it| left.powers[it].saturating_add(right.powers[it]));
    for (own, other) in [(left, right), (right, left)] {
        let below =
            other.factors.iter().filter(|it| it.exponent < 0 && own.exponent_of(&it.base) >= 0);
        let suspects: Vec<_> = below.map(|it| it.base.clone()).collect();
        for factor in &own.factors {
            product.cancel(factor.clone(), &suspects)?;
        }
    }
    Ok(product)
}

/// Takes out what the two have in common, and multiplies out only the rest.
fn sum(scales: [&Rational; 2], parts: [&Symbolic; 2]) -> Result<Fraction, OverBudget> {
    let [left, right] = parts;
    let mut common = Symbolic::one(&left.budget);
    common.powers = std::array::from_fn(|it| left.powers[it].min(right.powers[it]));
    let mut rests = parts.map(|part| Symbolic {
        powers: std::array::from_fn(|it| part.powers[it].saturating_sub(common.powers[it])),
        ..Symbolic::one(&left.budget)
    });
    let mut suspects = Vec::new();
    let only_right = right.factors.iter().filter(|it| left.exponent_of(&it.base) == 0);
    for factor in left.factors.iter().chain(only_right) {
        let exponents = parts.map(|part| part.exponent_of(&factor.base));
        let least = exponents[0].min(exponents[1]);
        let irreducible = factor.irreducible || least < 0;
        common.factors.push(Factor { base: factor.base.clone(), exponent: least, irreducible });
        for (rest, exponent) in rests.iter_mut().zip(exponents) {
            rest.factors
                .push(Factor { exponent: exponent.saturating_sub(least), ..factor.clone() });
        }
        if least < 0 && exponents[0] == exponents[1] {
            suspects.push(factor.base.clone());
        }
    }
    let [a, b] = scales;
    let total = rests[0].expand(a.numer() * b.denom())? + rests[1].expand(b.numer() * a.denom())?;
    if total.is_zero() {
        return Ok(Fraction::integer(0));
    }
    let content = common.absorb(total, suspects)?;
    Ok(Fraction::assemble(integer::ratio(content, a.denom() * b.denom()), common))
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let Some(any) = self.symbolic.as_ref().or(other.symbolic.as_ref()) else {
            return integer::plus(&self.scale, &other.scale).into();
        };
        let one = Symbolic::one(&any.budget);
        let parts = [self, other].map(|it| it.symbolic.as_deref().unwrap_or(&one));
        let total =
            self.pay(other, &any.budget).and_then(|()| sum([&self.scale, &other.scale], parts));
        total.unwrap_or_else(|_| Fraction::integer(1))
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        match (&self.symbolic, &other.symbolic) {
            (_, None) => self.scaled(&other.scale),
            (None, _) => other.scaled(&self.scale),
            (Some(left), Some(right)) => {
                match self.pay(other, &left.budget).and_then(|()| product(left, right)) {
                    Ok(symbolic) => {
                        Fraction::assemble(integer::times(&self.scale, &other.scale), symbolic)
                    }
                    Err(OverBudget) => Fraction::integer(1),
                }
            }
        }
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        self.with_scale(-&self.scale)
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self + &-other
    }
}

impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        self.mul(&other.inverse())
    }
}
