//! The primitives that the grammar is written in.

use chumsky::{error::EmptyErr, extra::Full, input::InputRef, prelude::*, primitive::Custom};
use whet_diagnostics::{Code, Diagnostic, Span};

use super::{lookahead::Lookahead, state::State};
use crate::{ast::Ident, lexer::Kind, limits};

type Extra<'a> = Full<EmptyErr, State<'a>, ()>;
pub(super) type Input<'a, 'p> = InputRef<'a, 'p, &'a [Kind], Extra<'a>>;
/// The error carries nothing: what is worth reporting is already in the [`State`].
pub(super) type Parsed<O> = Result<O, EmptyErr>;
/// A named rule of the grammar.
pub(super) type Rule<'a, O> = Custom<fn(&mut Input<'a, '_>) -> Parsed<O>, &'a [Kind], O, Extra<'a>>;

/// Any parser of C# tokens.
pub(super) trait Grammar<'a, O>: Parser<'a, &'a [Kind], O, Extra<'a>> + Copy {
    /// Maps the output together with the source it covers.
    fn located<U>(self, map: impl Fn(O, Span) -> U + Copy) -> impl Grammar<'a, U> {
        self.build(move |output, span, _| map(output, span))
    }

    /// Like `located`, for a mapping that adds nodes or reports errors.
    fn build<U>(self, map: impl Fn(O, Span, &mut State<'a>) -> U + Copy) -> impl Grammar<'a, U> {
        custom(move |input: &mut Input<'a, '_>| {
            let start = input.position();
            let output = input.parse(self)?;
            let span = input.span_after(start);
            Ok(map(output, span, input.state()))
        })
    }

    /// This parser after `kind`, if that comes next.
    fn after(self, kind: Kind) -> impl Grammar<'a, Option<O>> {
        custom(move |input: &mut Input<'a, '_>| input.eat(kind).map(|_| input.parse(self)).transpose())
    }

    /// This parser, if `test` says that it comes next.
    fn when(self, test: impl Fn(Lookahead<'a>) -> bool + Copy) -> impl Grammar<'a, Option<O>> {
        custom(move |input: &mut Input<'a, '_>| test(input.ahead()).then(|| input.parse(self)).transpose())
    }

    /// This parser for as long as `test` says that it comes next.
    fn repeated_while(self, test: impl Fn(Lookahead<'a>) -> bool + Copy) -> impl Grammar<'a, Box<[O]>> {
        guard(test).ignore_then(self).repeated().collect::<Items<_>>().map(Items::into_box)
    }

    /// One or more, with commas between.
    fn comma_list(self) -> impl Grammar<'a, Box<[O]>> {
        self.separated_by(token(Kind::Comma)).at_least(1).collect::<Items<_>>().map(Items::into_box)
    }

    /// Between two required tokens.
    fn between(self, open: Kind, close: Kind) -> impl Grammar<'a, O> {
        self.delimited_by(expect(open), expect(close))
    }

    /// Between required parentheses.
    fn in_parens(self) -> impl Grammar<'a, O> {
        self.between(Kind::LParen, Kind::RParen)
    }

    /// Any number between brackets, with commas between.
    fn list_between(self, open: Kind, close: Kind) -> impl Grammar<'a, Box<[O]>> {
        self.comma_list().when(move |ahead| ahead.kind() != close).map(Option::unwrap_or_default).between(open, close)
    }

    /// Like `list_between`, but a comma may also follow the last.
    fn trailing_list_between(self, open: Kind, close: Kind) -> impl Grammar<'a, Box<[O]>> {
        let item = guard(move |ahead| ahead.kind() != close && ahead.kind() != Kind::End).ignore_then(self);
        let items = item.separated_by(token(Kind::Comma)).allow_trailing().collect::<Items<_>>();
        items.map(Items::into_box).between(open, close)
    }

    /// Counts as one level toward the nesting limit.
    fn nesting(self) -> impl Grammar<'a, O> {
        custom(move |input: &mut Input<'a, '_>| input.nested(|input| input.parse(self)))
    }
}

impl<'a, O, P: Parser<'a, &'a [Kind], O, Extra<'a>> + Copy> Grammar<'a, O> for P {}

/// A list being parsed. Most have one item, which then costs one allocation of the right size.
struct Items<T>(Vec<T>);

impl<T> FromIterator<T> for Items<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Vec::new();
        for item in items {
            if list.is_empty() { list = vec![item] } else { list.push(item) }
        }
        Self(list)
    }
}

impl<T> Items<T> {
    fn into_box(self) -> Box<[T]> {
        self.0.into_boxed_slice()
    }
}

/// A rule written as steps, where an earlier part decides how a later one is read.
pub(super) fn steps<'a, O>(run: fn(&mut Input<'a, '_>) -> Parsed<O>) -> Rule<'a, O> {
    custom(run)
}

/// Runs the rule that `choose` picks from the next tokens.
pub(super) fn dispatch<'a, O>(choose: impl Fn(Lookahead<'a>) -> Rule<'a, O> + Copy) -> impl Grammar<'a, O> {
    custom(move |input: &mut Input<'a, '_>| {
        let rule = choose(input.ahead());
        input.parse(rule)
    })
}

/// Succeeds, consuming nothing, if `test` holds.
pub(super) fn guard<'a>(test: impl Fn(Lookahead<'a>) -> bool + Copy) -> impl Grammar<'a, ()> {
    custom(move |input: &mut Input<'a, '_>| if test(input.ahead()) { Ok(()) } else { Err(EmptyErr::default()) })
}

/// The token `kind`, or a quiet failure.
pub(super) fn token<'a>(kind: Kind) -> impl Grammar<'a, Span> {
    custom(move |input: &mut Input<'a, '_>| input.eat(kind).ok_or_else(EmptyErr::default))
}

/// The token `kind`, if it comes next.
pub(super) fn optional<'a>(kind: Kind) -> impl Grammar<'a, Option<Span>> {
    custom(move |input: &mut Input<'a, '_>| Ok(input.eat(kind)))
}

/// Whether the token `kind` came next.
pub(super) fn flag<'a>(kind: Kind) -> impl Grammar<'a, bool> {
    optional(kind).map(|span| span.is_some())
}

/// The token `kind`, or an error.
pub(super) fn expect<'a>(kind: Kind) -> impl Grammar<'a, Span> {
    custom(move |input: &mut Input<'a, '_>| input.expect(kind))
}

/// What `select` makes of the next token, or a quiet failure.
pub(super) fn token_map<'a, O>(select: impl Fn(Kind) -> Option<O> + Copy) -> impl Grammar<'a, O> {
    custom(move |input: &mut Input<'a, '_>| {
        select(input.ahead().kind()).inspect(|_| input.skip()).ok_or_else(EmptyErr::default)
    })
}

/// Reports that `what` is missing.
pub(super) fn missing<'a, O>(code: Code, what: &'static str) -> impl Grammar<'a, O> {
    custom(move |input: &mut Input<'a, '_>| Err(input.missing(code, what)))
}

/// Refuses syntax of a later version of C#.
pub(super) fn later_version<'a, O>(feature: &'static str, version: u8) -> impl Grammar<'a, O> {
    custom(move |input: &mut Input<'a, '_>| {
        let message = format!("{feature} need C# {version}, and whet compiles C# 12");
        let span = input.ahead().span();
        Err(input.fail(Diagnostic::new(Code::CS9058, span, message)))
    })
}

/// A required identifier.
pub(super) fn identifier<'a>() -> Rule<'a, Ident> {
    steps(|input| {
        let ahead = input.ahead();
        if !ahead.is_name() {
            let is_misused = ahead.kind().is_reserved_keyword()
                && matches!(ahead.nth(1), Kind::Eq | Kind::Comma | Kind::Semicolon | Kind::RParen);
            return Err(input.missing(if is_misused { Code::CS1041 } else { Code::CS1001 }, "a name"));
        }
        input.skip();
        Ok(input.state().ident(ahead.index))
    })
}

/// The operations of a rule written as [`steps`].
pub(super) trait Steps<'a> {
    /// The index of the next token.
    fn position(&self) -> usize;
    fn ahead(&mut self) -> Lookahead<'a>;
    /// The source from the token at `start` to the last one consumed.
    fn span_after(&mut self, start: usize) -> Span;
    /// Consumes `count` tokens.
    fn bump(&mut self, count: usize) -> Span;
    fn eat(&mut self, kind: Kind) -> Option<Span>;
    fn expect(&mut self, kind: Kind) -> Parsed<Span>;
    /// Reports `diagnostic` and leaves the parser stuck at the next token.
    fn fail(&mut self, diagnostic: Diagnostic) -> EmptyErr;
    fn missing(&mut self, code: Code, what: &str) -> EmptyErr;
    /// Runs `parse` one level deeper, or refuses at the nesting limit.
    fn nested<O>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<O>) -> Parsed<O>;
}

impl<'a> Steps<'a> for Input<'a, '_> {
    fn position(&self) -> usize {
        *self.cursor().inner()
    }

    fn ahead(&mut self) -> Lookahead<'a> {
        let position = self.position();
        self.state().at(position)
    }

    fn span_after(&mut self, start: usize) -> Span {
        let end = self.position();
        self.state().span(start, end)
    }

    fn bump(&mut self, count: usize) -> Span {
        let start = self.position();
        (0..count).for_each(|_| self.skip());
        self.span_after(start)
    }

    fn eat(&mut self, kind: Kind) -> Option<Span> {
        let ahead = self.ahead();
        (ahead.kind() == kind).then(|| {
            self.skip();
            ahead.span()
        })
    }

    fn expect(&mut self, kind: Kind) -> Parsed<Span> {
        self.eat(kind).map_or_else(|| super::recovery::missing_token(self, kind), Ok)
    }

    fn fail(&mut self, diagnostic: Diagnostic) -> EmptyErr {
        let position = self.position();
        self.state().unexpected(position, diagnostic);
        self.state().stuck_at.get_or_insert(position);
        EmptyErr::default()
    }

    fn missing(&mut self, code: Code, what: &str) -> EmptyErr {
        if self.state().stuck_at.is_some() {
            return EmptyErr::default();
        }
        let position = self.position();
        let diagnostic = self.state().missing(position, code, what);
        self.fail(diagnostic)
    }

    fn nested<O>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<O>) -> Parsed<O> {
        /// Asking how much stack is left costs more than a level of the grammar, so only some levels ask.
        const LEVELS_PER_STACK_CHECK: u32 = 4;

        let depth = self.state().depth;
        if depth >= limits::MAX_NESTING {
            let span = self.ahead().span();
            let error = self.fail(Diagnostic::new(Code::CS8078, span, limits::too_deep()));
            self.state().quiet_until = u32::MAX;
            return Err(error);
        }
        self.state().depth += 1;
        let output =
            if depth.is_multiple_of(LEVELS_PER_STACK_CHECK) { limits::with_stack(|| parse(self)) } else { parse(self) };
        self.state().depth = depth;
        output
    }
}
