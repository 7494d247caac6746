//! Patterns and designations.

use chumsky::prelude::*;
use whet_diagnostics::Code;

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, dispatch, identifier, steps, token, token_map},
    expr::{Precedence, infix_operator, operand},
    lookahead::{Lookahead, TypePlace},
    ty::operand_type,
};
use crate::{
    ast::TypeId,
    ast::{BinaryOp, Designation, ExprId, ExprKind, PatternId, PatternKind, RecursivePattern, Subpattern, Subpatterns},
    lexer::Kind,
};

/// Where a pattern stands, which decides where a constant in it ends and what `when` and `_` mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Is,
    Case,
    Arm,
    Nested,
}

impl Place {
    fn constant_precedence(self) -> Precedence {
        match self {
            Self::Is => Precedence::Shift,
            Self::Arm => Precedence::Coalescing,
            Self::Case | Self::Nested => Precedence::Conditional,
        }
    }
}

/// What follows `operand is`.
pub(super) fn is_operator(input: &mut Input<'_, '_>, operand: ExprId) -> Parsed<ExprKind> {
    let pattern = disjunction(input, Place::Is)?;
    Ok(match input.state().tree[pattern].kind {
        PatternKind::Type(ty) => ExprKind::IsType { operand, ty, constant: None },
        PatternKind::Constant { value, ty: Some(ty) } => ExprKind::IsType { operand, ty, constant: Some(value) },
        _ => ExprKind::IsPattern { operand, pattern },
    })
}

pub(super) fn case_pattern<'a>() -> Rule<'a, PatternId> {
    steps(|input| disjunction(input, Place::Case))
}

pub(super) fn arm_pattern<'a>() -> Rule<'a, PatternId> {
    steps(|input| disjunction(input, Place::Arm))
}

fn nested_pattern<'a>() -> Rule<'a, PatternId> {
    steps(|input| input.nested(|input| disjunction(input, Place::Nested)))
}

fn disjunction(input: &mut Input<'_, '_>, place: Place) -> Parsed<PatternId> {
    let conjunction =
        |input: &mut Input<'_, '_>| chain(input, Kind::And, PatternKind::And, |input| negation(input, place));
    chain(input, Kind::Or, PatternKind::Or, conjunction)
}

fn chain<'a, 'p>(
    input: &mut Input<'a, 'p>,
    keyword: Kind,
    combine: fn(PatternId, PatternId) -> PatternKind,
    part: impl Fn(&mut Input<'a, 'p>) -> Parsed<PatternId>,
) -> Parsed<PatternId> {
    let start = input.position();
    let mut left = part(input)?;
    while input.eat(keyword).is_some() {
        let right = part(input)?;
        let span = input.span_after(start);
        left = input.state().pattern(combine(left, right), span);
    }
    Ok(left)
}

fn negation(input: &mut Input<'_, '_>, place: Place) -> Parsed<PatternId> {
    let ahead = input.ahead();
    let kind = if ahead.kind() == Kind::Not && starts_pattern(ahead.next()) {
        input.skip();
        PatternKind::Not(input.nested(|input| negation(input, place))?)
    } else {
        primary(input, place)?
    };
    let span = input.span_after(ahead.index);
    Ok(input.state().pattern(kind, span))
}

fn relational_operator(kind: Kind) -> Option<BinaryOp> {
    Some(match kind {
        Kind::Less => BinaryOp::Less,
        Kind::LessEq => BinaryOp::LessOrEqual,
        Kind::Greater => BinaryOp::Greater,
        Kind::GreaterEq => BinaryOp::GreaterOrEqual,
        _ => return None,
    })
}

fn starts_pattern(ahead: Lookahead<'_>) -> bool {
    ahead.kind().starts_expression() || ahead.kind() == Kind::LBrace || relational_operator(ahead.kind()).is_some()
}

fn is_designation(ahead: Lookahead<'_>, place: Place) -> bool {
    match ahead.kind() {
        Kind::When => matches!(place, Place::Is | Place::Nested) && !starts_pattern(ahead.next()),
        Kind::And | Kind::Or => !starts_pattern(ahead.next()),
        Kind::With => ahead.nth(1) != Kind::LBrace,
        _ => ahead.is_name(),
    }
}

/// Whether the token after a name or a parenthesis carries on a constant expression.
fn continues_constant(after: Lookahead<'_>, place: Place) -> bool {
    matches!(after.kind(), Kind::Dot | Kind::LBracket)
        || infix_operator(after).is_some_and(|operator| operator.precedence >= place.constant_precedence())
}

fn primary(input: &mut Input<'_, '_>, place: Place) -> Parsed<PatternKind> {
    let ahead = input.ahead();
    let is_whole =
        matches!(ahead.previous().kind(), Kind::Is | Kind::Case) && !matches!(ahead.nth(1), Kind::And | Kind::Or);
    let optional_designation = designation().when(move |ahead| is_designation(ahead, place));
    let constant = operand(place.constant_precedence()).map(|value| PatternKind::Constant { value, ty: None });
    match ahead.kind() {
        _ if !starts_pattern(ahead) => Err(input.missing(Code::CS8504, "a pattern")),
        Kind::Underscore if !is_whole && !continues_constant(ahead.next(), place) => {
            input.parse(token(Kind::Underscore).map(|_| PatternKind::Discard))
        }
        Kind::Var if ahead.nth(1) == Kind::LParen || is_designation(ahead.next(), place) => {
            input.parse(token(Kind::Var).ignore_then(designation()).map(PatternKind::Var))
        }
        Kind::DotDot => {
            input.parse(token(Kind::DotDot).ignore_then(nested_pattern().when(starts_pattern)).map(PatternKind::Slice))
        }
        Kind::LBracket => input.parse(
            nested_pattern()
                .trailing_list_between(Kind::LBracket, Kind::RBracket)
                .then(optional_designation)
                .map(|(elements, designation)| PatternKind::List { elements, designation }),
        ),
        Kind::LBrace => recursive(input, None, place),
        Kind::LParen => match ahead.past_brackets(Kind::LParen) {
            Some(after) if after.past_rank().is_some() => typed(input, place),
            Some(after) if continues_constant(after, place) => input.parse(constant),
            Some(after) if ahead.is_cast() && !matches!(after.kind(), Kind::And | Kind::Or | Kind::When) => {
                input.parse(constant)
            }
            _ => recursive(input, None, place),
        },
        Kind::NameOf if ahead.nth(1) == Kind::LParen => input.parse(constant),
        kind if relational_operator(kind).is_some() => input.parse(
            token_map(relational_operator)
                .then(operand(Precedence::Shift))
                .map(|(op, value)| PatternKind::Relational { op, value }),
        ),
        _ => match ahead.past_type(TypePlace::Operand) {
            Some((after, _)) if !continues_constant(after, place) => typed(input, place),
            _ => input.parse(constant),
        },
    }
}

/// A pattern that opens with a type, or with a name that may be one.
fn typed(input: &mut Input<'_, '_>, place: Place) -> Parsed<PatternKind> {
    let ty = input.parse(operand_type())?;
    let ahead = input.ahead();
    if matches!(ahead.kind(), Kind::LParen | Kind::LBrace) {
        recursive(input, Some(ty), place)
    } else if is_designation(ahead, place) {
        Ok(PatternKind::Declaration { ty, designation: input.parse(designation())? })
    } else {
        let value = input.state().type_as_expression(ty);
        Ok(value.map_or(PatternKind::Type(ty), |value| PatternKind::Constant { value, ty: Some(ty) }))
    }
}

fn recursive(input: &mut Input<'_, '_>, ty: Option<TypeId>, place: Place) -> Parsed<PatternKind> {
    let located = |list, span| Subpatterns { list, span };
    let positional = subpattern().list_between(Kind::LParen, Kind::RParen).located(located);
    let properties = subpattern().trailing_list_between(Kind::LBrace, Kind::RBrace).located(located);
    let (positional, properties, designation) = input.parse(group((
        positional.when(|ahead| ahead.kind() == Kind::LParen),
        properties.when(|ahead| ahead.kind() == Kind::LBrace),
        designation().when(move |ahead| is_designation(ahead, place)),
    )))?;
    if let (None, Some(Subpatterns { list, .. }), None, None) = (ty, &positional, &properties, &designation)
        && let [only] = &**list
        && only.path.is_empty()
    {
        return Ok(PatternKind::Parenthesized(only.pattern));
    }
    Ok(PatternKind::Recursive(Box::new(RecursivePattern { ty, positional, properties, designation })))
}

fn subpattern<'a>() -> Rule<'a, Subpattern> {
    rule!({
        let has_path = |mut at: Lookahead<'_>| {
            while at.is_name() && at.nth(1) == Kind::Dot {
                at = at.next().next();
            }
            at.is_name() && at.nth(1) == Kind::Colon
        };
        let path = identifier().separated_by(token(Kind::Dot)).collect::<Vec<_>>().then_ignore(token(Kind::Colon));
        path.when(has_path)
            .then(nested_pattern())
            .map(|(path, pattern)| Subpattern { path: path.unwrap_or_default().into(), pattern })
    })
}

pub(super) fn designation<'a>() -> Rule<'a, Designation> {
    rule!(dispatch(|ahead| match ahead.kind() {
        Kind::Underscore => rule!(token(Kind::Underscore).map(Designation::Discard)),
        Kind::LParen => {
            rule!(designation().list_between(Kind::LParen, Kind::RParen).nesting().located(Designation::Parenthesized))
        }
        _ => rule!(identifier().build(|name, span, state| {
            state.tree.designated_variables.push(span.start);
            Designation::Variable(name)
        })),
    }))
}
