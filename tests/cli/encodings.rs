//! Files as people save them: each gives the findings of the clean file, and `--fix` keeps its form.

use encoding_rs::{
    Encoding, GBK, ISO_8859_2, KOI8_R, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252,
};

use crate::course::{Course, RIGHT, WRONG};

#[track_caller]
fn check(prose: &str, save: impl Fn(&str) -> Vec<u8>) {
    let notes = |formula: &str| format!("{prose}\n\n{prose}$\\int x\\,dx=x^2/2+C$ {formula}");
    let course = Course::of(&[("a.tex", &notes(WRONG))]);
    let clean = course.report(&[]);
    assert_eq!(
        (&clean["summary"]["verified"], &clean["summary"]["errors"]),
        (&1.into(), &1.into())
    );
    course.write("a.tex", save(&notes(WRONG)));
    assert_eq!(course.report(&[]), clean);
    assert_eq!(course.run(&["check", "--fix"]).status, 0);
    assert_eq!(std::fs::read(course.path("a.tex")).unwrap(), save(&notes(RIGHT)));
}

fn saved_as(encoding: &'static Encoding) -> impl Fn(&str) -> Vec<u8> {
    move |text| encoding.encode(text).0.into_owned()
}

#[test]
fn unicode() {
    let marked = |text: &str| format!("\u{FEFF}{text}");
    check("Całka 𝑥", |text| saved_as(UTF_8)(&marked(text)));
    check("Całka 𝑥", |text| marked(text).encode_utf16().flat_map(u16::to_le_bytes).collect());
    check("Całka 𝑥", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect());
}

#[test]
fn line_ends() {
    check("% a comment\nText", |text| text.replace('\n', "\r\n").into());
    check("% a comment\nText", |text| text.replace('\n', "\r").into());
}

#[test]
fn legacy_pages() {
    check("\\usepackage[latin2]{inputenc} Spočtěme, jeśli", saved_as(ISO_8859_2));
    check("% !TEX encoding = KOI8-R\nНайдём", saved_as(KOI8_R));
    check("Вычислим интеграл от рациональной дроби", saved_as(WINDOWS_1251));
    check("Voilà l'intégrale cherchée", saved_as(WINDOWS_1252));
}

/// The last character of each ends with the byte of a backslash, just before a `$`.
#[test]
fn a_trail_byte_is_no_backslash() {
    check("次の有理関数の積分を計算することが可能", saved_as(SHIFT_JIS));
    check("计算下列有理函数的不定积分，分母相乘等于衆", saved_as(GBK));
}

#[test]
fn pasted_spaces_and_minus_signs() {
    let course = Course::of(&[(
        "a.tex",
        "$\\int\u{A0}(1 \u{2212} 2x)\\,dx\u{A0}=\u{A0}x \u{2013} x^2 + C$",
    )]);
    assert_eq!(course.report(&[])["summary"]["verified"], 1);
}
