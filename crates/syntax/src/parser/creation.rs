//! `new`, `stackalloc` and initializers.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, expect, identifier, missing, steps, token},
    expr::expression,
    lookahead::{Lookahead, TypePlace},
    postfix::{call_arguments, index_arguments},
    state::State,
    ty::{created_type, name_in_expression, rank},
};
use crate::{
    ast::{AnonymousMember, ExprId, ExprKind, InitializerKind, TypeId},
    lexer::Kind,
};

fn at_brace(ahead: Lookahead<'_>) -> bool {
    ahead.kind() == Kind::LBrace
}

pub(super) fn new<'a>() -> Rule<'a, ExprKind> {
    rule!(token(Kind::New).ignore_then(dispatch(|ahead| match ahead.kind() {
        Kind::LBrace => anonymous_object(),
        Kind::LBracket => implicit_array(),
        Kind::LParen if !is_tuple_type(ahead) =>
            rule!(call_arguments().then(object_initializer().when(at_brace)).map(|(args, initializer)| ExprKind::New {
                ty: None,
                args: Some(args),
                initializer
            })),
        _ if ahead.past_type(TypePlace::Creation).is_none() => rule!(missing(Code::CS1526, "a type after `new`")),
        _ => steps(typed_creation),
    })))
}

/// Tells `new (int, int)[2]` from `new(a, b)`.
fn is_tuple_type(ahead: Lookahead<'_>) -> bool {
    ahead.past_brackets(Kind::LParen).is_some_and(|after| {
        matches!(after.kind(), Kind::LBracket | Kind::LParen | Kind::Question)
            && ahead.past_type(TypePlace::Creation).is_some()
    })
}

fn typed_creation(input: &mut Input<'_, '_>) -> Parsed<ExprKind> {
    let start = input.position();
    let ty = input.parse(created_type())?;
    match input.ahead().kind() {
        Kind::LBracket => array_creation(input, start, ty),
        Kind::LParen | Kind::LBrace => input.parse(
            call_arguments()
                .when(|ahead| ahead.kind() == Kind::LParen)
                .then(object_initializer().when(at_brace))
                .map(|(args, initializer)| ExprKind::New { ty: Some(ty), args, initializer }),
        ),
        _ => Err(input.missing(Code::CS1526, "`()`, `[]` or `{}` after the type")),
    }
}

fn array_creation(input: &mut Input<'_, '_>, start: usize, element: TypeId) -> Parsed<ExprKind> {
    let mut ranks = input.parse(rank().repeated_while(|ahead| ahead.kind() == Kind::LBracket))?;
    let sizes = ranks.first_mut().map(|first| std::mem::take(&mut first.sizes)).unwrap_or_default();
    for size in ranks.iter_mut().flat_map(|rank| std::mem::take(&mut rank.sizes)) {
        let state = input.state();
        state.error(Code::CS0178, state.tree[size].span, "only the first brackets of a new array take lengths");
    }
    let span = input.span_after(start);
    let ty = input.state().array_type(element, ranks, span);
    Ok(ExprKind::NewArray { ty, sizes, initializer: input.parse(array_initializer().when(at_brace))? })
}

fn implicit_array<'a>() -> Rule<'a, ExprKind> {
    rule!(rank().then(array_initializer()).build(|(rank, initializer), _, state| {
        for &size in &rank.sizes {
            state.error(Code::CS0178, state.tree[size].span, "an array without an element type takes no length");
        }
        ExprKind::NewImplicitArray { rank: rank.rank, initializer }
    }))
}

fn anonymous_object<'a>() -> Rule<'a, ExprKind> {
    rule!(
        identifier()
            .then_ignore(token(Kind::Eq))
            .when(is_member_initializer)
            .then(expression())
            .map(|(name, value)| AnonymousMember { name, value })
            .trailing_list_between(Kind::LBrace, Kind::RBrace)
            .map(ExprKind::NewAnonymous)
    )
}

pub(super) fn stackalloc<'a>() -> Rule<'a, ExprKind> {
    rule!({
        let element = created_type().when(|ahead| ahead.kind() != Kind::LBracket);
        let ranks = rank().repeated_while(|ahead| ahead.kind() == Kind::LBracket);
        let ty = element.then(ranks).build(|(element, ranks), span, state| match &*ranks {
            [only] if only.rank == 1 => (element, only.sizes.first().copied()),
            _ => {
                state.error(Code::CS1575, span, "`stackalloc` needs a type and one pair of brackets, as in `int[4]`");
                (element, None)
            }
        });
        group((token(Kind::StackAlloc), ty, array_initializer().when(at_brace)))
            .map(|(_, (element, size), initializer)| ExprKind::StackAlloc { element, size, initializer })
    })
}

fn braced<'a>(
    element: Rule<'a, ExprId>,
    kind: impl Fn(&[ExprId], &State<'a>) -> InitializerKind + Copy,
) -> impl Grammar<'a, ExprId> {
    element.trailing_list_between(Kind::LBrace, Kind::RBrace).nesting().build(move |elements, span, state| {
        let kind = kind(&elements, state);
        state.expr(ExprKind::Initializer { kind, elements }, span)
    })
}

/// What follows the `=` of a declarator.
pub(super) fn variable_initializer<'a>() -> Rule<'a, ExprId> {
    rule!(dispatch(|ahead| if at_brace(ahead) { array_initializer() } else { expression() }))
}

fn array_initializer<'a>() -> Rule<'a, ExprId> {
    rule!(braced(variable_initializer(), |_, _| InitializerKind::Array))
}

pub(super) fn with_initializer<'a>() -> Rule<'a, ExprId> {
    rule!(braced(expression(), |_, _| InitializerKind::Object))
}

fn object_initializer<'a>() -> Rule<'a, ExprId> {
    rule!(braced(initializer_element(), |elements, state| {
        let is_member = |&element: &ExprId| match state.tree[element].kind {
            ExprKind::Assign { op: None, target, .. } => {
                matches!(state.tree[target].kind, ExprKind::Name(_) | ExprKind::ImplicitIndex(_))
            }
            _ => false,
        };
        let is_object = elements.is_empty() || elements.iter().any(is_member);
        if is_object { InitializerKind::Object } else { InitializerKind::Collection }
    }))
}

fn is_member_initializer(ahead: Lookahead<'_>) -> bool {
    ahead.is_name() && ahead.nth(1) == Kind::Eq
}

fn initializer_element<'a>() -> Rule<'a, ExprId> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::LBrace => rule!(braced(expression(), |_, _| InitializerKind::Element)),
        Kind::LBracket if ahead.past_brackets(Kind::LBracket).is_some_and(|after| after.kind() == Kind::Eq) => {
            rule!(member_initializer(index_arguments().map(ExprKind::ImplicitIndex)))
        }
        _ if is_member_initializer(ahead) => rule!(member_initializer(name_in_expression().map(ExprKind::Name))),
        _ => expression(),
    }))
}

fn member_initializer<'a>(target: impl Grammar<'a, ExprKind>) -> impl Grammar<'a, ExprId> {
    let target = target.build(|kind, span, state| state.expr(kind, span));
    let value = dispatch(|ahead| if at_brace(ahead) { object_initializer() } else { expression() });
    group((target, expect(Kind::Eq), value)).build(|(target, op_span, value), span, state| {
        state.expr(ExprKind::Assign { op: None, op_span, target, value }, span)
    })
}
