//! Applying the relations of the radicals.

use integrand_algebra::{Fraction, FractionPolynomial, Univariate};

use super::Scope;

/// A denominator with more terms than this keeps its surds.
const MAX_TERMS_RATIONALISED: usize = 6;

impl Scope {
    /// The same value, with each radical to a power below its index, and with no numeric surd in
    /// the denominator where that is simple to arrange.
    pub fn reduce(&self, value: &Fraction) -> Fraction {
        if !self.has_radicals(value) {
            return value.clone();
        }
        let mut fixed = Fraction::from(value.scale().clone());
        let mut above = Fraction::integer(1);
        for (part, exponent) in value.parts() {
            if !self.has_radicals(&part) {
                fixed = &fixed * &part.pow(exponent);
            } else if let Some((radicand, index)) = self.as_radical(&part) {
                let index = index as i32;
                above = &above * &part.pow(exponent.rem_euclid(index));
                above = &above * &self.reduce(&radicand.pow(exponent.div_euclid(index)));
            } else if exponent > 0 {
                above = &above * &part.pow(exponent);
            } else {
                above = &above * &self.reduced_inverse(&part).pow(-exponent);
            }
        }
        &fixed * &self.reduce_numerator(above)
    }

    pub fn reduce_all(&self, polynomial: &FractionPolynomial) -> FractionPolynomial {
        polynomial.map(|it| self.reduce(it))
    }

    fn reduce_numerator(&self, value: Fraction) -> Fraction {
        let mut value = value.expanded();
        while let Some((variable, radicand, index)) = self.excessive_radical(&value)
            && self.budget.check().is_ok()
        {
            let (below, above) = split_denominator(&value);
            let radical = Fraction::variable(variable, &self.budget);
            let polynomial = above.coefficients(variable).unwrap_or_else(FractionPolynomial::zero);
            let terms = polynomial.terms().map(|(power, coefficient)| {
                let (whole, rest) = (power as i32 / index as i32, power as i32 % index as i32);
                &(coefficient * &radicand.pow(whole)) * &radical.pow(rest)
            });
            value = (&Fraction::sum(terms.collect()) * &below).expanded();
        }
        value
    }

    /// The latest radical that the expanded numerator holds to the power of its index or more.
    fn excessive_radical(&self, value: &Fraction) -> Option<(usize, &Fraction, u32)> {
        let present = value.variables() & self.radicals;
        (0..self.meanings.len()).rev().filter(|it| present >> it & 1 == 1).find_map(|variable| {
            let (radicand, index) = self.relation(variable)?;
            let own = value
                .powers()
                .find(|(it, _)| *it == variable)
                .map_or(0, |(_, it)| it.max(0) as u32);
            let inner: u32 =
                value.factors().filter(|(_, it)| *it > 0).map(|(it, _)| it.degree(variable)).sum();
            (own + inner >= index).then_some((variable, radicand, index))
        })
    }

    fn reduced_inverse(&self, part: &Fraction) -> Fraction {
        let value = self.reduce_numerator(part.clone());
        if value.is_zero() {
            // The computation has divided by zero, so nothing of it may be used.
            self.budget.exhaust();
        }
        if value.factors().next().is_none() {
            return self.reduce(&value.inverse());
        }
        self.rationalised_inverse(&value).unwrap_or_else(|| value.inverse())
    }

    fn rationalised_inverse(&self, value: &Fraction) -> Option<Fraction> {
        let terms: usize = value.factors().map(|(base, _)| base.terms().len()).sum();
        if value.variables() & !self.radicals != 0
            || self.has_letters(value)
            || terms > MAX_TERMS_RATIONALISED
        {
            return None;
        }
        let variable = value.variables().checked_ilog2()? as usize;
        let (radicand, index) = self.relation(variable).filter(|(_, index)| *index <= 4)?;
        let power = FractionPolynomial::monomial(Fraction::integer(1), index as usize);
        let relation = power.minus(&FractionPolynomial::monomial(radicand.clone(), 0));
        let inverse = value.coefficients(variable)?.inverse_modulo(&relation, &self.budget).ok()?;
        // With radicals that are related after all, the norm may be zero.
        let parts = inverse.coefficients().iter().flat_map(Fraction::parts);
        if parts
            .filter(|(_, exponent)| *exponent < 0)
            .any(|(it, _)| self.reduce_numerator(it).is_zero())
        {
            return None;
        }
        Some(self.reduce(&inverse.evaluate(&Fraction::variable(variable, &self.budget))))
    }
}

/// `(1/denominator, numerator)`.
fn split_denominator(value: &Fraction) -> (Fraction, Fraction) {
    let below = value.part_where(|_, exponent| exponent < 0);
    let above = value.part_where(|_, exponent| exponent > 0).scaled(value.scale());
    (below, above)
}
