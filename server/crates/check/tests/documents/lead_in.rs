//! An exercise in a file of its own, whose instruction stands in the file that includes it.

use integrand_check::{Cache, Options, check};
use integrand_tex::{Document, Language};

#[test]
fn the_instruction_decides_whether_the_answer_is_the_integrals_value() {
    let text = r"{$\int_0^3 x^2\,dx$}{$\sqrt3$}";
    let mut cache = Cache::default();
    let mut findings = |lead_in: &str| {
        let lead_in = Some(lead_in.to_owned());
        let document = Document { lead_in, ..integrand_tex::read(text, Language::Latex) };
        check(&document, text, &Options::default(), &mut cache, &|| false).diagnostics.len()
    };
    assert_eq!(findings("Evaluate each integral."), 1);
    assert_eq!(findings("Find the point at which the function takes its mean value."), 0);
    assert_eq!(findings("Approximate each integral with two rectangles."), 0);
}
