//! Any text, as LaTeX and as Markdown. Line ends must not change the formulas of a LaTeX file.

#![no_main]

use integrand_fuzz::assert_well_formed;
use integrand_tex::{Document, Language, TokenKind, read};

fn formulas(document: &Document) -> Vec<Vec<TokenKind>> {
    document.formulas().map(|it| it.tokens.iter().map(|token| token.kind).collect()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    assert_well_formed(&read(&text, Language::Markdown), &text);
    let document = read(&text, Language::Latex);
    assert_well_formed(&document, &text);
    if text.contains('\n') && !text.contains('\r') {
        let saved_on_windows = read(&text.replace('\n', "\r\n"), Language::Latex);
        assert_eq!(formulas(&document), formulas(&saved_on_windows));
    }
});
