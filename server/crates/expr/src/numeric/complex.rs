//! Expressions with `i` or a sum over roots. Their values count as estimates, because authors
//! choose branches of the logarithm as it suits them.

use integrand_algebra::ball::{
    Complex, Enclosing, Primitive, Real, SmallRational, Taylor, Tracked, complex_roots,
};

use super::evaluate::{Evaluated, Evaluator, Mode};
use super::quantity::Quantity;
use super::{Outcome, UNKNOWN};
use crate::exact::rational_value;
use crate::{Constant, Expr, Function, Rational, RootSum, Symbol};

/// The highest degree of a polynomial whose roots are summed over.
const HIGHEST_DEGREE: usize = 128;

pub fn is_complex(expr: &Expr) -> bool {
    expr.any(&|node| matches!(node, Expr::Constant(Constant::ImaginaryUnit) | Expr::RootSum(_)))
}

pub fn real_value<R: Enclosing>(expr: &Expr, evaluator: &mut Evaluator<R>) -> Evaluated<R> {
    evaluator.is_estimated = true;
    let value = evaluate(expr, &[], evaluator).filter(|value| value.im.bounds().contains(0.0));
    Ok(Quantity::Finite(Tracked { range: value.ok_or(UNKNOWN)?.re, exact: None }))
}

pub fn compare<R: Enclosing>(
    left: &Expr,
    right: &Expr,
    point: &[(Symbol, Rational)],
    rounded: bool,
) -> Outcome {
    let has_decimal = |side: &Expr| side.any(&|node| matches!(node, Expr::Decimal { .. }));
    let mode =
        Mode { rounded: rounded && (has_decimal(left) || has_decimal(right)), ..Mode::default() };
    let value = |side| evaluate(side, &[], &mut Evaluator::<R>::new(point, mode));
    let (Some(left), Some(right)) = (value(left), value(right)) else { return Outcome::Unknown };
    let size = |z: &Complex<R>| z.re.bounds().magnitude() + z.im.bounds().magnitude();
    let error = size(&left.minus(&right));
    match left.may_equal(&right) {
        true if error.is_finite() && (mode.rounded || error < (1e-9 * size(&left)).max(1e-60)) => {
            Outcome::Equal
        }
        true => Outcome::Unknown,
        false => Outcome::Suspect,
    }
}

fn real<R: Enclosing>(expr: &Expr, evaluator: &mut Evaluator<R>) -> Option<R> {
    if let Quantity::Finite(value) = evaluator.of(expr).ok()? { Some(value.range) } else { None }
}

fn evaluate<R: Enclosing>(
    expr: &Expr,
    roots: &[(Symbol, Complex<R>)],
    evaluator: &mut Evaluator<R>,
) -> Option<Complex<R>> {
    evaluator.budget.spend(10 * expr.size()).ok()?;
    if !is_complex(expr) && !roots.iter().any(|(root, _)| expr.depends_on(*root)) {
        return real(expr, evaluator).map(Complex::real);
    }
    let mut of = |child: &Expr| evaluate(child, roots, evaluator);
    let power =
        |base: Complex<R>, exponent| base.ln().ok()?.times(&exponent).apply(Primitive::Exp).ok();
    match expr {
        Expr::Constant(_) => Some(Complex { re: R::integer(0), im: R::integer(1) }),
        Expr::Symbol(letter) => {
            roots.iter().rfind(|(root, _)| root == letter).map(|it| it.1.clone())
        }
        Expr::Sum(terms) => {
            terms.iter().try_fold(Complex::integer(0), |sum, it| Some(sum.plus(&of(it)?)))
        }
        Expr::Product(factors) => factors
            .iter()
            .try_fold(Complex::integer(1), |product, it| Some(product.times(&of(it)?))),
        Expr::Negation(inner) => Some(of(inner)?.negated()),
        Expr::Quotient(top, bottom) => of(top)?.over(&of(bottom)?).ok(),
        Expr::Power(base, exponent) => match whole(exponent) {
            Some(exponent) => of(base)?.apply(Primitive::Power(exponent)).ok(),
            None => power(of(base)?, of(exponent)?),
        },
        Expr::Root(radicand, 2) => power(of(radicand)?, Complex::fraction(SmallRational::HALF)),
        Expr::Function(Function::Abs, argument) => {
            of(argument)?.norm().ok()?.apply(Primitive::SQUARE_ROOT).ok().map(Complex::real)
        }
        Expr::Function(Function::Exp, argument) => of(argument)?.apply(Primitive::Exp).ok(),
        Expr::Function(Function::Ln, argument) => of(argument)?.ln().ok(),
        Expr::RootSum(it) => {
            roots_of(it, evaluator)?.into_iter().try_fold(Complex::integer(0), |sum, root| {
                Some(sum.plus(&evaluate(
                    &it.body,
                    &[roots, &[(it.root, root)]].concat(),
                    evaluator,
                )?))
            })
        }
        _ => None,
    }
}

fn whole(exponent: &Expr) -> Option<SmallRational> {
    SmallRational::from_rational(&rational_value(exponent).filter(Rational::is_integer)?)
}

fn roots_of<R: Enclosing>(it: &RootSum, evaluator: &mut Evaluator<R>) -> Option<Vec<Complex<R>>> {
    let (_, degree) = polynomial(&it.polynomial, it.root, 1, evaluator)?;
    evaluator.budget.spend(200 * degree * degree).ok()?;
    let (series, _) = polynomial(&it.polynomial, it.root, degree.max(1), evaluator)?;
    complex_roots(&(0..=degree).map(|power| series.coefficient(power)).collect::<Vec<_>>())
}

/// The coefficients up to `order`, and the degree as written.
fn polynomial<R: Enclosing>(
    expr: &Expr,
    letter: Symbol,
    order: usize,
    evaluator: &mut Evaluator<R>,
) -> Option<(Taylor<R>, usize)> {
    if !expr.depends_on(letter) {
        return Some((Taylor::constant(real(expr, evaluator)?), 0));
    }
    let mut of = |child: &Expr| polynomial(child, letter, order, evaluator);
    let (series, degree) = match expr {
        Expr::Symbol(_) => (Taylor::variable(R::integer(0), order), 1),
        Expr::Negation(inner) => of(inner).map(|(series, degree)| (series.negated(), degree))?,
        Expr::Sum(terms) => terms.iter().try_fold((Taylor::integer(0), 0), |sum, term| {
            of(term).map(|(series, degree)| (sum.0.plus(&series), degree.max(sum.1)))
        })?,
        Expr::Product(factors) => {
            factors.iter().try_fold((Taylor::integer(1), 0), |product, factor| {
                of(factor).map(|(series, degree)| (product.0.times(&series), degree + product.1))
            })?
        }
        Expr::Quotient(top, bottom) if !bottom.depends_on(letter) => {
            let (series, degree) = of(top)?;
            (series.over(&of(bottom)?.0).ok()?, degree)
        }
        Expr::Power(base, exponent) => {
            let ((series, degree), exponent) = (of(base)?, whole(exponent)?.to_natural()?);
            (series.natural_power(exponent), degree.checked_mul(exponent.try_into().ok()?)?)
        }
        _ => return None,
    };
    (degree <= HIGHEST_DEGREE).then_some((series, degree))
}
