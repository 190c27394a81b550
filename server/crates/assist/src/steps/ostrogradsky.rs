//! The method `ostrogradsky`: the rational part of the integral first, then the rest by residues.

use integrand_algebra::integrate::{Reduction, hermite_reduce};
use integrand_algebra::{Fraction, FractionPolynomial, Univariate};
use integrand_expr::{Expr, RootSum};

use super::ansatz::{Ansatz, Identity, Unknown, power_of_variable, with_unknowns};
use super::board::Board;
use super::cover_up::evaluated;
use super::layout;
use super::ratio::{Factor, Parts, Ratio, fractions_of, over, polynomial, sum, times};
use crate::solve::Declined;
use crate::solve::scope::Scope;

pub fn decompose(board: &mut Board, written: &Expr, proper: &Ratio) -> Result<Parts, Declined> {
    // A power of one linear factor is integrated on sight.
    let is_elementary =
        proper.is_partial_fraction() && proper.factors.iter().all(|it| it.degree() == 1);
    if is_elementary || proper.numerator.is_zero() {
        return proper.parts(&board.scope);
    }
    let [rational, rest] = split(&board.scope, proper)?;
    if rational.factors.is_empty() {
        return residues(board, proper);
    }
    find_rational_part(board, written, proper, [&rational, &rest]);
    let mut parts = residues(board, &rest)?;
    parts.integrated = Some(rational.term(&board.scope));
    Ok(parts)
}

/// `P₁/Q₁` and `P₂/Q₂` with `proper = (P₁/Q₁)' + P₂/Q₂`, where `Q₂` has each factor once.
fn split(scope: &Scope, proper: &Ratio) -> Result<[Ratio; 2], Declined> {
    let with_powers = |power: fn(u32) -> u32| {
        let factors = proper
            .factors
            .iter()
            .map(|it| Factor { multiplicity: power(it.multiplicity), ..it.clone() });
        let factors = factors.filter(|it| it.multiplicity > 0).collect();
        Ratio { numerator: FractionPolynomial::zero(), scale: Fraction::integer(1), factors }
    };
    let (mut rational, mut rest) = (with_powers(|it| it - 1), with_powers(|_| 1));
    let add = |total: &mut Ratio, numerator: &FractionPolynomial, below: &FractionPolynomial| {
        let cofactor = scope.reduce_all(&total.denominator(scope).over(below));
        total.numerator = scope.reduce_all(&total.numerator.plus(&numerator.times(&cofactor)));
    };
    for pole in proper.parts(scope)?.poles {
        let Reduction { rational: pole, remainder } = hermite_reduce(pole, &scope.budget)?;
        fractions_of(&pole)
            .for_each(|it| add(&mut rational, &it.numerator, &it.denominator(scope)));
        add(&mut rest, &remainder, &pole.factor);
    }
    Ok([rational, rest])
}

fn find_rational_part(
    board: &mut Board,
    written: &Expr,
    proper: &Ratio,
    [rational, rest]: [&Ratio; 2],
) {
    let [repeated, simple] = [rational, rest].map(|it| it.denominator(&board.scope));
    let mut letters = board.unknowns(repeated.degree() + simple.degree()).into_iter();
    let scope = &board.scope;
    // Times the denominator, the ansatz is P₁'Q₂ − P₁H + P₂Q₁, where H = Q₁'Q₂/Q₁.
    let helper = scope.reduce_all(&repeated.derivative().times(&simple).over(&repeated));
    let mut unknowns_of =
        |part: &Ratio,
         count: usize,
         multiplier: &dyn Fn(FractionPolynomial) -> FractionPolynomial| {
            let unknown = |(power, letter)| Unknown {
                letter,
                multiplier: scope.reduce_all(
                    &multiplier(power_of_variable(power)).times_fraction(&proper.scale),
                ),
                value: part.numerator.coefficient(power),
                is_found: false,
            };
            (0..count).rev().zip(&mut letters).map(unknown).collect::<Vec<_>>()
        };
    let first = unknowns_of(rational, repeated.degree(), &|it| {
        it.derivative().times(&simple).minus(&it.times(&helper))
    });
    let second = unknowns_of(rest, simple.degree(), &|it| it.times(&repeated));
    let [above_first, above_second] = [&first, &second].map(|it| with_unknowns(scope, it));
    let (outside, inside) =
        (rational.under(scope, above_first.clone()), rest.under(scope, above_second.clone()));

    let slope = first.iter().zip((1..first.len()).rev()).map(|(unknown, power)| {
        let variable = (power > 1).then(|| polynomial(scope, &power_of_variable(power - 1)));
        let product =
            Expr::product([Expr::Symbol(unknown.letter)].into_iter().chain(variable).collect());
        times(scope, &Fraction::integer(power), product)
    });
    let slope =
        (first.len() > 1).then(|| rest.denominator_times(scope, &proper.scale, vec![sum(slope)]));
    let by_helper = if helper.degree() == 0 {
        times(scope, &-&(&proper.scale * &helper.coefficient(0)), above_first)
    } else {
        times(scope, &-&proper.scale, above_first.times(polynomial(scope, &helper)))
    };
    let by_repeated = rational.denominator_times(scope, &proper.scale, vec![above_second]);
    let cleared = sum(slope.into_iter().chain([by_helper, by_repeated]));

    let function = proper.expr(scope);
    let differentiated = Expr::Sum(vec![
        Expr::Derivative(Box::new(outside.clone()), scope.variable),
        inside.clone(),
    ]);
    let remaining = (!rest.numerator.is_zero())
        .then(|| board.integral(rest.with_whole_numerator(scope).expr(scope)));
    let result =
        remaining.map(|it| vec![board.integral(function.clone()), sum([rational.term(scope), it])]);
    let written = board.take_back_factoring(written).then(|| board.integral(written.clone()));
    let ansatz =
        [board.integral(function.clone()), Expr::Sum(vec![outside, board.integral(inside)])];
    board.chain(written.into_iter().chain(ansatz).collect());
    board.chain(vec![function, differentiated]);
    let unknowns = first.into_iter().chain(second).collect();
    Identity::new(board, proper.numerator.clone(), unknowns).compare_coefficients(board, cleared);
    board.chain(result.unwrap_or_default());
    board.gap();
}

/// The residue of `P/Q` at a simple root is `P/Q'` there. A conjugate pair gives two sums of them.
fn residues(board: &mut Board, function: &Ratio) -> Result<Parts, Declined> {
    if function.is_partial_fraction() {
        return function.parts(&board.scope);
    }
    let function = &function.with_whole_numerator(&board.scope);
    let ansatz = Ansatz::write(board, function)?;
    let slope = function.denominator(&board.scope).derivative();
    for slot in &ansatz.slots {
        let factor = &function.factors[slot.factor];
        for (index, unknown) in ansatz.identity.unknowns[slot.unknowns.clone()].iter().enumerate() {
            let scope = &board.scope;

            // The coefficients of the factor divided by `x − root`: `a`, then `a·root + b`.
            let weight = FractionPolynomial::new(
                factor.base.coefficients()[factor.degree() - index..].to_vec(),
            );
            let above = scope.reduce_all(&function.numerator.times(&weight));
            let body = over(polynomial(scope, &above), polynomial(scope, &slope));
            let residue = match factor.root(scope) {
                Some(root) => evaluated(body, scope.variable, scope.write(&root)),
                None => Expr::RootSum(Box::new(RootSum {
                    body,
                    root: scope.variable,
                    polynomial: polynomial(scope, &factor.base),
                })),
            };
            let working = Some(residue).filter(layout::fits);
            let members = [Expr::Symbol(unknown.letter)]
                .into_iter()
                .chain(working)
                .chain([scope.write(&unknown.value)]);
            board.chain(members.collect());
        }
    }
    Ok(ansatz.conclude(board))
}
