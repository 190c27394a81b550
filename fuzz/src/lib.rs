//! What must hold of every document, whatever the text.

use integrand_tex::{Document, PieceKind, Span, TokenKind};

/// Pieces are in order, spans are parts of the text, and a sound formula's braces match.
pub fn assert_well_formed(document: &Document, text: &str) {
    let assert_within = |span: Span| assert!(text.get(span.range()).is_some(), "{span:?}");
    assert!(document.pieces.is_sorted_by_key(|piece| piece.span.start));
    for piece in &document.pieces {
        assert_within(piece.span);
        match &piece.kind {
            PieceKind::Heading { title, .. } => assert_within(*title),
            PieceKind::Formula(formula) => {
                assert_within(formula.body);
                formula.tokens.iter().for_each(|token| assert_within(token.span));
                let count = |kind| formula.tokens.iter().filter(|it| it.kind == kind).count();
                assert!(
                    formula.fault.is_some() || count(TokenKind::Open) == count(TokenKind::Close)
                );
            }
            _ => {}
        }
    }
}
