//! Standard input, mended on its way to the protocol library, which would give up on one bad message.

use std::io::{self, BufRead, Read};

use serde::de::IgnoredAny;

/// A larger message is skipped unread. It is several times the largest file that is checked.
const MAX_MESSAGE_BYTES: u64 = 256 << 20;

const MAX_HEADER_BYTES: u64 = 8 << 10;

/// The next message with its header, or `None` at the end of the input.
pub fn next_message(input: &mut impl BufRead) -> Option<Vec<u8>> {
    loop {
        let length = content_length(input)?;
        let mut content = input.take(length);
        if length > MAX_MESSAGE_BYTES {
            io::copy(&mut content, &mut io::sink()).ok()?;
            eprintln!("integrand: skipped a message of {length} bytes, which is too large");
            continue;
        }
        let mut bytes = Vec::new();
        content.read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
        let json = without_lone_surrogates(without_invalid_bytes(&bytes));
        if serde_json::from_str::<IgnoredAny>(&json).is_ok() {
            return Some(format!("Content-Length: {}\r\n\r\n{json}", json.len()).into_bytes());
        }
        eprintln!("integrand: skipped a message that is not JSON");
    }
}

/// Reads up to the blank line after a `Content-Length` header.
fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.split_once("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

/// Neovim sends a buffer's bytes as they are. `?` is one position in any encoding, as each was.
fn without_invalid_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

/// A JavaScript string can hold half a surrogate pair, which a Rust string cannot.
fn without_lone_surrogates(mut json: String) -> String {
    let unit_at = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = json.as_bytes().iter().skip(at).position(|&byte| byte == b'\\') {
        at += found;
        match (unit_at(&json, at), unit_at(&json, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
            (Some(0xD800..=0xDFFF), _) => json.replace_range(at..at + 6, "\\uFFFD"),
            _ => {}
        }
        at += 2;
    }
    json
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mend = |json: &str| without_lone_surrogates(json.to_owned());
        assert_eq!(mend(r#""\ud83d \ude00""#), r#""\uFFFD \uFFFD""#);
        for whole in [r#""\ud83d\ude00""#, r#""\\ud83d""#, r#""\u00e9\n""#, r#""\é"#] {
            assert_eq!(mend(whole), whole);
        }
    }

    #[test]
    fn a_message_that_is_cut_short_ends_the_input() {
        assert_eq!(next_message(&mut &b"Content-Length: 10\r\n\r\n{}"[..]), None);
    }
}
