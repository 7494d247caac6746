//! What methods, local functions and lambdas share: modifiers, parameters, constraints and bodies.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Span};

use super::{
    attribute::attributes,
    combinator::{Grammar, Input, Parsed, Rule, dispatch, expect, flag, identifier, later_version},
    combinator::{steps, token, token_map},
    expr::expression,
    lookahead::Lookahead,
    state::State,
    stmt::{block, terminated},
    ty::{ty, type_or_void},
};
use crate::{
    ast::{Constraint, ConstraintClause, ConstraintKind, Function, FunctionBody, Modifier, ModifierSet, Modifiers},
    ast::{Param, Params, PredefinedType, RefType, TypeKind, TypeParam, Variance},
    lexer::Kind,
    limits::MAX_PARAMETERS,
};

/// The run of tokens that `is_modifier` accepts.
pub(super) fn modifiers<'a>(is_modifier: fn(Lookahead<'a>) -> bool) -> impl Grammar<'a, Modifiers> {
    token_map(Kind::modifier)
        .located(|kind, span| Modifier { kind, span })
        .repeated_while(is_modifier)
        .map(|list| Modifiers::from(list.into_vec()))
}

/// Everything after the name of a method or a local function.
pub(super) fn function(input: &mut Input<'_, '_>, modifiers: ModifierSet, return_type: RefType) -> Parsed<Function> {
    let (type_params, params, constraints, body) =
        input.parse(group((type_params(), params(), constraint_clauses(), in_function(modifiers, body()))))?;
    Ok(Function { return_type, type_params, params, constraints, body })
}

/// Runs `parser` as the body of a function with these modifiers, where `await` is a keyword or not.
pub(super) fn in_function<'a, O>(modifiers: ModifierSet, parser: impl Grammar<'a, O>) -> impl Grammar<'a, O> {
    custom(move |input: &mut Input<'a, '_>| {
        let outer = std::mem::replace(&mut input.state().context.is_async, modifiers.contains(ModifierSet::ASYNC));
        let output = input.parse(parser);
        input.state().context.is_async = outer;
        output
    })
}

/// A block, `=> value;` or `;`.
pub(super) fn body<'a>() -> Rule<'a, Option<FunctionBody>> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::LBrace => rule!(block_body().then_ignore(nothing_after_block()).map(Some)),
        _ => rule!(terminated(expression().map(FunctionBody::Expr).after(Kind::Arrow))),
    }))
}

/// Reports an expression body after the block of a function.
fn nothing_after_block<'a>() -> Rule<'a, ()> {
    rule!(terminated(expression()).after(Kind::Arrow).build(|extra, span, state| {
        if extra.is_some() {
            state.late_error(Code::CS8057, span, "a function has a block or an expression body, not both");
        }
    }))
}

pub(super) fn block_body<'a>() -> Rule<'a, FunctionBody> {
    steps(|input| {
        let outer = std::mem::take(&mut input.state().has_yield);
        let block = input.parse(block());
        let has_yield = std::mem::replace(&mut input.state().has_yield, outer);
        Ok(FunctionBody::Block { block: block?, has_yield })
    })
}

pub(super) fn params<'a>() -> Rule<'a, Params> {
    rule!(param_list(param(), Kind::LParen, Kind::RParen))
}

pub(super) fn param_list(param: Rule<'_, Param>, open: Kind, close: Kind) -> impl Grammar<'_, Params> {
    token(Kind::ArgList).map(Err).or(param.map(Ok)).list_between(open, close).build(|items, span, state| {
        check_count(items.len(), span, state);
        let arglist = items.last().and_then(|last| last.as_ref().err().copied());
        for &misplaced in items.iter().rev().skip(1).filter_map(|item| item.as_ref().err()) {
            state.late_error(Code::CS0257, misplaced, "`__arglist` must be the last parameter");
        }
        Params { list: items.into_iter().flatten().collect(), arglist, span }
    })
}

fn check_count(count: usize, list: Span, state: &mut State<'_>) {
    if count > MAX_PARAMETERS {
        let message = format!("this list has more than {MAX_PARAMETERS} parameters, which is whet's limit");
        state.error(Code::WH0002, list, message);
    }
}

fn is_param_modifier(ahead: Lookahead<'_>) -> bool {
    matches!(ahead.kind(), Kind::Ref | Kind::Out | Kind::In | Kind::This | Kind::Params | Kind::Readonly)
        || ahead.is_scoped_modifier()
}

pub(super) fn param<'a>() -> Rule<'a, Param> {
    rule!(
        group((attributes(), modifiers(is_param_modifier), type_or_void(), identifier(), expression().after(Kind::Eq)))
            .build(|(attributes, modifiers, ty, name, default), span, state| {
                if let TypeKind::Predefined(PredefinedType::Void) = state.tree[ty].kind {
                    state.error(Code::CS1536, state.tree[ty].span, "a parameter cannot have the type `void`");
                }
                Param { attributes, modifiers, ty: Some(ty), name, default, span }
            })
    )
}

pub(super) fn type_params<'a>() -> Rule<'a, Box<[TypeParam]>> {
    rule!({
        let variance = token_map(|kind| match kind {
            Kind::In => Some(Variance::In),
            Kind::Out => Some(Variance::Out),
            _ => None,
        });
        group((attributes(), variance.located(|variance, span| (variance, span)).or_not(), identifier()))
            .map(|(attributes, variance, name)| TypeParam { attributes, variance, name })
            .comma_list()
            .then_ignore(expect(Kind::Greater))
            .after(Kind::Less)
            .map(Option::unwrap_or_default)
            .build(|list: Box<[TypeParam]>, span, state| {
                check_count(list.len(), span, state);
                list
            })
    })
}

pub(super) fn constraint_clauses<'a>() -> Rule<'a, Box<[ConstraintClause]>> {
    rule!(
        group((token(Kind::Where), identifier(), expect(Kind::Colon), constraint().comma_list()))
            .located(|(_, name, _, constraints), span| ConstraintClause { name, constraints, span })
            .repeated_while(|ahead| ahead.kind() == Kind::Where)
    )
}

fn constraint<'a>() -> Rule<'a, Constraint> {
    rule!(
        dispatch(|ahead| match ahead.kind() {
            Kind::Class => rule!(
                token(Kind::Class)
                    .ignore_then(flag(Kind::Question))
                    .map(|is_nullable| ConstraintKind::Class { is_nullable })
            ),
            Kind::Struct => rule!(token(Kind::Struct).map(|_| ConstraintKind::Struct)),
            Kind::Default => rule!(token(Kind::Default).map(|_| ConstraintKind::Default)),
            Kind::New => rule!(token(Kind::New).then(empty().in_parens()).map(|_| ConstraintKind::Constructor)),
            Kind::Allows if ahead.nth(1) == Kind::Ref => rule!(later_version("`allows ref struct` constraints", 13)),
            _ => rule!(ty().map(ConstraintKind::Type)),
        })
        .located(|kind, span| Constraint { kind, span })
    )
}
