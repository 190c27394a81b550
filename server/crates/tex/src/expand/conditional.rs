//! `\if…\else…\fi`, and the tests whose branches are arguments.

use super::{Expander, Mode, definable_name, integer};
use crate::input::Cursor;
use crate::macros::{BOOLEAN_TRUE, Choice, Conditional, Macros, Meaning, NO_VALUE, Primitive};
use crate::token::spell_tokens;
use crate::{Name, Token, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    Taken,
    /// Read only because it may hold formulas, such as a solution that a switch hides.
    Untaken,
    /// In a formula: the test and both its branches stay as they are written.
    Undecided,
}

impl Expander<'_> {
    pub(super) fn open_conditional(&mut self, call: Token, test: Conditional) -> bool {
        let branch = match self.decide(test) {
            Some(true) => Branch::Taken,
            None if self.mode == Mode::Prose => Branch::Taken,
            None => Branch::Undecided,
            Some(false) => {
                // Authors comment text out with these.
                let is_comment = [TokenKind::command("iffalse"), TokenKind::command("if")]
                    .contains(&call.kind)
                    && !call.from_macro;
                match self.skip_branch(is_comment) {
                    Some(Primitive::Else) => Branch::Taken,
                    Some(_) => return true,
                    None if self.mode == Mode::Prose => Branch::Untaken,
                    None => Branch::Undecided,
                }
            }
        };
        self.enter_branch(branch);
        branch != Branch::Undecided
    }

    pub(super) fn otherwise(&mut self) -> bool {
        match self.leave_branch() {
            Some(Branch::Taken) if self.skip_branch(false).is_some() => true,
            Some(Branch::Taken) if self.mode == Mode::Prose => {
                self.enter_branch(Branch::Untaken);
                true
            }
            Some(Branch::Untaken) => {
                self.enter_branch(Branch::Taken);
                self.mode == Mode::Prose
            }
            Some(_) => {
                self.enter_branch(Branch::Undecided);
                false
            }
            None => false,
        }
    }

    pub(super) fn close_conditional(&mut self) -> bool {
        matches!(self.leave_branch(), Some(Branch::Taken | Branch::Untaken))
    }

    fn enter_branch(&mut self, branch: Branch) {
        self.bindings.untaken += usize::from(branch == Branch::Untaken);
        self.branches.push(branch);
    }

    fn leave_branch(&mut self) -> Option<Branch> {
        let branch = self.branches.pop()?;
        if branch == Branch::Untaken {
            self.bindings.untaken = self.bindings.untaken.saturating_sub(1);
        }
        Some(branch)
    }

    /// Forgets the conditionals opened after the first `count`.
    pub fn abandon_branches(&mut self, count: usize) {
        while self.branches.len() > count {
            self.leave_branch();
        }
    }

    /// Skips to the matching `\else` or `\fi`. In prose the author's own text is not skipped.
    fn skip_branch(&mut self, is_comment: bool) -> Option<Primitive> {
        let keeps_text = self.mode == Mode::Prose && !is_comment;
        let macros = &self.bindings.macros;
        self.input.take(|cursor| {
            let mut depth = 0usize;
            loop {
                let token = cursor.next().filter(|token| token.from_macro || !keeps_text)?;
                let TokenKind::Command(name) = token.kind else { continue };
                match macros.meaning(name) {
                    Some(Meaning::Primitive(end @ (Primitive::Else | Primitive::Fi)))
                        if depth == 0 =>
                    {
                        return Some(*end);
                    }
                    Some(Meaning::Primitive(Primitive::Fi)) => depth -= 1,
                    Some(Meaning::Primitive(Primitive::If(_))) => depth += 1,
                    None if is_foreign_conditional(name, *cursor) => depth += 1,
                    _ => {}
                }
            }
        })
    }

    /// Opens a conditional that some package which is not read has made.
    pub fn open_foreign_conditional(&mut self, name: Name) -> bool {
        let is_conditional = is_foreign_conditional(name, self.input.cursor());
        if is_conditional {
            self.enter_branch(if self.mode == Mode::Prose {
                Branch::Taken
            } else {
                Branch::Undecided
            });
        }
        is_conditional
    }

    fn decide(&mut self, test: Conditional) -> Option<bool> {
        match test {
            Conditional::Constant(value) => Some(value),
            Conditional::MathMode => Some(self.mode == Mode::Math),
            Conditional::SameMeaning => {
                let (a, b) = self.input.take(|cursor| Some((cursor.next()?, cursor.next()?)))?;
                Some(same_meaning(&self.bindings.macros, a.kind, b.kind))
            }
            Conditional::SameCharacter => {
                let (a, b) = (self.next_unexpandable()?, self.next_unexpandable()?);
                Some(a == b || matches!((a, b), (TokenKind::Command(_), TokenKind::Command(_))))
            }
            Conditional::Number => {
                let (left, relation, right) = self.input.take(|cursor| {
                    Some((number(cursor)?, cursor.next_visible()?.kind, number(cursor)?))
                })?;
                let TokenKind::Char(relation) = relation else { return None };
                let left = self.expanded_text(&left);
                compare(&left, relation, &self.expanded_text(&right))
            }
            Conditional::Defined => self
                .input
                .take(|cursor| cursor.command())
                .map(|name| self.bindings.macros.defines(name)),
            Conditional::NameDefined => {
                self.built_name().map(|name| self.bindings.macros.defines(name))
            }
            Conditional::Unknown => None,
        }
    }

    fn next_unexpandable(&mut self) -> Option<TokenKind> {
        loop {
            let token = self.input.take(|cursor| cursor.next())?;
            let Some(meaning) = self.meaning_of(token.kind).cloned() else {
                return Some(token.kind);
            };
            if !self.nested(|this| Some(this.expand(token, &meaning)))? {
                return Some(token.kind);
            }
        }
    }

    /// Replaces a test and its two branches by the branch that is taken.
    pub(super) fn choose(&mut self, test: Choice) -> bool {
        let read = |cursor: &mut Cursor| {
            Some((operands(test, cursor)?, [cursor.argument()?, cursor.argument()?]))
        };
        let Some((operands, branches)) = read(&mut self.input.cursor()) else { return false };
        let value = match test {
            Choice::NextCharacter => {
                let mut ahead = self.input.cursor();
                read(&mut ahead);
                let wanted = operands[0].first().map(|token| token.kind);
                let macros = &self.bindings.macros;
                Some(wanted.zip(ahead.peek()).is_some_and(|(a, b)| same_meaning(macros, a, b)))
            }
            _ => self.holds(test, &operands),
        };
        let Some(value) = value else { return false };
        let [taken, dropped] = if value { [0, 1] } else { [1, 0] }.map(|index| &branches[index]);
        if self.mode == Mode::Prose && dropped.iter().any(|token| !token.from_macro) {
            return false;
        }
        self.input.take(read);
        self.input.push(taken);
        true
    }

    /// Consumes a test in prose, whose branches are then read as they stand.
    pub fn take_choice(&mut self, test: Choice) -> Option<bool> {
        let operands = self.input.take(|cursor| operands(test, cursor))?;
        self.holds(test, &operands)
    }

    fn holds(&mut self, test: Choice, operands: &[Vec<Token>; 2]) -> Option<bool> {
        let [first, second] = operands;
        let mut visible =
            first.iter().map(|token| token.kind).filter(|&kind| kind != TokenKind::SPACE);
        match test {
            Choice::NextCharacter => None,
            Choice::NoValue => Some(visible.eq([NO_VALUE])),
            Choice::Boolean => Some(visible.eq([BOOLEAN_TRUE])),
            Choice::Empty => Some(visible.next().is_none()),
            Choice::Equal => Some(spell_tokens(first) == spell_tokens(second)),
            Choice::Undefined => {
                let name = Name::new(&self.expanded_text(first));
                Some(!self.bindings.macros.defines(name))
            }
            Choice::Switch => {
                let name = self.expanded_text(first);
                self.switch(&name)
            }
            Choice::IfThenElse => {
                let test = self.expanded_text(first);
                self.ifthen_test(&test)
            }
        }
    }

    fn switch(&self, name: &str) -> Option<bool> {
        match self.bindings.macros.meaning(Name::new(&["if", name].concat()))? {
            Meaning::Primitive(Primitive::If(Conditional::Constant(value))) => Some(*value),
            Meaning::Primitive(Primitive::If(Conditional::MathMode)) => {
                Some(self.mode == Mode::Math)
            }
            _ => None,
        }
    }

    /// One test of the ifthen package. Those joined by `\AND` and `\OR` stay undecided.
    fn ifthen_test(&self, test: &str) -> Option<bool> {
        if ["\\AND", "\\OR", "\\and", "\\or"].iter().any(|word| test.contains(word)) {
            return None;
        }
        let negated = test.strip_prefix("\\NOT").or_else(|| test.strip_prefix("\\not"));
        let test = negated.unwrap_or(test).trim();
        let argument =
            |command: &str| test.strip_prefix(command)?.strip_prefix('{')?.strip_suffix('}');
        let value = if let Some(both) = argument("\\equal") {
            both.rsplit_once("}{").map(|(a, b)| a == b)?
        } else if let Some(text) = argument("\\isempty") {
            text.trim().is_empty()
        } else if let Some(name) = argument("\\boolean") {
            self.switch(name)?
        } else {
            let (left, right) = test.split_once(['<', '=', '>'])?;
            compare(left, test[left.len()..].chars().next()?, right)?
        };
        Some(value != negated.is_some())
    }
}

fn is_foreign_conditional(name: Name, after: Cursor) -> bool {
    let name = name.as_bytes();
    name.starts_with(b"if") && name != b"iff" && after.peek() != Some(TokenKind::Open)
}

fn operands(test: Choice, cursor: &mut Cursor) -> Option<[Vec<Token>; 2]> {
    Some([cursor.argument()?, if test == Choice::Equal { cursor.argument()? } else { Vec::new() }])
}

/// The digits of a number, or the one command that stands for it.
fn number(cursor: &mut Cursor) -> Option<Vec<Token>> {
    let mut tokens = vec![cursor.next_visible()?];
    if matches!(tokens[0].kind, TokenKind::Command(_)) {
        tokens.extend(cursor.group().into_iter().flatten());
    } else {
        let is_digit = |token: &Token| matches!(token.kind, TokenKind::Char('0'..='9'));
        while let Some(digit) = cursor.attempt(|ahead| ahead.next().filter(is_digit)) {
            tokens.push(digit);
        }
    }
    Some(tokens)
}

fn compare(left: &str, relation: char, right: &str) -> Option<bool> {
    let (left, right) = (integer(left)?, integer(right)?);
    match relation {
        '<' => Some(left < right),
        '=' => Some(left == right),
        '>' => Some(left > right),
        _ => None,
    }
}

/// TeX's `\ifx`. Standard symbols are not listed here, so two of those differ unless named alike.
fn same_meaning(macros: &Macros, a: TokenKind, b: TokenKind) -> bool {
    let is_undefined = |kind| matches!(kind, TokenKind::Command(name) if !macros.defines(name));
    let names_nothing =
        |kind| matches!(kind, TokenKind::Command(name) if name.as_str().ends_with("undefined"));
    if a == b || (names_nothing(a) && is_undefined(b)) || (names_nothing(b) && is_undefined(a)) {
        return true;
    }
    let meaning = |kind| definable_name(kind).and_then(|name| macros.meaning(name));
    match (meaning(a), meaning(b)) {
        (Some(a), Some(b)) => a.is_same_as(b),
        (Some(Meaning::Symbol(alias)), None) => *alias == b,
        (None, Some(Meaning::Symbol(alias))) => *alias == a,
        _ => false,
    }
}
