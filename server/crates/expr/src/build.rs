//! Constructors that fold plain numbers and signs, and drop terms that are 0 and factors that are 1.

use num_traits::{One, Signed, Zero};

use crate::{Expr, Rational};

pub fn integer(value: i32) -> Expr {
    Expr::integer(value)
}

/// A negative number is a negation, as it is when parsed.
pub fn number(value: Rational) -> Expr {
    if value.is_negative() { Expr::Number(-value).negated() } else { Expr::Number(value) }
}

fn as_number(expr: &Expr) -> Option<Rational> {
    match expr {
        Expr::Number(value) => Some(value.clone()),
        Expr::Negation(inner) => as_number(inner).map(|value| -value),
        _ => None,
    }
}

pub fn negated(expr: Expr) -> Expr {
    match expr {
        Expr::Number(value) => number(-value),
        Expr::Negation(inner) => *inner,
        _ => expr.negated(),
    }
}

pub fn sum(terms: Vec<Expr>) -> Expr {
    fn gather(terms: Vec<Expr>, kept: &mut Vec<Expr>, constant: &mut Option<Rational>) {
        for term in terms {
            match (as_number(&term), term) {
                (Some(value), _) if value.is_zero() => {}
                (Some(value), _) => {
                    *constant = Some(constant.take().into_iter().fold(value, |a, b| a + b))
                }
                (_, Expr::Sum(inner)) => gather(inner, kept, constant),
                (_, term) => kept.push(term),
            }
        }
    }
    let (mut kept, mut constant) = (Vec::with_capacity(terms.len()), None);
    gather(terms, &mut kept, &mut constant);
    kept.extend(constant.filter(|value| !value.is_zero()).map(number));
    Expr::sum(kept)
}

pub fn product(factors: Vec<Expr>) -> Expr {
    fn gather(factor: Expr, kept: &mut Vec<Expr>, coefficient: &mut Rational) {
        match factor {
            Expr::Number(value) if coefficient.is_one() => *coefficient = value,
            Expr::Number(value) if value.is_one() => {}
            Expr::Number(value) => *coefficient = &*coefficient * value,
            Expr::Negation(inner) => {
                gather(*inner, kept, coefficient);
                *coefficient = -&*coefficient;
            }
            Expr::Product(inner) => inner.into_iter().for_each(|it| gather(it, kept, coefficient)),
            _ => kept.push(factor),
        }
    }
    let (mut kept, mut coefficient) = (Vec::with_capacity(factors.len()), Rational::one());
    factors.into_iter().for_each(|factor| gather(factor, &mut kept, &mut coefficient));
    if coefficient.is_zero() {
        return integer(0);
    }
    let is_negative = coefficient.is_negative();
    let size = if is_negative { -coefficient } else { coefficient };
    if !size.is_one() {
        kept.insert(0, Expr::Number(size));
    }
    if is_negative { Expr::product(kept).negated() } else { Expr::product(kept) }
}

pub fn quotient(top: Expr, bottom: Expr) -> Expr {
    match (top, bottom) {
        (Expr::Negation(top), bottom) => negated(quotient(*top, bottom)),
        (top, Expr::Number(bottom)) if bottom.is_one() => top,
        (Expr::Number(top), Expr::Number(bottom)) if !bottom.is_zero() => number(top / bottom),
        (Expr::Number(top), bottom) if top.is_zero() && bottom != integer(0) => integer(0),
        (top, bottom) => top.over(bottom),
    }
}

pub fn power(base: Expr, exponent: Expr) -> Expr {
    match &exponent {
        Expr::Number(value) if value.is_zero() => integer(1),
        Expr::Number(value) if value.is_one() => base,
        _ => base.power(exponent),
    }
}
