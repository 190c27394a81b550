//! Undetermined coefficients.

use integrand_algebra::{Multivariate, integer};

use super::field::{Element, Field};
use super::{WORK_PER_DECISION, is_rational_in};
use crate::build::{number, power, product, quotient};
use crate::{Expr, Rational, Symbol, carry_out};

#[derive(Clone, Debug, PartialEq)]
pub enum Solution {
    Impossible,
    /// For each unknown its value, or `None` if the identities do not determine it.
    Values(Vec<Option<Expr>>),
}

/// The values of `unknowns` that make every expression vanish identically in `variable`, for general
/// values of the other letters. `None` if they are not rational in it, or not linear in the unknowns.
pub fn solve_linear(
    identities: &[Expr],
    variable: Option<Symbol>,
    unknowns: &[Symbol],
) -> Option<Solution> {
    let mut field = Field::new(WORK_PER_DECISION);
    // The unknowns become the first atoms.
    for (place, unknown) in unknowns.iter().enumerate() {
        field.letter(*unknown).filter(|number| *number == place)?;
    }
    let mut rows = Vec::new();
    for identity in identities.iter().map(carry_out) {
        unknowns
            .iter()
            .chain(&variable)
            .all(|letter| is_rational_in(&identity, *letter))
            .then_some(())?;
        let value = field.of(&identity)?;
        let is_unknown =
            |polynomial: &Multivariate| (0..unknowns.len()).any(|it| polynomial.degree(it) > 0);
        if is_unknown(&field.expanded(&value.divisors)?) {
            return None;
        }
        let equations = match variable {
            Some(variable) => value.numerator.coefficients(field.letter(variable)?),
            None => vec![value.numerator],
        };
        for mut rest in equations {
            let mut row = Vec::new();
            for unknown in 0..unknowns.len() {
                let mut parts = rest.coefficients(unknown).into_iter();
                rest = parts.next()?;
                let factor = parts.next().unwrap_or_default();
                (parts.next().is_none() && !is_unknown(&factor)).then_some(())?;
                row.push(Element::from(factor));
            }
            row.push(Element::from(rest).negated());
            rows.push(row);
        }
    }
    let pivots = eliminate(&mut field, &mut rows, unknowns.len())?;
    let is_nonzero = |entry: &Element| !entry.numerator.is_zero();
    if rows[pivots.len()..].iter().flatten().any(is_nonzero) {
        return field.is_faithful.then_some(Solution::Impossible);
    }
    let mut values = vec![None; unknowns.len()];
    for (row, unknown) in rows.iter().zip(pivots) {
        let (constant, factors) = row.split_last()?;
        if factors.iter().filter(|entry| is_nonzero(entry)).count() == 1 {
            values[unknown] = Some(factored_expr(&field, constant)?);
        }
    }
    Some(Solution::Values(values))
}

/// Gauss-Jordan elimination. Gives the column of each row's pivot, which becomes 1.
fn eliminate(field: &mut Field, rows: &mut [Vec<Element>], columns: usize) -> Option<Vec<usize>> {
    let mut pivots = Vec::new();
    for column in 0..columns {
        let top = pivots.len();
        let candidates = (top..rows.len()).filter(|row| !rows[*row][column].numerator.is_zero());
        let Some(lightest) = candidates.min_by_key(|row| rows[*row][column].numerator.weight())
        else {
            continue;
        };
        rows.swap(top, lightest);
        let inverse = field.inverse(rows[top][column].clone())?;
        for entry in &mut rows[top] {
            *entry = lowest_terms(field, field.times(entry.clone(), inverse.clone())?)?;
        }
        let pivot_row = rows[top].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(place, _)| *place != top) {
            let factor = row[column].clone().negated();
            for (entry, own) in row.iter_mut().zip(&pivot_row) {
                let change = field.times(factor.clone(), own.clone())?;
                if !change.numerator.is_zero() {
                    *entry = lowest_terms(field, field.plus(entry.clone(), change)?)?;
                }
            }
        }
        pivots.push(column);
    }
    Some(pivots)
}

/// Clears square roots from the denominator, and cancels.
fn lowest_terms(field: &mut Field, value: Element) -> Option<Element> {
    if let Some(value) = value.to_rational() {
        return Some(Element::rational(&value));
    }
    let mut bottom = field.reduced(field.expanded(&value.divisors)?.into())?;
    let mut top = Element { divisors: Vec::new(), ..value };
    for atom in (0..field.atoms.len()).rev() {
        if matches!(field.atoms[atom].root_of, Some((2, _)))
            && let [even, odd] = &bottom.numerator.coefficients(atom)[..]
        {
            let conjugate =
                Element::from(Multivariate::from_coefficients(&[even.clone(), -odd], atom));
            (top, bottom) = (field.times(top, conjugate.clone())?, field.times(bottom, conjugate)?);
        }
    }
    let value = field.over(top, bottom)?;
    let bottom = field.expanded(&value.divisors)?.scaled(&value.denominator);
    let common = value.numerator.gcd(&bottom, &field.budget).ok()?;
    let [top, bottom] = [value.numerator, bottom]
        .map(|it| it.exact_quotient(&common, &field.budget).ok().flatten());
    field.over(top?.into(), bottom?.into())
}

/// The value with its denominator in factors, as one writes it.
fn factored_expr(field: &Field, value: &Element) -> Option<Expr> {
    if let Some(value) = value.to_rational() {
        let whole = |part: &crate::Integer| number(Rational::from_integer(part.clone()));
        return Some(quotient(whole(value.numer()), whole(value.denom())));
    }
    let (content, monomial, rest) = field.expanded(&value.divisors)?.split_content();
    let sign = value.numerator.content().signum();
    let scale = integer::ratio(sign.clone(), &value.denominator * content);
    let outside = Multivariate::from_terms(vec![(monomial, scale.denom().clone())]);
    let mut factors = vec![field.polynomial_expr(&outside)?];
    for (base, exponent) in rest.factor(&field.budget).ok()? {
        factors.push(power(field.polynomial_expr(&base)?, Expr::integer(exponent)));
    }
    let size = quotient(field.polynomial_expr(&value.numerator.scaled(&sign))?, product(factors));
    Some(if *scale.numer() < 0.into() { size.negated() } else { size })
}
