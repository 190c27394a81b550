//! Taking roots, with as little left under the sign as can be arranged.

use integrand_algebra::{Fraction, Integer, Univariate, integer};
use integrand_expr::{Expr, Function};
use num_integer::{gcd, lcm};
use num_traits::Signed;

use super::{Meaning, Scope};
use crate::solve::Declined;

/// Numbers are searched for prime factors below this. A larger cofactor is treated as a prime.
const TRIAL_DIVISION_BOUND: u32 = 1 << 14;

impl Scope {
    /// A real number whose `index`-th power is `value`, which must be positive if the index is even.
    /// It is the positive root of a number, but `√(a²)` is `a`, whatever its sign.
    pub fn root(&mut self, value: &Fraction, index: u32) -> Result<Fraction, Declined> {
        let value = self.reduce(value);
        if index == 1 || value.is_zero() {
            return Ok(value);
        }
        if let Some(root) = self.shortcut(&value, index)? {
            return Ok(root);
        }
        let value = if self.has_letters(&value) { value.factored() } else { value };
        let mut root = Fraction::integer(1);
        for (number, direction) in [(value.scale().numer(), 1), (value.scale().denom(), -1)] {
            for (prime, exponent) in prime_powers(number) {
                root = &root
                    * &self.power(&Fraction::integer(prime), direction * exponent as i32, index)?;
            }
        }
        let mut under = Fraction::integer(value.scale().numer().signum());
        for (part, exponent) in value.parts() {
            let rest = exponent % index as i32;
            root = &root * &part.pow(exponent / index as i32);
            if rest != 0 && self.stands_alone(&part, index) {
                root = &root * &self.power(&part, rest, index)?;
            } else {
                under = &under * &part.pow(rest);
            }
        }
        Ok(&root * &self.root_of_product(under, index)?)
    }

    /// Whether a factor gets a radical of its own, to meet one that is already in use.
    fn stands_alone(&self, part: &Fraction, index: u32) -> bool {
        let is_in_use = self.as_radical(part).is_some() || self.radicals_of(part).next().is_some();
        is_in_use && self.known_sign(part).map_or(index % 2 == 1, |sign| sign.is_gt())
    }

    /// `base^(exponent/index)`.
    fn power(&mut self, base: &Fraction, exponent: i32, index: u32) -> Result<Fraction, Declined> {
        let common = gcd(exponent.unsigned_abs(), index);
        let (exponent, index) = (exponent / common as i32, index / common);
        let radical = match self.as_radical(base) {
            _ if index == 1 => base.clone(),
            Some((radicand, inner)) => self.radical(&radicand.clone(), inner * index)?,
            None => self.radical(base, index)?,
        };
        Ok(self.reduce(&radical.pow(exponent)))
    }

    /// For a product whose number is ±1 and whose exponents are all below the index.
    fn root_of_product(&mut self, under: Fraction, index: u32) -> Result<Fraction, Declined> {
        let parts = under.parts();
        if parts.is_empty() {
            return if index % 2 == 1 || under.scale().is_positive() {
                Ok(under)
            } else {
                Err(Declined::Unconfirmed)
            };
        }
        let common =
            parts.iter().fold(index, |all, (_, exponent)| gcd(all, exponent.unsigned_abs()));
        if common > 1 {
            let lowered = |all: Fraction, (part, exponent): &(Fraction, i32)| {
                &all * &part.pow(exponent / common as i32)
            };
            let base = parts.iter().fold(Fraction::from(under.scale().clone()), lowered);
            let turn = (index / common).is_multiple_of(2) && self.sign(&base)?.is_lt();
            return self.root(&if turn { -&base } else { base }, index / common);
        }
        let is_turned = if self.has_letters(&under) {
            under.scale().is_negative()
        } else {
            self.sign(&under)?.is_lt()
        };
        if index % 2 == 1 && is_turned {
            return Ok(-&self.radical(&-&under, index)?);
        }
        self.radical(&under, index)
    }

    /// The radical itself. Radicals of one radicand become powers of a single one.
    pub(super) fn radical(
        &mut self,
        radicand: &Fraction,
        index: u32,
    ) -> Result<Fraction, Declined> {
        let known = self.radicals_of(radicand).next();
        let Some((variable, old_index)) = known else {
            return self.declare(Meaning::Root { radicand: radicand.clone(), index });
        };
        let common = lcm(index, old_index);
        let mut radical = Fraction::variable(variable, &self.budget);
        if common != old_index {
            radical = self.declare(Meaning::Root { radicand: radicand.clone(), index: common })?;
            self.meanings[variable] =
                Meaning::Root { radicand: radical.pow((common / old_index) as i32), index: 1 };
        }
        Ok(radical.pow((common / index) as i32))
    }

    fn radicals_of(&self, value: &Fraction) -> impl Iterator<Item = (usize, u32)> {
        (0..self.meanings.len()).filter_map(move |variable| {
            let (radicand, index) = self.relation(variable)?;
            (index > 1 && radicand.variables() == value.variables() && radicand == value)
                .then_some((variable, index))
        })
    }

    /// A root that needs no new radical over `value`.
    fn shortcut(&mut self, value: &Fraction, index: u32) -> Result<Option<Fraction>, Declined> {
        if value.as_rational().is_some() {
            return Ok(None);
        }
        if index.is_multiple_of(2)
            && let Some(simpler) = self.denested(value)?
        {
            return self.root(&simpler, index / 2).map(Some);
        }
        for variable in 1..self.meanings.len() {
            let own = Fraction::variable(variable, &self.budget);
            let (power, root) = match &self.meanings[variable] {
                Meaning::Root { radicand, index: known }
                    if *known == index && self.has_letters(radicand) =>
                {
                    (radicand.clone(), own)
                }
                Meaning::Plain(Expr::Function(
                    function @ (Function::Cos | Function::Sin),
                    angle,
                )) if index == 2 && value.variables() >> variable & 1 == 1 => {
                    let other =
                        if *function == Function::Cos { Function::Sin } else { Function::Cos };
                    let other = other.of(Expr::clone(angle));
                    (&Fraction::integer(1) - &own.pow(2), self.read(&other)?)
                }
                _ => continue,
            };
            for exponent in [1, -1] {
                let rest = (value * &power.pow(-exponent)).factored();
                let is_power = rest.parts().iter().all(|(_, it)| it % index as i32 == 0);
                if is_power
                    && rest.weight() <= value.weight() + 2
                    && (index % 2 == 1 || rest.scale().is_positive())
                {
                    let lowered =
                        rest.parts().iter().fold(root.pow(exponent), |all, (part, it)| {
                            &all * &part.pow(it / index as i32)
                        });
                    return Ok(Some(&lowered * &self.root(&rest.scale().clone().into(), index)?));
                }
            }
        }
        Ok(None)
    }

    /// `√(a ± w) = √((a+d)/2) ± √((a−d)/2)`, where `d² = a² − w²` is the square of a rational.
    fn denested(&mut self, value: &Fraction) -> Result<Option<Fraction>, Declined> {
        let split = || {
            let variable =
                value.variables().checked_ilog2().filter(|_| !self.has_letters(value))?;
            let polynomial = value.coefficients(variable as usize).filter(|it| it.degree() > 0)?;
            let rational = polynomial.coefficient(0);
            rational.as_rational().filter(|it| it.is_positive())?;
            let surd = value - &rational;
            let norm = self.reduce(&(&rational.pow(2) - &surd.pow(2)));
            let norm = norm.as_rational()?;
            let root = integer::ratio(
                integer::exact_root(norm.numer(), 2)?,
                integer::exact_root(norm.denom(), 2)?,
            );
            Some((rational, surd, Fraction::from(root)))
        };
        let Some((rational, surd, root)) = split() else { return Ok(None) };
        let half = integer::ratio(1.into(), 2.into());
        let larger = self.root(&(&rational + &root).scaled(&half), 2)?;
        let smaller = self.root(&(&rational - &root).scaled(&half), 2)?;
        Ok(Some(if self.sign(&surd)?.is_lt() { &larger - &smaller } else { &larger + &smaller }))
    }
}

/// The factors of the magnitude of a non-zero number, with their exponents.
pub fn prime_powers(number: &Integer) -> Vec<(Integer, u32)> {
    let mut rest = number.abs();
    let mut powers = Vec::new();
    for divisor in [2].into_iter().chain((3..TRIAL_DIVISION_BOUND).step_by(2)) {
        if Integer::from(divisor * divisor) > rest {
            break;
        }
        let mut exponent = 0;
        while &rest % i64::from(divisor) == 0 {
            rest /= divisor;
            exponent += 1;
        }
        if exponent > 0 {
            powers.push((divisor.into(), exponent));
        }
    }
    let mut exponent = 1;
    for index in [2, 3, 5] {
        while rest > TRIAL_DIVISION_BOUND.into()
            && let Some(root) = integer::exact_root(&rest, index)
        {
            (rest, exponent) = (root, exponent * index);
        }
    }
    if !rest.is_one() {
        powers.push((rest, exponent));
    }
    powers
}
