//! Confirms an antiderivative of a rational function by differentiating it at one point modulo a
//! prime of 61 bits. No tree is built, and no term is too small to be seen.

use super::modular::{PRIME, plus, residue, times};
use crate::{Expr, Function, Integer, Symbol};

/// Whether the derivative of `antiderivative` has the residue of `integrand`. Each term may be a
/// rational function, or a constant times the logarithm or arctangent of one, with the square root
/// of one number. For anything else the answer is `false`, which shows nothing.
pub fn has_derivative(antiderivative: &Expr, integrand: &Expr, variable: Symbol) -> bool {
    let terms = match antiderivative {
        Expr::Sum(terms) => &terms[..],
        only => std::slice::from_ref(only),
    };
    let difference = residue(integrand).and_then(|(top, bottom)| {
        terms.iter().try_fold((times(top, PRIME - 1), bottom), |(a, b), term| {
            let (c, d) = Ring { variable, radicand: None, square: 0 }.rational_slope(term)?;
            Some((plus(times(a, d), times(b, c)), times(b, d)))
        })
    });
    difference.is_some_and(|(top, bottom)| top == 0 && bottom != 0)
}

/// The residues with a square root `s` of `radicand` adjoined.
struct Ring<'a> {
    variable: Symbol,
    radicand: Option<&'a Integer>,
    square: u64,
}

/// `a + b·s`.
type Element = [u64; 2];

const ZERO: Element = [0, 0];
const ONE: Element = [1, 0];

/// A function whose value is `value / below` and whose derivative is `slope / below²`.
#[derive(Clone, Copy)]
struct Jet {
    value: Element,
    slope: Element,
    below: Element,
}

impl<'a> Ring<'a> {
    /// The derivative as a numerator and a denominator, if it is free of the root.
    fn rational_slope(&mut self, term: &'a Expr) -> Option<(u64, u64)> {
        let (top, bottom) = self.slope(term)?;
        let conjugate = [bottom[0], times(bottom[1], PRIME - 1)];
        let top = self.times(top, conjugate);
        (top[1] == 0).then_some((top[0], self.times(bottom, conjugate)[0]))
    }

    fn slope(&mut self, term: &'a Expr) -> Option<(Element, Element)> {
        match term {
            Expr::Negation(inner) => self.slope(inner).map(|(top, bottom)| (negated(top), bottom)),
            Expr::Function(Function::Ln, argument) => {
                let jet = match &**argument {
                    Expr::Function(Function::Abs, inner) => self.jet(inner)?,
                    inner => self.jet(inner)?,
                };
                Some((jet.slope, self.times(jet.value, jet.below)))
            }
            Expr::Function(Function::Arctan, argument) => {
                let Jet { value, slope, below } = self.jet(argument)?;
                Some((slope, sum(self.times(value, value), self.times(below, below))))
            }
            Expr::Product(factors)
                if let [constants @ .., last @ Expr::Function(..)] = &factors[..] =>
            {
                constants.iter().try_fold(self.slope(last)?, |(top, bottom), constant| {
                    let jet = self.jet(constant).filter(|it| it.slope == ZERO)?;
                    Some((self.times(top, jet.value), self.times(bottom, jet.below)))
                })
            }
            _ => self.jet(term).map(|jet| (jet.slope, self.times(jet.below, jet.below))),
        }
    }

    fn jet(&mut self, expr: &'a Expr) -> Option<Jet> {
        let constant = |value| Jet { value, slope: ZERO, below: ONE };
        match expr {
            Expr::Number(_) | Expr::Symbol(_) | Expr::Constant(_) => {
                let (top, bottom) = residue(expr)?;
                let slope = if matches!(expr, Expr::Symbol(it) if *it == self.variable) {
                    ONE
                } else {
                    ZERO
                };
                Some(Jet { value: [top, 0], slope, below: [bottom, 0] })
            }
            Expr::Root(radicand, 2) if let Expr::Number(number) = &**radicand => {
                let is_natural = number.is_integer() && *number.numer() > Integer::ZERO;
                (is_natural && *self.radicand.get_or_insert(number.numer()) == number.numer())
                    .then_some(())?;
                self.square = residue(radicand)?.0;
                Some(constant([0, 1]))
            }
            Expr::Negation(inner) => self.jet(inner).map(|it| Jet {
                value: negated(it.value),
                slope: negated(it.slope),
                ..it
            }),
            Expr::Sum(terms) => terms
                .iter()
                .try_fold(constant(ZERO), |all, term| self.jet(term).map(|it| self.added(all, it))),
            Expr::Product(factors) => factors.iter().try_fold(constant(ONE), |all, factor| {
                self.jet(factor).map(|it| self.multiplied(all, it))
            }),
            Expr::Quotient(top, bottom) => {
                let (top, Jet { value, slope, below }) = (self.jet(top)?, self.jet(bottom)?);
                (value != ZERO).then(|| {
                    self.multiplied(top, Jet { value: below, slope: negated(slope), below: value })
                })
            }
            Expr::Power(base, exponent) if let Expr::Number(exponent) = &**exponent => {
                let count =
                    u32::try_from(exponent.numer()).ok().filter(|_| exponent.is_integer())?;
                let base = self.jet(base)?;
                Some((0..count.checked_ilog2()?).rev().fold(base, |power, bit| {
                    let square = self.multiplied(power, power);
                    if count >> bit & 1 == 1 { self.multiplied(square, base) } else { square }
                }))
            }
            _ => None,
        }
    }

    fn added(&self, a: Jet, b: Jet) -> Jet {
        let raised = |it: Jet, by: Element| {
            (self.times(it.value, by), self.times(self.times(it.slope, by), by))
        };
        let (left, right) = (raised(a, b.below), raised(b, a.below));
        Jet {
            value: sum(left.0, right.0),
            slope: sum(left.1, right.1),
            below: self.times(a.below, b.below),
        }
    }

    fn multiplied(&self, a: Jet, b: Jet) -> Jet {
        let cross = |a: Jet, b: Jet| self.times(a.slope, self.times(b.value, b.below));
        Jet {
            value: self.times(a.value, b.value),
            slope: sum(cross(a, b), cross(b, a)),
            below: self.times(a.below, b.below),
        }
    }

    fn times(&self, a: Element, b: Element) -> Element {
        if a[1] | b[1] == 0 {
            return [times(a[0], b[0]), 0];
        }
        [
            plus(times(a[0], b[0]), times(times(a[1], b[1]), self.square)),
            plus(times(a[0], b[1]), times(a[1], b[0])),
        ]
    }
}

fn sum(a: Element, b: Element) -> Element {
    [plus(a[0], b[0]), plus(a[1], b[1])]
}

fn negated(a: Element) -> Element {
    a.map(|it| times(it, PRIME - 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse_latex;

    fn confirms(antiderivative: &str, integrand: &str) -> bool {
        has_derivative(
            &parse_latex(antiderivative).unwrap(),
            &parse_latex(integrand).unwrap(),
            Symbol::new("x"),
        )
    }

    #[test]
    fn confirms_logarithms_and_arctangents_with_surds() {
        assert!(confirms(r"\frac{2}{\sqrt{3}}\arctan\frac{2x+1}{\sqrt{3}}", r"\frac{1}{x^2+x+1}"));
        assert!(confirms(
            r"\frac{1}{2\sqrt{2}}\ln\left|\frac{x-\sqrt{2}}{x+\sqrt{2}}\right|",
            r"\frac{1}{x^2-2}"
        ));
        assert!(confirms(
            r"\frac{x}{2}\cdot\frac{a}{(x+1)^3}+\frac{1}{x}",
            r"\frac{a(1-2x)}{2(x+1)^4}-x^{-2}"
        ));
    }

    #[test]
    fn sees_every_slip_however_small() {
        assert!(!confirms(r"\frac{2}{\sqrt{3}}\arctan\frac{2x-1}{\sqrt{3}}", r"\frac{1}{x^2+x+1}"));
        assert!(!confirms(r"\frac{2}{\sqrt{2}}\arctan\frac{2x+1}{\sqrt{3}}", r"\frac{1}{x^2+x+1}"));
        assert!(!confirms(r"\ln|x|+\frac{x}{10^{40}}", r"\frac{1}{x}"));
        assert!(!confirms(r"x\ln|x|", "1"));
    }
}
