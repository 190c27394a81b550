//! Real roots, isolated by bisection under Descartes' rule of signs.

use num_traits::{Signed, Zero};

use super::Polynomial;
use crate::{Budget, Integer, OverBudget, Rational, integer};

/// Holds exactly one root: strictly inside, or `lower` itself when the two ends are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootInterval {
    pub lower: Rational,
    pub upper: Rational,
}

impl Polynomial {
    /// An interval for each distinct real root, in rising order. None for a constant.
    pub fn real_roots(&self, budget: &Budget) -> Result<Vec<RootInterval>, OverBudget> {
        if self.is_constant() {
            return Ok(Vec::new());
        }
        budget.spend_product(self.weight(), self.weight())?;
        let simple = self.square_free_part();
        let bound = simple.root_bound();
        let reach = Rational::from_integer(Integer::ONE << bound);
        // The roots of `unit` in (0, 1) are those of `simple` in (-reach, reach).
        let unit = simple.compose(&Self::from_rationals(&[-&reach, &reach + &reach])).numerators;
        let mut pending = vec![(unit, -&reach, reach)];
        let mut roots = Vec::new();
        while let Some((unit, lower, upper)) = pending.pop() {
            budget.spend_product(unit.len(), unit.iter().map(integer::weight).sum())?;
            match sign_changes(&shifted_by_one(unit.iter().rev().cloned().collect())) {
                0 => {}
                1 => roots.push(RootInterval { lower, upper }),
                _ => {
                    let middle = (&lower + &upper) / Integer::from(2);
                    let halved = unit.iter().enumerate();
                    let left: Vec<_> = halved.map(|(k, it)| it << (unit.len() - 1 - k)).collect();
                    let right = shifted_by_one(left.clone());
                    if right[0].is_zero() {
                        roots.push(RootInterval { lower: middle.clone(), upper: middle.clone() });
                    }
                    pending.extend([(left, lower, middle.clone()), (right, middle, upper)]);
                }
            }
        }
        roots.sort_by(|a, b| (&a.lower, &a.upper).cmp(&(&b.lower, &b.upper)));
        Ok(roots)
    }

    /// The number of distinct roots in the closed interval; `None` is an infinite end.
    pub fn count_real_roots(
        &self,
        lower: Option<&Rational>,
        upper: Option<&Rational>,
        budget: &Budget,
    ) -> Result<usize, OverBudget> {
        let roots = self.real_roots(budget)?;
        let simple = self.square_free_part();
        let inside = |root: &&RootInterval| {
            lower.is_none_or(|end| root.compare(&simple, end).is_ge())
                && upper.is_none_or(|end| root.compare(&simple, end).is_le())
        };
        Ok(roots.iter().filter(inside).count())
    }

    /// Every root is less than two to this power in magnitude.
    fn root_bound(&self) -> usize {
        let leading = integer::bits(&self.numerators[self.degree()]);
        let lower = self.numerators.iter().rev().enumerate().skip(1);
        let reach =
            lower.map(|(k, it)| (integer::bits(it) + 1).saturating_sub(leading).div_ceil(k));
        reach.max().unwrap_or(0) + 1
    }
}

impl RootInterval {
    pub fn middle(&self) -> Rational {
        (&self.lower + &self.upper) / Integer::from(2)
    }

    /// Halves the interval about its root of the square-free `polynomial`.
    pub fn bisect(&mut self, polynomial: &Polynomial) {
        let middle = self.middle();
        let order = self.compare(polynomial, &middle);
        if order.is_ge() {
            self.lower = middle.clone();
        }
        if order.is_le() {
            self.upper = middle;
        }
    }

    /// How this root of the square-free `polynomial` compares with `point`.
    pub fn compare(&self, polynomial: &Polynomial, point: &Rational) -> std::cmp::Ordering {
        use std::cmp::Ordering::{Equal, Greater, Less};
        if (&self.upper - &self.lower).is_zero() {
            return self.lower.cmp(point);
        }
        if *point <= self.lower || *point >= self.upper {
            return if *point <= self.lower { Greater } else { Less };
        }
        // The lower end may itself be the neighbouring root.
        let before = match polynomial.sign_at(&self.lower) {
            0 => polynomial.derivative().sign_at(&self.lower),
            sign => sign,
        };
        match polynomial.sign_at(point) {
            0 => Equal,
            sign if sign == before => Greater,
            _ => Less,
        }
    }
}

fn shifted_by_one(mut coefficients: Vec<Integer>) -> Vec<Integer> {
    for start in 0..coefficients.len() {
        for index in (start + 1..coefficients.len()).rev() {
            let (lower, higher) = coefficients.split_at_mut(index);
            lower[index - 1] += &higher[0];
        }
    }
    coefficients
}

fn sign_changes(coefficients: &[Integer]) -> usize {
    let signs = coefficients.iter().filter(|it| !it.is_zero()).map(Signed::is_positive);
    signs.clone().zip(signs.skip(1)).filter(|(a, b)| a != b).count()
}
