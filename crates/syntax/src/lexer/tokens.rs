//! What the lexer makes.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
};

use rustc_hash::FxHashSet;
use whet_diagnostics::{FileId, Span};

use super::Kind;
use crate::ast::Literal;

/// The tokens of one file, or of a part of it, ending with [`Kind::End`].
pub(crate) struct Tokens<'a> {
    pub(crate) file: FileId,
    pub(crate) text: &'a str,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) details: Vec<Token>,
    pub(crate) literals: Vec<Literal>,
    pub(crate) has_unclosed_brace: bool,
    pub(crate) has_unopened_brace: bool,
    /// The parser's cache of the `((` that start no tuple type.
    pub(crate) not_tuple_types: RefCell<FxHashSet<usize>>,
}

pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// A bracket's partner or a literal's index. For `<` the parser caches where its type arguments end.
    pub(crate) link: Cell<u32>,
}

/// The link of a token that has none.
pub(crate) const NO_LINK: u32 = u32::MAX;

impl<'a> Tokens<'a> {
    pub(super) fn with_capacity(file: FileId, text: &'a str, capacity: usize) -> Self {
        Self {
            file,
            text,
            kinds: Vec::with_capacity(capacity),
            details: Vec::with_capacity(capacity),
            literals: Vec::new(),
            has_unclosed_brace: false,
            has_unopened_brace: false,
            not_tuple_types: RefCell::default(),
        }
    }

    pub(super) fn push(&mut self, kind: Kind, Range { start, end }: Range<u32>, link: u32) {
        self.kinds.push(kind);
        self.details.push(Token { start, end, link: Cell::new(link) });
    }

    pub(super) fn pop(&mut self) {
        self.kinds.pop();
        self.details.pop();
    }

    /// A copy of some tokens, which counts them from 0. A bracket whose partner is not among them has none.
    pub(crate) fn excerpt(&self, range: Range<usize>) -> Self {
        let mut copy = Self::with_capacity(self.file, self.text, range.len() + 1);
        for (&kind, token) in self.kinds[range.clone()].iter().zip(&self.details[range.clone()]) {
            let link = token.link.get() as usize;
            let link = if matches!(kind, Kind::Literal | Kind::InterpolationText | Kind::HoleFormat) {
                copy.literals.push(self.literals[link].clone());
                copy.literals.len() as u32 - 1
            } else if range.contains(&link) {
                (link - range.start) as u32
            } else {
                NO_LINK
            };
            copy.push(kind, token.start..token.end, link);
        }
        let end = self.span(range.end).start;
        copy.push(Kind::End, end..end, NO_LINK);
        copy
    }

    pub(crate) fn span(&self, index: usize) -> Span {
        let token = &self.details[index.min(self.details.len() - 1)];
        Span::new(self.file, token.start, token.end)
    }

    pub(crate) fn text_of(&self, index: usize) -> &str {
        &self.text[self.span(index).range()]
    }
}
