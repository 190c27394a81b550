//! Characters to tokens, by TeX's rules for spaces, comments and command names.

use crate::{Name, Span, Token, TokenKind};

/// A place in a text. `@` is always a letter, so lexing needs no other state.
#[derive(Clone, Copy, Default)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    /// Whether a `>` at the start of a line belongs to a Markdown quotation.
    pub quoted: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Skips white space, and counts the line ends in it.
    #[inline]
    pub fn skip_blanks(&mut self) -> usize {
        let bytes = self.text.as_bytes();
        let mut lines = 0;
        while let Some(&byte) = bytes.get(self.position) {
            match byte {
                b' ' | b'\t' | 0x0c => {}
                b'\n' => lines += 1,
                b'\r' => lines += usize::from(bytes.get(self.position + 1) != Some(&b'\n')),
                b'>' if self.quoted && lines > 0 => {}
                0xc2 | 0xe2 | 0xe3 | 0xef => match self.rest().chars().next() {
                    Some(blank) if is_wide_blank(blank) => self.position += blank.len_utf8() - 1,
                    _ => break,
                },
                _ => break,
            }
            self.position += 1;
        }
        lines
    }

    pub fn skip_to_line_end(&mut self) {
        let rest = self.rest().as_bytes();
        self.position += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    fn command(&mut self) -> Token {
        let start = self.position;
        self.position += 1;
        let rest = self.rest();
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b'@';
        let mut length = rest.bytes().take_while(is_letter).count();
        if length == 0 {
            match rest.chars().next() {
                // XeTeX and LuaTeX take names in any alphabet.
                Some(letter) if letter.is_alphabetic() => {
                    length = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
                }
                Some(symbol) if !symbol.is_whitespace() => {
                    self.position += symbol.len_utf8();
                    return self.token(
                        TokenKind::Command(Name::prefix_of(rest, symbol.len_utf8())),
                        start,
                    );
                }
                _ => {
                    let token = self.token(TokenKind::command(" "), start);
                    self.skip_blanks_within_paragraph();
                    return token;
                }
            }
        }
        self.position += length;
        let token = self.token(TokenKind::Command(Name::prefix_of(rest, length)), start);
        self.skip_blanks_within_paragraph();
        token
    }

    fn skip_blanks_within_paragraph(&mut self) {
        let start = self.position;
        if self.skip_blanks() > 1 {
            self.position = start;
        }
    }

    fn token(&self, kind: TokenKind, start: usize) -> Token {
        Token { kind, span: Span::new(start, self.position), from_macro: false }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        loop {
            let start = self.position;
            let kind = match *self.text.as_bytes().get(start)? {
                b'\\' => return Some(self.command()),
                b'{' => TokenKind::Open,
                b'}' => TokenKind::Close,
                b'$' => TokenKind::MathShift,
                b'%' => {
                    self.skip_to_line_end();
                    let line_end = self.position;
                    if self.skip_blanks() > 1 {
                        return Some(self.token(TokenKind::PARAGRAPH, line_end));
                    }
                    continue;
                }
                byte @ b'!'..=b'~' => TokenKind::Char(char::from(byte)),
                _ => {
                    let lines = self.skip_blanks();
                    let kind = if lines > 1 {
                        TokenKind::PARAGRAPH
                    } else if self.position > start {
                        TokenKind::SPACE
                    } else {
                        let character = self.rest().chars().next()?;
                        self.position += character.len_utf8();
                        TokenKind::Char(if character == '\u{2212}' { '-' } else { character })
                    };
                    return Some(self.token(kind, start));
                }
            };
            self.position += 1;
            return Some(self.token(kind, start));
        }
    }
}

/// No-break, typographic and zero-width spaces, and the byte-order mark.
pub fn is_wide_blank(character: char) -> bool {
    matches!(
        character,
        '\u{a0}' | '\u{2000}'
            ..='\u{200b}' | '\u{202f}' | '\u{205f}' | '\u{2060}' | '\u{3000}' | '\u{feff}'
    )
}

/// Whether an odd number of backslashes ends `before`.
pub fn escapes_next(before: &str) -> bool {
    before.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// The start of the line that holds `offset`.
pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |end| end + 1)
}
