//! Attributes.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Rule, Steps, expect, guard, identifier, steps, token},
    expr::expression,
    postfix::argument_name,
    ty::name,
};
use crate::{
    ast::{Argument, Attribute, Ident, RefKind},
    lexer::Kind,
};

/// Any number of sections, as one list.
pub(super) fn attributes<'a>() -> Rule<'a, Box<[Attribute]>> {
    steps(|input| {
        let mut attributes = Vec::new();
        while input.ahead().kind() == Kind::LBracket {
            attributes.extend(input.parse(attribute_section())?);
        }
        Ok(attributes.into())
    })
}

/// `[target: A, B]`.
pub(super) fn attribute_section<'a>() -> Rule<'a, Vec<Attribute>> {
    rule!({
        let list = attribute().separated_by(token(Kind::Comma).then(guard(|ahead| ahead.kind() != Kind::RBracket)));
        let list = list.at_least(1).collect::<Vec<_>>().then_ignore(token(Kind::Comma).or_not());
        group((expect(Kind::LBracket), target(), list, expect(Kind::RBracket))).map(|(_, target, mut list, _)| {
            for attribute in &mut list {
                attribute.target = target;
            }
            list
        })
    })
}

/// The target may be a keyword, such as `return`.
fn target<'a>() -> Rule<'a, Option<Ident>> {
    steps(|input| {
        let ahead = input.ahead();
        let is_word = ahead.kind().is_identifier() || ahead.kind().is_reserved_keyword();
        Ok((is_word && ahead.nth(1) == Kind::Colon).then(|| {
            input.bump(2);
            input.state().ident(ahead.index)
        }))
    })
}

fn attribute<'a>() -> Rule<'a, Attribute> {
    rule!({
        let property =
            identifier().then_ignore(token(Kind::Eq)).when(|ahead| ahead.is_name() && ahead.nth(1) == Kind::Eq);
        let argument = group((property, argument_name(), expression())).located(|(property, name, value), span| {
            (property, Argument { name, ref_kind: RefKind::None, value, span })
        });
        let arguments = argument.list_between(Kind::LParen, Kind::RParen).when(|ahead| ahead.kind() == Kind::LParen);
        name().then(arguments).build(|(name, arguments), span, state| {
            let (mut args, mut named_args) = (Vec::new(), Vec::new());
            for (property, argument) in arguments.unwrap_or_default() {
                match property {
                    Some(property) => named_args.push((property, argument.value)),
                    None if named_args.is_empty() => args.push(argument),
                    None => {
                        let message = "a constructor argument cannot follow a `Name = value` argument";
                        state.late_error(Code::CS1016, state.tree[argument.value].span, message);
                        args.push(argument);
                    }
                }
            }
            Attribute { target: None, name, args: args.into(), named_args: named_args.into(), span }
        })
    })
}
