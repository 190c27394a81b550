//! Signs: proved where they can be, else taken from the witness and stated as conditions.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use integrand_algebra::{Fraction, Multivariate};
use integrand_expr::{Comparison, Condition, Expr, Rational, Symbol, numeric};
use num_traits::Signed;

use super::Scope;
use crate::solve::Declined;

/// An enclosure of zero this narrow is taken for zero: radicals may be related in unseen ways.
const NEGLIGIBLE: f64 = 1e-45;

impl Scope {
    /// The sign, which becomes a condition unless it follows from what is known.
    pub fn sign(&mut self, value: &Fraction) -> Result<Ordering, Declined> {
        let value = self.reduce(value);
        let sign = self.sign_at_witness(&value).ok_or(Declined::Unconfirmed)?;
        if let Some(open) = self.open_part(&value).filter(|_| sign.is_ne()) {
            let condition = self.condition(&open, Comparison::Greater);
            self.conditions.push(condition);
            self.positive.push(open);
        }
        Ok(sign)
    }

    /// Notes the sign of a value, which the caller knows to follow from the conditions.
    pub fn learn(&mut self, value: &Fraction) {
        let open = self.open_part(&self.reduce(value));
        self.positive.extend(open);
    }

    /// Notes what the document states, which holds at the witness.
    pub fn assume(&mut self, condition: &Condition) {
        let stated = self.conditions.len();
        if let Ok(difference) = self.read(&condition.left.clone().minus(condition.right.clone())) {
            match condition.comparison {
                Comparison::Less | Comparison::Greater => self.learn_with_bound(&difference),
                Comparison::NotEqual => self.non_zero.push(difference.factored()),
                _ => {}
            }
        }
        self.conditions.truncate(stated);
    }

    /// From `a > 1` follows `a > 0`.
    fn learn_with_bound(&mut self, difference: &Fraction) {
        self.learn(difference);
        self.non_zero.push(difference.factored());
        let positive = if self.sign_at_witness(difference) == Some(Less) {
            -difference
        } else {
            difference.clone()
        };
        let terms = self.terms(&positive.expanded());
        let mut open = terms.iter().filter(|it| self.known_sign(it) != Some(Less));
        if let (Some(only), None) = (open.next(), open.next()) {
            self.learn(&only.clone());
        }
    }

    /// The sign that the value has wherever it is not zero, if that needs no new condition.
    pub fn known_sign(&self, value: &Fraction) -> Option<Ordering> {
        self.open_part(value).is_none().then(|| self.sign_at_witness(value))?
    }

    pub fn sign_at_witness(&self, value: &Fraction) -> Option<Ordering> {
        match value.as_rational() {
            Some(number) => Some(number.numer().cmp(&0.into())),
            None => sign_at(&self.write_as_is(value), &self.witness),
        }
    }

    pub fn estimate(&self, value: &Fraction) -> Option<f64> {
        Some(numeric::value(&self.write_as_is(value), &self.witness).enclosure()?.middle())
    }

    /// The factors whose sign is not known, as a product that is positive at the witness.
    fn open_part(&self, value: &Fraction) -> Option<Fraction> {
        if !self.has_letters(value) {
            return None;
        }
        let mut open = Fraction::integer(1);
        for (part, _) in
            value.factored().parts().into_iter().filter(|(_, exponent)| exponent % 2 != 0)
        {
            match self.as_radical(&part) {
                Some((_, index)) if index.is_multiple_of(2) => {}
                Some((radicand, _)) => {
                    open = self.open_part(radicand).map_or(open.clone(), |it| &open * &it)
                }
                None if self.has_letters(&part)
                    && !self.is_fact(&part)
                    && !self.has_terms_of_one_sign(&part) =>
                {
                    open = &open * &part;
                }
                None => {}
            }
        }
        let open = open.part_where(|_, exponent| exponent % 2 != 0);
        if open.as_rational().is_some() || self.is_fact(&open) {
            return None;
        }
        Some(if self.sign_at_witness(&open) == Some(Less) { -&open } else { open })
    }

    fn is_fact(&self, value: &Fraction) -> bool {
        self.positive
            .iter()
            .any(|fact| fact.variables() == value.variables() && (fact == value || *fact == -value))
    }

    fn has_terms_of_one_sign(&self, part: &Fraction) -> bool {
        let terms = self.terms(part);
        terms.len() > 1 && self.common_sign(terms.iter()).is_some()
    }

    /// The sign that all the values are known to share.
    pub fn common_sign<'a>(
        &self,
        mut values: impl Iterator<Item = &'a Fraction>,
    ) -> Option<Ordering> {
        let first = self.known_sign(values.next()?)?;
        values.all(|it| self.known_sign(it) == Some(first)).then_some(first)
    }

    /// The terms of a value that has at most one factor which is a sum, in its numerator.
    pub(super) fn terms(&self, value: &Fraction) -> Vec<Fraction> {
        let Some((base, _)) = value.factors().find(|(_, exponent)| *exponent == 1) else {
            return vec![value.clone()];
        };
        let rest = value
            .part_where(|part, exponent| exponent != 1 || part.factors().next().is_none())
            .scaled(value.scale());
        let term = |it: &_| {
            Fraction::from_polynomial(
                Multivariate::from_terms(vec![Clone::clone(it)]),
                &self.budget,
            )
        };
        base.terms().iter().map(|it| &term(it) * &rest).collect()
    }

    /// States that no denominator in `expr` is zero, as far as that depends on the letters alone.
    pub fn require_denominators(&mut self, expr: &Expr) {
        match expr {
            _ if self.lettered == 0 => {}
            Expr::Quotient(top, bottom) => {
                self.require_factors(bottom);
                [top, bottom].into_iter().for_each(|it| self.require_denominators(it));
            }
            _ => expr.for_each_child(&mut |child| self.require_denominators(child)),
        }
    }

    fn require_factors(&mut self, expr: &Expr) {
        match expr {
            Expr::Product(factors) => factors.iter().for_each(|it| self.require_factors(it)),
            Expr::Negation(inner)
            | Expr::Power(inner, _)
            | Expr::Root(inner, _)
            | Expr::Quotient(inner, _) => self.require_factors(inner),
            _ if expr
                .free_symbols()
                .iter()
                .all(|it| self.witness.iter().any(|(letter, _)| letter == it)) =>
            {
                let mut inner = self.clone();
                let Ok(value) = inner.read(expr) else { return };
                for fact in self
                    .written_facts
                    .iter()
                    .filter(|_| value.variables() >> (self.meanings.len() - 1) > 1)
                {
                    let fact = inner.read(fact);
                    inner.non_zero.extend(fact.map(|it| it.factored()));
                }
                inner.conditions.truncate(self.conditions.len());
                inner.require_non_zero(&value);
                if inner.meanings.len() == self.meanings.len() {
                    self.non_zero = std::mem::take(&mut inner.non_zero);
                }
                self.conditions = inner.conditions;
            }
            _ => {}
        }
    }

    /// States that no factor of `value`, above or below, is zero.
    pub fn require_non_zero(&mut self, value: &Fraction) {
        for (part, _) in value.factored().parts() {
            if let Some((radicand, _)) = self.as_radical(&part) {
                self.require_non_zero(&radicand.clone());
            } else if !self.is_known_non_zero(&part) {
                let condition = self.condition(&part, Comparison::NotEqual);
                if !self.conditions.contains(&condition) {
                    self.conditions.push(condition);
                }
                self.non_zero.push(part);
            }
        }
    }

    pub fn is_known_non_zero(&self, value: &Fraction) -> bool {
        value.parts().iter().all(|(part, _)| {
            let mut facts = self.positive.iter().chain(&self.non_zero).flat_map(Fraction::parts);
            match self.as_radical(part) {
                Some((radicand, _)) => self.is_known_non_zero(radicand),
                None if !self.has_letters(part) || facts.any(|(it, _)| it == *part) => true,
                None => {
                    self.has_terms_of_one_sign(part)
                        && self.terms(part).iter().any(|it| self.is_known_non_zero(it))
                }
            }
        })
    }

    /// `value > 0` or `value ≠ 0` as it is usually written: `p^2 < 4q`, `ab < 0`, `a ≠ b`.
    fn condition(&self, value: &Fraction, comparison: Comparison) -> Condition {
        let terms = if value.parts().len() == 1 { self.terms(value) } else { vec![value.clone()] };
        let is_turned = terms[0].scale().is_negative();
        let (left, right): (Vec<_>, Vec<_>) = terms
            .into_iter()
            .map(|it| if is_turned { -&it } else { it })
            .partition(|it| it.scale().is_positive());
        let (left, right) = match left.iter().position(|it| it.as_rational().is_some()) {
            Some(number) if right.is_empty() && left.len() == 2 => {
                (vec![left[1 - number].clone()], vec![left[number].clone()])
            }
            _ => (left, right),
        };
        let comparison = if is_turned && comparison == Comparison::Greater {
            Comparison::Less
        } else {
            comparison
        };
        Condition {
            left: self.write_as_is(&Fraction::sum(left)),
            comparison,
            right: self.write_as_is(&-&Fraction::sum(right)),
        }
    }
}

/// Whether the condition certainly holds at the point.
pub fn holds(condition: &Condition, point: &[(Symbol, Rational)]) -> bool {
    sign_at(&condition.left.clone().minus(condition.right.clone()), point).is_some_and(|sign| {
        match condition.comparison {
            Comparison::Less => sign.is_lt(),
            Comparison::LessOrEqual => sign.is_le(),
            Comparison::Equal => sign.is_eq(),
            Comparison::NotEqual => sign.is_ne(),
            Comparison::GreaterOrEqual => sign.is_ge(),
            Comparison::Greater => sign.is_gt(),
        }
    })
}

pub fn sign_at(expr: &Expr, point: &[(Symbol, Rational)]) -> Option<Ordering> {
    let enclosure = numeric::value(expr, point).enclosure()?;
    match enclosure.contains(0.0) {
        true => (enclosure.width() < NEGLIGIBLE).then_some(Equal),
        false => Some(if enclosure.lower() > 0.0 { Greater } else { Less }),
    }
}
