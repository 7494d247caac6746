//! The places where C#'s grammar is ambiguous or needs unbounded lookahead, each decided by a scan.

use super::lookahead::{Lookahead, TypePlace, TypeShape};
use crate::lexer::Kind;

/// How many tokens, brackets counting as one, are searched for the `:` of a conditional. It keeps parsing linear.
const COLON_SEARCH: usize = 500;

impl Lookahead<'_> {
    /// Whether the `<` here opens type arguments of a name in an expression: `F<A>(x)` against `a < b > c`.
    pub(super) fn opens_type_arguments_in_expression(self) -> bool {
        use Kind as K;
        self.past_type_arguments().is_some_and(|after| {
            let kind = after.kind();
            matches!(kind, K::LParen | K::RParen | K::LBracket | K::RBracket | K::LBrace | K::RBrace | K::Colon)
                || matches!(kind, K::Semicolon | K::Comma | K::Dot | K::Question | K::EqEq | K::BangEq | K::Pipe)
                || matches!(kind, K::Caret | K::AmpAmp | K::PipePipe | K::Amp | K::Less | K::LessEq | K::GreaterEq)
                || matches!(kind, K::Is | K::As | K::Arrow | K::QuestionQuestion | K::HoleEnd | K::HoleFormat | K::End)
                || (self.context.in_query && kind.is_query_keyword())
                || self.next().past_type(TypePlace::Declaration).is_none_or(|(_, shape)| shape == TypeShape::Certain)
        })
    }

    /// Whether the `(` here starts a cast: `(A)b` against `(a) - b`.
    pub(super) fn is_cast(self) -> bool {
        use Kind as K;
        let Some(after) = self.past_brackets(Kind::LParen).filter(|after| after.kind().starts_expression()) else {
            return false;
        };
        let Some((end, shape)) = self.next().past_type(TypePlace::Declaration) else { return false };
        if end.index + 1 != after.index {
            return false;
        }
        match (shape, after.kind()) {
            (TypeShape::Certain | TypeShape::Nullable | TypeShape::Pointer, _) => true,
            (_, K::LBracket) => shape == TypeShape::GenericOrTuple || after.nth(1) == K::RBracket,
            (_, K::Plus | K::Minus | K::Star | K::Amp | K::Caret | K::PlusPlus | K::MinusMinus | K::DotDot) => false,
            (_, K::Bang) => after.nth(1).starts_expression() && after.nth(1) != K::LBracket,
            (_, K::With) => after.nth(1) != K::LBrace,
            (_, kind) => !kind.is_identifier() || after.is_name(),
        }
    }

    /// Whether a lambda starts here.
    pub(super) fn is_lambda(self) -> bool {
        let mut at = self.past_attributes();
        while at.is_lambda_modifier() {
            at = at.next();
        }
        if at.nth(1) == Kind::Arrow {
            return at.is_name();
        }
        at.is_lambda_parameters()
            || at.past_ref_type().is_some_and(|(end, _)| {
                // `a ? () => b : c` is a conditional, not a lambda that returns `a?`.
                end.is_lambda_parameters() && !(end.previous().kind() == Kind::Question && end.has_colon_ahead())
            })
    }

    pub(super) fn is_lambda_modifier(self) -> bool {
        self.kind() == Kind::Static || (self.kind() == Kind::Async && self.nth(1) != Kind::Arrow)
    }

    pub(super) fn is_lambda_parameters(self) -> bool {
        self.past_brackets(Kind::LParen).is_some_and(|after| after.kind() == Kind::Arrow)
    }

    /// Whether an anonymous method starts here.
    pub(super) fn is_anonymous_method(self) -> bool {
        let mut at = self;
        while at.is_lambda_modifier() {
            at = at.next();
        }
        at.kind() == Kind::Delegate
    }

    pub(super) fn past_attributes(self) -> Self {
        let mut at = self;
        while let Some(after) = at.past_brackets(Kind::LBracket) {
            at = after;
        }
        at
    }

    /// Whether the `?` here starts `?.` or `?[`, and not a conditional such as `a ? [b] : c`.
    pub(super) fn is_conditional_access(self) -> bool {
        match self.nth(1) {
            Kind::Dot => true,
            Kind::LBracket => !self.next().has_colon_ahead() || (self.touches_next() && self.is_colon_awaited()),
            _ => false,
        }
    }

    /// Whether the rest of this expression holds a `:` that none of its own conditionals takes.
    fn has_colon_ahead(self) -> bool {
        let mut at = self;
        let mut open_conditionals = 0;
        for _ in 0..COLON_SEARCH {
            match at.kind() {
                Kind::Colon if open_conditionals == 0 => return true,
                Kind::Colon => open_conditionals -= 1,
                Kind::Question if at.is_surely_conditional() => open_conditionals += 1,
                Kind::Comma | Kind::Semicolon | Kind::HoleEnd | Kind::End => return false,
                Kind::Less => at = at.past_type_arguments().map_or(at, Self::previous),
                kind if kind.is_closer() => return false,
                _ => at = at.partner().unwrap_or(at),
            }
            at = at.next();
        }
        false
    }

    /// Whether a conditional or a `case` before this token still waits for its `:`.
    fn is_colon_awaited(self) -> bool {
        let mut at = self;
        let mut colons = 0;
        for _ in 0..COLON_SEARCH {
            if at.index <= self.context.item_start as usize {
                break;
            }
            at = at.previous();
            match at.kind() {
                Kind::Colon => colons += 1,
                Kind::Question if !at.is_surely_conditional() => {}
                Kind::Question | Kind::Case if colons == 0 => return true,
                Kind::Question | Kind::Case => colons -= 1,
                Kind::Comma | Kind::Semicolon | Kind::HoleStart => return false,
                kind if kind.is_opener() => return false,
                _ => at = at.partner().unwrap_or(at),
            }
        }
        false
    }

    fn is_surely_conditional(self) -> bool {
        self.nth(1).starts_expression() && !(self.nth(1) == Kind::LBracket && self.touches_next())
    }

    /// Whether `await` here is the operator. Outside an async function it is one only before an operand.
    pub(super) fn is_await_operator(self) -> bool {
        use Kind as K;
        let next = self.nth(1);
        self.context.is_async
            || (next.is_identifier() && next != K::With)
            || matches!(next, K::New | K::This | K::Base | K::Delegate | K::TypeOf | K::Checked | K::Unchecked)
            || matches!(next, K::Default | K::True | K::False | K::Null | K::Literal | K::InterpolationStart)
    }

    /// Whether `from` here starts a query.
    pub(super) fn is_query(self) -> bool {
        let next = self.next();
        next.kind().predefined_type().is_some()
            || (next.kind().is_identifier() && next.nth(1) == Kind::In)
            || next.past_type(TypePlace::Declaration).is_some_and(|(end, _)| end.is_name() && end.nth(1) == Kind::In)
    }

    /// The position after `(a, (b, _))`.
    pub(super) fn past_designation_list(self) -> Option<Self> {
        let after = self.past_brackets(Kind::LParen)?;
        let mut inside = self.tokens.kinds[self.index..after.index].windows(2);
        let is_valid = inside.all(|pair| match pair[0] {
            Kind::LParen | Kind::Comma => pair[1] == Kind::LParen || pair[1].is_identifier(),
            _ => matches!(pair[1], Kind::Comma | Kind::RParen),
        });
        is_valid.then_some(after)
    }

    /// The position after `T x` or `var (a, b)`, as an element of a tuple.
    pub(super) fn past_declaration_expression(self) -> Option<Self> {
        if let Some(after) = self.past(Kind::Var).and_then(Self::past_designation_list) {
            return Some(after);
        }
        let start = if self.is_scoped_modifier() { self.next() } else { self };
        let (end, shape) = start.past_type(TypePlace::Declaration)?;
        let is_await = self.kind() == Kind::Await && self.context.is_async;
        (end.is_name() && shape != TypeShape::Pointer && !is_await).then(|| end.next())
    }

    /// Whether an `out` argument declares its variable.
    pub(super) fn is_out_variable(self) -> bool {
        let start = if self.is_scoped_modifier() { self.next() } else { self };
        start.past_type(TypePlace::Declaration).is_some_and(|(name, _)| name.is_name() && name.nth(1) != Kind::Colon)
    }

    /// Whether `scoped` here modifies a variable, and is not itself a type or a name.
    pub(super) fn is_scoped_modifier(self) -> bool {
        self.past(Kind::Scoped).is_some_and(|next| {
            matches!(next.kind(), Kind::Ref | Kind::In | Kind::Out)
                || next.past_type(TypePlace::Declaration).is_some_and(|(end, _)| end.is_name())
        })
    }

    /// Whether a local variable or function is declared here, modifiers aside: `A<B> c` against `a < b`.
    pub(super) fn is_local_declaration(self) -> bool {
        match self.kind() {
            Kind::Ref => return true,
            Kind::Await if self.context.is_async => return false,
            Kind::Await => {
                return self.next().is_name() && matches!(self.nth(2), Kind::Semicolon | Kind::Eq | Kind::Comma);
            }
            Kind::From if self.is_query() => return false,
            kind if kind.predefined_type().is_some() => return !matches!(self.nth(1), Kind::Dot | Kind::LParen),
            _ => {}
        }
        let Some((name, shape)) = self.past_type(TypePlace::Declaration) else { return false };
        match shape {
            _ if !name.is_name() => false,
            TypeShape::Nullable | TypeShape::Pointer => {
                matches!(name.nth(1), Kind::Eq | Kind::Semicolon | Kind::Comma | Kind::In) || name.is_function_header()
            }
            _ => !(name.kind() == Kind::With && name.nth(1) == Kind::LBrace),
        }
    }

    /// Whether the name here has a parameter list and a body after it.
    pub(super) fn is_function_header(self) -> bool {
        let params = self.next().past_type_arguments().unwrap_or(self.next());
        let after = params.past_brackets(Kind::LParen);
        after.is_some_and(|after| matches!(after.kind(), Kind::LBrace | Kind::Arrow | Kind::Where))
    }

    /// Whether a method with a body starts here.
    pub(super) fn is_method(self) -> bool {
        self.past_declaration_modifiers().past_ref_type().is_some_and(|(name, _)| name.is_function_header())
    }

    /// Whether the token here is a modifier of a type, a member or a local function.
    pub(super) fn is_declaration_modifier(self) -> bool {
        let next = self.next();
        match self.kind() {
            Kind::Ref => next.skip(Kind::Partial).kind() == Kind::Struct || next.is_record(),
            Kind::In | Kind::Out | Kind::This | Kind::Params => false,
            Kind::Async | Kind::Partial | Kind::Required | Kind::File | Kind::Scoped => {
                let is_keyword = next.kind().is_reserved_keyword() && !matches!(next.kind(), Kind::Is | Kind::As);
                (is_keyword && !matches!(next.kind(), Kind::This | Kind::Operator | Kind::Switch))
                    || next.past_type(TypePlace::Declaration).is_some_and(|(name, _)| {
                        name.kind().is_identifier()
                            || name.kind().is_reserved_keyword()
                            || next.kind().modifier().is_some() && name.kind() == Kind::LParen
                    })
            }
            kind => kind.modifier().is_some(),
        }
    }

    pub(super) fn past_declaration_modifiers(self) -> Self {
        let mut at = self;
        while at.is_declaration_modifier() {
            at = at.next();
        }
        at
    }

    /// Whether a type is declared here, after the modifiers.
    pub(super) fn is_type_declaration(self) -> bool {
        match self.kind() {
            Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum => true,
            Kind::Delegate => match self.nth(1) {
                Kind::Star | Kind::LBrace => false,
                Kind::LParen => self.next().past_type(TypePlace::Declaration).is_some_and(|(end, _)| end.is_name()),
                _ => true,
            },
            _ => self.is_record(),
        }
    }

    fn is_record(self) -> bool {
        self.kind() == Kind::Record && (self.next().is_name() || matches!(self.nth(1), Kind::Class | Kind::Struct))
    }
}
