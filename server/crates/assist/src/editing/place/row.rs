//! The row of a formula in which a member ends, and how its environment aligns.

use integrand_tex::{Formula, Name, Token, TokenKind};

/// How an environment sets out a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Rows that meet at this relation, unless the author aligns otherwise.
    Aligned(&'static str),
    /// Rows with no alignment.
    Stacked,
    /// A table, which is a chain only where the row shows an aligned relation.
    Table,
    OneRow,
}

/// Each environment, and whether it numbers every row when it has no star.
const ENVIRONMENTS: [(&str, Layout, bool); 15] = [
    ("align", Layout::Aligned("&="), true),
    ("flalign", Layout::Aligned("&="), true),
    ("alignat", Layout::Aligned("&="), true),
    ("aligned", Layout::Aligned("&="), false),
    ("alignedat", Layout::Aligned("&="), false),
    ("split", Layout::Aligned("&="), false),
    ("eqnarray", Layout::Aligned("&=&"), true),
    ("gather", Layout::Stacked, true),
    ("gathered", Layout::Stacked, false),
    ("multline", Layout::Stacked, false),
    ("multlined", Layout::Stacked, false),
    ("IEEEeqnarray", Layout::Table, true),
    ("array", Layout::Table, false),
    ("cases", Layout::Table, false),
    ("matrix", Layout::Table, false),
];

/// An `=` with its `&`, as the author writes them.
#[derive(Clone, Debug)]
pub struct Relation {
    pub source: String,
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub layout: Layout,
    pub is_numbered: bool,
    /// Whether the formula itself is the innermost environment.
    pub is_outermost: bool,
    /// The end of what opens the row.
    pub source_start: usize,
    /// Where the first thing in the row is written.
    pub start: Option<usize>,
    /// The number of `&` in the row so far.
    pub column: usize,
    /// The latest in the environment.
    pub relation: Option<Relation>,
    /// Rough widths, in columns of drawn text: of the row so far, and of the widest first cell.
    pub width: usize,
    pub left_width: usize,
}

impl Row {
    /// The innermost row at `offset`. `opening` is the source before the formula's body.
    pub fn at(text: &str, formula: &Formula, opening: &str, offset: usize) -> Self {
        let mut outermost = Self::new(formula.environment, true, formula.body.start);
        outermost.is_numbered &= !opening.contains('*');
        let mut stack = vec![outermost];
        for token in formula.tokens.iter().take_while(|it| (it.span.start as usize) < offset) {
            match token.kind {
                TokenKind::Begin(name) => {
                    // Only the macro knows what its argument may hold.
                    let is_in_argument = token.span.end as usize > offset;
                    stack.push(Self::new(
                        Some(name).filter(|_| !is_in_argument),
                        false,
                        token.span.end,
                    ));
                }
                TokenKind::End(_) if stack.len() > 1 => _ = stack.pop(),
                _ => stack.last_mut().expect("the outermost stays").take(text, token),
            }
        }
        stack.pop().expect("the outermost stays")
    }

    fn new(environment: Option<Name>, is_outermost: bool, source_start: u32) -> Self {
        let known = ENVIRONMENTS.iter().find(|row| environment == Some(Name::new(row.0)));
        let (layout, is_numbered) = known.map_or((Layout::OneRow, false), |row| (row.1, row.2));
        Self {
            layout,
            is_numbered,
            is_outermost,
            source_start: source_start as usize,
            start: None,
            column: 0,
            relation: None,
            width: 0,
            left_width: 0,
        }
    }

    fn take(&mut self, text: &str, token: &Token) {
        match token.kind {
            TokenKind::Command(name) if name.as_str() == "\\" => {
                (self.start, self.column, self.width) = (None, 0, 0);
                self.source_start = token.span.end as usize;
                return;
            }
            TokenKind::Char('&') => {
                self.left_width =
                    self.left_width.max(if self.column == 0 { self.width } else { 0 });
                self.column += 1;
                let is_second_of_pair = self
                    .relation
                    .as_ref()
                    .is_some_and(|it| token.span.start as usize <= it.offset + it.source.len());
                if !token.from_macro && !is_second_of_pair {
                    self.relation =
                        relation_at(text, token.span.start as usize).or(self.relation.take());
                }
            }
            TokenKind::Char('+' | '-' | '=') => self.width += 2,
            TokenKind::Char('^' | '_') => {}
            TokenKind::Char(_) | TokenKind::Command(_) => self.width += 1,
            _ => {}
        }
        self.start.get_or_insert(token.span.start as usize);
    }
}

/// `&=`, `& = &`, `={}&` and the like, around the `&` at `offset`.
pub fn relation_at(text: &str, offset: usize) -> Option<Relation> {
    let blank = |rest: &str| rest.len() - rest.trim_start_matches([' ', '\t', '{', '}']).len();
    let past = |at: usize, word: &str| {
        let start = at + blank(&text[at..]);
        text[start..].starts_with(word).then_some(start + word.len())
    };
    let past_blanks = |at: usize, word: &str| {
        let rest = text[at..].trim_start_matches([' ', '\t']);
        rest.starts_with(word).then_some(text.len() - rest.len() + word.len())
    };
    let (start, end) = match past(offset + 1, "=") {
        Some(end) => (offset, past(end, "&").unwrap_or(end)),
        None => (
            text[..offset].trim_end_matches([' ', '\t', '{', '}']).strip_suffix('=')?.len(),
            offset + 1,
        ),
    };
    let end = past_blanks(end, r"\displaystyle").unwrap_or(end);
    let source = &text[start..end];
    (super::anchor::brace_depth(source) == 0)
        .then(|| Relation { source: source.into(), offset: start })
}
