//! The point in the source at which a new member is written.

use crate::editing::Focus;

/// Past the braces that open inside the member, such as those of a colour around its last term.
pub fn end_of_member(text: &str, focus: &Focus<'_>) -> usize {
    let member = focus.subject.member;
    let mut end = member.end as usize;
    while brace_depth(&text[member.start as usize..end]) > 0
        && let Some(rest) = text[end..].trim_start().strip_prefix('}')
    {
        end = text.len() - rest.len();
    }
    end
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

/// Braces opened less braces closed, outside comments.
pub fn brace_depth(source: &str) -> isize {
    let (mut depth, mut characters) = (0, source.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '%' => _ = characters.find(|c| matches!(c, '\n' | '\r')),
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
    }
    depth
}
