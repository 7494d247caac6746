//! What follows a primary expression: member access, calls, indexing and postfix operators.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, identifier, missing, token, token_map},
    expr::expression,
    primary::{declaration_expression, primary},
    ty::name_in_expression,
};
use crate::{
    ast::{Argument, Arguments, ExprId, ExprKind, Ident, RefKind, UnaryOp},
    lexer::Kind,
};

pub(super) fn postfix_expression(input: &mut Input<'_, '_>) -> Parsed<ExprId> {
    let start = input.position();
    let first = match plain_name(input) {
        Some(name) => input.state().expr(ExprKind::Name(name.into()), name.span),
        None => input.parse(primary().build(|kind, span, state| state.expr(kind, span)))?,
    };
    suffixes(input, start, first, Chain::Whole)
}

/// A name with no alias and no type arguments. That is nearly half of all expressions, so it skips the general rules.
fn plain_name(input: &mut Input<'_, '_>) -> Option<Ident> {
    let ahead = input.ahead();
    (ahead.kind() == Kind::Identifier && !matches!(ahead.nth(1), Kind::Less | Kind::ColonColon)).then(|| {
        input.skip();
        input.state().ident(ahead.index)
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    Whole,
    /// The part after `?`, which leaves `++`, `--` and a final `!` to the whole.
    Conditional,
}

fn reject_second_suppression(input: &mut Input<'_, '_>, mut operand: ExprId) {
    let state = input.state();
    while let ExprKind::Parenthesized(inner) = state.tree[operand].kind {
        operand = inner;
    }
    if matches!(state.tree[operand].kind, ExprKind::Unary { op: UnaryOp::SuppressNull, .. }) {
        state.late_error(Code::CS8715, state.tree[operand].span, "this value has a `!` already");
    }
}

fn suffixes(input: &mut Input<'_, '_>, start: usize, mut receiver: ExprId, chain: Chain) -> Parsed<ExprId> {
    loop {
        let ahead = input.ahead();
        let mut postfix = |op| {
            input.skip();
            ExprKind::Unary { op, operand: receiver }
        };
        let goes_on = matches!(ahead.nth(1), Kind::Dot | Kind::LParen | Kind::LBracket | Kind::Question);
        let kind = match ahead.kind() {
            Kind::PlusPlus if chain == Chain::Whole => postfix(UnaryOp::PostIncrement),
            Kind::MinusMinus if chain == Chain::Whole => postfix(UnaryOp::PostDecrement),
            Kind::Bang if chain == Chain::Whole || goes_on => {
                let kind = postfix(UnaryOp::SuppressNull);
                reject_second_suppression(input, receiver);
                kind
            }
            Kind::Dot => {
                input.skip();
                let name =
                    plain_name(input).map_or_else(|| input.parse(name_in_expression()), |name| Ok(name.into()))?;
                ExprKind::Member { receiver, name }
            }
            Kind::ThinArrow => {
                let name = input.parse(token(Kind::ThinArrow).ignore_then(name_in_expression()))?;
                ExprKind::PointerMember { receiver, name }
            }
            Kind::LParen => ExprKind::Call { callee: receiver, args: input.parse(call_arguments())? },
            Kind::LBracket => ExprKind::Index { receiver, args: input.parse(index_arguments())? },
            Kind::Question if ahead.is_conditional_access() => {
                let op_span = input.bump(1);
                let tested = input.state().expr(ExprKind::ConditionalReceiver, ahead.next().span());
                let access = input.nested(|input| suffixes(input, ahead.index + 1, tested, Chain::Conditional))?;
                ExprKind::ConditionalAccess { receiver, op_span, access }
            }
            _ => return Ok(receiver),
        };
        let span = input.span_after(start);
        receiver = input.state().expr(kind, span);
    }
}

pub(super) fn call_arguments<'a>() -> Rule<'a, Arguments> {
    rule!(argument().list_between(Kind::LParen, Kind::RParen).located(|list, span| Arguments { list, span }))
}

pub(super) fn index_arguments<'a>() -> Rule<'a, Arguments> {
    rule!(argument().list_between(Kind::LBracket, Kind::RBracket).build(|list, span, state| {
        if list.is_empty() {
            state.error(Code::CS0443, span.last(1), "expected an index");
        }
        Arguments { list, span }
    }))
}

/// The `name:` before an argument or an element of a tuple.
pub(super) fn argument_name<'a>() -> impl Grammar<'a, Option<Ident>> {
    identifier().then_ignore(token(Kind::Colon)).when(|ahead| ahead.nth(1) == Kind::Colon && ahead.is_name())
}

pub(super) fn argument<'a>() -> Rule<'a, Argument> {
    rule!({
        let ref_kind = token_map(|kind| match kind {
            Kind::Ref => Some(RefKind::Ref),
            Kind::Out => Some(RefKind::Out),
            Kind::In => Some(RefKind::In),
            _ => None,
        });
        let value = dispatch(|ahead| {
            let previous = ahead.previous().kind();
            if ahead.kind() == Kind::Comma {
                rule!(missing(Code::CS0839, "an argument"))
            } else if previous == Kind::Out && ahead.is_out_variable() {
                rule!(declaration_expression().build(|kind, span, state| state.expr(kind, span)))
            } else {
                expression()
            }
        });
        group((argument_name(), ref_kind.or_not(), value)).located(|(name, ref_kind, value), span| Argument {
            name,
            ref_kind: ref_kind.unwrap_or_default(),
            value,
            span,
        })
    })
}
