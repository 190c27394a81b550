//! The real and imaginary parts of an expression whose letters are real.

use num_traits::ToPrimitive;

use crate::build::{integer, negated, power, product, quotient, sum};
use crate::{Constant, Expr, Function, Rational, exact};

/// The most nodes that one part may have.
const LARGEST_PART: usize = 3_000;
const HIGHEST_POWER: u32 = 12;

/// `None` for a logarithm or a root of something complex, whose branch is the author's choice.
pub fn real_and_imaginary(expr: &Expr) -> Option<[Expr; 2]> {
    if is_real(expr) {
        return Some([expr.clone(), integer(0)]);
    }
    let parts = match expr {
        Expr::Constant(_) => [integer(0), integer(1)],
        Expr::Negation(inner) => real_and_imaginary(inner)?.map(negated),
        Expr::Sum(terms) => {
            let parts = terms.iter().map(real_and_imaginary).collect::<Option<Vec<_>>>()?;
            [0, 1].map(|part| sum(parts.iter().map(|term| term[part].clone()).collect()))
        }
        Expr::Product(factors) => {
            factors.iter().try_fold([integer(1), integer(0)], |so_far, factor| {
                bounded(times(&so_far, &real_and_imaginary(factor)?))
            })?
        }
        Expr::Quotient(top, bottom) => over(&real_and_imaginary(top)?, real_and_imaginary(bottom)?),
        Expr::Power(base, exponent) if **base == Expr::Constant(Constant::E) => {
            applied(Function::Exp, real_and_imaginary(exponent)?)?
        }
        Expr::Power(base, exponent) => {
            let exponent =
                exact::rational_value(exponent).filter(Rational::is_integer)?.numer().to_i32()?;
            let raised = natural_power(&real_and_imaginary(base)?, exponent.unsigned_abs())?;
            if exponent < 0 { over(&[integer(1), integer(0)], raised) } else { raised }
        }
        Expr::Function(function, argument) => applied(*function, real_and_imaginary(argument)?)?,
        Expr::Integral(_)
        | Expr::Evaluation(_)
        | Expr::Limit(_)
        | Expr::FiniteSum(_)
        | Expr::Derivative(..) => under_operator(expr)?,
        _ => return None,
    };
    bounded(parts)
}

fn is_real(expr: &Expr) -> bool {
    !expr.any(&|node| matches!(node, Expr::Constant(Constant::ImaginaryUnit) | Expr::RootSum(_)))
}

fn bounded(parts: [Expr; 2]) -> Option<[Expr; 2]> {
    parts.iter().all(|part| part.size() <= LARGEST_PART).then_some(parts)
}

/// A linear operator with real limits acts on each part. Its body is its first child.
fn under_operator(operator: &Expr) -> Option<[Expr; 2]> {
    let mut children = Vec::new();
    operator.for_each_child(&mut |child| children.push(child));
    let (body, _) =
        children.split_first().filter(|(_, limits)| limits.iter().all(|it| is_real(it)))?;
    Some(real_and_imaginary(body)?.map(|part| {
        let mut body = Some(part);
        operator.map_children(&mut |child| body.take().unwrap_or_else(|| child.clone()))
    }))
}

fn times([a, b]: &[Expr; 2], [c, d]: &[Expr; 2]) -> [Expr; 2] {
    let both = |first: &Expr, second: &Expr| product(vec![first.clone(), second.clone()]);
    [sum(vec![both(a, c), negated(both(b, d))]), sum(vec![both(a, d), both(b, c)])]
}

fn over(top: &[Expr; 2], [c, d]: [Expr; 2]) -> [Expr; 2] {
    if d == integer(0) {
        return top.clone().map(|part| quotient(part, c.clone()));
    }
    let norm = norm([c.clone(), d.clone()]);
    times(top, &[c, negated(d)]).map(|part| quotient(part, norm.clone()))
}

fn norm(parts: [Expr; 2]) -> Expr {
    sum(parts.map(|part| power(part, integer(2))).into())
}

/// By the binomial theorem, which repeats each part less often than multiplying out does.
fn natural_power([a, b]: &[Expr; 2], exponent: u32) -> Option<[Expr; 2]> {
    (exponent <= HIGHEST_POWER).then_some(())?;
    let (mut parts, mut count) = ([Vec::new(), Vec::new()], 1);
    for k in 0..=exponent {
        let factors = [(a, exponent - k), (b, k)]
            .map(|(base, times)| power(base.clone(), Expr::integer(times)));
        let term = product([vec![Expr::integer(count)], factors.into()].concat());
        parts[k as usize % 2].push(if k % 4 < 2 { term } else { negated(term) });
        count = count * (exponent - k) / (k + 1);
    }
    Some(parts.map(sum))
}

fn applied(function: Function, [a, b]: [Expr; 2]) -> Option<[Expr; 2]> {
    use Function::{Abs, Cos, Cosh, Exp, Sin, Sinh};
    let both = |first: Function, second: Function| first.of(a.clone()).times(second.of(b.clone()));
    Some(match function {
        Exp if a == integer(0) => [Cos.of(b.clone()), Sin.of(b)],
        Exp => [both(Exp, Cos), both(Exp, Sin)],
        Sin => [both(Sin, Cosh), both(Cos, Sinh)],
        Cos => [both(Cos, Cosh), negated(both(Sin, Sinh))],
        Sinh => [both(Sinh, Cos), both(Cosh, Sin)],
        Cosh => [both(Cosh, Cos), both(Sinh, Sin)],
        Abs => [Expr::Root(Box::new(norm([a, b])), 2), integer(0)],
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::value;
    use crate::{Symbol, parse_latex};

    fn parts(latex: &str) -> Option<[Expr; 2]> {
        let unit = Expr::Constant(Constant::ImaginaryUnit);
        real_and_imaginary(&parse_latex(latex).unwrap().substitute(Symbol::new("i"), &unit))
    }

    #[test]
    fn the_parts_are_those_of_mpmath() {
        for (latex, expected) in [
            (r"\frac{(2+i)^7}{(1-3i)^{3}} - (1+2i)^{-2}", [6.82600000000, 5.91800000000]),
            (r"\sin(1+2i)\cos(2-i) + |3+4i|", [0.87305704866, 2.12462027974]),
            (r"\sinh(1+2i) + \frac{\cosh(2-i)}{3}", [0.18851807663, 0.38581998424]),
            (r"\int_0^2 t e^{(3i-1)t}\,dt + e^{i}", [0.41975116386, 0.82024511220]),
        ] {
            for (part, expected) in parts(latex).unwrap().iter().zip::<[f64; 2]>(expected) {
                let found = value(part, &[]).enclosure().unwrap().middle();
                assert!((found - expected).abs() < 1e-9, "{latex}: {found}");
            }
        }
    }

    #[test]
    fn a_branch_is_not_chosen() {
        for latex in [r"\ln(1+i)", r"\sqrt{i}", r"2^i", r"\int_0^i t\,dt"] {
            assert_eq!(parts(latex), None, "{latex}");
        }
    }
}
