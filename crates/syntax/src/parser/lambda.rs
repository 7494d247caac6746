//! Lambdas and anonymous methods.

use chumsky::prelude::*;

use super::{
    attribute::attributes,
    combinator::{Grammar, Rule, Steps, dispatch, identifier, later_version, steps},
    expr::expression,
    function::{block_body, in_function, modifiers, param, param_list, params},
    lookahead::Lookahead,
    ty::ref_type,
};
use crate::{
    ast::{ExprId, ExprKind, FunctionBody, Lambda, Modifiers, Param, Params},
    lexer::Kind,
};

pub(super) fn lambda<'a>() -> Rule<'a, ExprId> {
    steps(|input| {
        let start = input.position();
        let (attributes, modifiers, return_type, params) = input.parse(group((
            attributes(),
            modifiers(Lookahead::is_lambda_modifier),
            ref_type().when(|ahead| ahead.nth(1) != Kind::Arrow && !ahead.is_lambda_parameters()),
            lambda_params().map(Some),
        )))?;
        let arrow = input.expect(Kind::Arrow)?;
        let body = dispatch(|ahead| match ahead.kind() {
            Kind::LBrace => block_body(),
            _ => rule!(expression().map(FunctionBody::Expr)),
        });
        let body = input.parse(in_function(modifiers.set, body))?;
        let lambda = Lambda { attributes, modifiers, is_anonymous_method: false, return_type, params, arrow, body };
        let span = input.span_after(start);
        Ok(input.state().expr(ExprKind::Lambda(Box::new(lambda)), span))
    })
}

pub(super) fn anonymous_method<'a>() -> Rule<'a, ExprKind> {
    steps(|input| {
        let modifiers = input.parse(modifiers(Lookahead::is_lambda_modifier))?;
        let arrow = input.expect(Kind::Delegate)?;
        let params = input.parse(params().when(|ahead| ahead.kind() == Kind::LParen))?;
        let body = input.parse(in_function(modifiers.set, block_body()))?;
        let (attributes, return_type) = (Box::default(), None);
        let lambda = Lambda { attributes, modifiers, is_anonymous_method: true, return_type, params, arrow, body };
        Ok(ExprKind::Lambda(Box::new(lambda)))
    })
}

fn lambda_params<'a>() -> Rule<'a, Params> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::LParen => rule!(param_list(lambda_param(), Kind::LParen, Kind::RParen)),
        _ => rule!(untyped_param().located(|param, span| Params { list: Box::new([param]), arglist: None, span })),
    }))
}

fn lambda_param<'a>() -> Rule<'a, Param> {
    rule!(dispatch(|ahead| {
        let is_bare_name =
            |at: Lookahead<'_>| at.is_name() && matches!(at.nth(1), Kind::Comma | Kind::RParen | Kind::Eq);
        let first = ahead.past_attributes();
        if is_bare_name(first) {
            rule!(untyped_param().then(expression().after(Kind::Eq)).map(|(param, default)| Param { default, ..param }))
        } else if matches!(first.kind(), Kind::Ref | Kind::Out | Kind::In) && is_bare_name(first.next()) {
            rule!(later_version("modifiers on a lambda parameter without a type", 14))
        } else {
            param()
        }
    }))
}

fn untyped_param<'a>() -> Rule<'a, Param> {
    rule!(attributes().then(identifier()).located(|(attributes, name), span| Param {
        attributes,
        modifiers: Modifiers::default(),
        ty: None,
        name,
        default: None,
        span,
    }))
}
