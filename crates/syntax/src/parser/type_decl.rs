//! Classes, structs, interfaces, records, enums and delegates.

use chumsky::prelude::*;

use super::{
    attribute::attributes,
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, flag, identifier, optional, token, token_map},
    expr::expression,
    function::{constraint_clauses, params, type_params},
    member::member,
    postfix::call_arguments,
    recovery::recovering_list,
    ty::{ref_type, ty},
};
use crate::{
    ast::{Arguments, Attribute, Member, MemberId, MemberKind, Modifiers, TypeDecl, TypeDeclId, TypeDeclKind, TypeId},
    lexer::Kind,
};

/// A type declaration that began at the token `start`, from its keyword on.
pub(super) fn type_declaration(
    input: &mut Input<'_, '_>,
    start: usize,
    (attributes, modifiers): (Box<[Attribute]>, Modifiers),
) -> Parsed<TypeDeclId> {
    let (kind, name, type_params) = input.parse(group((keyword(), identifier(), type_params())))?;
    let is_delegate = matches!(kind, TypeDeclKind::Delegate { .. });
    let is_enum = matches!(kind, TypeDeclKind::Enum);
    let params = input.parse(params().when(|ahead| is_delegate || (!is_enum && ahead.kind() == Kind::LParen)))?;
    let base_list = input.parse(base_list().when(|ahead| !is_delegate && ahead.kind() == Kind::Colon))?;
    let (bases, base_args) = base_list.unwrap_or_default();
    let constraints = input.parse(constraint_clauses())?;
    let members = if is_delegate || input.ahead().kind() == Kind::Semicolon {
        input.expect(Kind::Semicolon)?;
        Box::default()
    } else {
        input.parse(if is_enum { enum_body() } else { type_body() }.then_ignore(optional(Kind::Semicolon)))?
    };
    let span = input.span_after(start);
    let declaration = TypeDecl {
        attributes,
        modifiers,
        kind,
        name,
        type_params,
        params,
        bases,
        base_args,
        constraints,
        members,
        span,
    };
    Ok(input.state().tree.alloc(declaration))
}

fn keyword<'a>() -> Rule<'a, TypeDeclKind> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::Delegate => {
            rule!(
                token(Kind::Delegate).ignore_then(ref_type()).map(|return_type| TypeDeclKind::Delegate { return_type })
            )
        }
        Kind::Record => rule!(token(Kind::Record).ignore_then(choice((
            token(Kind::Struct).to(TypeDeclKind::RecordStruct),
            flag(Kind::Class).to(TypeDeclKind::RecordClass),
        )))),
        _ => rule!(token_map(|kind| match kind {
            Kind::Class => Some(TypeDeclKind::Class),
            Kind::Struct => Some(TypeDeclKind::Struct),
            Kind::Interface => Some(TypeDeclKind::Interface),
            Kind::Enum => Some(TypeDeclKind::Enum),
            _ => None,
        })),
    }))
}

fn base_list<'a>() -> Rule<'a, (Box<[TypeId]>, Option<Arguments>)> {
    rule!({
        let args = call_arguments().when(|ahead| ahead.kind() == Kind::LParen);
        group((token(Kind::Colon), ty(), args, ty().comma_list().after(Kind::Comma)))
            .map(|(_, first, args, rest)| ([first].into_iter().chain(rest.unwrap_or_default()).collect(), args))
    })
}

fn type_body<'a>() -> Rule<'a, Box<[MemberId]>> {
    rule!(
        recovering_list(member(), |ahead| matches!(ahead.kind(), Kind::RBrace | Kind::Namespace))
            .between(Kind::LBrace, Kind::RBrace)
    )
}

fn enum_body<'a>() -> Rule<'a, Box<[MemberId]>> {
    rule!(
        group((attributes(), identifier(), expression().after(Kind::Eq)))
            .build(|(attributes, name, value), span, state| {
                let kind = MemberKind::EnumMember { name, value };
                state.tree.alloc(Member { attributes, modifiers: Modifiers::default(), kind, span })
            })
            .trailing_list_between(Kind::LBrace, Kind::RBrace)
    )
}
