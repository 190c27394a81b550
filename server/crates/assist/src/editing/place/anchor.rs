//! The point in the source at which a new member is written.

use crate::editing::Focus;

/// Past the braces that open inside the member, such as those of a colour around its last term,
/// and past the label of an `\underbrace`.
pub fn end_of_member(text: &str, focus: &Focus<'_>) -> usize {
    let member = focus.subject.member;
    // The member may also begin inside braces that close within it.
    let lowest = depths(&text[member.range()]).map(|(_, depth)| depth).min().unwrap_or(0).min(0);
    let mut unclosed = brace_depth(&text[member.range()]) - lowest;
    let mut rest = &text[member.end as usize..];
    while let Some(after) = rest.trim_start().strip_prefix('}') {
        rest = match past_label(after) {
            Some(after) => after,
            None if unclosed > 0 => after,
            None => break,
        };
        unclosed -= 1;
    }
    text.len() - rest.len()
}

fn past_label(source: &str) -> Option<&str> {
    let label = source.strip_prefix(['_', '^']).filter(|it| it.starts_with('{'))?;
    depths(label).find(|&(_, depth)| depth == 0).map(|(end, _)| &label[end..])
}

/// The end of a `=` that follows the member and that no member follows.
pub fn open_equals(text: &str, focus: &Focus<'_>, member_end: usize) -> Option<usize> {
    let rest = text.get(member_end..focus.formula.body.end as usize)?;
    let is_layout = |c: char| c.is_whitespace() || c == '&';
    let after = rest
        .trim_start_matches(is_layout)
        .trim_start_matches(r"\\")
        .trim_start_matches(is_layout)
        .strip_prefix('=')?;
    let after = after.trim_start_matches([' ', '\t']).strip_prefix('&').unwrap_or(after);
    let at = member_end + rest.len() - after.len();
    nothing_follows(text, focus, at).then_some(at)
}

/// Whether the chain has no member after `offset`.
pub fn nothing_follows(text: &str, focus: &Focus<'_>, offset: usize) -> bool {
    const ENDS: [&str; 9] = [".", ",", ";", "&", "%", r"\\", r"\label", r"\end", r"\tag"];
    let rest = text.get(offset..focus.formula.body.end as usize).unwrap_or_default().trim_start();
    let continues = !focus.subject.ends_chain && focus.subject.chain.end as usize > offset;
    !continues && (rest.is_empty() || ENDS.iter().any(|end| rest.starts_with(end)))
}

/// Braces opened less braces closed.
pub fn brace_depth(source: &str) -> isize {
    depths(source).last().map_or(0, |(_, depth)| depth)
}

/// The end of each brace outside comments, and the depth there.
fn depths(source: &str) -> impl Iterator<Item = (usize, isize)> {
    let (mut depth, mut characters) = (0, source.char_indices());
    std::iter::from_fn(move || {
        loop {
            match characters.next()? {
                (_, '\\') => _ = characters.next(),
                (_, '%') => _ = characters.find(|(_, c)| matches!(c, '\n' | '\r')),
                (at, brace @ ('{' | '}')) => {
                    depth += if brace == '{' { 1 } else { -1 };
                    return Some((at + 1, depth));
                }
                _ => {}
            }
        }
    })
}
