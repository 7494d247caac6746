//! The members of a type.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Diagnostic, Span};

use super::{
    attribute::attributes,
    combinator::{Grammar, Input, Parsed, Rule, Steps, expect, identifier, later_version, missing, optional, steps},
    combinator::{token, token_map},
    creation::variable_initializer,
    expr::{Infix, expression, infix_operator},
    function::{body, function, in_function, modifiers, param, param_list, params},
    local::declarators,
    lookahead::Lookahead,
    postfix::call_arguments,
    recovery::recovering_list,
    stmt::terminated,
    ty::{name_in_type, ref_type, ty},
    type_decl::type_declaration,
};
use crate::{
    ast::{Accessor, AccessorKind, BinaryOp, ConstructorDecl, ConstructorInitializer, EventDecl, Member, MemberId},
    ast::{MemberKind, MethodDecl, ModifierSet, OperatorDecl, OverloadedOp, PropertyDecl, RefType, TypeId},
    lexer::Kind,
};

pub(super) fn member<'a>() -> Rule<'a, MemberId> {
    steps(|input| {
        if let Some(member) = super::parts::take_parsed(input) {
            return Ok(member);
        }
        let start = input.position();
        let (mut attributes, mut modifiers) =
            input.parse(attributes().then(modifiers(Lookahead::is_declaration_modifier)))?;
        if let Some([_, next]) = modifiers.list.windows(2).find(|pair| pair[0].kind == ModifierSet::FIXED) {
            input.state().error(Code::CS1031, next.span, "expected a type; `fixed` must be the last modifier");
        }
        let kind = if input.ahead().is_type_declaration() {
            let header = (std::mem::take(&mut attributes), std::mem::take(&mut modifiers));
            MemberKind::Type(input.nested(|input| type_declaration(input, start, header))?)
        } else {
            member_kind(input, modifiers.set)?
        };
        let span = input.span_after(start);
        Ok(input.state().tree.alloc(Member { attributes, modifiers, kind, span }))
    })
}

fn member_kind(input: &mut Input<'_, '_>, modifiers: ModifierSet) -> Parsed<MemberKind> {
    let ahead = input.ahead();
    match ahead.kind() {
        Kind::Tilde => input.parse(destructor()),
        Kind::Event => event(input, modifiers),
        Kind::Implicit | Kind::Explicit => conversion(input, modifiers),
        Kind::Extension if is_extension_block(ahead) => input.parse(later_version("`extension` blocks", 14)),
        _ if ahead.is_name() && ahead.nth(1) == Kind::LParen => input.parse(in_function(modifiers, constructor())),
        kind if !ahead.is_name()
            && kind.predefined_type().is_none()
            && !matches!(kind, Kind::LParen | Kind::Ref | Kind::Delegate) =>
        {
            Err(invalid_token(input))
        }
        _ => typed_member(input, modifiers),
    }
}

/// Tells `extension(T value) { public ... }` from the constructor of a class called `extension`.
fn is_extension_block(ahead: Lookahead<'_>) -> bool {
    let params = ahead.next().past_type_arguments().unwrap_or(ahead.next());
    params.past_brackets(Kind::LParen).is_some_and(|after| {
        params.index > ahead.index + 1
            || after.kind() == Kind::Where
            || after.next().past_attributes().kind().is_accessibility()
    })
}

fn invalid_token(input: &mut Input<'_, '_>) -> EmptyErr {
    let ahead = input.ahead();
    let is_extra_semicolon = ahead.kind() == Kind::Semicolon && ahead.previous().kind() == Kind::RBrace;
    let message = format!("expected a member declaration, found {}", ahead.describe());
    input.fail(Diagnostic::new(if is_extra_semicolon { Code::CS1597 } else { Code::CS1519 }, ahead.span(), message))
}

/// A field, method, property, indexer or operator.
fn typed_member(input: &mut Input<'_, '_>, modifiers: ModifierSet) -> Parsed<MemberKind> {
    let ty = input.parse(ref_type())?;
    let ahead = input.ahead();
    if ahead.kind().is_reserved_keyword() && (ahead.is_declaration_modifier() || ahead.kind() == Kind::Ref) {
        let message = format!("{} must come before the member's type and name", ahead.describe());
        return Err(input.fail(Diagnostic::new(Code::CS1585, ahead.span(), message)));
    }
    if !ahead.is_name() && !matches!(ahead.kind(), Kind::This | Kind::Operator) {
        return Err(invalid_token(input));
    }
    let explicit_interface = explicit_interface(input)?;
    let ahead = input.ahead();
    match (ahead.kind(), ahead.nth(1)) {
        (Kind::Operator, _) => operator(input, modifiers, ty, explicit_interface),
        (Kind::This, _) | (_, Kind::LBrace | Kind::Arrow) => property(input, ty, explicit_interface),
        (_, next) if matches!(next, Kind::LParen | Kind::Less) || explicit_interface.is_some() => {
            let name = input.parse(identifier())?;
            let function = function(input, modifiers, ty)?;
            Ok(MemberKind::Method(Box::new(MethodDecl { explicit_interface, name, function })))
        }
        _ => {
            let declarators = input.parse(terminated(declarators(modifiers)))?;
            Ok(MemberKind::Field { ty, declarators })
        }
    }
}

/// The `A.B<C>.` before a member's own name.
fn explicit_interface(input: &mut Input<'_, '_>) -> Parsed<Option<TypeId>> {
    let start = input.position();
    let mut interface = None;
    let mut alias = input
        .parse(identifier().then_ignore(token(Kind::ColonColon)).when(|ahead| ahead.nth(1) == Kind::ColonColon))?;
    loop {
        let ahead = input.ahead();
        if !ahead.is_name() || ahead.next().past_type_arguments().unwrap_or(ahead.next()).kind() != Kind::Dot {
            return if alias.is_some() { Err(input.missing(Code::CS1001, "an interface")) } else { Ok(interface) };
        }
        let name = input.parse(name_in_type())?;
        let span = input.span_after(start);
        interface = Some(input.state().qualify(interface, alias.take(), name, span));
        input.expect(Kind::Dot)?;
    }
}

fn constructor<'a>() -> Rule<'a, MemberKind> {
    rule!({
        let target = token_map(|kind| matches!(kind, Kind::This | Kind::Base).then_some(kind == Kind::Base))
            .or(missing(Code::CS1018, "`this` or `base`"))
            .located(|is_base, keyword| (is_base, keyword));
        let initializer = target.then(call_arguments()).after(Kind::Colon).located(|written, span| {
            written.map(|((is_base, keyword), args)| ConstructorInitializer { is_base, keyword, args, span })
        });
        group((identifier(), params(), initializer, body())).map(|(name, params, initializer, body)| {
            MemberKind::Constructor(Box::new(ConstructorDecl { name, params, initializer, body }))
        })
    })
}

fn destructor<'a>() -> Rule<'a, MemberKind> {
    rule!(
        group((token(Kind::Tilde), identifier(), empty().in_parens(), body()))
            .map(|(_, name, (), body)| MemberKind::Destructor { name, body })
    )
}

fn operator(
    input: &mut Input<'_, '_>,
    modifiers: ModifierSet,
    return_type: RefType,
    explicit_interface: Option<TypeId>,
) -> Parsed<MemberKind> {
    let checked_keyword = input.parse(token(Kind::Operator).ignore_then(optional(Kind::Checked)))?;
    let (op, op_span) = overloaded_operator(input)?;
    let function = function(input, modifiers, return_type)?;
    check_arity(input, op, op_span, function.params.list.len());
    Ok(MemberKind::Operator(Box::new(OperatorDecl { explicit_interface, op, op_span, checked_keyword, function })))
}

fn overloaded_operator(input: &mut Input<'_, '_>) -> Parsed<(OverloadedOp, Span)> {
    let ahead = input.ahead();
    let infix = infix_operator(ahead);
    let op = match (ahead.kind(), infix.map(|operator| operator.form)) {
        (Kind::Bang, _) => OverloadedOp::Not,
        (Kind::Tilde, _) => OverloadedOp::Complement,
        (Kind::PlusPlus, _) => OverloadedOp::Increment,
        (Kind::MinusMinus, _) => OverloadedOp::Decrement,
        (Kind::True, _) => OverloadedOp::True,
        (Kind::False, _) => OverloadedOp::False,
        (_, Some(Infix::Binary(op, _)))
            if !matches!(op, BinaryOp::LogicalAnd | BinaryOp::LogicalOr | BinaryOp::Coalesce) =>
        {
            OverloadedOp::Binary(op)
        }
        (_, Some(Infix::Assign(Some(_)))) => return input.parse(later_version("compound assignment operators", 14)),
        _ => {
            let message = format!("{} is not an operator that can be overloaded", ahead.describe());
            return Err(input.fail(Diagnostic::new(Code::CS1037, ahead.span(), message)));
        }
    };
    Ok((op, input.bump(infix.map_or(1, |operator| operator.token_count))))
}

fn check_arity(input: &mut Input<'_, '_>, op: OverloadedOp, span: Span, count: usize) {
    let is_binary = matches!(op, OverloadedOp::Binary(_));
    let is_unary = !is_binary || matches!(op, OverloadedOp::Binary(BinaryOp::Add | BinaryOp::Subtract));
    let (code, needed) = match count {
        1 if is_unary => return,
        2 if is_binary => return,
        1 => (Code::CS1019, "two parameters"),
        2 => (Code::CS1020, "one parameter"),
        _ if is_binary => (Code::CS1534, "two parameters"),
        _ => (Code::CS1535, "one parameter"),
    };
    input.state().error(code, span, format!("the operator `{}` takes {needed}", op.text()));
}

fn conversion(input: &mut Input<'_, '_>, modifiers: ModifierSet) -> Parsed<MemberKind> {
    let op = if input.ahead().kind() == Kind::Implicit { OverloadedOp::Implicit } else { OverloadedOp::Explicit };
    input.skip();
    let explicit_interface = explicit_interface(input)?;
    let (_, checked_keyword, target) =
        input.parse(group((expect(Kind::Operator), optional(Kind::Checked), ref_type())))?;
    let function = function(input, modifiers, target)?;
    if function.params.list.len() != 1 {
        input.state().error(Code::CS1019, function.params.span, "a conversion takes one parameter");
    }
    let op_span = target.span;
    Ok(MemberKind::Operator(Box::new(OperatorDecl { explicit_interface, op, op_span, checked_keyword, function })))
}

fn property(input: &mut Input<'_, '_>, ty: RefType, explicit_interface: Option<TypeId>) -> Parsed<MemberKind> {
    let position = input.position();
    let (name, params) = match input.eat(Kind::This) {
        Some(_) => {
            (input.state().ident(position), Some(input.parse(param_list(param(), Kind::LBracket, Kind::RBracket))?))
        }
        None => (input.parse(identifier())?, None),
    };
    let accessors = input.parse(accessors().when(|ahead| ahead.kind() != Kind::Arrow))?.unwrap_or_default();
    let expression_body = input.parse(terminated(expression()).after(Kind::Arrow))?;
    let initializer = match params {
        None => input.parse(terminated(variable_initializer()).after(Kind::Eq))?,
        Some(_) => None,
    };
    if let Some(extra) = input.eat(Kind::Semicolon) {
        input.state().error(Code::CS1597, extra, "no `;` follows the accessors of a property");
    }
    let property = PropertyDecl { ty, explicit_interface, name, params, accessors, expression_body, initializer };
    Ok(MemberKind::Property(Box::new(property)))
}

fn event(input: &mut Input<'_, '_>, modifiers: ModifierSet) -> Parsed<MemberKind> {
    let ty = input.parse(token(Kind::Event).ignore_then(ty()))?;
    let explicit_interface = explicit_interface(input)?;
    let ahead = input.ahead();
    if ahead.nth(1) == Kind::LBrace {
        let (name, accessors) = input.parse(identifier().then(accessors()))?;
        return Ok(MemberKind::Event(Box::new(EventDecl { ty, explicit_interface, name, accessors })));
    }
    if explicit_interface.is_some() && modifiers.contains(ModifierSet::ABSTRACT) && ahead.nth(1) == Kind::Semicolon {
        let name = input.parse(terminated(identifier()))?;
        return Ok(MemberKind::Event(Box::new(EventDecl { ty, explicit_interface, name, accessors: Box::default() })));
    }
    if explicit_interface.is_some() {
        let message = "an explicit implementation of an event needs `add` and `remove` accessors";
        input.state().error(Code::CS0071, ahead.previous().span(), message);
    }
    Ok(MemberKind::EventField { ty, declarators: input.parse(terminated(declarators(modifiers)))? })
}

fn accessors<'a>() -> Rule<'a, Box<[Accessor]>> {
    rule!(recovering_list(accessor(), ends_accessors).between(Kind::LBrace, Kind::RBrace))
}

/// Another member here means that the list lacks its `}`.
fn ends_accessors(ahead: Lookahead<'_>) -> bool {
    let first = ahead.past_attributes().past_declaration_modifiers();
    ahead.kind() == Kind::RBrace || (first.index > ahead.index && accessor_kind(first.kind()).is_none())
}

fn accessor_kind(kind: Kind) -> Option<AccessorKind> {
    Some(match kind {
        Kind::Get => AccessorKind::Get,
        Kind::Set => AccessorKind::Set,
        Kind::Init => AccessorKind::Init,
        Kind::Add => AccessorKind::Add,
        Kind::Remove => AccessorKind::Remove,
        _ => return None,
    })
}

fn accessor<'a>() -> Rule<'a, Accessor> {
    rule!({
        let unknown = steps(|input| {
            let ahead = input.ahead();
            let message = format!("expected an accessor such as `get` or `set`, found {}", ahead.describe());
            Err(input.fail(Diagnostic::new(Code::CS1014, ahead.span(), message)))
        });
        let keyword = token_map(accessor_kind).or(unknown).located(|kind, span| (kind, span));
        group((attributes(), modifiers(Lookahead::is_declaration_modifier), keyword, body())).located(
            |(attributes, modifiers, (kind, keyword), body), span| Accessor {
                attributes,
                modifiers,
                kind,
                keyword,
                body,
                span,
            },
        )
    })
}
