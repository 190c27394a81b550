//! A buffer's text, and the protocol's positions in it.

use integrand_tex::Span;
use ropey::Rope;
use tower_lsp_server::gen_lsp_types::{Position, Range};

/// What a position's column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        Self { rope: Rope::from_str(text), encoding }
    }

    pub fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.rope.len_bytes())
    }

    pub fn replace(&mut self, span: Span, text: &str) {
        let [start, end] = [span.start, span.end].map(|at| self.rope.byte_to_char(at as usize));
        self.rope.remove(start..end);
        self.rope.insert(start, text);
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_bytes();
        };
        let from_the_end = line.chars_at(line.len_chars()).reversed();
        let line_end = from_the_end.take_while(|c| matches!(c, '\r' | '\n')).count();
        let line = line.slice(..line.len_chars() - line_end);
        let column = position.character as usize;
        let characters = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            Encoding::Utf32 => column.min(line.len_chars()),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(characters)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let character = self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(character);
        let before = self.rope.slice(self.rope.line_to_char(line)..character);
        let column = match self.encoding {
            Encoding::Utf8 => before.len_bytes(),
            Encoding::Utf16 => before.len_utf16_cu(),
            Encoding::Utf32 => before.len_chars(),
        };
        Position { line: line as u32, character: column as u32 }
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start as usize), end: self.position(span.end as usize) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: u32, character: u32) -> Position {
        Position { line, character }
    }

    #[test]
    fn each_encoding_counts_its_own_units() {
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)]
        {
            let text = Text::new("a\né𝑥b", encoding);
            assert_eq!(text.position(8), at(1, column));
            assert_eq!(text.offset(at(1, column)), 8);
        }
    }

    #[test]
    fn impossible_positions_are_clamped() {
        let text = Text::new("𝑥\r\nb\rc\u{2028}d", Encoding::Utf16);
        assert_eq!(text.offset(at(0, 1)), 0);
        assert_eq!(text.offset(at(0, 99)), 4);
        assert_eq!(text.offset(at(2, 2)), 12);
        assert_eq!(text.offset(at(3, 0)), 13);
        assert_eq!(text.span(Range { start: at(1, 1), end: at(0, 0) }), Span::new(0, 7));
    }
}
