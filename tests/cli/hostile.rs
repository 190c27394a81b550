//! Input past every limit: the step is unchecked with its reason, and the rest is still checked.

use serde_json::Value;

use crate::course::{Course, RIGHT, WRONG, assert_holds, items, text};

/// The steps on the line `hostile`, which stands between a right and a wrong formula.
#[track_caller]
fn steps_of(course: &Course, hostile: &str) -> Vec<Value> {
    course.write("a.tex", format!("{RIGHT}\n{hostile}\n\n{WRONG}"));
    let report = course.report(&["a.tex"]);
    let line = |range: &Value| range["start"]["line"].as_u64().unwrap();
    let [first, middle @ .., last] = items(&report["steps"]) else { panic!("{report}") };
    assert_eq!((line(&first["right"]), text(&first["verdict"])), (1, "verified"));
    assert_eq!((line(&last["right"]), text(&last["verdict"])), (5, "wrong"));
    let errors = items(&report["diagnostics"]).iter().filter(|it| it["severity"] == "error");
    assert_eq!(errors.map(|it| line(&it["range"])).collect::<Vec<_>>(), [5]);
    middle.to_vec()
}

#[track_caller]
fn check(hostile: &str, reasons: &[&str]) {
    let steps = steps_of(&Course::of(&[]), hostile);
    let [step] = &steps[..] else { panic!("{} steps", steps.len()) };
    assert!(reasons.iter().any(|reason| step["reason"] == *reason), "{step}");
}

#[track_caller]
fn check_integrand(integrand: &str) {
    check(&format!(r"$\int {integrand} \,dx = x + C$"), &["too-large"]);
}

fn nested(open: &str, close: &str) -> String {
    [open.repeat(100_000), "x".into(), close.repeat(100_000)].concat()
}

#[test]
fn nested_braces() {
    check_integrand(&nested("{", "}"));
}

#[test]
fn nested_brackets_fractions_and_powers() {
    for (open, close) in [("(", ")"), (r"\left(", r"\right)"), (r"\frac{1}{", "}"), ("x^{", "}")] {
        check_integrand(&nested(open, close));
    }
}

#[test]
fn nested_functions() {
    check_integrand(&nested(r"\sin ", ""));
}

#[test]
fn nested_braces_in_prose() {
    assert!(steps_of(&Course::of(&[]), &nested("{", "}")).is_empty());
}

#[test]
fn recursive_macros() {
    for definitions in [r"\def\a{\a}", r"\def\a{x\a}", r"\def\a{\a\a}", r"\def\a{\b}\def\b{{\a}}"] {
        check(&format!(r"{definitions} $\int \a \,dx = x + C$"), &["too-large"]);
        assert!(steps_of(&Course::of(&[]), &format!(r"{definitions} \a")).is_empty());
    }
}

#[test]
fn doubling_macros() {
    let name = |level: usize| {
        format!(r"\m{}{}", char::from(b'a' + level as u8 / 8), char::from(b'a' + level as u8 % 8))
    };
    let doubling = (1..60).map(|it| format!(r"\def{}{{{1}{1}}}", name(it), name(it - 1)));
    let definitions = format!(r"\def{}{{x}}", name(0)) + &doubling.collect::<String>();
    check(&format!(r"{definitions} $\int {} \,dx = x + C$", name(59)), &["too-large"]);
    check(r"\def\twice#1{\twice{#1#1}} $\int \twice{x} \,dx = x + C$", &["too-large"]);
}

#[test]
fn files_that_include_themselves() {
    let course = Course::of(&[("b.tex", r"\input{a}\input{b}\input{./b}\def\dx{\,dx}")]);
    let steps = steps_of(&course, r"\input{a}\input{a}\input{b} $\int 1 \dx = x + C$");
    assert_eq!(steps[0]["verdict"], "verified");
}

#[cfg(unix)]
#[test]
fn devices_and_pipes() {
    let course = Course::of(&[]);
    assert!(
        std::process::Command::new("mkfifo")
            .arg(course.path("pipe.tex"))
            .status()
            .unwrap()
            .success()
    );
    assert!(steps_of(&course, r"\input{/dev/zero}\input{/dev/stdin}\input{pipe}").is_empty());
    let ran = course.run(&["check"]);
    assert_holds(&ran.stderr, "pipe.tex: not a regular file");
    assert_holds(&ran.stdout, "a.tex:5:");
}

#[test]
fn a_huge_degree() {
    check_integrand("(x^2+x+1)^{999999999}");
}

#[test]
fn a_tower_of_powers() {
    check_integrand("9^{9^{9^9}}");
    check(r"$\int_0^1 x\,dx = 9^{9^{9^9}}$", &["too-large"]);
}

#[test]
fn hundreds_of_ambiguous_bars() {
    check(&format!(r"$\int {} \,dx = x + C$", "|x".repeat(599) + "|"), &["too-large", "ambiguous"]);
}

#[test]
fn a_chain_of_50_000_members() {
    let members: String = (1..50_000).map(|n| format!(r" = \frac{{{n}x}}{{{n}}} + C")).collect();
    let steps = steps_of(&Course::of(&[]), &format!(r"$\int 1\,dx{members}$"));
    assert!(!steps.is_empty());
    assert!(steps.iter().all(|it| it["verdict"] == "verified" || it["reason"] == "too-large"));
    assert!(steps.len() == 49_999 || steps.iter().any(|it| it["reason"] == "too-large"));
}

#[test]
fn binary_and_oversized_files() {
    let course = Course::of(&[("notes.tex", WRONG)]);
    course.write(
        "binary.tex",
        (0..99_999u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).collect::<Vec<_>>(),
    );
    course.write("huge.tex", vec![b'x'; 9 << 20]);
    let ran = course.run(&["check"]);
    assert_holds(&ran.stderr, "binary.tex: this is a binary file");
    assert_holds(&ran.stderr, "huge.tex: larger than the limit of 8 MiB");
    assert_holds(&ran.stdout, "notes.tex:1:");
    assert_eq!(ran.status, 2);
}

#[test]
fn the_solver_declines_what_is_too_large() {
    let problems =
        [r"\frac{1}{(x^2+x+1)^{999999999}}", "9^{9^{9^9}}x", &nested("{", "}"), &nested("(", ")")];
    let ran = Course::of(&[]).feed(&["integrate", "-"], &(problems.join("\n") + "\n2x\n"));
    let answers: Vec<_> = ran.stdout.lines().collect();
    assert!(answers[..4].iter().all(|answer| answer.starts_with("% error: ")), "{answers:?}");
    assert_eq!(answers[4..], ["x^2+C"]);
}
