use super::*;
use crate::{derivative, parse_latex, print};

fn parsed(latex: &str) -> Expr {
    parse_latex(latex).unwrap_or_else(|error| panic!("{latex}: {error}"))
}

fn x() -> Symbol {
    Symbol::new("x")
}

fn difference(equation: &str) -> Expr {
    let (left, right) = equation.split_once(" = ").unwrap();
    parsed(left).minus(parsed(right))
}

#[track_caller]
fn check(equation: &str, expected: Option<bool>) {
    assert_eq!(is_zero(&difference(equation)), expected, "{equation}");
}

#[track_caller]
fn check_derivative(antiderivative: &str, integrand: &str, expected: Option<bool>) {
    let slope = derivative(&parsed(antiderivative), x()).unwrap();
    assert_eq!(is_zero(&slope.minus(parsed(integrand))), expected, "{antiderivative}");
}

#[test]
fn rational_functions_are_decided() {
    check(r"\frac{x+7}{x^2-x-6} = \frac{2}{x-3} - \frac{1}{x+2}", Some(true));
    check(r"\frac{x+8}{x^2-x-6} = \frac{2}{x-3} - \frac{1}{x+2}", Some(false));
    check(
        r"\frac{1}{(x-a)(x-b)} = \frac{1}{a-b}\left(\frac{1}{x-a} - \frac{1}{x-b}\right)",
        Some(true),
    );
    check(r"\pi x = \frac{22}{7}x", Some(false));
    check(r"x + 2305843009213693951 = x", Some(false));
    check(r"\frac{1}{x-x} = 0", None);
    check(r"\frac{1}{(x-x)^{-1}} = 0", None);
    check(r"\sum_{k=0}^3 \binom3k x^k = (1+x)^3", Some(true));
}

#[test]
fn surds_are_decided() {
    check(r"\sqrt6 = \sqrt2\sqrt3", Some(true));
    check(r"\sqrt{\frac34} = \frac{3}{\sqrt{12}}", Some(true));
    check(r"\sqrt[6]{2}\sqrt[4]{4} = \sqrt[3]{4}", Some(true));
    check(r"\frac{1}{1+\sqrt2} = \sqrt2 - 1", Some(true));
    check(r"\sqrt{2+\sqrt2}\sqrt{2-\sqrt2} = \sqrt2", Some(true));
    check(r"\sqrt2 + \sqrt3 = \sqrt5", Some(false));
    check(r"\sqrt[3]{-2} = \sqrt[3]{2}", Some(false));
    check_derivative(
        r"\frac{2}{\sqrt3}\arctan\frac{2x+1}{\sqrt3}",
        r"\frac{1}{x^2+x+1}",
        Some(true),
    );
    check_derivative(
        r"\frac{2}{\sqrt3}\arctan\frac{2x-1}{\sqrt3}",
        r"\frac{1}{x^2+x+1}",
        Some(false),
    );
    check_derivative(
        r"\frac{2}{\sqrt{4q-p^2}}\arctan\frac{x+\frac p2}{\sqrt{q-\frac{p^2}{4}}}",
        r"\frac{1}{x^2+px+q}",
        Some(true),
    );
    check_derivative(r"\frac12\ln\left|\frac{x-1}{x+1}\right|", r"\frac{1}{x^2-1}", Some(true));
    check_derivative(r"\ln\sqrt{|x|^3}", r"\frac{1}{x}", Some(false));
}

#[test]
fn opaque_parts_acquit_but_never_convict() {
    check_derivative(r"\frac{1}{(1-n)(x-a)^{n-1}}", r"\frac{1}{(x-a)^n}", Some(true));
    check_derivative(r"\ln(x+\sqrt{x^2+1})", r"\frac{1}{\sqrt{x^2+1}}", Some(true));
    check_derivative(r"\frac{xe^{2x}}{2} - \frac{e^{2x}}{4}", r"x(e^x)^2", Some(true));
    check(r"\sin^2 x + \cos^2 x = 1", None);
    check(r"\ln 4 = 2\ln 2", None);
    check(r"\sqrt{x^2} = x", None);
    check(r"\sqrt{3+2\sqrt2} = 1 + \sqrt2", None);
    check(r"\frac13 = 0.333", None);
    check(r"\frac12 = 0.5", Some(true));
    check(r"(x^2+x+1)^{999999999} = (1+x+x^2)^{999999999}", None);
    check(r"9^{9^{9^9}} = 0", None);
}

#[test]
fn fractions_come_in_lowest_terms() {
    let (top, bottom) = as_fraction(&parsed(r"\frac{x^2-1}{2(1-x)(2x+3)}"), x()).unwrap();
    assert_eq!(top.scaled(&Rational::from_integer((-2).into())), Polynomial::from_integers([1, 1]));
    assert_eq!(bottom, Polynomial::from_integers([3, 2]));
    assert_eq!(as_fraction(&parsed(r"\frac{a}{x}"), x()), None);
    assert!(is_rational_in(&parsed(r"\frac{\sqrt a}{x^{-2}+1}"), x()));
    assert!(!is_rational_in(&parsed(r"x^n"), x()));
}

fn solved(equation: &str) -> Option<String> {
    let identity = difference(equation);
    let mut unknowns = identity.free_symbols();
    unknowns.retain(|letter| letter.as_str().chars().all(char::is_uppercase));
    Some(match solve_linear(&[identity], Some(x()), &unknowns)? {
        Solution::Impossible => "impossible".into(),
        Solution::Values(values) => values
            .iter()
            .map(|it| it.as_ref().map_or("?".into(), print::plain))
            .collect::<Vec<_>>()
            .join(", "),
    })
}

#[test]
fn undetermined_coefficients() {
    let check = |equation, expected| assert_eq!(solved(equation).as_deref(), expected);
    check(r"\frac{1}{x(x+2)} = \frac Ax + \frac{B}{x+2}", Some("1/2, -1/2"));
    check(r"\frac{x+3}{x(x-1)^2} = \frac Ax + \frac{B}{(x-1)^2}", Some("impossible"));
    check(r"\frac{1}{x^2-a^2} = \frac{A}{x-a} + \frac{B}{x+a}", Some("1/(2*a), -1/(2*a)"));
    check(
        r"\frac{1}{x^2-2} = \frac{A}{x-\sqrt2} + \frac{B}{x+\sqrt2}",
        Some("sqrt(2)/4, -sqrt(2)/4"),
    );
    check(
        r"\frac{1}{(x^2+1)^2} = \frac{d}{dx}\frac{Ax+B}{x^2+1} + \frac{Dx+E}{x^2+1}",
        Some("1/2, 0, 0, 1/2"),
    );
    check(r"2x + 3 = Ax + B + D", Some("2, ?, ?"));
    check(r"x = ABx", None);
    check(r"\sin x = Ax", None);
}
