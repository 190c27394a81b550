//! Greatest common divisors. Variables that cannot occur in the result are removed first; the
//! others are given large values, whose powers are read back as digits.

use dashu_int::ops::DivEuclid;

use super::{MAX_VARIABLES, Monomial, Multivariate};
use crate::{
    Budget, Integer, OverBudget,
    factor::modular::{Prime, Residues, Stream},
    integer,
};

const IMAGE_PRIME: Prime = Prime(65_521);

impl Multivariate {
    /// The greatest common divisor over ℤ, with a positive leading coefficient.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, OverBudget> {
        if self.is_zero() || other.is_zero() {
            let sum = self + other;
            return Ok(sum.scaled(&sum.content().signum()));
        }
        budget.spend((self.weight() + other.weight()) as u64)?;
        let (left_content, left_monomial, left) = self.clone().split_content();
        let (right_content, right_monomial, right) = other.clone().split_content();
        let term =
            (left_monomial.gcd(&right_monomial), integer::gcd(&left_content, &right_content));
        primitive_gcd(left, right, budget)?.times(&Self { terms: vec![term] }, budget)
    }

    /// The gcd of the coefficients of the powers of `variable`.
    pub fn content_in(&self, variable: usize, budget: &Budget) -> Result<Self, OverBudget> {
        gcd_of_all(self.coefficients(variable), budget)
    }

    /// The bits of the largest coefficient.
    pub(crate) fn height(&self) -> usize {
        self.terms.iter().map(|(_, value)| integer::bits(value)).max().unwrap_or(0)
    }

    /// The polynomial with least coefficients that gives `self` where `variable` is `base`.
    pub(crate) fn read_digits(&self, variable: usize, base: &Integer) -> Self {
        let half = base / 2;
        let mut terms = Vec::new();
        for (monomial, value) in &self.terms {
            let (mut rest, mut power) = (value.clone(), 0);
            while !rest.is_zero() && power <= super::MAX_EXPONENT {
                let higher: Integer = (&rest + &half as &Integer).div_euclid(base);
                terms.push((monomial.with_exponent(variable, power), rest - &higher * base));
                (rest, power) = (higher, power + 1);
            }
        }
        Self::from_terms(terms)
    }

    /// The image modulo a prime, with fixed values for all the other variables.
    fn image(&self, variable: usize) -> Residues {
        let mut stream = Stream::default();
        let point: [u64; MAX_VARIABLES] = std::array::from_fn(|_| 2 + stream.below(60_000));
        let mut image = vec![0; self.degree(variable) as usize + 1];
        for (monomial, value) in &self.terms {
            let others = monomial.with_exponent(variable, 0).powers();
            let powers = others.map(|(it, k)| IMAGE_PRIME.scalar_power(point[it], k.into()));
            image[monomial.exponent(variable) as usize] +=
                powers.fold(IMAGE_PRIME.residue(value), |all, it| all * it % IMAGE_PRIME.0);
        }
        IMAGE_PRIME.normalize(image)
    }
}

fn gcd_of_all(mut all: Vec<Multivariate>, budget: &Budget) -> Result<Multivariate, OverBudget> {
    all.sort_by_key(|it| it.terms.len());
    let mut common = Multivariate::zero();
    for next in &all {
        if !common.is_one() {
            common = common.gcd(next, budget)?;
        }
    }
    Ok(common)
}

/// For polynomials that have neither kind of content.
fn primitive_gcd(
    left: Multivariate,
    right: Multivariate,
    budget: &Budget,
) -> Result<Multivariate, OverBudget> {
    let (short, long) =
        if left.terms.len() <= right.terms.len() { (left, right) } else { (right, left) };
    if short.is_one() || long.exact_quotient(&short, budget)?.is_some() {
        return Ok(short);
    }
    let (short_degrees, long_degrees) = (short.degrees(), long.degrees());
    let shared = short_degrees.gcd(&long_degrees);
    let Some((first, _)) = shared.powers().next() else { return Ok(Multivariate::one()) };
    if let (Some(a), Some(b)) = (short.to_univariate(first), long.to_univariate(first)) {
        budget.spend_product(a.weight(), b.weight())?;
        return Ok(Multivariate::from_univariate(&a.gcd(&b), first));
    }
    let variables = short_degrees.lcm(&long_degrees).powers().map(|(it, _)| it);
    budget.spend_product(short.weight() + long.weight(), shared.powers().count().pow(2))?;
    let mut absent = variables.filter(|&it| is_absent_from_gcd(&short, &long, &shared, it));
    if let Some(variable) = absent.next() {
        return gcd_of_all(
            [short.coefficients(variable), long.coefficients(variable)].concat(),
            budget,
        );
    }
    let mut width = short.height().min(long.height()) + 6;
    loop {
        let degree = short_degrees.lcm(&long_degrees).exponent(first) as usize;
        budget.spend_product(short.weight() + long.weight(), (1 + width * degree / 256).pow(2))?;
        let base = (Integer::ONE << width) + 1;
        let common = short.evaluate(first, &base).gcd(&long.evaluate(first, &base), budget)?;
        let candidate = common.read_digits(first, &base).primitive();
        if short.exact_quotient(&candidate, budget)?.is_some()
            && long.exact_quotient(&candidate, budget)?.is_some()
        {
            return Ok(candidate);
        }
        width += width / 2;
    }
}

/// True only if the gcd is free of `variable`: an image of full degree can only add common factors.
fn is_absent_from_gcd(
    a: &Multivariate,
    b: &Multivariate,
    shared: &Monomial,
    variable: usize,
) -> bool {
    shared.exponent(variable) == 0 || {
        let image = a.image(variable);
        image.len() > a.degree(variable) as usize
            && IMAGE_PRIME.gcd(image, b.image(variable)).len() == 1
    }
}
