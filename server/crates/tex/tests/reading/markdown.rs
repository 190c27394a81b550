use integrand_tex::{Language, read};

use crate::{outline, spelled};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', line_end);
        assert_eq!(spelled(&read(&text, Language::Markdown)), expected, "in {text:?}");
    }
}

#[test]
fn formulas_are_found_outside_code() {
    check("50% of $a$, $ b $ and `$c$`\n\n```r\n$d$\n```\n\n    $e$\n\n<!-- $f$ -->", &["a", "b"]);
    check("$$\na\n+ b\n- c\n\n    + d\n$$\n\n$e$", &["a+b-c+d", "e"]);
    check(
        "```math\na\n```\n$`b`$ \\(c\\) \\\\[d\\\\]\n\\begin{align}e\\end{align}",
        &["a", "b", "c", "d", "e"],
    );
    check("> $$\n> a\n> = b\n> $$", &["a=b"]);
    check("$a \\text{ if $b$}$ $x\\_1$", &[r"a\text{ if $b$}", "x_1"]);
}

#[test]
fn stray_dollars_open_nothing() {
    check("It costs $5 or $6, and \\$7. So $a$.", &["a"]);
    check("$$ a\n\nThe next one.\n\n$$ b $$", &["b"]);
}

#[test]
fn macros_last_beyond_their_formula() {
    check(
        "---\nheader-includes:\n  - \\newcommand{\\a}{1}\n---\n$\\def\\b{2}$\n\\newcommand\\c{3}\n$\\a\\b\\c$",
        &["123"],
    );
    check("```{=latex}\n\\def\\a{1}\n```\n$\\a$", &["1"]);
}

#[test]
fn structure_is_kept() {
    let text = "## One\n\n- $a$ b\n\n| $|c|$ | d |\n<!-- integrand: ignore -->";
    assert_eq!(
        outline(text, Language::Markdown),
        r"H2(One) 'One' Paragraph Command(item) <a> 'b' Paragraph Cell <|c|> Cell 'd' Cell Command(\) Directive(Ignore([]))"
    );
}
