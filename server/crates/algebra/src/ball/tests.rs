//! Every enclosure must hold a more precise value from an independent library.

use dashu_float::{FBig, round::mode::HalfEven};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Integer;

type Reference = FBig<HalfEven>;

const REFERENCE_BITS: usize = 512;

fn reference(value: &Rational) -> Reference {
    let whole =
        |part: &Integer| Reference::from(part.clone()).with_precision(REFERENCE_BITS).value();
    whole(value.numer()) / whole(value.denom())
}

fn as_rational(value: &Reference) -> Rational {
    let two = Rational::from_integer(2.into());
    Rational::from_integer(value.repr().significand().clone())
        * two.pow(value.repr().exponent() as i32)
}

/// `None` outside the domain.
fn expected(function: Primitive, x: &Reference) -> Option<Reference> {
    let size = if *x < Reference::ZERO { -x.clone() } else { x.clone() };
    Some(match function {
        Primitive::Abs => size,
        Primitive::Sign => x.signum(),
        Primitive::Floor => x.floor(),
        Primitive::Exp => x.exp(),
        Primitive::Ln => (*x > Reference::ZERO).then(|| x.ln())?,
        Primitive::Sin => x.sin(),
        Primitive::Cos => x.cos(),
        Primitive::Arctan => x.atan(),
        Primitive::Power(exponent) => {
            let is_negative = *x < Reference::ZERO;
            if is_negative && exponent.denominator() % 2 == 0 {
                return None;
            }
            let power = (size.ln() * reference(&exponent.to_rational())).exp();
            if is_negative && exponent.numerator() % 2 != 0 { -power } else { power }
        }
    })
}

/// Whether `value`, give or take its own error, is between the bounds.
fn holds([lower, upper]: [Rational; 2], value: &Reference) -> bool {
    let value = as_rational(value);
    let error = &value / (Integer::ONE << (REFERENCE_BITS - 40));
    let ends = [&value - &error, &value + &error];
    ends.iter().any(|end| *end >= lower) && ends.iter().any(|end| *end <= upper)
}

fn interval_holds(range: Interval, value: &Reference) -> bool {
    holds(
        [range.lower(), range.upper()].map(|end| as_rational(&Reference::try_from(end).unwrap())),
        value,
    )
}

fn ratio(top: i64, bottom: i64) -> Rational {
    Rational::new(top.into(), bottom.into())
}

fn arguments() -> impl Strategy<Value = Rational> {
    let simple = (-30i64..30, 1i64..13);
    let general = (-90_000_000i64..90_000_000, 1_000_003i64..900_000_000);
    prop_oneof![simple, general]
        .prop_filter("not zero", |it| it.0 != 0)
        .prop_map(|(a, b)| ratio(a, b))
}

fn primitives() -> impl Strategy<Value = Primitive> {
    use Primitive::*;
    let powers = (-7i64..8, 1i64..6).prop_map(|(a, b)| Power(SmallRational::new(a, b).unwrap()));
    prop_oneof![3 => prop::sample::select(vec![Abs, Sign, Floor, Exp, Ln, Sin, Cos, Arctan]), 1 => powers]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

    #[test]
    fn enclosures_are_true_and_tight(function in primitives(), a in arguments(), b in arguments()) {
        fn enclosed<R: Enclosing>(function: Primitive, a: &Rational, b: &Rational) -> Result<R, Fault> {
            let (a, b) = (R::rational(a), R::rational(b));
            a.apply(function)?.times(&b).plus(&a).over(&b)
        }
        let Some(inner) = expected(function, &reference(&a)) else {
            prop_assert_eq!(enclosed::<Interval>(function, &a, &b), Err(Fault::Undefined));
            prop_assert_eq!(enclosed::<Ball>(function, &a, &b).err(), Some(Fault::Undefined));
            return Ok(());
        };
        let value = (&inner * reference(&b) + reference(&a)) / reference(&b);
        let size = inner.to_f64().value().abs() + value.to_f64().value().abs();
        let scalar = enclosed::<Scalar>(function, &a, &b).unwrap();
        let ball = enclosed::<Tracked<Ball>>(function, &a, &b).unwrap().range;
        prop_assert!(scalar.range.width() <= 1e-12 * (size + 1.0));
        prop_assert!(ball.minus(&ball.center()).bounds().width() <= 1e-80 * (size + 1.0));
        // The reference is not exact where the terms cancel.
        prop_assume!(!scalar.is_zero());
        prop_assert!(interval_holds(scalar.range, &value));
        prop_assert!(interval_holds(ball.bounds(), &value));
        prop_assert!(holds(ball.rational_bounds().unwrap(), &value));
    }

    #[test]
    fn a_wide_interval_holds_each_inner_value(
        function in primitives(), x in arguments(), below in 0.0..4.0f64, above in 0.0..4.0f64,
    ) {
        let wide = Interval::rational(&x).plus(&Interval::new(-below, above));
        if let Ok(range) = wide.apply(function) {
            prop_assert!(interval_holds(range, &expected(function, &reference(&x)).unwrap()));
        }
    }

    #[test]
    fn exact_values_of_angles_are_true(twelfths in -60i64..60, function in primitives()) {
        let angle = Scalar::pi().times(&Scalar::rational(&ratio(twelfths, 12)));
        for wave in [Primitive::Sin, Primitive::Cos] {
            let plain = angle.range.apply(wave).unwrap().apply(function);
            let square = |value: Scalar| value.apply(function).map(|it| it.times(&it).range);
            if let (Ok(plain), Ok(tracked)) = (plain, square(angle.apply(wave).unwrap())) {
                prop_assert!(plain.times(&plain).overlaps(tracked));
            }
        }
    }

    #[test]
    fn a_taylor_polynomial_and_its_remainder_hold_the_value(function in primitives(), x in arguments()) {
        const ORDER: usize = 5;
        let (center, step) = (Interval::rational(&x), Interval::point(1.0 / 64.0));
        let series = |at| -> Result<Taylor<Interval>, Fault> { Taylor::variable(at, ORDER).apply(Primitive::SQUARE)?.over(&Taylor::integer(99))?.apply(function) };
        if let (Ok(at_center), Ok(across)) = (series(center), series(center.hull(center.plus(&step)))) {
            let sum = (0..ORDER).rfold(across.coefficient(ORDER), |sum, k| sum.times(&step).plus(&at_center.coefficient(k)));
            let argument = (x + ratio(1, 64)).pow(2) / Integer::from(99);
            prop_assert!(interval_holds(sum, &expected(function, &reference(&argument)).unwrap()));
        }
    }

    #[test]
    fn the_integral_of_a_tail_holds_the_true_one(power in 2i64..9, rate in 1i64..5, start in 16i32..60) {
        // ∫ -F' dX from the start is F there, for F = X^(-power/2) ln X and F = X^(power/2) exp(-X/rate).
        fn functions<R: Real>(x: &R, power: i64, rate: i64) -> Result<[[R; 2]; 2], Fault> {
            let exponent = SmallRational::new(power, 2).unwrap();
            let (growth, factor) = (x.apply(Primitive::Power(exponent))?, R::fraction(exponent));
            let (ln, rate) = (x.apply(Primitive::Ln)?, R::fraction(SmallRational::new(1, rate).unwrap()));
            let damped = growth.times(&x.times(&rate).negated().apply(Primitive::Exp)?);
            Ok([
                [ln.over(&growth)?, factor.times(&ln).minus(&R::integer(1)).over(&growth.times(x))?],
                [damped.clone(), damped.times(&rate.minus(&factor.over(x)?))],
            ])
        }
        let values = functions(&Interval::integer(start), power, rate).unwrap();
        let expansions = functions(&Expansion::variable(start.into(), 4), power, rate).unwrap();
        for ([value, _], [_, slope]) in values.into_iter().zip(expansions) {
            match slope.integral() {
                Some(Tendency::Finite(area)) => prop_assert!(area.range.overlaps(value)),
                other => prop_assert!(other.is_none() && i64::from(start) <= power * rate),
            }
        }
    }
}

#[test]
fn pi_is_enclosed() {
    let pi = reference(&ratio(1, 1)).atan() * 4;
    assert!(interval_holds(Interval::pi(), &pi));
    assert!(holds(Ball::pi().rational_bounds().unwrap(), &pi));
}

#[test]
fn roots_are_isolated_and_real_ones_are_known() {
    let roots_of = |coefficients: &[i32]| {
        complex_roots(&coefficients.iter().map(|it| Ball::integer(*it)).collect::<Vec<_>>())
    };
    let roots = roots_of(&[-2, 0, 0, 0, 0, 1]).unwrap();
    let real: Vec<_> =
        roots.iter().filter(|root| root.im.sign().is_some_and(Ordering::is_eq)).collect();
    assert_eq!((roots.len(), real.len()), (5, 1));
    let fifth_root = (reference(&ratio(2, 1)).ln() / 5u8).exp();
    assert!(holds(real[0].re.rational_bounds().unwrap(), &fifth_root));
    assert!(real[0].re.minus(&real[0].re.center()).bounds().width() < 1e-80);
    assert!(roots_of(&[1, -2, 1]).is_none());
}
