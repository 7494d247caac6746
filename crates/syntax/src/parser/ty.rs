//! Types and names.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Span};

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, expect, flag, identifier, missing, steps},
    combinator::{token, token_map},
    expr::expression,
    lookahead::{Lookahead, TypePlace},
    state::State,
};
use crate::{
    ast::{ExprId, ExprKind, FunctionPointerType, PredefinedType, RefKind, RefType, SimpleName, TupleTypeElement},
    ast::{Ident, TypeId, TypeKind},
    lexer::Kind,
};

/// A type other than `void`, where nothing else can stand.
pub(super) fn ty<'a>() -> Rule<'a, TypeId> {
    rule!(type_or_void().build(|ty, _, state| state.reject_void(ty)))
}

pub(super) fn type_or_void<'a>() -> Rule<'a, TypeId> {
    steps(|input| type_in(input, TypePlace::Declaration))
}

/// A type after `is` or `as`, or in a pattern.
pub(super) fn operand_type<'a>() -> Rule<'a, TypeId> {
    steps(|input| type_in(input, TypePlace::Operand).map(|ty| input.state().reject_void(ty)))
}

/// A type after `new` or `stackalloc`, up to its brackets.
pub(super) fn created_type<'a>() -> Rule<'a, TypeId> {
    steps(|input| type_in(input, TypePlace::Creation).map(|ty| input.state().reject_void(ty)))
}

/// A type or `void`, after an optional `ref` or `ref readonly`.
pub(super) fn ref_type<'a>() -> Rule<'a, RefType> {
    rule!(flag(Kind::Readonly).after(Kind::Ref).then(type_or_void()).located(|(is_readonly, ty), span| {
        let ref_kind = match is_readonly {
            Some(true) => RefKind::RefReadonly,
            Some(false) => RefKind::Ref,
            None => RefKind::None,
        };
        RefType { ref_kind, ty, span }
    }))
}

fn type_in(input: &mut Input<'_, '_>, place: TypePlace) -> Parsed<TypeId> {
    let start = input.position();
    let mut ty = match input.ahead() {
        ahead if ahead.is_name() => qualified_name(input, place)?,
        _ => input.parse(unnamed_type())?,
    };
    loop {
        let ahead = input.ahead();
        if ahead.is_type_suffix(place) {
            input.skip();
            let span = input.span_after(start);
            let state = input.state();
            let is_pointer = ahead.kind() == Kind::Star;
            let kind = if is_pointer { TypeKind::Pointer(ty) } else { TypeKind::Nullable(state.reject_void(ty)) };
            ty = state.ty(kind, span);
        } else if opens_rank(ahead, place) {
            let ranks = input.parse(rank().repeated_while(move |ahead| opens_rank(ahead, place)))?;
            let span = input.span_after(start);
            input.state().reject_void(ty);
            ty = input.state().array_type(ty, ranks, span);
        } else {
            return Ok(ty);
        }
    }
}

fn opens_rank(ahead: Lookahead<'_>, place: TypePlace) -> bool {
    match place {
        TypePlace::Declaration => ahead.kind() == Kind::LBracket,
        TypePlace::Operand => ahead.past_rank().is_some(),
        // In `new string[]?[3]` the first brackets belong to the element type.
        TypePlace::Creation => {
            let mut at = ahead;
            while let Some(after) = at.past_rank() {
                at = after;
            }
            at.index > ahead.index && at.kind() == Kind::Question && at.nth(1) == Kind::LBracket
        }
    }
}

/// One pair of an array type's brackets, with the lengths in it.
pub(super) struct Brackets {
    pub(super) rank: u32,
    pub(super) sizes: Box<[ExprId]>,
    pub(super) span: Span,
}

pub(super) fn rank<'a>() -> Rule<'a, Brackets> {
    rule!({
        let size = expression().when(|ahead| !matches!(ahead.kind(), Kind::Comma | Kind::RBracket));
        let size = size.located(Option::ok_or);
        size.comma_list().between(Kind::LBracket, Kind::RBracket).build(|slots, span, state| {
            let sizes: Box<[ExprId]> = slots.iter().copied().flatten().collect();
            for gap in slots.iter().filter_map(|slot| slot.err()).filter(|_| !sizes.is_empty()) {
                state.error(Code::CS0443, gap, "expected a length for this dimension too");
            }
            Brackets { rank: slots.len() as u32, sizes, span }
        })
    })
}

fn unnamed_type<'a>() -> Rule<'a, TypeId> {
    rule!(
        dispatch(|ahead| match ahead.kind() {
            Kind::LParen => tuple_type(),
            Kind::Delegate if ahead.nth(1) == Kind::Star => function_pointer(),
            _ => rule!(token_map(Kind::predefined_type).map(TypeKind::Predefined).or(missing(Code::CS1031, "a type"))),
        })
        .build(|kind, span, state| state.ty(kind, span))
    )
}

fn tuple_type<'a>() -> Rule<'a, TypeKind> {
    rule!({
        let element = ty().then(identifier().when(Lookahead::is_name)).map(|(ty, name)| TupleTypeElement { ty, name });
        element.comma_list().in_parens().nesting().build(|elements, span, state| {
            if elements.len() < 2 {
                state.error(Code::CS8124, span.last(1), "a tuple type needs at least two elements");
            }
            TypeKind::Tuple(elements)
        })
    })
}

fn function_pointer<'a>() -> Rule<'a, TypeKind> {
    rule!({
        let by_reference = token_map(|kind| match kind {
            Kind::In => Some(RefKind::In),
            Kind::Out => Some(RefKind::Out),
            _ => None,
        });
        let param = by_reference.then(ty()).located(|(ref_kind, ty), span| RefType { ref_kind, ty, span });
        let modifiers = identifier().comma_list().then_ignore(expect(Kind::RBracket)).after(Kind::LBracket);
        let signature = param.or(ref_type()).comma_list().between(Kind::Less, Kind::Greater).nesting();
        group((token(Kind::Delegate), token(Kind::Star), identifier().when(Lookahead::is_name), modifiers, signature))
            .build(|(_, _, convention, modifiers, types), _, state| {
                if let Some(word) = convention.filter(|it: &Ident| it.name != "managed" && it.name != "unmanaged") {
                    state.error(Code::CS1003, word.span, "expected `managed` or `unmanaged`");
                }
                TypeKind::FunctionPointer(Box::new(FunctionPointerType {
                    convention,
                    convention_modifiers: modifiers.unwrap_or_default(),
                    params: types[..types.len() - 1].into(),
                    return_type: types[types.len() - 1],
                }))
            })
    })
}

/// `A`, `A.B<C>` or `alias::A`.
pub(super) fn name<'a>() -> Rule<'a, TypeId> {
    steps(|input| qualified_name(input, TypePlace::Declaration))
}

fn qualified_name(input: &mut Input<'_, '_>, place: TypePlace) -> Parsed<TypeId> {
    let start = input.position();
    let part = if place == TypePlace::Operand { name_before_operator() } else { name_in_type() };
    let mut left = None;
    loop {
        let alias = input.parse(
            identifier()
                .then_ignore(token(Kind::ColonColon))
                .when(|ahead| left.is_none() && ahead.nth(1) == Kind::ColonColon),
        )?;
        let name = input.parse(part)?;
        let span = input.span_after(start);
        let ty = input.state().qualify(left, alias, name, span);
        if input.eat(Kind::Dot).is_none() {
            return Ok(ty);
        }
        left = Some(ty);
    }
}

fn simple_name<'a>(has_arguments: impl Fn(Lookahead<'a>) -> bool + Copy) -> impl Grammar<'a, SimpleName> {
    identifier()
        .then(type_arguments().when(move |ahead| ahead.kind() == Kind::Less && has_arguments(ahead)))
        .located(|(ident, type_args), span| SimpleName { ident, type_args: type_args.unwrap_or_default(), span })
}

pub(super) fn name_in_type<'a>() -> Rule<'a, SimpleName> {
    rule!(simple_name(|_| true))
}

fn name_before_operator<'a>() -> Rule<'a, SimpleName> {
    rule!(simple_name(|ahead| ahead.past_type_arguments().is_some()))
}

pub(super) fn name_in_expression<'a>() -> Rule<'a, SimpleName> {
    rule!(simple_name(Lookahead::opens_type_arguments_in_expression))
}

fn type_arguments<'a>() -> Rule<'a, Box<[TypeId]>> {
    rule!({
        let omitted = empty().build(|(), span, state| state.ty(TypeKind::Omitted, span));
        let omitted = omitted.comma_list().when(|ahead| matches!(ahead.kind(), Kind::Comma | Kind::Greater));
        omitted.filter_map(|list| list).or(ty().comma_list()).between(Kind::Less, Kind::Greater).nesting()
    })
}

impl State<'_> {
    pub(super) fn reject_void(&mut self, ty: TypeId) -> TypeId {
        if let TypeKind::Predefined(PredefinedType::Void) = self.tree[ty].kind {
            self.error(Code::CS1547, self.tree[ty].span, "`void` cannot be used here");
        }
        ty
    }

    /// Appends `name` to what is written before it.
    pub(super) fn qualify(
        &mut self,
        left: Option<TypeId>,
        alias: Option<Ident>,
        name: SimpleName,
        span: Span,
    ) -> TypeId {
        let kind = match (left, alias) {
            (Some(left), _) => TypeKind::Qualified { left, name },
            (None, Some(alias)) => TypeKind::AliasQualified { alias, name },
            (None, None) => TypeKind::Name(name),
        };
        self.ty(kind, span)
    }

    /// The first brackets are the outermost array.
    pub(super) fn array_type(&mut self, element: TypeId, ranks: Box<[Brackets]>, span: Span) -> TypeId {
        let ranks = ranks.into_iter().rev();
        ranks.fold(element, |element, Brackets { rank, sizes, span: brackets }| {
            self.ty(TypeKind::Array { element, rank, sizes, brackets }, span)
        })
    }

    /// The expression with the same text as `ty`, if that is a name.
    pub(super) fn type_as_expression(&mut self, ty: TypeId) -> Option<ExprId> {
        let mut members = Vec::new();
        let mut part = ty;
        while let TypeKind::Qualified { left, name } = &self.tree[part].kind {
            members.push((name.clone(), self.tree[part].span));
            part = *left;
        }
        let first = match self.tree[part].kind.clone() {
            TypeKind::Name(name) => ExprKind::Name(name),
            TypeKind::AliasQualified { alias, name } => ExprKind::AliasQualified { alias, name: Box::new(name) },
            _ => return None,
        };
        let first = self.expr(first, self.tree[part].span);
        let members = members.into_iter().rev();
        Some(members.fold(first, |receiver, (name, span)| self.expr(ExprKind::Member { receiver, name }, span)))
    }
}
