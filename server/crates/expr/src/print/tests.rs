use super::*;
use crate::{Comparison, Condition, Function, Integral, RootSum, Symbol};

fn x() -> Expr {
    Expr::symbol("x")
}

fn int(value: i32) -> Expr {
    Expr::integer(value)
}

fn ratio(top: i32, bottom: i32) -> Expr {
    Expr::Number(Rational::new(top.into(), bottom.into()))
}

fn shifted(by: i32) -> Expr {
    Expr::Sum(vec![x(), int(by)])
}

fn log_of_size(argument: Expr) -> Expr {
    Function::Ln.of(Function::Abs.of(argument))
}

#[track_caller]
fn check(expr: Expr, expected_latex: &str, expected_plain: &str) {
    let notation = Notation::default();
    assert_eq!(latex(&expr, &notation), expected_latex);
    assert_eq!(latex_terms(&expr, &notation).concat(), expected_latex);
    assert_eq!(plain(&expr), expected_plain);
}

#[test]
fn the_table_of_names_follows_the_enum() {
    assert!(Function::all().enumerate().all(|(index, function)| function as usize == index));
}

#[test]
fn answers_read_as_in_a_textbook() {
    check(
        Expr::Sum(vec![
            ratio(1, 2).times(log_of_size(shifted(-1))),
            ratio(-1, 2).times(log_of_size(shifted(1))),
        ]),
        r"\frac{1}{2}\ln|x-1|-\frac{1}{2}\ln|x+1|",
        "log(Abs(x - 1))/2 - log(Abs(x + 1))/2",
    );
    check(Function::Arctan.of(x().over(int(3))), r"\arctan\frac{x}{3}", "atan(x/3)");
    check(
        log_of_size(shifted(-1).over(shifted(1))),
        r"\ln\left|\frac{x-1}{x+1}\right|",
        "log(Abs((x - 1)/(x + 1)))",
    );
    check(Function::Sin.of(x()).power(int(2)), r"\sin^2 x", "sin(x)**2");
    check(x().power(int(12)).minus(shifted(1)), "x^{12}-(x+1)", "x**12 - (x + 1)");
}

#[test]
fn neighbours_never_merge() {
    check(int(2).times(ratio(1, 2)), r"2\cdot\frac{1}{2}", "2*1/2");
    check(int(2).times(int(3).power(x())), r"2\cdot 3^x", "2*3**x");
    check(x().times(int(-2)), r"x\cdot(-2)", "x*(-2)");
    check(Expr::symbol("f").times(shifted(1)), r"f\cdot(x+1)", "f*(x + 1)");
    check(Expr::symbol(r"\beta").times(x()), r"\beta x", "Symbol('beta')*x");
    check(Function::Sin.of(x()).times(x()), r"\sin(x)x", "sin(x)*x");
    check(Function::Sin.of(x()).power(int(-1)), r"(\sin x)^{-1}", "sin(x)**(-1)");
    check(int(-2).power(x()).negated(), "-(-2)^x", "-(-2)**x");
    check(int(1).over(ratio(1, 2).times(x())), r"\frac{1}{\frac{1}{2}x}", "1/(x/2)");
}

#[test]
fn roots_stay_real() {
    check(Expr::Root(Box::new(int(2)), 3), r"\sqrt[3]{2}", "2**(1/3)");
    check(Expr::Root(Box::new(x()), 3), r"\sqrt[3]{x}", "real_root(x, 3)");
    check(Expr::Root(Box::new(int(-2)), 3), r"\sqrt[3]{-2}", "real_root(-2, 3)");
    check(Expr::Root(Box::new(x().negated()), 3), r"\sqrt[3]{-x}", "(-x)**(1/3)");
    let nested = Expr::Root(Box::new(Expr::Root(Box::new(x()), 2)), 3);
    check(nested, r"\sqrt[3]{\sqrt{x}}", "(sqrt(x)/(sqrt(x)**2)**(1/3))");
    check(x().power(ratio(-2, 3)), "x^{-2/3}", "real_root(x, 3)**(-2)");
}

#[test]
fn decimals_keep_their_places() {
    let value = Rational::new((-1).into(), 20.into());
    check(Expr::Decimal { value, places: 3 }, "-0.050", "-0.050");
}

#[test]
fn a_sum_over_roots_names_its_letter() {
    let r = || Expr::symbol("r");
    let sum = RootSum {
        body: Function::Ln.of(x().minus(r())),
        root: Symbol::new("r"),
        polynomial: Expr::Sum(vec![r().power(int(3)), r(), int(1)]),
    };
    check(
        Expr::RootSum(Box::new(sum)),
        r"\sum_{r:\,r^3+r+1=0}\ln(x-r)",
        "RootSum(r**3 + r + 1, Lambda(r, log(x - r)), r)",
    );
}

#[test]
fn conditions() {
    let (left, right) = (Expr::symbol("A_12"), Expr::symbol("b"));
    let condition = Condition { left, comparison: Comparison::NotEqual, right };
    assert_eq!(condition_latex(&condition, &Notation::default()), r"A_{12}\ne b");
    assert_eq!(condition_plain(&condition), "Ne(A_12, b)");
}

#[test]
fn an_authors_notation_is_followed() {
    let integral =
        Integral { integrand: int(1).over(x()), variable: Symbol::new("x"), limits: None };
    let expr = Expr::Sum(vec![
        Expr::Integral(Box::new(integral)),
        log_of_size(x()),
        Function::Arsinh.of(x()),
    ]);
    let mut notation = Notation {
        functions: [(Function::Ln, r"\log".into())].into(),
        fraction: FractionStyle::Dfrac,
        differential: r"\,\dd#1".into(),
        differential_position: DifferentialPosition::Numerator,
        bars: Some(r"\abs{#1}".into()),
        ..Notation::default()
    };
    assert_eq!(
        latex(&expr, &notation),
        r"\int\dfrac{\dd x}{x}+\log\abs{x}+\operatorname{arsinh} x"
    );
    notation.amsmath = false;
    notation.fraction = FractionStyle::Over;
    notation.differential_position = DifferentialPosition::Before;
    assert_eq!(
        latex(&expr, &notation),
        r"\int\dd x\,{1\over x}+\log\abs{x}+\mathop{\mathrm{arsinh}} x"
    );
}
