//! Integrates a polynomial without error, whatever its coefficients and limits depend on, by a
//! Newton-Cotes rule of its degree. That also turns most iterated integrals into single ones.

use std::rc::Rc;
use std::sync::LazyLock;

use integrand_algebra::Polynomial;
use integrand_algebra::ball::{Enclosing, Fault, Primitive, Tracked};

use super::Stop;
use super::node::{Bound, Function, Node, Operation};
use super::quantity::Quantity;
use crate::Rational;

/// Beyond this degree the weights cancel badly.
const HIGHEST_DEGREE: u64 = 13;
/// The most operations that the weighted sum may have.
const LARGEST_SUM: usize = 6_000;

/// `None` if `f` is no polynomial of low degree, or a limit is infinite. `at` evaluates it.
pub fn integral<R: Enclosing>(
    f: &Function,
    [lower, upper]: [&Quantity<R>; 2],
    mut at: impl FnMut(Quantity<R>) -> Result<Quantity<R>, Stop>,
) -> Option<Quantity<R>> {
    static RULES: LazyLock<Vec<Vec<[Rational; 2]>>> =
        LazyLock::new(|| (0..=HIGHEST_DEGREE / 2).map(|half| rule(2 * half)).collect());
    let degree = degree(&f.body, f.level)?;
    if degree > HIGHEST_DEGREE && is_monomial(&f.body, f.level) {
        let mut moment = |end: &Quantity<R>| {
            let is_finite = !matches!(end, Quantity::Infinite { .. });
            at(is_finite.then(|| end.clone())?).ok()?.times(end).ok()
        };
        let divisor = Quantity::integer(i32::try_from(degree).ok()?.checked_add(1)?);
        return moment(upper)?.minus(&moment(lower)?).ok()?.over(&divisor).ok();
    }
    let rule = RULES.get(usize::try_from(degree / 2).ok()?)?;
    (rule.len() * f.body.size <= LARGEST_SUM).then_some(())?;
    let length =
        upper.minus(lower).ok().filter(|length| !matches!(length, Quantity::Infinite { .. }))?;
    let sum = rule.iter().try_fold(Quantity::integer(0), |sum, entry| {
        let [share, weight] = entry.each_ref().map(|it| Quantity::Finite(Tracked::rational(it)));
        let place = match entry {
            [share, _] if share.is_integer() => {
                if share.numer().is_zero() { lower } else { upper }.clone()
            }
            _ => lower.plus(&length.times(&share)?)?,
        };
        Ok::<_, Stop>(sum.plus(&at(place)?.times(&weight)?)?)
    });
    sum.ok()?.times(&length).ok()
}

/// The points of `[0, 1]` and their weights. With an even number of steps it is exact to one degree more.
fn rule(steps: u64) -> Vec<[Rational; 2]> {
    let ratio = |top: u64, bottom: u64| Rational::new(top.into(), bottom.into());
    let place = |k| if steps == 0 { ratio(1, 2) } else { ratio(k, steps) };
    let weight = |k| {
        let factor = |j| {
            Polynomial::from_rationals(&[-place(j), ratio(1, 1)])
                .scaled(&(place(k) - place(j)).recip())
        };
        let lagrange = (0..=steps)
            .filter(|j| *j != k)
            .fold(Polynomial::one(), |product, j| &product * &factor(j));
        lagrange.coefficients().into_iter().zip(1..).map(|(it, power)| it * ratio(1, power)).sum()
    };
    (0..=steps).map(|k| [place(k), weight(k)]).collect()
}

fn degree(node: &Node, level: u32) -> Option<u64> {
    match &node.operation {
        _ if node.levels >> level & 1 == 0 => Some(0),
        Operation::Variable(_) => Some(1),
        Operation::Sum(a, b) => Some(degree(a, level)?.max(degree(b, level)?)),
        Operation::Product(a, b) => degree(a, level)?.checked_add(degree(b, level)?),
        Operation::Apply(Primitive::Power(exponent), base) => {
            exponent.to_natural()?.checked_mul(degree(base, level)?)
        }
        Operation::Integral(inner, bounds) => {
            let is_fixed =
                |bound: &Bound| matches!(bound, Bound::Finite(end) if end.levels >> level & 1 == 0);
            bounds.iter().all(is_fixed).then(|| degree(&inner.body, level))?
        }
        _ => None,
    }
}

fn is_monomial(node: &Node, level: u32) -> bool {
    match &node.operation {
        _ if node.levels >> level & 1 == 0 => true,
        Operation::Variable(_) => true,
        Operation::Product(a, b) => is_monomial(a, level) && is_monomial(b, level),
        Operation::Apply(Primitive::Power(_), base) => is_monomial(base, level),
        _ => false,
    }
}

/// Fails on a node that holds an integral.
pub fn substituted<R: Enclosing>(
    node: &Rc<Node>,
    level: u32,
    value: &Quantity<R>,
) -> Result<Quantity<R>, Fault> {
    let of = |child| substituted(child, level, value);
    match &node.operation {
        Operation::Constant(constant) => Ok(Quantity::Finite(Tracked::from_scalar(*constant))),
        _ if node.levels >> level & 1 == 0 => Ok(Quantity::Varying(node.clone())),
        Operation::Variable(_) => Ok(value.clone()),
        Operation::Sum(a, b) => of(a)?.plus(&of(b)?),
        Operation::Product(a, b) => of(a)?.times(&of(b)?),
        Operation::Apply(function, argument) => of(argument)?.apply(*function),
        Operation::Integral(..) => Err(Fault::Unknown),
    }
}
