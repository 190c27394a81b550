//! Tokens that keep their place in the source through macro expansion.

use std::fmt;
use std::hash::{Hash, Hasher};

/// A byte range in a document's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that holds both.
    pub fn cover(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether a cursor at `offset` is inside the span or at either end.
    pub fn touches(self, offset: usize) -> bool {
        (self.start as usize..=self.end as usize).contains(&offset)
    }
}

/// A command or environment name, stored inline so that tokens are `Copy`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    bytes: [u8; Self::CAPACITY],
    length: u8,
}

impl Name {
    const CAPACITY: usize = 23;

    /// A name that is too long ends in a hash of the whole, so that it stays distinct.
    pub const fn new(text: &str) -> Self {
        const HASH_LETTERS: usize = 5;
        let fits = text.len() <= Self::CAPACITY;
        let mut length =
            if fits { text.len() } else { text.floor_char_boundary(Self::CAPACITY - HASH_LETTERS) };
        let mut bytes = [0; Self::CAPACITY];
        bytes.split_at_mut(length).0.copy_from_slice(text.as_bytes().split_at(length).0);
        if !fits {
            let (mut hash, mut index) = (0u32, 0);
            while index < text.len() {
                hash = hash.wrapping_mul(31).wrapping_add(text.as_bytes()[index] as u32);
                index += 1;
            }
            let end = length + HASH_LETTERS;
            while length < end {
                bytes[length] = b'a' + (hash % 26) as u8;
                hash /= 26;
                length += 1;
            }
        }
        Self { bytes, length: length as u8 }
    }

    /// The first `length` bytes of `text`, which are whole characters.
    #[inline]
    pub(crate) fn prefix_of(text: &str, length: usize) -> Self {
        const WORD: usize = size_of::<u128>();
        // One masked load is much faster than a copy of varying length.
        match text.as_bytes().first_chunk::<WORD>() {
            Some(word) if length < WORD => {
                let masked = u128::from_le_bytes(*word) & ((1 << (8 * length)) - 1);
                let mut bytes = [0; Self::CAPACITY];
                bytes[..WORD].copy_from_slice(&masked.to_le_bytes());
                Self { bytes, length: length as u8 }
            }
            _ => Self::new(&text[..length]),
        }
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        std::str::from_utf8(self.as_bytes()).unwrap_or_default()
    }
}

impl Hash for Name {
    /// Every command is looked up, and nearly all fit in two words.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for word in self.bytes.as_chunks().0 {
            state.write_u64(u64::from_le_bytes(*word));
        }
        if usize::from(self.length) > 2 * size_of::<u64>() {
            state.write(&self.bytes);
        }
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// Any character but a brace, `^`, `_` and `&` among them. Spaces survive only in `\text`.
    Char(char),
    /// A command that has no expansion, without its backslash. A row ends with `Command("\\")`.
    Command(Name),
    Open,
    Close,
    /// `\begin{name}` inside a formula, less the name's star and any column specification.
    Begin(Name),
    End(Name),
    /// The `$` on either side of mathematics nested in `\text`.
    MathShift,
}

impl TokenKind {
    pub(crate) const SPACE: Self = Self::Char(' ');
    pub(crate) const PARAGRAPH: Self = Self::command("par");
    pub(crate) const ROW_END: Self = Self::command("\\");

    pub const fn command(name: &str) -> Self {
        Self::Command(Name::new(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// Where the token is written or, if a macro's body gave it, the whole call of that macro.
    pub span: Span,
    /// Whether a macro's body gave the token, so that editing `span` would change more than it.
    pub from_macro: bool,
}

impl Token {
    /// Another token in the same place.
    pub(crate) fn with(self, kind: TokenKind) -> Self {
        Self { kind, ..self }
    }
}

/// Writes tokens as LaTeX that reads back as the same tokens.
pub fn spell(kinds: impl IntoIterator<Item = TokenKind>) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for kind in kinds {
        match kind {
            TokenKind::Char(letter) if after_word && letter.is_alphabetic() => {
                text.extend([' ', letter])
            }
            TokenKind::Char(character) => text.push(character),
            TokenKind::Command(name) => text.extend(["\\", name.as_str()]),
            TokenKind::Open => text.push('{'),
            TokenKind::Close => text.push('}'),
            TokenKind::Begin(name) => text.extend(["\\begin{", name.as_str(), "}"]),
            TokenKind::End(name) => text.extend(["\\end{", name.as_str(), "}"]),
            TokenKind::MathShift => text.push('$'),
        }
        after_word = matches!(kind, TokenKind::Command(name) if name.as_str().ends_with(char::is_alphabetic));
    }
    text
}

pub(crate) fn spell_tokens(tokens: &[Token]) -> String {
    spell(tokens.iter().map(|token| token.kind))
}
