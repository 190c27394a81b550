//! Text to formulas: math regions, macros and includes. Knows no mathematics.

mod document;
mod token;

pub use document::{Directive, Document, Fault, Formula, Language, Piece, PieceKind};
pub use token::{Name, Span, Token, TokenKind};
