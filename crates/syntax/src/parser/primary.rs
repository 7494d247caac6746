//! Primary expressions.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Rule, Steps, dispatch, expect, guard, identifier, missing, steps, token, token_map},
    creation,
    expr::expression,
    lambda,
    lookahead::Lookahead,
    pattern::designation,
    postfix::argument_name,
    query,
    ty::{name_in_expression, ty, type_or_void},
};
use crate::{
    ast::{Argument, CollectionElement, ExprId, ExprKind, InterpolationPart, Literal, RefKind, TypeId, Utf16String},
    lexer::Kind,
};

pub(super) fn primary<'a>() -> Rule<'a, ExprKind> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::From if ahead.is_query() => query::query(),
        Kind::Var if is_deconstruction(ahead) => declaration_expression(),
        Kind::Async | Kind::Static | Kind::Delegate if ahead.is_anonymous_method() => lambda::anonymous_method(),
        _ if ahead.is_name() && ahead.nth(1) == Kind::ColonColon => alias_qualified_name(),
        _ if ahead.is_name() => rule!(name_in_expression().map(ExprKind::Name)),
        Kind::Literal => rule!(literal_value(Kind::Literal).map(ExprKind::Literal)),
        Kind::InterpolationStart => interpolated_string(),
        Kind::LParen => parenthesized(),
        Kind::LBracket => collection(),
        Kind::New => creation::new(),
        Kind::StackAlloc => creation::stackalloc(),
        Kind::Default => rule!(
            token(Kind::Default)
                .ignore_then(ty().in_parens().when(|ahead| ahead.kind() == Kind::LParen))
                .map(ExprKind::Default)
        ),
        Kind::TypeOf => rule!(keyword_call(Kind::TypeOf, type_or_void()).map(ExprKind::TypeOf)),
        Kind::SizeOf => rule!(keyword_call(Kind::SizeOf, ty()).map(ExprKind::SizeOf)),
        Kind::Checked => rule!(keyword_call(Kind::Checked, expression()).map(ExprKind::Checked)),
        Kind::Unchecked => rule!(keyword_call(Kind::Unchecked, expression()).map(ExprKind::Unchecked)),
        Kind::MakeRef => rule!(keyword_call(Kind::MakeRef, expression()).map(ExprKind::MakeRef)),
        Kind::RefType => rule!(keyword_call(Kind::RefType, expression()).map(ExprKind::RefTypeOf)),
        Kind::RefValue => rule!(
            keyword_call(Kind::RefValue, expression().then_ignore(expect(Kind::Comma)).then(ty()))
                .map(|(operand, ty): (ExprId, TypeId)| ExprKind::RefValue { operand, ty })
        ),
        _ if ahead.nth(1) == Kind::Dot && ahead.kind() != Kind::Void && ahead.kind().predefined_type().is_some() => {
            rule!(token_map(Kind::predefined_type).map(ExprKind::PredefinedType))
        }
        Kind::End | Kind::HoleEnd | Kind::HoleFormat => rule!(missing(Code::CS1733, "an expression")),
        _ => rule!(token_map(keyword_expression).or(missing(Code::CS1525, "an expression"))),
    }))
}

fn keyword_expression(kind: Kind) -> Option<ExprKind> {
    Some(match kind {
        Kind::True => ExprKind::Literal(Literal::Bool(true)),
        Kind::False => ExprKind::Literal(Literal::Bool(false)),
        Kind::Null => ExprKind::Literal(Literal::Null),
        Kind::This => ExprKind::This,
        Kind::Base => ExprKind::Base,
        Kind::ArgList => ExprKind::ArgList,
        _ => return None,
    })
}

/// `keyword(operand)`.
pub(super) fn keyword_call<'a, O>(keyword: Kind, operand: impl Grammar<'a, O>) -> impl Grammar<'a, O> {
    token(keyword).ignore_then(operand.in_parens())
}

/// The value that the lexer decoded for a token of `kind`.
fn literal_value<'a>(kind: Kind) -> impl Grammar<'a, Literal> {
    guard(move |ahead| ahead.kind() == kind).ignore_then(steps(|input| {
        let index = input.position();
        input.skip();
        Ok(input.state().literal(index))
    }))
}

fn alias_qualified_name<'a>() -> Rule<'a, ExprKind> {
    rule!(
        identifier()
            .then_ignore(token(Kind::ColonColon))
            .then(name_in_expression())
            .map(|(alias, name)| ExprKind::AliasQualified { alias, name: Box::new(name) })
    )
}

fn is_deconstruction(ahead: Lookahead<'_>) -> bool {
    ahead.next().past_designation_list().is_some_and(|after| matches!(after.kind(), Kind::Eq | Kind::In))
}

pub(super) fn declaration_expression<'a>() -> Rule<'a, ExprKind> {
    rule!(
        group((token(Kind::Scoped).when(Lookahead::is_scoped_modifier), ty(), designation()))
            .map(|(scoped, ty, designation)| ExprKind::Declaration { scoped: scoped.is_some(), ty, designation })
    )
}

/// A parenthesized expression or a tuple.
fn parenthesized<'a>() -> Rule<'a, ExprKind> {
    rule!({
        let value = dispatch(|ahead| {
            // `(a < b, c > d)` is two comparisons, so the first element declares only before a comma.
            let is_first = ahead.previous().kind() == Kind::LParen;
            match ahead.past_declaration_expression().map(Lookahead::kind) {
                Some(follower) if follower == Kind::Comma || (follower == Kind::RParen && !is_first) => {
                    rule!(declaration_expression().build(|kind, span, state| state.expr(kind, span)))
                }
                _ => expression(),
            }
        });
        argument_name()
            .then(value)
            .located(|(name, value), span| Argument { name, ref_kind: RefKind::None, value, span })
            .comma_list()
            .in_parens()
            .build(|elements, span, state| {
                if let [Argument { name: None, value, .. }] = *elements {
                    ExprKind::Parenthesized(value)
                } else {
                    if elements.len() < 2 {
                        state.error(Code::CS8124, span.last(1), "a tuple needs at least two elements");
                    }
                    ExprKind::Tuple(elements)
                }
            })
    })
}

fn collection<'a>() -> Rule<'a, ExprKind> {
    rule!(
        token(Kind::DotDot)
            .or_not()
            .then(expression())
            .located(|(dots, value), span| CollectionElement { is_spread: dots.is_some(), value, span })
            .trailing_list_between(Kind::LBracket, Kind::RBracket)
            .map(ExprKind::Collection)
    )
}

fn interpolated_string<'a>() -> Rule<'a, ExprKind> {
    rule!({
        let text = |kind| {
            literal_value(kind).map(|literal| match literal {
                Literal::String(text) => text,
                _ => Utf16String::default(),
            })
        };
        let format = text(Kind::HoleFormat).build(|format: Utf16String, span, state| {
            match format.last().map(|&unit| char::from_u32(unit.into())) {
                None => state.late_error(Code::CS8089, span, "expected a format after `:`"),
                Some(Some(last)) if last.is_whitespace() => {
                    state.late_error(Code::CS8088, span, "a format cannot end with white space");
                }
                Some(_) => {}
            }
            format
        });
        let hole = group((expression(), expression().after(Kind::Comma), format.or_not()))
            .delimited_by(token(Kind::HoleStart), expect(Kind::HoleEnd))
            .located(|(value, alignment, format), span| InterpolationPart::Hole { value, alignment, format, span });
        text(Kind::InterpolationText)
            .map(InterpolationPart::Text)
            .or(hole)
            .repeated()
            .collect::<Vec<_>>()
            .between(Kind::InterpolationStart, Kind::InterpolationEnd)
            .map(|mut parts| {
                parts.retain(|part| !matches!(part, InterpolationPart::Text(text) if text.is_empty()));
                ExprKind::Interpolated(parts.into())
            })
    })
}
