//! Text to tokens. logos finds each token; literals, comments and directives are finished by hand.

mod condition;
mod identifier;
mod interpolation;
mod kind;
mod number;
mod preprocessor;
mod raw_string;
mod string;
mod tokens;

use std::ops::Range;

use logos::Logos;
use whet_diagnostics::{Code, Diagnostic, FileId, Span};

pub use self::identifier::{is_identifier, is_keyword};
use self::preprocessor::Preprocessor;
pub(crate) use self::{
    identifier::decode_identifier,
    kind::Kind,
    tokens::{NO_LINK, Tokens},
};
use crate::{
    Name,
    ast::{Directives, Literal},
};

/// Lexes `text` with the preprocessor symbols `defines`.
pub(crate) fn lex<'a>(
    file: FileId,
    text: &'a str,
    defines: &[Name],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Tokens<'a>, Directives) {
    Lexer::new(file, text, defines, diagnostics).finish()
}

pub(crate) struct Lexer<'a, 'd> {
    text: &'a str,
    position: usize,
    tokens: Tokens<'a>,
    open_brackets: Vec<u32>,
    /// How many interpolations enclose the position.
    hole_depth: u32,
    preprocessor: Preprocessor,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a, 'd> Lexer<'a, 'd> {
    pub(crate) fn new(file: FileId, text: &'a str, defines: &[Name], diagnostics: &'d mut Vec<Diagnostic>) -> Self {
        let tokens = Tokens::with_capacity(file, text, text.len() / 6 + 1);
        let preprocessor = Preprocessor::new(defines);
        Self { text, position: 0, tokens, open_brackets: Vec::new(), hole_depth: 0, preprocessor, diagnostics }
    }

    /// Lexes up to `offset` or a little further, and shows the tokens so far as if the file ended there.
    pub(crate) fn inspect_up_to<R>(&mut self, offset: usize, inspect: impl FnOnce(&Tokens<'a>) -> R) -> R {
        self.advance_to(offset);
        self.push(Kind::End, self.position);
        let result = inspect(&self.tokens);
        self.tokens.pop();
        result
    }

    /// Lexes the rest of the text.
    pub(crate) fn finish(mut self) -> (Tokens<'a>, Directives) {
        self.advance_to(self.text.len());
        self.finish_directives();
        self.push(Kind::End, self.text.len());
        self.tokens.has_unclosed_brace =
            self.open_brackets.iter().any(|&at| self.tokens.kinds[at as usize] == Kind::LBrace);
        (self.tokens, self.preprocessor.directives)
    }

    fn advance_to(&mut self, offset: usize) {
        while self.position < offset && self.step() {}
    }

    /// Consumes a token, a comment or a directive; false at the end of the text.
    fn step(&mut self) -> bool {
        self.skip_to_token();
        let mut logos = Kind::lexer(self.rest());
        let Some(found) = logos.next() else {
            self.position = self.text.len();
            return false;
        };
        let start = self.position;
        self.position += logos.span().end;
        match found {
            Ok(kind) if kind >= Kind::Abstract => self.word(kind, start),
            Ok(Kind::Integer) => self.integer(start),
            Ok(Kind::Real) => self.real(start),
            Ok(Kind::StringOpener) => self.string(start),
            Ok(Kind::CharOpener) => self.character(start),
            Ok(Kind::LineComment) => self.position = self.line_end(),
            Ok(Kind::BlockComment) => self.block_comment(start),
            Ok(Kind::Directive) => self.directive(start),
            Ok(Kind::DotDot) if self.rest().starts_with('.') => {
                self.error(Code::CS8635, start..start + 3, "`...` is not an operator");
                self.position += 1;
                self.push(Kind::DotDot, start);
            }
            Ok(kind) if kind.is_opener() => self.open(kind, start),
            Ok(kind) if kind.is_closer() => self.close(kind, start),
            Ok(kind) => self.push(kind, start),
            Err(()) => self.unusual(start),
        }
        true
    }

    /// Skips the usual white space. Indentation is a third of most files, so it goes four spaces at a time.
    fn skip_to_token(&mut self) {
        let mut rest = &self.text.as_bytes()[self.position..];
        while let [b' ', b' ', b' ', b' ', after @ ..] | [b' ' | b'\t' | b'\r' | b'\n', after @ ..] = rest {
            rest = after;
        }
        self.position = self.text.len() - rest.len();
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.position += character.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// The number of `byte`s in a row at the position.
    fn run_length(&self, byte: u8) -> usize {
        self.rest().bytes().take_while(|&next| next == byte).count()
    }

    /// Where the current line's terminator starts.
    fn line_end(&self) -> usize {
        let rest = self.rest();
        let line = &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
        self.position + if line.is_ascii() { line.len() } else { line.find(is_line_break).unwrap_or(line.len()) }
    }

    /// Adds the token from `start` to the position.
    fn push(&mut self, kind: Kind, start: usize) {
        self.push_linked(kind, start, NO_LINK);
    }

    fn push_linked(&mut self, kind: Kind, start: usize, link: u32) {
        self.tokens.push(kind, start as u32..self.position as u32, link);
    }

    fn push_literal(&mut self, kind: Kind, start: usize, literal: Literal) {
        self.push_linked(kind, start, self.tokens.literals.len() as u32);
        self.tokens.literals.push(literal);
    }

    fn open(&mut self, kind: Kind, start: usize) {
        self.open_brackets.push(self.tokens.kinds.len() as u32);
        self.push(kind, start);
    }

    /// Pairs a closing bracket. A `}` outranks unclosed `(` and `[`, so that one typo leaves the blocks paired.
    fn close(&mut self, kind: Kind, start: usize) {
        let mut partner = NO_LINK;
        while let Some(&opener) = self.open_brackets.last() {
            match (self.tokens.kinds[opener as usize], kind) {
                (Kind::LParen, Kind::RParen)
                | (Kind::LBracket, Kind::RBracket)
                | (Kind::LBrace, Kind::RBrace)
                | (Kind::InterpolationStart, Kind::InterpolationEnd) => {
                    self.open_brackets.pop();
                    self.tokens.details[opener as usize].link.set(self.tokens.kinds.len() as u32);
                    partner = opener;
                    break;
                }
                (Kind::LParen | Kind::LBracket, Kind::RBrace) | (_, Kind::InterpolationEnd) => self.open_brackets.pop(),
                _ => break,
            };
        }
        self.tokens.has_unopened_brace |= kind == Kind::RBrace && partner == NO_LINK;
        self.push_linked(kind, start, partner);
    }

    fn block_comment(&mut self, start: usize) {
        if let Some(length) = self.rest().find("*/") {
            self.position += length + 2;
        } else {
            self.error(Code::CS1035, start..start + 2, "this comment has no closing `*/`");
            self.position = self.text.len();
        }
    }

    /// Handles what logos does not know: rare white space, rare identifiers, and stray characters.
    fn unusual(&mut self, start: usize) {
        self.position = start;
        if self.unusual_identifier() {
            return;
        }
        match self.bump() {
            Some(character) if is_space(character) || is_line_break(character) => {}
            Some('@') => self.error(Code::CS1646, start..self.position, "expected a name or a string after `@`"),
            character => {
                let message = format!("unexpected character `{}`", character.unwrap_or_default().escape_debug());
                self.error(Code::CS1056, start..self.position, message);
            }
        }
    }

    fn error(&mut self, code: Code, range: Range<usize>, message: impl Into<String>) {
        let span = Span::new(self.tokens.file, range.start as u32, range.end as u32);
        self.diagnostics.push(Diagnostic::new(code, span, message));
    }
}

pub(crate) fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// White space within a line. A byte-order mark and Ctrl-Z count, wherever they stand.
fn is_space(character: char) -> bool {
    (character.is_whitespace() && !is_line_break(character)) || matches!(character, '\u{feff}' | '\u{1a}')
}
