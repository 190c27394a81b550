//! File URIs and paths. A URI that a client sent is only ever read, never written again.

use std::path::{Path, PathBuf};

use tower_lsp_server::gen_lsp_types::Uri;

/// `None` for `untitled:` and every other scheme but `file:`.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.as_ref().split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path = decode(path);
    match (host, path.as_bytes()) {
        ("" | "localhost", [b'/', drive, b':', ..]) if cfg!(windows) => {
            Some(format!("{}{}", drive.to_ascii_uppercase() as char, path.get(2..)?).into())
        }
        ("" | "localhost", [b'/', ..]) => Some(path.into()),
        _ if cfg!(windows) => Some(format!("//{host}{path}").into()),
        _ => None,
    }
}

pub fn from_path(path: &Path) -> Uri {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.trim_start_matches(r"\\?\").replace('\\', "/");
    }
    let mut uri = String::from(match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    });
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri.into()
}

/// Some clients leave brackets, spaces and a lone `%` as they are.
fn decode(text: &str) -> String {
    let mut bytes = Vec::new();
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        let digits = text.get(at + 1..at + 3).filter(|_| byte == b'%');
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(byte));
        at += if escaped.is_some() { 3 } else { 1 };
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn odd_spellings_name_the_same_file() {
        let path = Path::new("/é/a[1] 5%.tex");
        assert_eq!(from_path(path).as_ref(), "file:///%C3%A9/a%5B1%5D%205%25.tex");
        for uri in ["file:///é/a[1] 5%.tex", "FILE://localhost/%c3%a9/a%5b1%5d%205%25.tex"] {
            assert_eq!(to_path(&uri.into()).as_deref(), Some(path));
        }
        assert_eq!(to_path(&"file:/a.tex".into()).as_deref(), Some(Path::new("/a.tex")));
    }

    #[test]
    fn other_uris_have_no_path() {
        for uri in ["untitled:Untitled-1", "git:/a.tex?{}", "file://", "file://host/a.tex", "a"] {
            assert_eq!(to_path(&uri.into()), None);
        }
    }
}
