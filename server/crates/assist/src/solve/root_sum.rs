//! Sums over the roots of a polynomial that has no useful closed form.

use integrand_algebra::{FractionPolynomial, Univariate, integrate::residue_polynomial};
use integrand_expr::{Expr, RootSum};

use super::{
    Declined, MAX_DEGREE_OF_ROOT_SUM, length,
    polynomials::{split_content, sum_of_powers},
    scope::Scope,
};

/// Above degree 3, SymPy takes minutes to differentiate a sum whose weights are quotients. So
/// they are reduced to polynomials, unless these are longer than this.
const MAX_LENGTH_OF_REDUCED_WEIGHT: usize = 400;

/// The polynomial whose values at the roots of `factor` are the residues of `numerator / factor`.
pub fn residues(
    scope: &Scope,
    numerator: &FractionPolynomial,
    factor: &FractionPolynomial,
) -> Result<FractionPolynomial, Declined> {
    Ok(match (numerator.to_rational(), factor.to_rational()) {
        (Some(numerator), Some(factor)) => {
            (&residue_polynomial(&numerator, &factor, &scope.budget)?).into()
        }
        _ => scope.reduce_all(&residue_polynomial(numerator, factor, &scope.budget)?),
    })
}

/// A constant, and the sum of `term(weight(r), r)` over the roots `r` of `factor`, whose product
/// has the weights `weights`. If these are `numerator / factor'`, that form may be used.
pub fn sum_over_roots(
    scope: &Scope,
    factor: &FractionPolynomial,
    weights: &FractionPolynomial,
    numerator: Option<&FractionPolynomial>,
    term: impl Fn(Expr, &Expr) -> Expr,
) -> (Expr, Expr) {
    let root = scope.fresh_letter(&["r", "t", "w", "z"]);
    let letter = Expr::Symbol(root);
    let written = |polynomial: &FractionPolynomial| {
        let (content, primitive) = split_content(scope, polynomial);
        (content, sum_of_powers(scope, &primitive, &letter))
    };
    let as_quotient = numerator.map(|numerator| {
        let (above, below) = (written(numerator), written(&factor.derivative()));
        (&above.0 / &below.0, above.1.over(below.1))
    });
    let (mut content, mut weight) = written(weights);
    let reduced = length(&scope.write(&content)) + length(&weight);
    let is_free = factor.degree() <= 3 || reduced > MAX_LENGTH_OF_REDUCED_WEIGHT;
    if let Some(shorter) =
        as_quotient.filter(|it| is_free && length(&scope.write(&it.0)) + length(&it.1) < reduced)
    {
        (content, weight) = shorter;
    }
    let sum = RootSum { body: term(weight, &letter), root, polynomial: written(factor).1 };
    (scope.write(&content), Expr::RootSum(Box::new(sum)))
}

/// States what a sum over its roots needs: that the factor keeps its degree, and its roots stay apart.
pub fn require_simple_roots(
    scope: &mut Scope,
    factor: &FractionPolynomial,
) -> Result<(), Declined> {
    if factor.degree() > MAX_DEGREE_OF_ROOT_SUM {
        return Err(Declined::TooManyRoots);
    }
    if factor.coefficients().iter().any(|it| scope.has_letters(it)) {
        scope.require_non_zero(&factor.leading_coefficient());
        for coefficient in residues(scope, &FractionPolynomial::one(), factor)?.coefficients() {
            scope.require_non_zero(&coefficient.part_where(|_, exponent| exponent < 0));
        }
    }
    Ok(())
}
