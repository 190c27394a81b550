//! Where a new member goes, and how it is joined to the chain and broken into rows.

use integrand_check::Edit;
use integrand_tex::{Language, Span};

use super::member::{Term, Writer, brace_depth, rows_of};
use super::row::{Layout, Row, relation_at};
use super::{Context, Focus};

/// A typeset line of the standard classes, in columns of drawn text.
pub const LINE_WIDTH: usize = 70;

/// Rows are never made narrower than this, however wide the left side is.
const MIN_ROW_WIDTH: usize = 30;

/// A line of source is broken between terms where it would grow longer.
const SOURCE_WIDTH: usize = 100;

pub struct Insertion {
    /// In source order.
    pub edits: Vec<Edit>,
    /// Where the new member is once they are made.
    pub member: Span,
}

/// What goes around the rows of a new member.
#[derive(Default)]
struct Frame {
    /// Goes at the start of the chain.
    opening: String,
    /// From the old member to the new one.
    lead: String,
    /// From one row to the next, where there can be several.
    between: Option<String>,
    room: usize,
    trail: String,
    /// Goes after any closing punctuation.
    closing: String,
}

pub struct Place<'a> {
    context: &'a Context<'a>,
    focus: &'a Focus<'a>,
    writer: &'a Writer,
    at: usize,
    /// Whether the author has already written the `=`.
    follows_equals: bool,
    row: Row,
}

impl<'a> Place<'a> {
    /// After the member that holds the subject, or after a `=` there that nothing follows.
    pub fn after_member(
        context: &'a Context<'a>,
        focus: &'a Focus<'a>,
        writer: &'a Writer,
    ) -> Self {
        let end = end_of_member(context.text, focus);
        match open_equals(context.text, focus, end) {
            Some(at) => Self::new(context, focus, writer, at, true),
            None => Self::new(context, focus, writer, end, false),
        }
    }

    pub fn new(
        context: &'a Context<'a>,
        focus: &'a Focus<'a>,
        writer: &'a Writer,
        at: usize,
        follows_equals: bool,
    ) -> Self {
        let (text, body) = (context.text, focus.formula.body);
        let opening = &text
            [context.document.pieces[focus.subject.piece].span.start as usize..body.start as usize];
        let mut row = Row::at(text, focus.formula, opening, at);
        // No row can end inside braces.
        if brace_depth(&text[row.start.unwrap_or(at).min(at)..at]) != 0 {
            (row.layout, row.is_outermost) = (Layout::OneRow, false);
        }
        Self { context, focus, writer, at, follows_equals, row }
    }

    pub fn follows_equals(&self) -> bool {
        self.follows_equals
    }

    /// `may_wrap` allows a second edit, which puts a long chain into an environment with rows.
    pub fn insert(&self, terms: &[Term], may_wrap: bool) -> Insertion {
        let width = terms.iter().map(|term| term.width).sum();
        let frame = self.frame(width, may_wrap);
        let rows = rows_of(terms, if frame.between.is_some() { frame.room } else { usize::MAX });
        let mut text = frame.lead.clone();
        for (index, row) in rows.into_iter().enumerate() {
            for (position, term) in row.iter().enumerate() {
                match &frame.between {
                    Some(between) if index > 0 && position == 0 => text += between,
                    _ if position > 0 && self.overflows(&text, term) => text += &self.new_line(),
                    _ => {}
                }
                let has_space = text.ends_with(char::is_whitespace);
                text += if has_space { term.latex.trim_start() } else { &term.latex };
            }
        }
        let start = self.at + frame.opening.len();
        let member = Span::new(start + frame.lead.len(), start + text.len());
        text += &frame.trail;
        let rest = self.rest();
        let closing_at = self.at
            + rest
                .trim_start()
                .strip_prefix(['.', ',', ';'])
                .map_or(0, |after| rest.len() - after.len());
        let mut edits: Vec<Edit> = Vec::new();
        for (at, text) in [
            (self.focus.subject.chain.start as usize, frame.opening),
            (self.at, text),
            (closing_at, frame.closing),
        ] {
            match edits.last_mut() {
                _ if text.is_empty() => {}
                Some(last) if last.span.start as usize == at => last.text += &text,
                _ => edits.push(Edit { span: Span::new(at, at), text }),
            }
        }
        Insertion { edits, member }
    }

    fn frame(&self, width: usize, may_wrap: bool) -> Frame {
        let is_long = self.row.width + width > LINE_WIDTH;
        let plain = Frame { lead: self.lead("="), ..Frame::default() };
        if let Some(relation) = self.aligned_relation() {
            return self.aligned(&relation);
        }
        match self.row.layout {
            Layout::Stacked if is_long => {
                let lead = if self.follows_equals {
                    plain.lead
                } else {
                    self.row_end() + &self.relation("=")
                };
                Frame { lead, between: Some(self.row_end() + r"\quad "), room: LINE_WIDTH, ..plain }
            }
            Layout::OneRow if is_long && may_wrap && self.can_be_wrapped() => self.wrapped(),
            _ => plain,
        }
    }

    /// The relation of a new row, if the member stands in the chain that the environment aligns.
    fn aligned_relation(&self) -> Option<String> {
        let rest = self.rest().trim_start();
        let next = rest
            .starts_with('&')
            .then(|| {
                relation_at(self.context.text, self.focus.formula.body.end as usize - rest.len())
            })
            .flatten();
        let own = self.row.relation.clone();
        let relation = match self.row.layout {
            Layout::Aligned(usual) => next.or(own).map_or(usual.into(), |it| it.source),
            Layout::Table => next.or(own.filter(|it| Some(it.offset) >= self.row.start))?.source,
            _ => return None,
        };
        // Several equations or exercises side by side keep their row.
        let rest_of_row = rest.split(r"\\").next().unwrap_or_default();
        let marks = relation.matches('&').count();
        let own_marks = if self.relation_follows() { marks } else { 0 };
        let has_neighbour = rest_of_row.matches('&').count() > own_marks
            && rest_of_row
                .rsplit('&')
                .next()
                .is_some_and(|cell| cell.contains(r"\int") || cell.contains('='));
        let would_shift =
            self.row.column < marks && !self.relation_follows() && rest_of_row.contains(['&', '=']);
        (self.row.column <= marks
            && !has_neighbour
            && !would_shift
            && (self.row.column > 0 || !self.follows_equals))
            .then_some(relation)
    }

    fn aligned(&self, relation: &str) -> Frame {
        let starts_row = self.row.column == 0;
        let continuation = match relation.matches('&').count() {
            1 => r"&\quad ",
            _ if relation.contains(r"\displaystyle") => r"&&\displaystyle{}",
            _ => "&&{}",
        };
        let unnumbered = if self.row.is_numbered { r" \nonumber" } else { "" };
        let left_width = self.row.left_width.max(if starts_row { self.row.width } else { 0 });
        Frame {
            lead: if starts_row || self.follows_equals {
                self.lead(relation)
            } else {
                self.row_end() + &self.relation(relation)
            },
            between: Some([unnumbered, &self.row_end(), continuation].concat()),
            room: LINE_WIDTH.saturating_sub(left_width).max(MIN_ROW_WIDTH),
            trail: if starts_row && self.relation_follows() {
                self.trail_before_relation()
            } else {
                String::new()
            },
            ..Frame::default()
        }
    }

    /// Ends the new row, so that the author's next `&=` starts one of its own.
    fn trail_before_relation(&self) -> String {
        let rest = self.rest();
        let gap = &rest[..rest.len() - rest.trim_start().len()];
        if gap.contains(['\n', '\r']) {
            r" \\".into()
        } else {
            let end = self.row_end();
            end.strip_suffix(gap).unwrap_or(&end).into()
        }
    }

    fn can_be_wrapped(&self) -> bool {
        let (subject, body) = (&self.focus.subject, self.focus.formula.body);
        let chain = self
            .context
            .text
            .get(subject.chain.start as usize..self.at)
            .filter(|_| subject.chain.start >= body.start);
        let is_plain = |chain: &str| {
            brace_depth(chain) == 0 && !chain.contains(r"\label") && !chain.contains(r"\tag")
        };
        self.focus.formula.display
            && self.row.is_outermost
            && (subject.ends_chain || self.follows_equals)
            && chain.is_some_and(is_plain)
    }

    fn wrapped(&self) -> Frame {
        let (opening, cell, closing) = match self.writer.notation.amsmath {
            true => (r"\begin{aligned}", "&", r"\end{aligned}"),
            false => (r"\begin{array}{l}", r"\displaystyle ", r"\end{array}"),
        };
        let outer = self.line_break(self.focus.subject.chain.start as usize);
        let inner = if outer == " " { outer.clone() } else { format!("{outer}  ") };
        let row_end = format!(r" \\{inner}{cell}");
        Frame {
            opening: format!("{opening}{inner}{cell}"),
            lead: if self.follows_equals {
                format!(r"{row_end}\quad ")
            } else {
                format!(r"{row_end}\quad {}", self.relation("="))
            },
            between: Some(format!(r"{row_end}\qquad ")),
            room: LINE_WIDTH - 6,
            trail: String::new(),
            closing: format!("{outer}{closing}"),
        }
    }

    /// What joins the new member to the old one in the same row.
    fn lead(&self, relation: &str) -> String {
        let before = &self.context.text[..self.at];
        let is_spaced = self.writer.style.spaced_relations;
        if self.follows_equals {
            let needs_space = is_spaced || before.ends_with(char::is_alphabetic);
            return if needs_space && !before.ends_with(char::is_whitespace) {
                " ".into()
            } else {
                String::new()
            };
        }
        [if is_spaced { " " } else { "" }, &self.relation(relation)].concat()
    }

    fn relation(&self, relation: &str) -> String {
        let needs_space =
            self.writer.style.spaced_relations || relation.ends_with(char::is_alphabetic);
        [relation, if needs_space { " " } else { "" }].concat()
    }

    fn row_end(&self) -> String {
        format!(r" \\{}", self.line_break(self.model_line()))
    }

    /// A place on the line whose indentation a new row takes.
    fn model_line(&self) -> usize {
        let relation = self.row.relation.as_ref().map(|it| it.offset);
        relation.or(self.row.start).unwrap_or(self.at)
    }

    /// Markdown can need a formula to stay on its line, as in a table or a list.
    fn line_break(&self, model: usize) -> String {
        let body = &self.context.text[self.focus.formula.body.range()];
        let stays = self.context.language == Language::Markdown && !body.contains(['\n', '\r']);
        if stays { " ".into() } else { self.context.new_line_like(model) }
    }

    fn new_line(&self) -> String {
        self.line_break(self.model_line()) + "  "
    }

    /// Markdown would take a line that starts with a sign for an item of a list.
    fn overflows(&self, written: &str, term: &Term) -> bool {
        let used = match written.rfind(['\n', '\r']) {
            Some(end) => written.len() - end,
            None => self.context.line_before(self.at).chars().count() + written.len(),
        };
        let may_break = self.context.language == Language::Latex && self.focus.formula.display;
        may_break && term.width > 4 && used + term.latex.len() > SOURCE_WIDTH
    }

    fn rest(&self) -> &'a str {
        self.context.text.get(self.at..self.focus.formula.body.end as usize).unwrap_or_default()
    }

    fn relation_follows(&self) -> bool {
        let rest = self.rest().trim_start();
        rest.strip_prefix('&')
            .is_some_and(|after| after.trim_start_matches([' ', '{', '}']).starts_with('='))
    }
}

/// Past the braces that open inside the member, such as those of a colour around its last term.
fn end_of_member(text: &str, focus: &Focus<'_>) -> usize {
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
fn open_equals(text: &str, focus: &Focus<'_>, member_end: usize) -> Option<usize> {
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
