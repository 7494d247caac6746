//! Query expressions.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, expect, identifier, missing, steps, token, token_map},
    expr::expression,
    ty::ty,
};
use crate::{
    ast::{ExprId, ExprKind, Ident, Query, QueryClause, QueryClauseKind, QueryOrdering, TypeId},
    lexer::Kind,
};

pub(super) fn query<'a>() -> Rule<'a, ExprKind> {
    steps(|input| {
        let outer = std::mem::replace(&mut input.state().context.in_query, true);
        let clauses = clauses(input);
        input.state().context.in_query = outer;
        Ok(ExprKind::Query(Box::new(Query { clauses: clauses?.into() })))
    })
}

fn clauses(input: &mut Input<'_, '_>) -> Parsed<Vec<QueryClause>> {
    let located = |kind, span| QueryClause { kind, span };
    let mut clauses = Vec::new();
    loop {
        let ends_body = matches!(input.ahead().kind(), Kind::Select | Kind::Group);
        clauses.push(input.parse(clause().located(located))?);
        if ends_body {
            if input.ahead().kind() != Kind::Into {
                return Ok(clauses);
            }
            let into = token(Kind::Into).ignore_then(identifier()).map(QueryClauseKind::Into);
            clauses.push(input.parse(into.located(located))?);
        }
    }
}

fn clause<'a>() -> Rule<'a, QueryClauseKind> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::From =>
            rule!(token(Kind::From).ignore_then(range_variable()).map(|(ty, name, source)| QueryClauseKind::From {
                ty,
                name,
                source
            })),
        Kind::Let => rule!(
            group((token(Kind::Let), identifier(), expect(Kind::Eq), expression()))
                .map(|(_, name, _, value)| QueryClauseKind::Let { name, value })
        ),
        Kind::Where => rule!(token(Kind::Where).ignore_then(expression()).map(QueryClauseKind::Where)),
        Kind::Join => join(),
        Kind::OrderBy => rule!(token(Kind::OrderBy).ignore_then(ordering().comma_list()).map(QueryClauseKind::OrderBy)),
        Kind::Select => rule!(token(Kind::Select).ignore_then(expression()).map(QueryClauseKind::Select)),
        Kind::Group => rule!(
            group((token(Kind::Group), expression(), expect(Kind::By), expression()))
                .map(|(_, element, _, key)| QueryClauseKind::Group { element, key })
        ),
        _ => rule!(missing(Code::CS0742, "`select` or `group` to end the query")),
    }))
}

/// `T name in source`.
fn range_variable<'a>() -> Rule<'a, (Option<TypeId>, Ident, ExprId)> {
    rule!(group((
        ty().when(|ahead| ahead.nth(1) != Kind::In),
        identifier(),
        expect(Kind::In).ignore_then(expression())
    )))
}

fn join<'a>() -> Rule<'a, QueryClauseKind> {
    rule!(
        group((
            token(Kind::Join).ignore_then(range_variable()),
            expect(Kind::On).ignore_then(expression()),
            expect(Kind::Equals).ignore_then(expression()),
            identifier().after(Kind::Into),
        ))
        .map(|((ty, name, source), left, right, into)| QueryClauseKind::Join {
            ty,
            name,
            source,
            left,
            right,
            into
        })
    )
}

fn ordering<'a>() -> Rule<'a, QueryOrdering> {
    rule!({
        let direction = token_map(|kind| matches!(kind, Kind::Ascending | Kind::Descending).then_some(kind));
        expression()
            .then(direction.or_not())
            .map(|(key, direction)| QueryOrdering { key, is_descending: direction == Some(Kind::Descending) })
    })
}
