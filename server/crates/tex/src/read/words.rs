//! The words between commands, which are passed over in bulk.

use std::ops::Range;

use super::Reader;
use crate::lexer::{Lexer, is_wide_blank};
use crate::{PieceKind, Span};

impl Reader<'_, '_> {
    /// Passes over plain text without making tokens of it, up to the end of the paragraph.
    pub(super) fn read_words(&mut self) {
        const IS_SPECIAL: [bool; 256] = byte_set(b"\\${}%&\n\r");
        let lexer = &mut self.expander.input.lexer;
        let start = lexer.position;
        loop {
            let rest = &lexer.text.as_bytes()[lexer.position..];
            let length = rest.iter().position(|&byte| IS_SPECIAL[usize::from(byte)]);
            lexer.position += length.unwrap_or(rest.len());
            let mut next_line = *lexer;
            if next_line.skip_blanks() != 1 {
                break;
            }
            *lexer = next_line;
        }
        let (text, end) = (lexer.text, lexer.position);
        if let Some(words) = self.emit_trimmed(text, start..end) {
            self.prose.after_command =
                matches!(words.as_bytes(), [.., b']' | b'>' | b'*' | b')' | b'=']);
        }
    }

    /// Emits a part of the text as prose, if it is not blank, and returns its words.
    pub(super) fn emit_trimmed<'t>(
        &mut self,
        text: &'t str,
        range: Range<usize>,
    ) -> Option<&'t str> {
        let mut lexer = Lexer { position: range.start, ..Lexer::new(&text[..range.end]) };
        lexer.skip_blanks();
        let mut words = lexer.rest().trim_ascii_end();
        if !words.as_bytes().last()?.is_ascii() {
            words = words.trim_end_matches(is_blank);
        }
        self.emit_words(Span::new(lexer.position, lexer.position + words.len()));
        Some(words)
    }

    pub(super) fn emit_words(&mut self, span: Span) {
        let text = self.expander.input.lexer.text;
        if let Some(last) = self.pieces.last_mut()
            && matches!(last.kind, PieceKind::Prose)
            && let Some(gap) = text.get(last.span.end as usize..span.start as usize)
            && gap.chars().all(is_blank)
        {
            last.span.end = span.end;
        } else {
            self.emit(span, PieceKind::Prose);
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_ascii_whitespace() || is_wide_blank(character)
}

const fn byte_set(mut bytes: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = bytes {
        set[*first as usize] = true;
        bytes = rest;
    }
    set
}
