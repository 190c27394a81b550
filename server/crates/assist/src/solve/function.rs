//! A rational function in lowest terms, with its denominator factored.

use integrand_algebra::{
    Fraction, FractionPolynomial, Polynomial, Univariate, integer,
    integrate::{PartialFractions, Pole, Reduction, hermite_reduce, partial_fractions},
};
use num_integer::gcd;

use super::{Declined, MAX_DEGREE, polynomials::split_content, scope::Scope};

/// `numerator / Π factor^multiplicity`. The factors are square-free and coprime.
#[derive(Clone)]
pub struct RationalFunction {
    pub numerator: FractionPolynomial,
    pub factors: Vec<(FractionPolynomial, u32)>,
}

impl RationalFunction {
    pub fn new(scope: &Scope, value: &Fraction) -> Result<Self, Declined> {
        let mut factors = Vec::new();
        let mut degrees = [0, 0];
        for (part, exponent) in
            value.parts().into_iter().filter(|(part, _)| part.variables() & 1 == 1)
        {
            let degree = part.factors().next().map_or(1, |(base, _)| base.degree(0) as usize);
            degrees[usize::from(exponent < 0)] += degree * exponent.unsigned_abs() as usize;
            if exponent < 0 {
                factors.push((
                    part.coefficients(0).ok_or(Declined::TooMuchWork)?,
                    exponent.unsigned_abs(),
                ));
            }
        }
        if degrees.iter().any(|it| *it > MAX_DEGREE) {
            return Err(Declined::DegreeTooHigh);
        }
        let above = value
            .part_where(|part, exponent| exponent > 0 || part.variables() & 1 == 0)
            .scaled(value.scale());
        let mut function =
            Self { numerator: above.coefficients(0).ok_or(Declined::TooMuchWork)?, factors };
        if scope.has_radicals(value) {
            function.separate_factors(scope)?;
        }
        function.factors.sort_by_key(|(factor, _)| factor.degree());
        scope.budget.check()?;
        Ok(function)
    }

    /// Factors that are irreducible in the letters may still share roots through the relations of
    /// their radicals, with one another, with their derivatives or with the numerator.
    fn separate_factors(&mut self, scope: &Scope) -> Result<(), Declined> {
        let mut pending = std::mem::take(&mut self.factors);
        self.numerator = scope.reduce_all(&self.numerator);
        'next: while let Some((factor, multiplicity)) = pending.pop() {
            scope.budget.spend(1)?;
            let (content, factor) = split_content(scope, &factor);
            if content.is_zero() {
                return Err(Declined::DivisionByZero);
            }
            self.numerator = scope
                .reduce_all(&self.numerator.times_fraction(&content.pow(-(multiplicity as i32))));
            if factor.degree() == 0 || multiplicity == 0 {
                continue;
            }
            let partners = [factor.derivative(), self.numerator.clone()]
                .into_iter()
                .chain(self.factors.iter().map(|(it, _)| it.clone()));
            for (index, partner) in partners.collect::<Vec<_>>().iter().enumerate() {
                let common = common_factor(scope, &factor, partner);
                if common.degree() == 0 {
                    continue;
                }
                let over = |it: &FractionPolynomial| scope.reduce_all(&it.over(&common));
                let mut shared = multiplicity;
                if index == 1 {
                    self.numerator = over(partner);
                    shared -= 1;
                } else if index > 1 {
                    let (_, other) = self.factors.remove(index - 2);
                    pending.push((over(partner), other));
                    shared += other;
                }
                pending.extend([(over(&factor), multiplicity), (common, shared)]);
                continue 'next;
            }
            self.factors.insert(0, (factor, multiplicity));
        }
        Ok(())
    }

    pub fn degree_below(&self) -> usize {
        self.factors
            .iter()
            .map(|(factor, multiplicity)| factor.degree() * *multiplicity as usize)
            .sum()
    }

    pub fn partial_fractions(
        &self,
        scope: &Scope,
    ) -> Result<PartialFractions<FractionPolynomial>, Declined> {
        let Some((numerator, factors)) = self.over_rationals() else {
            return Ok(partial_fractions(&self.numerator, &self.factors, &scope.budget)?);
        };
        let PartialFractions { polynomial, poles } =
            partial_fractions(&numerator, &factors, &scope.budget)?;
        Ok(PartialFractions {
            polynomial: (&polynomial).into(),
            poles: poles.iter().map(widen).collect(),
        })
    }

    /// The polynomial part, and Hermite's reduction of the fractions of each factor.
    pub fn reduce(
        &self,
        scope: &Scope,
    ) -> Result<(FractionPolynomial, Vec<Reduction<FractionPolynomial>>), Declined> {
        let Some((numerator, factors)) = self.over_rationals() else {
            let PartialFractions { polynomial, poles } = self.partial_fractions(scope)?;
            let reductions = poles.into_iter().map(|it| hermite_reduce(it, &scope.budget));
            return Ok((polynomial, reductions.collect::<Result<_, _>>()?));
        };
        let PartialFractions { polynomial, poles } =
            partial_fractions(&numerator, &factors, &scope.budget)?;
        let reductions = poles.into_iter().map(|pole| {
            let Reduction { rational, remainder } = hermite_reduce(pole, &scope.budget)?;
            Ok(Reduction { rational: widen(&rational), remainder: (&remainder).into() })
        });
        Ok(((&polynomial).into(), reductions.collect::<Result<_, Declined>>()?))
    }

    /// Integers over one denominator are many times faster than a fraction for each coefficient.
    fn over_rationals(&self) -> Option<(Polynomial, Vec<(Polynomial, u32)>)> {
        let factors = self
            .factors
            .iter()
            .map(|(factor, multiplicity)| Some((factor.to_rational()?, *multiplicity)));
        Some((self.numerator.to_rational()?, factors.collect::<Option<_>>()?))
    }

    /// `(k, g)` with `self(x) dx = g(x^k) d(x^k)`, for the greatest `k`, if that is above 1.
    pub fn deflated(&self, scope: &Scope) -> Result<Option<(usize, Self)>, Declined> {
        let is_variable = |factor: &FractionPolynomial| factor.coefficient(0).is_zero();
        let order =
            self.factors.iter().find(|(it, _)| is_variable(it)).map_or(0, |(_, it)| *it as usize);
        let mut stride =
            self.numerator.terms().fold(0, |all, (power, _)| gcd(all, (power + 1).abs_diff(order)));
        if stride == 1 {
            return Ok(None);
        }
        let mut groups: Vec<(FractionPolynomial, u32)> = Vec::new();
        for (factor, multiplicity) in self.factors.iter().filter(|(it, _)| !is_variable(it)) {
            match groups.iter_mut().find(|(_, it)| it == multiplicity) {
                Some((group, _)) => *group = scope.reduce_all(&group.times(factor)),
                None => groups.push((factor.clone(), *multiplicity)),
            }
        }
        stride = groups.iter().fold(stride, |all, (group, _)| gcd(all, group.stride()));
        if stride <= 1 || groups.is_empty() {
            return Ok(None);
        }
        let unknown = scope.unknown();
        let power = |(power, it): (usize, &Fraction)| {
            it * &unknown.pow((power as i32 + 1 - order as i32) / stride as i32 - 1)
        };
        let mut value = &Fraction::sum(self.numerator.terms().map(power).collect())
            / &Fraction::integer(stride);
        for (factor, multiplicity) in self.factors.iter().filter(|(it, _)| is_variable(it)) {
            value = &value * &factor.leading_coefficient().pow(-(*multiplicity as i32));
        }
        for (group, multiplicity) in groups {
            value =
                &value * &group.deflate(0, stride).evaluate(&unknown).pow(-(multiplicity as i32));
        }
        Ok(Some((stride, Self::new(scope, &value)?)))
    }

    /// `(y, g)` with `self(x) dx = g(y) dy`, where the linear `y` makes the highest factor a
    /// polynomial in a power of `y`.
    pub fn centred(&self, scope: &Scope) -> Option<(FractionPolynomial, Self)> {
        let (highest, _) = self.factors.last().filter(|(it, _)| it.degree() > 2)?;
        let (centre, _) = centre_of_symmetry(scope, highest)?;
        pay_for_shift(scope, &self.numerator, &centre)?;
        let (_, linear) =
            split_content(scope, &FractionPolynomial::new(vec![-&centre, Fraction::integer(1)]));
        let slope = linear.leading_coefficient().inverse();
        let inverse = FractionPolynomial::new(vec![centre, slope.clone()]);
        let change = |it: &FractionPolynomial| scope.reduce_all(&it.compose(&inverse));
        let factors =
            self.factors.iter().map(|(it, multiplicity)| (change(it), *multiplicity)).collect();
        Some((linear, Self { numerator: change(&self.numerator).times_fraction(&slope), factors }))
    }
}

/// A point other than 0 about which `polynomial` is one in a power of the variable, and that polynomial.
pub fn centre_of_symmetry(
    scope: &Scope,
    polynomial: &FractionPolynomial,
) -> Option<(Fraction, FractionPolynomial)> {
    let degree = polynomial.degree();
    let centre = &polynomial.coefficient(degree - 1)
        / &(&polynomial.leading_coefficient() * &Fraction::integer(-(degree as i64)));
    // The linear term must vanish, which is much cheaper to see than the whole shift.
    if centre.is_zero() || !scope.reduce(&polynomial.derivative().evaluate(&centre)).is_zero() {
        return None;
    }
    pay_for_shift(scope, polynomial, &centre)?;
    let shifted = scope.reduce_all(&polynomial.shift(&centre));
    (shifted.stride() > 1).then_some((centre, shifted))
}

/// A shift only shortens the answer, so one that costs too much is left out.
fn pay_for_shift(scope: &Scope, polynomial: &FractionPolynomial, offset: &Fraction) -> Option<()> {
    let bits = integer::bits(offset.scale().numer()) + integer::bits(offset.scale().denom());
    let growth = 1 + polynomial.degree() * bits / 256;
    let cost =
        (8 * polynomial.degree().pow(2)).saturating_mul(growth.saturating_mul(growth)) as u64;
    (cost <= scope.budget.remaining() / 2).then(|| scope.budget.spend(cost).ok())?
}

fn common_factor(
    scope: &Scope,
    first: &FractionPolynomial,
    second: &FractionPolynomial,
) -> FractionPolynomial {
    let (mut first, mut second) = (first.clone(), second.clone());
    while !second.is_zero() {
        let remainder = scope.reduce_all(&first.modulo(&second));
        (first, second) = (second, remainder);
    }
    scope.reduce_all(&first.monic())
}

fn widen(pole: &Pole<Polynomial>) -> Pole<FractionPolynomial> {
    Pole {
        factor: (&pole.factor).into(),
        numerators: pole.numerators.iter().map(Into::into).collect(),
    }
}
