//! A heading's source as words to read.

/// Commands whose argument is no part of the words.
const UNSEEN: [&str; 3] = ["label", "index", "footnote"];

/// Drops labels, braces and the commands that style an argument. Mathematics stays as it is written.
pub fn readable(source: &str) -> String {
    let runs = source.split('$').enumerate();
    let runs = runs.map(|(index, run)| if index % 2 == 0 { words(run) } else { run.to_owned() });
    runs.collect::<Vec<_>>().join("$").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn words(source: &str) -> String {
    let mut pieces = source.split('\\');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        text += match &piece[..piece.len() - rest.len()] {
            "" => rest.trim_start_matches(['\'', '`', '^', '"', '~', ',', ';', '!', '(', ')']),
            name if UNSEEN.contains(&name) => rest.split_once('}').map_or("", |(_, after)| after),
            _ if rest.starts_with('{') && !rest.starts_with("{}") => rest,
            _ => piece,
        };
    }
    text.replace(['{', '}'], "").replace('~', " ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_goes_and_mathematics_stays() {
        let source = "\\emph{L'H\\^opital}~and\n  $\\frac{1}{x}$ \\& \\Review\\label{sec:a}";
        assert_eq!(super::readable(source), r"L'Hopital and $\frac{1}{x}$ & Review");
    }
}
