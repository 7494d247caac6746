//! Statements: which one comes next, blocks, and the simple ones.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Diagnostic};

use super::{
    combinator::{Grammar, Rule, Steps, dispatch, expect, identifier, steps, token},
    control,
    expr::expression,
    local,
    lookahead::Lookahead,
    recovery::recovering_list,
};
use crate::{
    ast::{ExprId, StmtId, StmtKind},
    lexer::Kind,
};

pub(super) fn statement<'a>() -> Rule<'a, StmtId> {
    rule!(dispatch(statement_rule).nesting().build(|kind, span, state| state.stmt(kind, span)))
}

fn statement_rule(ahead: Lookahead<'_>) -> Rule<'_, StmtKind> {
    let next = ahead.nth(1);
    match ahead.kind() {
        Kind::LBrace => block_kind(),
        Kind::Semicolon => rule!(token(Kind::Semicolon).map(|_| StmtKind::Empty)),
        Kind::If => control::if_statement(),
        Kind::Else => stray_else(),
        Kind::Switch => control::switch_statement(),
        Kind::While => control::while_statement(),
        Kind::Do => control::do_statement(),
        Kind::For => control::for_statement(),
        Kind::Foreach => control::foreach_statement(),
        Kind::Try | Kind::Catch | Kind::Finally => control::try_statement(),
        Kind::Lock => control::lock_statement(),
        Kind::Fixed => control::fixed_statement(),
        Kind::Using if next == Kind::LParen && !local::is_using_declaration(ahead) => control::using_statement(),
        Kind::Using => local::using_declaration(),
        Kind::Await if next == Kind::Foreach => control::foreach_statement(),
        Kind::Await if next == Kind::Using && ahead.nth(2) == Kind::LParen => control::using_statement(),
        Kind::Await if next == Kind::Using => local::using_declaration(),
        Kind::Break => rule!(terminated(token(Kind::Break).map(|_| StmtKind::Break))),
        Kind::Continue => rule!(terminated(token(Kind::Continue).map(|_| StmtKind::Continue))),
        Kind::Goto => goto_statement(),
        Kind::Return => rule!(terminated(token(Kind::Return).ignore_then(optional_value()).map(StmtKind::Return))),
        Kind::Throw => rule!(terminated(token(Kind::Throw).ignore_then(optional_value()).map(StmtKind::Throw))),
        Kind::Yield if matches!(next, Kind::Return | Kind::Break) => yield_statement(),
        Kind::Checked if next == Kind::LBrace => {
            rule!(token(Kind::Checked).ignore_then(block()).map(StmtKind::Checked))
        }
        Kind::Unchecked if next == Kind::LBrace => {
            rule!(token(Kind::Unchecked).ignore_then(block()).map(StmtKind::Unchecked))
        }
        Kind::Unsafe if next == Kind::LBrace => rule!(token(Kind::Unsafe).ignore_then(block()).map(StmtKind::Unsafe)),
        _ if ahead.is_name() && next == Kind::Colon => rule!(
            group((identifier(), token(Kind::Colon), statement()))
                .map(|(label, _, body)| StmtKind::Labeled { label, body })
        ),
        _ if local::is_declaration_statement(ahead) => local::declaration_statement(),
        _ => rule!(terminated(expression().map(StmtKind::Expr))),
    }
}

/// Followed by a required `;`.
pub(super) fn terminated<'a, O>(parser: impl Grammar<'a, O>) -> impl Grammar<'a, O> {
    parser.then_ignore(expect(Kind::Semicolon))
}

pub(super) fn block<'a>() -> Rule<'a, StmtId> {
    rule!(block_kind().build(|kind, span, state| state.stmt(kind, span)))
}

fn block_kind<'a>() -> Rule<'a, StmtKind> {
    rule!(recovering_list(statement(), ends_block).between(Kind::LBrace, Kind::RBrace).map(StmtKind::Block))
}

/// A member in a block means that the block lacks its `}`.
pub(super) fn ends_block(ahead: Lookahead<'_>) -> bool {
    ahead.kind() == Kind::RBrace
        || (ahead.kind().is_accessibility() && (ahead.tokens.has_unclosed_brace || !ahead.is_method()))
}

fn optional_value<'a>() -> impl Grammar<'a, Option<ExprId>> {
    expression().when(|ahead| !matches!(ahead.kind(), Kind::Semicolon | Kind::RBrace))
}

fn goto_statement<'a>() -> Rule<'a, StmtKind> {
    rule!(terminated(token(Kind::Goto).ignore_then(choice((
        token(Kind::Case).ignore_then(expression()).map(StmtKind::GotoCase),
        token(Kind::Default).map(|_| StmtKind::GotoDefault),
        identifier().map(StmtKind::Goto),
    )))))
}

fn yield_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let form = choice((
            token(Kind::Break).map(|_| StmtKind::YieldBreak),
            token(Kind::Return).then(optional_value()).build(|(keyword, value), _, state| {
                value.map_or_else(
                    || {
                        state.error(Code::CS1627, keyword, "`yield return` needs a value");
                        StmtKind::YieldBreak
                    },
                    StmtKind::YieldReturn,
                )
            }),
        ));
        terminated(token(Kind::Yield).ignore_then(form)).build(|kind, _, state| {
            state.has_yield = true;
            kind
        })
    })
}

fn stray_else<'a>() -> Rule<'a, StmtKind> {
    steps(|input| {
        let position = input.position();
        let found = input.state().missing(position, Code::CS8641, "a statement");
        let span = found.span.unwrap_or_default();
        Err(input.fail(Diagnostic::new(Code::CS8641, span, "this `else` has no `if` before it")))
    })
}
