//! Operators, by precedence climbing over one table.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Diagnostic};

use super::{
    combinator::{Grammar, Input, Parsed, Rule, Steps, expect, steps, token},
    creation, lambda,
    lookahead::Lookahead,
    pattern, postfix,
    ty::{operand_type, ty},
};
use crate::{
    ast::{BinaryOp, ExprId, ExprKind, SwitchArm, UnaryOp},
    lexer::Kind,
};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Assignment,
    Conditional,
    Coalescing,
    LogicalOr,
    LogicalAnd,
    Or,
    Xor,
    And,
    Equality,
    Relational,
    Shift,
    Additive,
    Multiplicative,
    Switch,
    Range,
    Unary,
}

#[derive(Clone, Copy)]
pub(super) enum Infix {
    /// With the precedence of the right operand.
    Binary(BinaryOp, Precedence),
    Assign(Option<BinaryOp>),
    Conditional,
    Is,
    As,
    Switch,
    With,
    Range,
}

/// An operator that follows an operand.
#[derive(Clone, Copy)]
pub(super) struct InfixOperator {
    pub(super) form: Infix,
    pub(super) precedence: Precedence,
    /// `>>` and its kin are several tokens.
    pub(super) token_count: usize,
}

/// The operator here, if there is one.
pub(super) fn infix_operator(ahead: Lookahead<'_>) -> Option<InfixOperator> {
    use {BinaryOp as B, Kind as K, Precedence as P};
    let binary = |op, own, right| (Infix::Binary(op, right), own);
    let assign = |op| (Infix::Assign(Some(op)), P::Assignment);
    let mut token_count = 1;
    let (form, precedence) = match ahead.kind() {
        K::Eq => (Infix::Assign(None), P::Assignment),
        K::PlusEq => assign(B::Add),
        K::MinusEq => assign(B::Subtract),
        K::StarEq => assign(B::Multiply),
        K::SlashEq => assign(B::Divide),
        K::PercentEq => assign(B::Remainder),
        K::AmpEq => assign(B::And),
        K::PipeEq => assign(B::Or),
        K::CaretEq => assign(B::Xor),
        K::LessLessEq => assign(B::ShiftLeft),
        K::QuestionQuestionEq => assign(B::Coalesce),
        K::Question => (Infix::Conditional, P::Conditional),
        K::QuestionQuestion => binary(B::Coalesce, P::Coalescing, P::Coalescing),
        K::PipePipe => binary(B::LogicalOr, P::LogicalOr, P::LogicalAnd),
        K::AmpAmp => binary(B::LogicalAnd, P::LogicalAnd, P::Or),
        K::Pipe => binary(B::Or, P::Or, P::Xor),
        K::Caret => binary(B::Xor, P::Xor, P::And),
        K::Amp => binary(B::And, P::And, P::Equality),
        K::EqEq => binary(B::Equal, P::Equality, P::Relational),
        K::BangEq => binary(B::NotEqual, P::Equality, P::Relational),
        K::Less => binary(B::Less, P::Relational, P::Shift),
        K::LessEq => binary(B::LessOrEqual, P::Relational, P::Shift),
        K::GreaterEq => binary(B::GreaterOrEqual, P::Relational, P::Shift),
        K::Greater => {
            let joined = |at: Lookahead<'_>| if at.touches_next() { at.nth(1) } else { K::End };
            let found;
            (token_count, found) = match (joined(ahead), joined(ahead.next())) {
                (K::Greater, K::Greater) => (3, binary(B::UnsignedShiftRight, P::Shift, P::Additive)),
                (K::Greater, K::GreaterEq) => (3, assign(B::UnsignedShiftRight)),
                (K::Greater, _) => (2, binary(B::ShiftRight, P::Shift, P::Additive)),
                (K::GreaterEq, _) => (2, assign(B::ShiftRight)),
                _ => (1, binary(B::Greater, P::Relational, P::Shift)),
            };
            found
        }
        K::Is => (Infix::Is, P::Relational),
        K::As => (Infix::As, P::Relational),
        K::LessLess => binary(B::ShiftLeft, P::Shift, P::Additive),
        K::Plus => binary(B::Add, P::Additive, P::Multiplicative),
        K::Minus => binary(B::Subtract, P::Additive, P::Multiplicative),
        K::Star => binary(B::Multiply, P::Multiplicative, P::Switch),
        K::Slash => binary(B::Divide, P::Multiplicative, P::Switch),
        K::Percent => binary(B::Remainder, P::Multiplicative, P::Switch),
        K::Switch if ahead.nth(1) == K::LBrace => (Infix::Switch, P::Switch),
        K::With if ahead.nth(1) == K::LBrace => (Infix::With, P::Switch),
        K::DotDot => (Infix::Range, P::Range),
        _ => return None,
    };
    Some(InfixOperator { form, precedence, token_count })
}

pub(super) fn expression<'a>() -> Rule<'a, ExprId> {
    steps(|input| {
        input.nested(|input| {
            if input.ahead().is_lambda() { input.parse(lambda::lambda()) } else { climb(input, Precedence::Assignment) }
        })
    })
}

/// An expression whose operators bind at least as tightly as `least`.
pub(super) fn operand<'a>(least: Precedence) -> impl Grammar<'a, ExprId> {
    custom(move |input: &mut Input<'a, '_>| input.nested(|input| climb(input, least)))
}

fn climb(input: &mut Input<'_, '_>, least: Precedence) -> Parsed<ExprId> {
    let start = input.position();
    let mut left = unary(input, least)?;
    while let Some(operator) = infix_operator(input.ahead()).filter(|operator| operator.precedence >= least) {
        let op_span = input.bump(operator.token_count);
        let kind = match operator.form {
            Infix::Binary(op, tighter) => ExprKind::Binary { op, op_span, left, right: input.parse(operand(tighter))? },
            Infix::Assign(op) => ExprKind::Assign { op, op_span, target: left, value: input.parse(expression())? },
            Infix::Conditional => conditional(input, left)?,
            Infix::Is => pattern::is_operator(input, left)?,
            Infix::As => ExprKind::As { operand: left, ty: input.parse(operand_type())? },
            Infix::Switch => ExprKind::Switch { operand: left, keyword: op_span, arms: input.parse(switch_arms())? },
            Infix::With => ExprKind::With { operand: left, initializer: input.parse(creation::with_initializer())? },
            Infix::Range => ExprKind::Range { start: Some(left), end: input.parse(range_end())? },
        };
        let span = input.span_after(start);
        left = input.state().expr(kind, span);
    }
    Ok(left)
}

fn conditional(input: &mut Input<'_, '_>, condition: ExprId) -> Parsed<ExprKind> {
    let then = input.parse(expression())?;
    if input.ahead().kind() == Kind::HoleFormat {
        let span = input.state().tree[condition].span.to(input.state().tree[then].span);
        let message = "this conditional needs parentheses, since `:` starts the format of an interpolation";
        return Err(input.fail(Diagnostic::new(Code::CS8361, span, message)));
    }
    let otherwise = input.parse(expect(Kind::Colon).ignore_then(expression()))?;
    Ok(ExprKind::Conditional { condition, then, otherwise })
}

fn range_end<'a>() -> Rule<'a, Option<ExprId>> {
    rule!(operand(Precedence::Unary).when(|ahead| ahead.kind().starts_expression()))
}

fn switch_arms<'a>() -> Rule<'a, Box<[SwitchArm]>> {
    rule!({
        let guard = operand(Precedence::Coalescing).after(Kind::When);
        group((pattern::arm_pattern(), guard, expect(Kind::Arrow), expression()))
            .located(|(pattern, guard, _, value), span| SwitchArm { pattern, guard, value, span })
            .trailing_list_between(Kind::LBrace, Kind::RBrace)
    })
}

fn prefix_operator(kind: Kind) -> Option<UnaryOp> {
    Some(match kind {
        Kind::Plus => UnaryOp::Plus,
        Kind::Minus => UnaryOp::Minus,
        Kind::Bang => UnaryOp::Not,
        Kind::Tilde => UnaryOp::Complement,
        Kind::PlusPlus => UnaryOp::PreIncrement,
        Kind::MinusMinus => UnaryOp::PreDecrement,
        Kind::Amp => UnaryOp::AddressOf,
        Kind::Star => UnaryOp::Dereference,
        Kind::Caret => UnaryOp::FromEnd,
        _ => return None,
    })
}

/// Whether `ref` can follow this token in an expression.
fn takes_ref(previous: Kind) -> bool {
    matches!(previous, Kind::Eq | Kind::Return | Kind::Arrow | Kind::Question | Kind::Colon)
}

fn unary(input: &mut Input<'_, '_>, least: Precedence) -> Parsed<ExprId> {
    let ahead = input.ahead();
    let unary_operand = operand(Precedence::Unary);
    let kind = match ahead.kind() {
        Kind::LParen if ahead.is_cast() => {
            input.parse(ty().in_parens().then(unary_operand).map(|(ty, operand)| ExprKind::Cast { ty, operand }))?
        }
        Kind::Await if ahead.is_await_operator() => {
            ExprKind::Await(input.parse(token(Kind::Await).ignore_then(unary_operand))?)
        }
        Kind::Throw if least <= Precedence::Coalescing => {
            ExprKind::Throw(input.parse(token(Kind::Throw).ignore_then(operand(Precedence::Coalescing)))?)
        }
        Kind::Ref if takes_ref(ahead.previous().kind()) => {
            ExprKind::Ref(input.parse(token(Kind::Ref).ignore_then(expression()))?)
        }
        Kind::DotDot => {
            ExprKind::Range { start: None, end: input.parse(token(Kind::DotDot).ignore_then(range_end()))? }
        }
        kind => match prefix_operator(kind) {
            Some(op) => ExprKind::Unary { op, operand: input.parse(token(kind).ignore_then(unary_operand))? },
            None => return postfix::postfix_expression(input),
        },
    };
    let span = input.span_after(ahead.index);
    Ok(input.state().expr(kind, span))
}
