//! Running text. Only the macros that open mathematics, define or include are expanded here.

use std::ops::Range;

use super::formula::{Closer, Opening};
use super::{Reader, Wanted};
use crate::input::Cursor;
use crate::lexer::{Lexer, is_wide_blank};
use crate::limits::MAX_NESTING;
use crate::macros::{Macro, Meaning, Part, Primitive};
use crate::{Name, PieceKind, Span, Token, TokenKind};

#[derive(Default)]
pub struct State {
    pub scopes: Vec<Scope>,
    /// Groups opened past the limit of `scopes`.
    unrecorded: usize,
    /// Whether a brace here would open an argument, which unlike a group keeps its definitions.
    after_command: bool,
    /// What the next group is.
    pub upcoming: Purpose,
    /// Where reading goes on if a macro's expansion has to be given up.
    after_call: usize,
}

pub struct Scope {
    /// The environment, or none for a brace.
    pub environment: Option<Name>,
    pub bindings: Option<usize>,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Default)]
pub enum Purpose {
    #[default]
    Plain,
    /// A branch of a test such as `\ifthenelse`, and whether a second one follows and is taken.
    Branch { taken: bool, second: Option<bool> },
    /// The text of `\intertext`, after which the formula goes on.
    Intertext(Opening),
    /// A drawing, whose macros are many and are about nothing else.
    Picture,
}

impl Reader<'_, '_> {
    pub(super) fn read_prose(&mut self) {
        while self.read_next() {}
        while let Some(scope) = self.prose.scopes.pop() {
            self.leave_branch(scope.purpose);
        }
    }

    /// Reads one token and all that belongs to it. Returns false at the end of the text.
    pub(super) fn read_next(&mut self) -> bool {
        let input = &mut self.expander.input;
        if input.exhausted() && !input.pending.is_empty() {
            input.pending.clear();
            input.lexer.position = self.prose.after_call;
        }
        let from_source = input.pending.is_empty();
        if from_source {
            self.refuel();
            self.read_words();
        } else {
            input.spend(1);
        }
        let Some(token) = self.expander.input.next() else { return false };
        if from_source {
            self.prose.after_call = self.expander.input.lexer.position;
        }
        match token.kind {
            TokenKind::Command(name) => self.command_in_prose(token, name),
            TokenKind::MathShift => self.open_dollars(token),
            TokenKind::Open => self.open_group(token),
            TokenKind::Close => self.close_group(token),
            TokenKind::Char('&') => self.emit_written(token, PieceKind::Cell),
            TokenKind::SPACE => {}
            _ if token.from_macro => {}
            _ => self.emit_words(token.span),
        }
        true
    }

    /// Passes over plain text without making tokens of it, up to the end of the paragraph.
    fn read_words(&mut self) {
        const IS_SPECIAL: [bool; 256] = byte_set(b"\\${}%&\n\r");
        let lexer = &mut self.expander.input.lexer;
        let start = lexer.position;
        loop {
            let rest = &lexer.text.as_bytes()[lexer.position..];
            let length = rest.iter().position(|&byte| IS_SPECIAL[usize::from(byte)]);
            lexer.position += length.unwrap_or(rest.len());
            let mut next_line = *lexer;
            if next_line.skip_blanks() != 1 {
                break;
            }
            *lexer = next_line;
        }
        let (text, end) = (lexer.text, lexer.position);
        if let Some(words) = self.emit_trimmed(text, start..end) {
            self.prose.after_command =
                matches!(words.as_bytes(), [.., b']' | b'>' | b'*' | b')' | b'=']);
        }
    }

    /// Emits a part of the text as prose, if it is not blank, and returns its words.
    pub(super) fn emit_trimmed<'t>(
        &mut self,
        text: &'t str,
        range: Range<usize>,
    ) -> Option<&'t str> {
        let mut lexer = Lexer { position: range.start, ..Lexer::new(&text[..range.end]) };
        lexer.skip_blanks();
        let mut words = lexer.rest().trim_ascii_end();
        if !words.as_bytes().last()?.is_ascii() {
            words = words.trim_end_matches(is_blank);
        }
        self.emit_words(Span::new(lexer.position, lexer.position + words.len()));
        Some(words)
    }

    pub(super) fn emit_words(&mut self, span: Span) {
        let text = self.expander.input.lexer.text;
        if let Some(last) = self.pieces.last_mut()
            && matches!(last.kind, PieceKind::Prose)
            && let Some(gap) = text.get(last.span.end as usize..span.start as usize)
            && gap.chars().all(is_blank)
        {
            last.span.end = span.end;
        } else {
            self.emit(span, PieceKind::Prose);
        }
    }

    fn emit_written(&mut self, token: Token, kind: PieceKind) {
        if !token.from_macro {
            self.emit(token.span, kind);
        }
    }

    fn command_in_prose(&mut self, token: Token, name: Name) {
        self.prose.after_command = true;
        let handled = match self.expander.bindings.macros.meaning(name) {
            None => self.expander.open_foreign_conditional(name),
            Some(Meaning::Macro(_)) => self.macro_in_prose(token, name),
            Some(&Meaning::Primitive(primitive)) => self.primitive_in_prose(token, primitive),
            Some(Meaning::Symbol(TokenKind::MathShift)) => {
                self.open_dollars(token);
                true
            }
            Some(_) => false,
        };
        if handled || token.from_macro || self.wanted == Wanted::Definitions {
            return;
        }
        match name.as_bytes() {
            [space] if b" ,;:!@/".contains(space) => {}
            // Accents and escaped characters are part of their word.
            [sign] if b"'`^\"~.=-%$&#_{}".contains(sign) => self.emit_words(token.span),
            _ => self.emit(token.span, PieceKind::Command(name)),
        }
    }

    /// Acts on a primitive. Returns false if it is to be passed on as a plain command.
    fn primitive_in_prose(&mut self, token: Token, primitive: Primitive) -> bool {
        match primitive {
            Primitive::Paragraph => {
                self.prose.after_command = false;
                if !self.pieces.last().is_some_and(|last| matches!(last.kind, PieceKind::Paragraph))
                {
                    self.emit_written(token, PieceKind::Paragraph);
                }
            }
            Primitive::Begin => return self.begin_in_prose(token).is_some(),
            Primitive::End => return self.end_in_prose(token).is_some(),
            Primitive::OpenMath { display } => {
                self.read_formula(Opening::new(token.span, Closer::Bracket, display));
            }
            Primitive::EnsureMath => {
                let Some(brace) = self.expander.input.take(|it| it.eat(TokenKind::Open)) else {
                    return false;
                };
                self.read_formula(Opening::new(token.span.cover(brace.span), Closer::Brace, false));
            }
            Primitive::Define(definer) => return self.expander.define(token, definer).is_some(),
            Primitive::Include(kind) => return self.include(token, kind).is_some(),
            Primitive::Heading(level) => return self.heading(token, level).is_some(),
            Primitive::Verbatim(arguments) => self.skip_verbatim_argument(token, arguments),
            Primitive::EndInput => self.stop_reading(),
            Primitive::Choose(test)
                if !self.expander.expand(token, &Meaning::Primitive(primitive)) =>
            {
                let value = self.expander.take_choice(test);
                if self.expander.input.cursor().peek() == Some(TokenKind::Open) {
                    let taken = value.unwrap_or(true);
                    self.prose.upcoming = Purpose::Branch { taken, second: Some(!taken) };
                }
            }
            Primitive::Choose(_) => {}
            Primitive::NoExpand => drop(self.expander.input.take(|it| it.command())),
            Primitive::Overlay(_) => {
                self.expander.input.take(|it| it.between('<', '>'));
                return false;
            }
            _ => return self.expander.expand(token, &Meaning::Primitive(primitive)),
        }
        true
    }

    /// Ends the file as `\endinput` does, unless a test or an argument may keep that from happening.
    pub(super) fn stop_reading(&mut self) {
        let in_group = self.prose.scopes.iter().any(|scope| scope.environment.is_none());
        let input = &mut self.expander.input;
        if self.expander.branches.is_empty() && !in_group && input.pending.is_empty() {
            input.lexer.position = input.lexer.text.len();
        }
    }

    fn heading(&mut self, token: Token, level: u8) -> Option<()> {
        let input = &mut self.expander.input;
        input.take(|cursor| {
            cursor.between('<', '>');
            cursor.eat_char('*');
            cursor.optional();
            (cursor.peek()? == TokenKind::Open).then_some(())
        })?;
        let title = input.cursor().group()?.iter().map(|it| it.span).reduce(Span::cover);
        self.emit(token.span, PieceKind::Heading { level, title: title.unwrap_or(token.span) });
        Some(())
    }

    /// Expands a macro if that matters. Returns false if the call is to be read as it stands.
    pub(super) fn macro_in_prose(&mut self, token: Token, name: Name) -> bool {
        let role = self.role(name);
        let opens_math = role.opens_math && self.wanted == Wanted::Pieces;
        let in_picture =
            || self.prose.scopes.iter().any(|it| matches!(it.purpose, Purpose::Picture));
        if !(opens_math || role.has_effect && !in_picture()) {
            return false;
        }
        let Some(Meaning::Macro(definition)) = self.expander.bindings.macros.meaning(name).cloned()
        else {
            return false;
        };
        let input = &mut self.expander.input;
        input.last = token.span;
        let from_source = input.pending.is_empty() && !token.from_macro;
        let before_arguments = input.lexer.position;
        let read = |cursor: &mut Cursor| {
            definition
                .arguments(cursor)
                .filter(|all| opens_math || !all.iter().any(|it| holds_content(it)))
        };
        let Some(arguments) = input.take(read) else { return false };
        if opens_math {
            self.keep_dropped_arguments(&definition, &arguments);
        }
        self.expander.substitute(token, &definition, &arguments);
        if opens_math || !from_source {
            return true;
        }
        // The call has its effect unseen, and is then read as the author wrote it.
        let after_arguments = self.expander.input.lexer.position;
        let wanted = std::mem::replace(&mut self.wanted, Wanted::Definitions);
        while !self.expander.input.pending.is_empty() && !self.expander.input.exhausted() {
            self.read_next();
        }
        self.wanted = wanted;
        let input = &mut self.expander.input;
        if input.lexer.position > after_arguments && !input.exhausted() {
            return true;
        }
        input.pending.clear();
        input.lexer.position = before_arguments;
        false
    }

    fn keep_dropped_arguments(&mut self, definition: &Macro, arguments: &[Vec<Token>]) {
        for (index, argument) in arguments.iter().enumerate().rev() {
            if holds_content(argument) && !definition.body.contains(&Part::Argument(index as u8)) {
                self.expander.input.push(argument);
            }
        }
    }

    fn open_group(&mut self, token: Token) {
        self.emit_written(token, PieceKind::Open);
        let purpose = std::mem::take(&mut self.prose.upcoming);
        let is_argument = std::mem::take(&mut self.prose.after_command);
        let bindings = (!is_argument).then(|| self.expander.bindings.enter());
        if self.open_scope(Scope { environment: None, bindings, purpose }) {
            let is_untaken = matches!(purpose, Purpose::Branch { taken: false, .. });
            self.expander.bindings.untaken += usize::from(is_untaken);
        } else {
            self.prose.unrecorded += 1;
        }
    }

    pub(super) fn open_scope(&mut self, scope: Scope) -> bool {
        let has_room = self.prose.scopes.len() < MAX_NESTING;
        if has_room {
            self.prose.scopes.push(scope);
        }
        has_room
    }

    fn close_group(&mut self, token: Token) {
        self.emit_written(token, PieceKind::Close);
        self.prose.after_command = true;
        if self.prose.unrecorded > 0 {
            self.prose.unrecorded -= 1;
            return;
        }
        match self.close_scope(None) {
            Some(Purpose::Branch { second: Some(taken), .. })
                if self.expander.input.cursor().peek() == Some(TokenKind::Open) =>
            {
                self.prose.upcoming = Purpose::Branch { taken, second: None };
            }
            Some(Purpose::Intertext(opening)) => {
                let span = Span { start: token.span.end, end: token.span.end };
                self.read_formula(Opening { span, resumes: true, ..opening });
            }
            _ => {}
        }
    }

    pub(super) fn close_scope(&mut self, environment: Option<Name>) -> Option<Purpose> {
        let index = self.prose.scopes.iter().rposition(|scope| scope.environment == environment)?;
        let scope = self.prose.scopes.remove(index);
        if let Some(bindings) = scope.bindings {
            self.expander.bindings.leave(bindings);
        }
        self.leave_branch(scope.purpose);
        Some(scope.purpose)
    }

    fn leave_branch(&mut self, purpose: Purpose) {
        if matches!(purpose, Purpose::Branch { taken: false, .. }) {
            let untaken = &mut self.expander.bindings.untaken;
            *untaken = untaken.saturating_sub(1);
        }
    }
}

/// Whether an argument is a part of the document, rather than a name or a setting.
fn holds_content(argument: &[Token]) -> bool {
    const CONTENT: [TokenKind; 6] = [
        TokenKind::MathShift,
        TokenKind::command("["),
        TokenKind::command("("),
        TokenKind::command("begin"),
        TokenKind::command("input"),
        TokenKind::PARAGRAPH,
    ];
    argument.iter().any(|token| !token.from_macro && CONTENT.contains(&token.kind))
}

fn is_blank(character: char) -> bool {
    character.is_ascii_whitespace() || is_wide_blank(character)
}

const fn byte_set(mut bytes: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = bytes {
        set[*first as usize] = true;
        bytes = rest;
    }
    set
}
