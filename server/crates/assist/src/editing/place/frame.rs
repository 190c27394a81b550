//! How each kind of formula takes a new member: in its row, in a new row, or in several.

use super::anchor::brace_depth;
use super::row::{Layout, relation_at};
use super::{LINE_WIDTH, Place};

/// Rows are never made narrower than this, however wide the left side is.
const MIN_ROW_WIDTH: usize = 30;

/// What goes around the rows of a new member.
#[derive(Default)]
pub struct Frame {
    /// Goes at the start of the chain.
    pub opening: String,
    /// From the old member to the new one.
    pub lead: String,
    /// From one row to the next, where there can be several.
    pub between: Option<String>,
    pub room: usize,
    pub trail: String,
    /// Goes after any closing punctuation.
    pub closing: String,
}

impl Place<'_> {
    pub(super) fn frame(&self, width: usize, may_wrap: bool) -> Frame {
        let is_long = self.row.width + width > LINE_WIDTH;
        let plain = Frame { lead: self.lead("="), ..Frame::default() };
        if let Some(relation) = self.aligned_relation() {
            return self.aligned(&relation);
        }
        match self.row.layout {
            Layout::Stacked if is_long => {
                let row_end = [self.unnumbered(), &self.row_end()].concat();
                let lead = if self.follows_equals {
                    plain.lead
                } else {
                    row_end.clone() + &self.relation("=")
                };
                Frame { lead, between: Some(row_end + r"\quad "), room: LINE_WIDTH, ..plain }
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
        let unnumbered = self.unnumbered();
        let so_far = &self.context.text[self.row.source_start.min(self.at)..self.at];
        let keeps_number =
            [r"\label", r"\tag", r"\nonumber", r"\notag"].iter().any(|it| so_far.contains(it));
        let left_width = self.row.left_width.max(if starts_row { self.row.width } else { 0 });
        let mut frame = Frame {
            lead: self.lead(relation),
            between: Some([unnumbered, &self.row_end(), continuation].concat()),
            room: LINE_WIDTH.saturating_sub(left_width).max(MIN_ROW_WIDTH),
            ..Frame::default()
        };
        if starts_row && self.relation_follows() {
            frame.trail = [unnumbered, &self.trail_before_relation()].concat();
        } else if !starts_row && !self.follows_equals {
            let (old, new) = if keeps_number { ("", unnumbered) } else { (unnumbered, "") };
            frame.lead = [old, &self.row_end(), &self.relation(relation)].concat();
            frame.closing = new.into();
        }
        frame
    }

    /// The rows that one row becomes share its number, so that no later number changes.
    fn unnumbered(&self) -> &'static str {
        if self.row.is_numbered { r" \nonumber" } else { "" }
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
}
