//! Any text as a formula. An error points into the text, and a tree can be printed.

#![no_main]

use integrand_expr::{Notation, parse_latex, print};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match parse_latex(text) {
        Ok(tree) => {
            assert!(!print::latex(&tree, &Notation::default()).is_empty());
            assert!(!print::plain(&tree).is_empty());
        }
        Err(error) => assert!(text.get(error.span.range()).is_some(), "{error}"),
    }
});
