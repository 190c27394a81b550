//! Text tables whose columns are set in mathematics, as by `>{$}l<{$}`.

use std::cell::Cell;

use super::Reader;
use super::formula::{Closer, Opening};
use super::prose::Purpose;
use crate::input::Cursor;
use crate::macros::{Macros, Meaning, Part};
use crate::token::spell_tokens;
use crate::{Name, Span, Token, TokenKind};

#[derive(Clone, Copy)]
pub struct Table {
    /// A bit for each column that is mathematics.
    math_columns: u64,
    column: u32,
}

impl Table {
    /// Reads a column specification. Nothing if it has no column of mathematics.
    pub fn new(specification: &[Token], macros: &Macros) -> Option<Self> {
        let mut table = Self { math_columns: 0, column: 0 };
        table.add_columns(specification, macros, false);
        (table.math_columns != 0).then_some(Self { column: 0, ..table })
    }

    fn add_columns(
        &mut self,
        specification: &[Token],
        macros: &Macros,
        is_repeated: bool,
    ) -> Option<()> {
        let reversed: Vec<Token> = specification.iter().rev().copied().collect();
        let fuel = Cell::new(usize::MAX);
        let mut cursor = Cursor::over(&reversed, &fuel);
        while self.column < u64::BITS {
            let TokenKind::Char(letter) = cursor.next_visible()?.kind else { continue };
            let group = cursor.group().unwrap_or_default();
            let is_math = match letter {
                '*' if !is_repeated => {
                    let (count, columns) =
                        (spell_tokens(&group).parse::<u8>().ok()?, cursor.group()?);
                    (0..count).for_each(|_| _ = self.add_columns(&columns, macros, true));
                    continue;
                }
                '>' => group.iter().any(|token| opens_math(token.kind)),
                _ => {
                    matches!(macros.meaning(Name::new(&format!("|{letter}"))), Some(Meaning::Macro(it))
                    if it.body.iter().any(|part| matches!(*part, Part::Token(kind) if opens_math(kind))))
                }
            };
            self.math_columns |= u64::from(is_math) << self.column;
            self.column += u32::from(letter.is_ascii_alphabetic());
        }
        None
    }
}

fn opens_math(kind: TokenKind) -> bool {
    kind == TokenKind::MathShift || kind == TokenKind::command("(")
}

impl Reader<'_, '_> {
    /// Moves to the next cell of the table around, or to the first one of a row, and reads it if it is mathematics.
    pub(super) fn enter_cell(&mut self, after: Span, starts_row: bool) {
        let Some(Purpose::Table(table)) = self.prose.scopes.last_mut().map(|it| &mut it.purpose)
        else {
            return;
        };
        table.column = if starts_row { 0 } else { table.column.saturating_add(1) };
        let is_math =
            table.math_columns.checked_shr(table.column).is_some_and(|bits| bits & 1 == 1);
        let input = &mut self.expander.input;
        input.take(|cursor| starts_row.then(|| cursor.optional())?);
        while input
            .take(|cursor| {
                cursor
                    .command()
                    .filter(|it| it.as_str().ends_with("rule") || it.as_str() == "hline")
            })
            .is_some()
        {}
        // A cell that spans columns has a format of its own.
        let spanned = input.cursor().attempt(|ahead| {
            ahead.eat(TokenKind::command("multicolumn"))?;
            spell_tokens(&ahead.argument()?).parse::<u32>().ok()
        });
        if let Some(count) = spanned {
            table.column = table.column.saturating_add(count.saturating_sub(1));
        } else if is_math {
            self.read_formula(Opening::new(
                Span { start: after.end, ..after },
                Closer::Cell,
                false,
            ));
        }
    }
}
