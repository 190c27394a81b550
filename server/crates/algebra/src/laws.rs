//! Seeded laws that tie the algorithms to one another.

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

use crate::{integrate::*, *};

fn budget() -> Budget {
    Budget::new(1 << 32)
}

fn polynomial(max_degree: usize) -> impl Strategy<Value = Polynomial> {
    (vec(-9..=9, 1..=max_degree), 1..=4)
        .prop_map(|(lower, leading)| Polynomial::from_integers(lower.into_iter().chain([leading])))
}

fn multivariate() -> impl Strategy<Value = Multivariate> {
    let term = ([0..3u32, 0..3, 0..2], -5..=5).prop_map(|(exponents, value)| {
        let monomial = exponents
            .iter()
            .enumerate()
            .fold(Monomial::ONE, |all, (it, k)| all.with_exponent(it, *k));
        (monomial, Integer::from(value))
    });
    vec(term, 1..5).prop_map(Multivariate::from_terms).prop_filter("not zero", |it| !it.is_zero())
}

fn product(factors: &[(Polynomial, u32)]) -> Polynomial {
    factors.iter().fold(Polynomial::one(), |all, (factor, k)| &all * &factor.pow(*k))
}

fn value_of(pole: &Pole<Polynomial>, point: &Rational) -> Rational {
    let base = pole.factor.evaluate(point);
    pole.numerators.iter().zip(1..).map(|(it, k)| it.evaluate(point) / base.pow(k)).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn division_leaves_a_smaller_remainder(a in polynomial(8), b in polynomial(4)) {
        let b = b.scaled(&integer::ratio(2.into(), 3.into()));
        let (quotient, remainder) = a.div_rem(&b);
        prop_assert!(remainder.degree() < b.degree());
        prop_assert_eq!(&(&quotient * &b) + &remainder, a.clone());
        prop_assert_eq!((&a * &b).exact_quotient(&b), Some(a));
    }

    #[test]
    fn planted_factors_are_found(planted in vec((polynomial(6), 1..3u32), 1..5)) {
        let whole = product(&planted);
        let found = whole.factor(&budget()).unwrap();
        prop_assert_eq!(product(&found), whole.primitive());
        for (factor, _) in &found {
            prop_assert!(planted.iter().any(|(it, _)| it.exact_quotient(factor).is_some()));
        }
    }

    #[test]
    fn planted_real_roots_are_isolated(roots in vec((-20..20i32, 1..5i32), 1..7)) {
        let mut roots: Vec<_> = roots.into_iter().map(|(p, q)| integer::ratio(p.into(), q.into())).collect();
        let linear = |root: &Rational| &Polynomial::variable() - &Polynomial::constant(root.clone());
        let whole = roots.iter().fold(Polynomial::from_integers([1, 1, 1]), |all, it| &all * &linear(it));
        roots.sort();
        roots.dedup();
        let intervals = whole.real_roots(&budget()).unwrap();
        prop_assert_eq!(intervals.len(), roots.len());
        for (interval, root) in intervals.iter().zip(&roots) {
            prop_assert!(interval.compare(&whole.square_free_part(), root).is_eq());
        }
        prop_assert_eq!(whole.count_real_roots(Some(&roots[0]), Some(&roots[0]), &budget()), Ok(1));
    }

    #[test]
    fn planted_factors_in_several_variables_are_found(planted in vec((multivariate(), 1..3u32), 1..4)) {
        let budget = budget();
        let multiply = |factors: &[(Multivariate, u32)]| {
            factors.iter().fold(Multivariate::one(), |all, (it, k)| all.times(&it.pow(*k, &budget).unwrap(), &budget).unwrap())
        };
        let whole = multiply(&planted);
        let found = whole.factor(&budget).unwrap();
        prop_assert_eq!(multiply(&found), whole.primitive());
        for (factor, _) in &found {
            prop_assert!(planted.iter().any(|(it, _)| it.exact_quotient(factor, &budget).unwrap().is_some()));
        }
    }

    #[test]
    fn fractions_cancel_completely(a in multivariate(), b in multivariate(), c in multivariate()) {
        let budget = budget();
        let [a, b, c] = [a, b, c].map(|it| Fraction::from_polynomial(it, &budget));
        let sum = &(&a / &b) + &(&b / &c);
        let cleared = &(&sum * &(&b * &c).expanded()) - &(&b * &b);
        prop_assert_eq!((&cleared / &(&a * &c)).as_rational().cloned(), Some(Integer::ONE.into()));
    }

    #[test]
    fn partial_fractions_add_up_and_reduce(numerator in polynomial(9), planted in vec((polynomial(3), 1..4u32), 1..4)) {
        let denominator = product(&planted).primitive();
        let parts = partial_fractions(&numerator, &denominator.factor(&budget()).unwrap(), &budget()).unwrap();
        let point = integer::ratio(101.into(), 7.into());
        let poles: Rational = parts.poles.iter().map(|it| value_of(it, &point)).sum();
        prop_assert_eq!(poles + parts.polynomial.evaluate(&point), numerator.evaluate(&point) / denominator.evaluate(&point));
        for pole in parts.poles {
            let Reduction { rational, remainder } = hermite_reduce(pole.clone(), &budget()).unwrap();
            let (base, slope) = (pole.factor.evaluate(&point), pole.factor.derivative().evaluate(&point));
            let derivative: Rational = rational.numerators.iter().zip(1..).map(|(it, k)| {
                (it.derivative().evaluate(&point) - it.evaluate(&point) * &slope * Integer::from(k) / &base) / base.pow(k)
            }).sum();
            prop_assert_eq!(derivative + remainder.evaluate(&point) / base, value_of(&pole, &point));
        }
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_is_irreducible() {
    let swinnerton_dyer = Polynomial::from_integers([576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(swinnerton_dyer.factor(&budget()), Ok(vec![(swinnerton_dyer.clone(), 1)]));
    assert_eq!(swinnerton_dyer.factor(&Budget::new(200)), Err(OverBudget));
}

#[test]
fn roots_of_unity_fall_into_one_factor_for_each_divisor() {
    let whole = &Polynomial::variable().pow(360) - &Polynomial::one();
    assert_eq!(whole.factor(&budget()).map(|it| it.len()), Ok(24));
}

#[test]
fn arctangents_have_polynomial_arguments() {
    let denominator = Polynomial::from_integers([4, 0, 5, 0, -5, 0, 1]);
    let residue =
        residue_polynomial(&Polynomial::from_integers([6, 0, -3, 0, 1]), &denominator, &budget())
            .unwrap();
    let pair = conjugate_residues(&residue, &denominator, &budget()).unwrap().unwrap();
    let doubled = arctangent_arguments(&pair, &budget())
        .unwrap()
        .into_iter()
        .map(|it| it.scaled(&Integer::from(4).into()));
    let expected = [vec![0, 2], vec![0, 0, 0, 2], vec![0, 1, 0, -3, 0, 1]];
    assert_eq!(doubled.collect::<Vec<_>>(), expected.map(Polynomial::from_integers));
}
