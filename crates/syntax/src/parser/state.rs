//! What the parser carries along: the tree so far, the context, and the errors.

use std::collections::VecDeque;

use chumsky::{
    input::{Checkpoint, Cursor},
    inspector::Inspector,
};
use whet_diagnostics::{Code, Diagnostic, Span};

use super::{lookahead::Lookahead, parts::ParsedMember, recovery};
use crate::{
    Name, SyntaxTree,
    ast::{Arena, Part, Type, TypeId, TypeKind},
    ast::{Expr, ExprId, ExprKind, Ident, Literal, Pattern, PatternId, PatternKind, Stmt, StmtId, StmtKind},
    lexer::{self, Kind, Tokens},
};

pub(super) struct State<'a> {
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) tree: SyntaxTree,
    pub(super) context: Context,
    /// Whether the innermost function has a `yield` so far.
    pub(super) has_yield: bool,
    pub(super) depth: u32,
    /// The token at which an error stopped the parser, until it recovers.
    pub(super) stuck_at: Option<usize>,
    /// Errors before this offset are echoes of the last one.
    pub(super) quiet_until: u32,
    /// The members that other threads have parsed, and that this parser has yet to reach.
    pub(super) parsed_ahead: VecDeque<ParsedMember>,
    lexical: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
    /// Errors that Roslyn finds after parsing, and that so do not stop the compilation.
    late_errors: Vec<Diagnostic>,
}

/// What surrounds the tokens, which decides among other things which contextual keywords are in force.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub(super) is_async: bool,
    pub(super) in_query: bool,
    /// The first token of the innermost statement or member.
    pub(super) item_start: u32,
}

impl<'a> State<'a> {
    /// A parser that will read about `count` of the tokens.
    pub(super) fn new(tokens: &'a Tokens<'a>, part: Part, count: usize, lexical: Vec<Diagnostic>) -> Self {
        // Roomy, since growing an arena copies it; `finish` trims them.
        let mut tree = SyntaxTree::new(tokens.file);
        tree.exprs = Arena::new(part, count * 3 / 5);
        tree.stmts = Arena::new(part, count / 6);
        tree.types = Arena::new(part, count / 6);
        tree.members = Arena::new(part, count / 16);
        tree.patterns = Arena::new(part, 0);
        tree.type_decls = Arena::new(part, 0);
        Self {
            tokens,
            tree,
            context: Context::default(),
            has_yield: false,
            depth: 0,
            stuck_at: None,
            quiet_until: 0,
            parsed_ahead: VecDeque::new(),
            lexical,
            errors: Vec::new(),
            late_errors: Vec::new(),
        }
    }

    pub(super) fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> SyntaxTree {
        self.errors.append(&mut self.lexical);
        self.tree.has_syntax_errors = self.errors.iter().any(Diagnostic::is_error);
        if !self.tree.has_syntax_errors {
            self.errors.append(&mut self.late_errors);
        }
        self.errors.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.append(&mut self.errors);
        self.tree.designated_variables.sort_unstable();
        self.tree.shrink_to_fit();
        self.tree
    }

    /// The tokens from `index` on; while the parser is stuck, there are none.
    pub(super) fn at(&self, index: usize) -> Lookahead<'a> {
        let index = if self.stuck_at.is_some() { self.tokens.kinds.len() - 1 } else { index };
        Lookahead { tokens: self.tokens, index, context: self.context }
    }

    /// The span of the tokens `start..end`.
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        let first = self.tokens.span(start);
        if end > start { Span { end: self.tokens.span(end - 1).end, ..first } } else { first.shrink_to_start() }
    }

    pub(super) fn ident(&self, index: usize) -> Ident {
        let text = self.tokens.text_of(index);
        let name = match self.tokens.kinds[index] {
            Kind::UnusualIdentifier => Name::new(&lexer::decode_identifier(text)),
            _ => Name::new(text),
        };
        Ident { name, span: self.tokens.span(index) }
    }

    pub(super) fn literal(&self, index: usize) -> Literal {
        self.tokens.literals[self.tokens.details[index].link.get() as usize].clone()
    }

    pub(super) fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.tree.alloc(Expr { kind, span })
    }

    pub(super) fn stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.tree.alloc(Stmt { kind, span })
    }

    pub(super) fn ty(&mut self, kind: TypeKind, span: Span) -> TypeId {
        self.tree.alloc(Type { kind, span })
    }

    pub(super) fn pattern(&mut self, kind: PatternKind, span: Span) -> PatternId {
        self.tree.alloc(Pattern { kind, span })
    }

    /// Reports an error in a construct that parsed all the same.
    pub(super) fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        if self.stuck_at.is_none() && span.start >= self.quiet_until {
            self.errors.push(Diagnostic::new(code, span, message));
        }
    }

    /// Reports an error that does not keep later phases from running.
    pub(super) fn late_error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.late_errors.push(Diagnostic::new(code, span, message));
    }

    /// Reports that the token at `index` is not what the grammar needs, unless an earlier error explains it.
    pub(super) fn unexpected(&mut self, index: usize, diagnostic: Diagnostic) {
        if self.is_quiet_at(index) {
            return;
        }
        if !self.follows_lexical_error(index) {
            self.errors.push(diagnostic);
        }
        self.quiet_until = recovery::end_of_echoes(self.at(index));
    }

    pub(super) fn is_quiet_at(&self, index: usize) -> bool {
        self.stuck_at.is_some() || self.tokens.span(index).start < self.quiet_until
    }

    fn follows_lexical_error(&self, index: usize) -> bool {
        let (from, to) = (self.tokens.span(index.saturating_sub(2)).start, self.tokens.span(index).end);
        let start = |diagnostic: &Diagnostic| diagnostic.span.map_or(0, |span| span.start);
        let after = &self.lexical[self.lexical.partition_point(|diagnostic| start(diagnostic) < from)..];
        after.iter().take_while(|diagnostic| start(diagnostic) <= to).any(Diagnostic::is_error)
    }

    /// The error for a missing `what` before the token at `index`.
    ///
    /// As in Roslyn, it stands at the end of the previous token if a line break follows that one.
    pub(super) fn missing(&self, index: usize, code: Code, what: &str) -> Diagnostic {
        let here = Lookahead { tokens: self.tokens, index, context: self.context };
        let span = if here.starts_line() && index > 0 { here.previous().span().shrink_to_end() } else { here.span() };
        Diagnostic::new(code, span, format!("expected {what}, found {}", here.describe()))
    }
}

impl<'a> Inspector<'a, &'a [Kind]> for State<'a> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Kind) {}

    fn on_save<'parse>(&self, _: &Cursor<'a, 'parse, &'a [Kind]>) {}

    fn on_rewind<'parse>(&mut self, _: &Checkpoint<'a, 'parse, &'a [Kind], ()>) {}
}
