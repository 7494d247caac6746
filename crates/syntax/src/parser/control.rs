//! Statements that hold other statements.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Diagnostic};

use super::{
    combinator::{
        Grammar, Input, Parsed, Rule, Steps, dispatch, expect, flag, guard, identifier, missing, steps, token,
    },
    expr::expression,
    local::{is_variable_declaration, local_declaration},
    lookahead::Lookahead,
    pattern::case_pattern,
    primary::{keyword_call, primary},
    recovery::recovering_list,
    stmt::{block, ends_block, statement, terminated},
    ty::{ref_type, ty},
};
use crate::{
    ast::{CatchClause, ElseClause, ExprId, ExprKind, ForStmt, ForeachStmt, ForeachVariable, StmtKind},
    ast::{SwitchLabel, SwitchSection, UsingResource},
    lexer::Kind,
};

/// Reads an `else if` ladder in a loop, so that its length is not nesting.
pub(super) fn if_statement<'a>() -> Rule<'a, StmtKind> {
    steps(|input| {
        let branch = keyword_call(Kind::If, expression()).then(statement());
        let mut earlier = Vec::new();
        let mut kind = loop {
            let (condition, then) = input.parse(branch)?;
            match input.eat(Kind::Else) {
                Some(keyword) if input.ahead().kind() == Kind::If => {
                    earlier.push((condition, then, keyword, input.position()));
                }
                Some(keyword) => {
                    let otherwise = Some(ElseClause { keyword, body: input.parse(statement())? });
                    break StmtKind::If { condition, then, otherwise };
                }
                None => break StmtKind::If { condition, then, otherwise: None },
            }
        };
        for (condition, then, keyword, body_start) in earlier.into_iter().rev() {
            let span = input.span_after(body_start);
            let body = input.state().stmt(kind, span);
            kind = StmtKind::If { condition, then, otherwise: Some(ElseClause { keyword, body }) };
        }
        Ok(kind)
    })
}

pub(super) fn switch_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let sections = switch_section().repeated_while(is_switch_label).between(Kind::LBrace, Kind::RBrace);
        group((token(Kind::Switch), steps(switch_operand), sections))
            .map(|(_, operand, sections)| StmtKind::Switch { operand, sections })
    })
}

fn switch_operand(input: &mut Input<'_, '_>) -> Parsed<ExprId> {
    let operand = input.parse(expression())?;
    let state = input.state();
    match state.tree[operand].kind {
        ExprKind::Parenthesized(inner) => return Ok(inner),
        ExprKind::Tuple(_) => {}
        _ => state.error(Code::CS8515, state.tree[operand].span, "the operand of `switch` needs parentheses"),
    }
    Ok(operand)
}

fn is_switch_label(ahead: Lookahead<'_>) -> bool {
    ahead.kind() == Kind::Case || (ahead.kind() == Kind::Default && ahead.nth(1) != Kind::LParen)
}

fn switch_section<'a>() -> Rule<'a, SwitchSection> {
    rule!({
        let case = token(Kind::Case).ignore_then(case_pattern().map(Some)).then(expression().after(Kind::When));
        let label = case
            .or(token(Kind::Default).map(|_| (None, None)))
            .then_ignore(expect(Kind::Colon))
            .located(|(pattern, guard), span| SwitchLabel { pattern, guard, span });
        label
            .repeated_while(is_switch_label)
            .filter(|labels| !labels.is_empty())
            .then(recovering_list(statement(), |ahead| is_switch_label(ahead) || ends_block(ahead)))
            .map(|(labels, statements)| SwitchSection { labels, statements })
    })
}

pub(super) fn while_statement<'a>() -> Rule<'a, StmtKind> {
    rule!(
        keyword_call(Kind::While, expression())
            .then(statement())
            .map(|(condition, body)| StmtKind::While { condition, body })
    )
}

pub(super) fn do_statement<'a>() -> Rule<'a, StmtKind> {
    rule!(
        terminated(group((token(Kind::Do), statement(), expect(Kind::While), expression().in_parens())))
            .map(|(_, body, _, condition)| StmtKind::Do { body, condition })
    )
}

pub(super) fn for_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let is_absent = |ahead: Lookahead<'_>| matches!(ahead.kind(), Kind::Semicolon | Kind::RParen);
        let expressions = expression().comma_list().when(move |ahead| !is_absent(ahead)).map(Option::unwrap_or_default);
        let declaration = local_declaration().map(|declaration| (Some(declaration), Box::default()));
        let start = guard(is_variable_declaration).ignore_then(declaration).or(expressions.map(|list| (None, list)));
        let header =
            group((terminated(start), terminated(expression().when(move |ahead| !is_absent(ahead))), expressions));
        keyword_call(Kind::For, header).then(statement()).map(
            |(((declaration, initializers), condition, iterators), body)| {
                StmtKind::For(Box::new(ForStmt { declaration, initializers, condition, iterators, body }))
            },
        )
    })
}

pub(super) fn foreach_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let keyword_in = token(Kind::In).or(missing(Code::CS1515, "`in`"));
        let header = foreach_variable().then_ignore(keyword_in).then(expression());
        group((flag(Kind::Await), keyword_call(Kind::Foreach, header), statement())).map(
            |(is_await, (variable, collection), body)| {
                StmtKind::Foreach(Box::new(ForeachStmt { is_await, variable, collection, body }))
            },
        )
    })
}

fn foreach_variable<'a>() -> Rule<'a, ForeachVariable> {
    rule!(dispatch(|ahead| match ahead.skip(Kind::Var).past_brackets(Kind::LParen) {
        Some(after) if after.kind() == Kind::In => {
            rule!(primary().build(|kind, span, state| ForeachVariable::Deconstruction(state.expr(kind, span))))
        }
        _ if ahead.nth(1) == Kind::In => steps(|input| {
            let span = input.ahead().next().span();
            Err(input.fail(Diagnostic::new(Code::CS0230, span, "`foreach` needs both a type and a name")))
        }),
        _ => rule!(
            group((token(Kind::Scoped).when(Lookahead::is_scoped_modifier), ref_type(), identifier()))
                .map(|(scoped, ty, name)| ForeachVariable::Single { scoped: scoped.is_some(), ty, name })
        ),
    }))
}

pub(super) fn try_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let catches = catch_clause().repeated_while(|ahead| ahead.kind() == Kind::Catch);
        group((expect(Kind::Try), block(), catches, block().after(Kind::Finally))).build(
            |(_, block, catches, finally), span, state| {
                if catches.is_empty() && finally.is_none() {
                    state.error(Code::CS1524, span.last(1), "expected `catch` or `finally` after this block");
                }
                StmtKind::Try { block, catches, finally }
            },
        )
    })
}

fn catch_clause<'a>() -> Rule<'a, CatchClause> {
    rule!({
        let caught = ty().then(identifier().when(Lookahead::is_name)).in_parens();
        let filter = expression().in_parens().after(Kind::When);
        group((token(Kind::Catch), caught.when(|ahead| ahead.kind() == Kind::LParen), filter, block())).located(
            |(_, caught, filter, block), span| {
                let (ty, name) = caught.unzip();
                CatchClause { ty, name: name.flatten(), filter, block, span }
            },
        )
    })
}

pub(super) fn lock_statement<'a>() -> Rule<'a, StmtKind> {
    rule!(
        keyword_call(Kind::Lock, expression())
            .then(statement())
            .map(|(operand, body)| StmtKind::Lock { operand, body })
    )
}

pub(super) fn fixed_statement<'a>() -> Rule<'a, StmtKind> {
    rule!(
        keyword_call(Kind::Fixed, local_declaration().map(Box::new))
            .then(statement())
            .map(|(declaration, body)| StmtKind::Fixed { declaration, body })
    )
}

pub(super) fn using_statement<'a>() -> Rule<'a, StmtKind> {
    rule!({
        let resource = dispatch(|ahead| {
            if is_variable_declaration(ahead) {
                rule!(local_declaration().map(Box::new).map(UsingResource::Declaration))
            } else {
                rule!(expression().map(UsingResource::Expr))
            }
        });
        group((flag(Kind::Await), keyword_call(Kind::Using, resource), statement()))
            .map(|(is_await, resource, body)| StmtKind::Using { is_await, resource, body })
    })
}
