//! Text to tokens. logos finds each token; literals, comments and directives are finished by hand.

mod condition;
mod identifier;
mod interpolation;
mod kind;
mod number;
mod preprocessor;
mod raw_string;
mod string;

use std::{
    ops::Range,
    sync::{
        Mutex,
        atomic::{AtomicU32, Ordering},
    },
};

use logos::Logos;
use rustc_hash::FxHashSet;
use whet_diagnostics::{Code, Diagnostic, FileId, Span};

pub use self::identifier::{is_identifier, is_keyword};
use self::preprocessor::Preprocessor;
pub(crate) use self::{identifier::decode_identifier, kind::Kind};
use crate::{
    Name,
    ast::{Directives, Literal},
};

/// The tokens of one file, ending with [`Kind::End`].
pub(crate) struct Tokens<'a> {
    pub(crate) file: FileId,
    pub(crate) text: &'a str,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) details: Vec<Token>,
    pub(crate) literals: Vec<Literal>,
    pub(crate) has_unclosed_brace: bool,
    pub(crate) has_unopened_brace: bool,
    /// The parser's cache of the `((` that start no tuple type.
    pub(crate) not_tuple_types: Mutex<FxHashSet<usize>>,
}

pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// A bracket's partner or a literal's index. For `<` the parser caches where its type arguments end.
    pub(crate) link: Link,
}

/// Threads that parse parts of one file share its tokens.
pub(crate) struct Link(AtomicU32);

impl Link {
    pub(crate) fn get(&self) -> u32 {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn set(&self, link: u32) {
        self.0.store(link, Ordering::Relaxed);
    }
}

/// The link of a token that has none.
pub(crate) const NO_LINK: u32 = u32::MAX;

impl Tokens<'_> {
    pub(crate) fn span(&self, index: usize) -> Span {
        let token = &self.details[index.min(self.details.len() - 1)];
        Span::new(self.file, token.start, token.end)
    }

    pub(crate) fn text_of(&self, index: usize) -> &str {
        &self.text[self.span(index).range()]
    }
}

/// Lexes `text` with the preprocessor symbols `defines`.
pub(crate) fn lex<'a>(
    file: FileId,
    text: &'a str,
    defines: &[Name],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Tokens<'a>, Directives) {
    let expected_tokens = text.len() / 6 + 1;
    let (kinds, details) = (Vec::with_capacity(expected_tokens), Vec::with_capacity(expected_tokens));
    let mut lexer = Lexer {
        text,
        position: 0,
        tokens: Tokens {
            file,
            text,
            kinds,
            details,
            literals: Vec::new(),
            has_unclosed_brace: false,
            has_unopened_brace: false,
            not_tuple_types: Mutex::default(),
        },
        open_brackets: Vec::new(),
        hole_depth: 0,
        preprocessor: Preprocessor::new(defines),
        diagnostics,
    };
    while lexer.step() {}
    lexer.finish_directives();
    lexer.push(Kind::End, text.len());
    lexer.tokens.has_unclosed_brace =
        lexer.open_brackets.iter().any(|&at| lexer.tokens.kinds[at as usize] == Kind::LBrace);
    (lexer.tokens, lexer.preprocessor.directives)
}

struct Lexer<'a, 'd> {
    text: &'a str,
    position: usize,
    tokens: Tokens<'a>,
    open_brackets: Vec<u32>,
    /// How many interpolations enclose the position.
    hole_depth: u32,
    preprocessor: Preprocessor,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a> Lexer<'a, '_> {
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
        self.tokens.kinds.push(kind);
        self.tokens.details.push(Token {
            start: start as u32,
            end: self.position as u32,
            link: Link(AtomicU32::new(link)),
        });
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
