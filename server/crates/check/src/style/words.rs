//! A formula's source, cut into the units in which notation is spelled.

/// Commands that make a name of their argument, as in `\operatorname{arctg}` and `\mathrm{d}`.
const NAMING: [&str; 8] = [
    r"\operatorname{",
    r"\mathrm{",
    r"\text{",
    r"\textrm{",
    r"\mbox{",
    r"\mathcal{",
    r"{\rm ",
    r"\mathit{",
];

const SPACES: [&str; 8] = [r"\,", r"\;", r"\:", r"\!", r"\ ", "~", " ", r"\quad"];

#[derive(Clone, Copy)]
pub struct Word<'a> {
    /// A command, a command with the name that it sets, or one character.
    pub text: &'a str,
    /// The source on either side.
    pub before: &'a str,
    pub after: &'a str,
}

/// The words of `source`, without white space and comments.
pub fn words(source: &str) -> impl Iterator<Item = Word<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut rest = source[at..].trim_start();
        while rest.starts_with('%') {
            rest = rest[rest.find(['\n', '\r'])?..].trim_start();
        }
        let start = source.len() - rest.len();
        at = start + word_length(rest)?;
        Some(Word { text: &source[start..at], before: &source[..start], after: &source[at..] })
    })
}

fn word_length(rest: &str) -> Option<usize> {
    let letters = |from: usize| rest[from..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let first = rest.chars().next()?;
    if !matches!(first, '\\' | '{') {
        return Some(first.len_utf8());
    }
    if let Some(opening) = NAMING.iter().find(|it| rest.starts_with(**it)) {
        let end = opening.len() + letters(opening.len());
        if rest[end..].starts_with('}') {
            return Some(end + 1);
        }
    }
    Some(match (first, letters(1)) {
        ('{', _) => 1,
        (_, 0) => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
        (_, length) => 1 + length,
    })
}

impl<'a> Word<'a> {
    pub fn next(&self) -> Option<Word<'a>> {
        words(self.after).next()
    }

    pub fn is_space(&self) -> bool {
        SPACES.contains(&self.text)
    }

    /// The space that sets this word off: a spacing command, a blank, or nothing.
    pub fn space_before(&self) -> &'a str {
        let trimmed = self.before.trim_end();
        let blank = usize::from(self.before[trimmed.len()..].starts_with(' '));
        let command = match SPACES.iter().find(|space| trimmed.ends_with(**space)) {
            Some(space) => space.len(),
            None => usize::from(blank == 1 && trimmed.ends_with('\\') && !trimmed.ends_with(r"\\")),
        };
        &self.before[trimmed.len() - command..trimmed.len() + blank]
    }
}

pub fn without_leading_space(mut text: &str) -> &str {
    while let Some(rest) = SPACES.iter().find_map(|space| text.strip_prefix(space)) {
        text = rest;
    }
    text
}
