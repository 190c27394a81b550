use super::*;
use crate::parse_latex;

fn check(latex: &str, width: usize, expected: &str) {
    let drawn = expression(&parse_latex(latex).unwrap(), width);
    assert_eq!(drawn, expected.trim_start_matches('\n'), "\n{drawn}");
}

#[test]
fn signs_and_brackets_grow_with_their_contents() {
    let expected = "
⌠   1         1       ⎛x⎞
⎮ ────── dx + ─ arctan⎜─⎟ + C
⌡ x² + 9      3       ⎝3⎠";
    check(r"\int \frac{1}{x^2+9}\,dx + \dfrac13 \arctan\frac{x}{3} + C", 80, expected);
}

#[test]
fn simple_things_stay_on_one_row() {
    check(r"(x-1)^2(\alpha x+A_1) - 2\ln|x| + 0.05", 80, "(x − 1)²(αx + A₁) − 2 ln|x| + 0.05");
    check(r"2\sqrt{3} x^{k-1} - (1 - \sqrt[3]{x+1})", 80, "2√3 xᵏ⁻¹ − (1 − ³√(x + 1))");
    check(r"2 \cdot 3^n (-x)", 80, "2 ⋅ 3ⁿ (−x)");
}

#[test]
fn an_exponent_without_small_letters_is_raised() {
    check("x^{q+1}", 80, " q + 1\nx");
}

#[test]
fn a_minus_sign_does_not_touch_a_fraction_bar() {
    check(r"-\frac{1}{x}", 80, "  1\n− ─\n  x");
}

#[test]
fn a_long_sum_breaks_before_a_term() {
    check(r"\ln|x| - \ln|x+1| + \ln|x+2|", 20, "ln|x| − ln|x + 1|\n\n + ln|x + 2|");
}

#[test]
fn limits_stand_above_and_below() {
    check(r"\int_0^1 x\,dx", 80, "1\n∫ x dx\n0");
}

#[test]
fn conditions_and_intervals_are_listed() {
    let [a, b] = ["a", "b"].map(Expr::symbol);
    let unequal = Condition { left: a.clone(), comparison: Comparison::NotEqual, right: b.clone() };
    assert_eq!(conditions(&[unequal.clone(), unequal], 80), "a ≠ b, a ≠ b");
    assert_eq!(intervals(&[(a.negated(), b)], 80), "(−a, b)");
}
