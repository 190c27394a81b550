//! Factoring in several variables. Contents and one small image settle nearly every case; the
//! rest are factored at a large value of one variable, whose powers are read back as digits.

use std::cmp::Reverse;

use super::modular::Stream;
use crate::{Budget, Integer, Monomial, Multivariate, OverBudget};

/// How many evaluation points are tried before a polynomial is taken as it is.
const POINTS_TRIED: usize = 3;

impl Multivariate {
    /// Coprime, square-free, primitive `p` with `self = content · Π p^k`. Each is irreducible,
    /// unless its image split further at every one of a few very large points.
    pub fn factor(&self, budget: &Budget) -> Result<Vec<(Self, u32)>, OverBudget> {
        let (_, monomial, rest) = self.clone().split_content();
        let mut factors: Vec<_> =
            monomial.powers().map(|(it, k)| (Self::variable(it), k)).collect();
        let mut pending = vec![(rest, 1)];
        while let Some((part, multiplicity)) = pending.pop() {
            let variables: Vec<_> = part.degrees().powers().collect();
            if let [(variable, _)] = variables[..] {
                let found = part.to_univariate(variable).ok_or(OverBudget)?.factor(budget)?;
                let convert = |(it, k)| (Self::from_univariate(&it, variable), k * multiplicity);
                factors.extend(found.into_iter().map(convert));
            } else if variables.is_empty() {
            } else if let Some(divisor) = proper_divisor(&part, variables, budget)? {
                let (mut rest, mut count) = (part, 0);
                while let Some(quotient) = rest.exact_quotient(&divisor, budget)? {
                    (rest, count) = (quotient, count + 1);
                }
                pending.extend([(divisor, count * multiplicity), (rest, multiplicity)]);
            } else {
                factors.push((part, multiplicity));
            }
        }
        factors.sort_by_cached_key(|(it, _)| {
            it.terms()
                .iter()
                .map(|(monomial, value)| (Reverse(*monomial), value.clone()))
                .collect::<Vec<_>>()
        });
        factors.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            kept.1 += if alike { later.1 } else { 0 };
            alike
        });
        Ok(factors)
    }
}

/// A primitive divisor of `whole`, which has no contents and has these variables and degrees.
fn proper_divisor(
    whole: &Multivariate,
    mut variables: Vec<(usize, u32)>,
    budget: &Budget,
) -> Result<Option<Multivariate>, OverBudget> {
    variables.sort_by_key(|(_, degree)| *degree);
    let (main, degree) = variables[0];
    let content = whole.content_in(main, budget)?;
    if !content.is_one() {
        return Ok(Some(content));
    }
    if degree == 1 {
        return Ok(None);
    }
    let mut stream = Stream::default();
    let mut repeats = true;
    for _ in 0..POINTS_TRIED {
        budget.spend_product(whole.weight(), 8 * variables.len())?;
        let image = variables[1..].iter().fold(whole.clone(), |image, (variable, _)| {
            image.evaluate(*variable, &Integer::from(2 + stream.below(200)))
        });
        let image = image.to_univariate(main).ok_or(OverBudget)?;
        if image.degree() == degree as usize {
            let factors = image.factor(budget)?;
            if let [(_, 1)] = factors[..] {
                return Ok(None);
            }
            repeats &= factors.iter().any(|(_, multiplicity)| *multiplicity > 1);
        }
    }
    for (variable, _) in &variables[1..] {
        let content = whole.content_in(*variable, budget)?;
        if !content.is_one() {
            return Ok(Some(content));
        }
    }
    if repeats {
        let common = whole.gcd(&whole.derivative(main), budget)?;
        if common.as_constant().is_none() {
            return whole.exact_quotient(&common, budget);
        }
    }
    divisor_from_digits(whole, main, &mut stream, budget)
}

fn divisor_from_digits(
    whole: &Multivariate,
    variable: usize,
    stream: &mut Stream,
    budget: &Budget,
) -> Result<Option<Multivariate>, OverBudget> {
    // A factor is scaled to the leading coefficient of the whole, a polynomial in `variable`.
    let others = |it: &Monomial| it.with_exponent(variable, 0);
    let top = whole.terms().iter().map(|(it, _)| others(it)).max().unwrap_or_default();
    for attempt in 1..=POINTS_TRIED {
        let width = attempt * (whole.height() + 12);
        budget.spend_product(
            whole.weight(),
            (1 + width * whole.degree(variable) as usize / 64).pow(2),
        )?;
        let point = (Integer::ONE << width) + stream.below(1 << 10);
        let image = whole.evaluate(variable, &point);
        let Some((_, leading)) = image.terms().first().filter(|(it, _)| *it == top) else {
            continue;
        };
        let factors = image.factor(budget)?;
        if let [(_, 1)] = factors[..] {
            return Ok(None);
        }
        for (factor, _) in factors {
            let scaled = factor.scaled(&(leading / &factor.terms()[0].1));
            let candidate = scaled.read_digits(variable, &point).split_content().2;
            let Some((main, _)) = factor.degrees().powers().next() else { continue };
            let content = candidate.content_in(main, budget)?;
            if let Some(candidate) = candidate.exact_quotient(&content, budget)?
                && whole.exact_quotient(&candidate, budget)?.is_some_and(|it| !it.is_one())
            {
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}
