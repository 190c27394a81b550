//! The whole-number sums that count slides and decide `\ifnum`.

/// Evaluates a sum such as `\the\numexpr 8-1\relax` or `clip(8+1)`.
pub fn integer(text: &str) -> Option<i64> {
    if let Ok(value) = text.trim().parse() {
        return Some(value);
    }
    let mut plain = text.to_owned();
    for wrapper in ["\\the", "\\numexpr", "\\number", "\\relax", "{", "}", " "] {
        plain = plain.replace(wrapper, "");
    }
    let sum = plain.strip_prefix("clip(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&plain);
    let mut starts: Vec<usize> = sum.match_indices(['+', '-']).map(|(at, _)| at).collect();
    starts.retain(|&at| at > 0);
    starts.push(sum.len());
    let mut from = 0;
    starts.into_iter().try_fold(0i64, |total, to| {
        total.checked_add(sum[std::mem::replace(&mut from, to)..to].parse().ok()?)
    })
}
