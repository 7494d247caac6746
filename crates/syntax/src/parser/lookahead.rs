//! Looking at tokens without consuming them, and scanning over types.

use whet_diagnostics::Span;

use super::state::Context;
use crate::{
    lexer::{self, Kind, NO_LINK, Tokens},
    limits,
};

/// A position among the tokens. Past the last one, it stays at [`Kind::End`].
#[derive(Clone, Copy)]
pub(super) struct Lookahead<'a> {
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) index: usize,
    pub(super) context: Context,
}

/// Where a type stands, which decides what `?`, `*`, `<` and `[` after it mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypePlace {
    /// Nothing but a type can stand here.
    Declaration,
    /// After `is`, `as` or in a pattern, where an operator may follow.
    Operand,
    /// After `new` or `stackalloc`, which read the brackets themselves.
    Creation,
}

/// What a scanned type ends with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeShape {
    /// `A.B`, which may as well be an expression.
    Name,
    /// `A<B>` or `(A, B)`.
    GenericOrTuple,
    /// `A?`, which may be the start of a conditional.
    Nullable,
    /// `A*`, which may be the start of a product.
    Pointer,
    /// `int`, `A[]` and others that no expression looks like.
    Certain,
}

/// The cached link of a `<` that opens no type arguments.
const NOT_TYPE_ARGUMENTS: u32 = NO_LINK - 1;

impl Lookahead<'_> {
    pub(super) fn kind(self) -> Kind {
        self.nth(0)
    }

    pub(super) fn nth(self, distance: usize) -> Kind {
        self.tokens.kinds.get(self.index + distance).copied().unwrap_or(Kind::End)
    }

    pub(super) fn next(self) -> Self {
        Self { index: (self.index + 1).min(self.tokens.kinds.len() - 1), ..self }
    }

    pub(super) fn previous(self) -> Self {
        Self { index: self.index.saturating_sub(1), ..self }
    }

    /// The position after this token, if it is `kind`.
    pub(super) fn past(self, kind: Kind) -> Option<Self> {
        (self.kind() == kind).then(|| self.next())
    }

    /// The position after this token if it is `kind`, else this one.
    pub(super) fn skip(self, kind: Kind) -> Self {
        self.past(kind).unwrap_or(self)
    }

    pub(super) fn span(self) -> Span {
        self.tokens.span(self.index)
    }

    /// Whether the token can be a name here: within a query, its keywords cannot.
    pub(super) fn is_name(self) -> bool {
        self.kind().is_identifier() && !(self.context.in_query && self.kind().is_query_keyword())
    }

    /// The other bracket of a pair.
    pub(super) fn partner(self) -> Option<Self> {
        let link = self.tokens.details[self.index].link.get();
        let is_bracket = self.kind().is_opener() || self.kind().is_closer();
        (is_bracket && link != NO_LINK).then_some(Self { index: link as usize, ..self })
    }

    /// The position after the brackets that `open` starts here.
    pub(super) fn past_brackets(self, open: Kind) -> Option<Self> {
        (self.kind() == open).then(|| self.partner()).flatten().map(Self::next)
    }

    /// Whether the next token follows with nothing between.
    pub(super) fn touches_next(self) -> bool {
        self.span().end == self.next().span().start
    }

    pub(super) fn starts_line(self) -> bool {
        let gap = self.previous().span().end as usize..self.span().start as usize;
        self.index == 0 || self.tokens.text.get(gap).is_some_and(|gap| gap.contains(lexer::is_line_break))
    }

    /// The number of blanks that open the token's line.
    pub(super) fn indentation(self) -> usize {
        /// Keeps the search for a line's start short in generated files without line breaks.
        const LONGEST_LINE: usize = 400;
        let before = &self.tokens.text.as_bytes()[..self.span().start as usize];
        let line = before[before.len().saturating_sub(LONGEST_LINE)..].rsplit(|&byte| byte == b'\n').next();
        line.unwrap_or_default().iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count()
    }

    /// The token, for a message.
    pub(super) fn describe(self) -> String {
        match self.kind() {
            Kind::End => "the end of the file".to_owned(),
            Kind::Literal | Kind::InterpolationStart => "a literal".to_owned(),
            Kind::HoleFormat => "a format".to_owned(),
            Kind::HoleEnd | Kind::InterpolationEnd => "the end of the interpolation".to_owned(),
            kind if kind.is_reserved_keyword() => format!("the keyword `{}`", self.tokens.text_of(self.index)),
            _ => format!("`{}`", self.tokens.text_of(self.index)),
        }
    }

    /// The position after the type that starts here, if one does.
    pub(super) fn past_type(self, place: TypePlace) -> Option<(Self, TypeShape)> {
        self.scan_type(place, 0)
    }

    /// Like `past_type`, with an optional `ref` or `ref readonly` first.
    pub(super) fn past_ref_type(self) -> Option<(Self, TypeShape)> {
        self.past(Kind::Ref).map_or(self, |at| at.skip(Kind::Readonly)).past_type(TypePlace::Declaration)
    }

    /// The position after the `<...>` that starts here, if it holds types.
    pub(super) fn past_type_arguments(self) -> Option<Self> {
        self.scan_type_arguments(0)
    }

    /// The position after `[]` or `[,]`.
    pub(super) fn past_rank(self) -> Option<Self> {
        let mut at = self.past(Kind::LBracket)?;
        while let Some(next) = at.past(Kind::Comma) {
            at = next;
        }
        at.past(Kind::RBracket)
    }

    /// Whether the `?` or `*` here belongs to the type before it.
    pub(super) fn is_type_suffix(self, place: TypePlace) -> bool {
        matches!(self.kind(), Kind::Question | Kind::Star)
            && (place != TypePlace::Operand || !self.nth(1).starts_expression() || self.is_suffix_before_rank())
    }

    /// Tells `x as T?[]` from `x is T ? [] : y`.
    fn is_suffix_before_rank(self) -> bool {
        self.next().past_rank().is_some_and(|after| after.kind() != Kind::Colon)
    }

    fn scan_type(self, place: TypePlace, depth: u32) -> Option<(Self, TypeShape)> {
        let (mut at, mut shape) = match self.kind() {
            _ if depth > limits::MAX_NESTING => return None,
            _ if self.is_name() => self.scan_name(depth),
            kind if kind.predefined_type().is_some() => (self.next(), TypeShape::Certain),
            Kind::LParen => (self.scan_tuple_type(depth + 1)?, TypeShape::GenericOrTuple),
            Kind::Delegate => (self.scan_function_pointer()?, TypeShape::Certain),
            _ => return None,
        };
        loop {
            if at.is_type_suffix(place) {
                shape = match at.kind() {
                    _ if shape == TypeShape::Certain => shape,
                    Kind::Question => TypeShape::Nullable,
                    _ => TypeShape::Pointer,
                };
                at = at.next();
            } else if let Some(after) = at.past_rank() {
                (at, shape) = (after, TypeShape::Certain);
            } else {
                return Some((at, shape));
            }
        }
    }

    fn scan_name(self, depth: u32) -> (Self, TypeShape) {
        let mut at = self.next();
        loop {
            let after_arguments = at.scan_type_arguments(depth);
            at = after_arguments.unwrap_or(at);
            if !(matches!(at.kind(), Kind::Dot | Kind::ColonColon) && at.next().is_name()) {
                return (at, if after_arguments.is_some() { TypeShape::GenericOrTuple } else { TypeShape::Name });
            }
            at = at.next().next();
        }
    }

    /// Cached, or `a < b < c < ...` would take quadratic time.
    fn scan_type_arguments(self, depth: u32) -> Option<Self> {
        let first = self.past(Kind::Less)?;
        let link = &self.tokens.details[self.index].link;
        if link.get() == NO_LINK {
            let end = if depth < limits::MAX_NESTING {
                limits::with_stack(|| first.scan_argument_list(depth + 1))
            } else {
                // The parser gets to refuse a type this deep only if it is taken for one.
                self.past_angle_brackets()
            };
            link.set(end.map_or(NOT_TYPE_ARGUMENTS, |end| end.index as u32));
        }
        (link.get() != NOT_TYPE_ARGUMENTS).then(|| Self { index: link.get() as usize, ..self })
    }

    fn scan_argument_list(self, depth: u32) -> Option<Self> {
        let are_omitted = matches!(self.kind(), Kind::Comma | Kind::Greater);
        let mut at = self;
        loop {
            if !are_omitted {
                at = at.scan_type(TypePlace::Declaration, depth)?.0;
            }
            match at.past(Kind::Comma) {
                Some(next) => at = next,
                None => return at.past(Kind::Greater),
            }
        }
    }

    /// Failures are cached, or `((((...` would take quadratic time.
    fn scan_tuple_type(self, depth: u32) -> Option<Self> {
        if self.nth(1) != Kind::LParen {
            return limits::with_stack(|| self.scan_tuple_elements(depth));
        }
        let failures = || self.tokens.not_tuple_types.borrow_mut();
        if failures().contains(&self.index) {
            return None;
        }
        let end = limits::with_stack(|| self.scan_tuple_elements(depth));
        failures().extend(end.is_none().then_some(self.index));
        end
    }

    fn scan_tuple_elements(self, depth: u32) -> Option<Self> {
        let mut at = self;
        let mut count = 0;
        while count == 0 || at.kind() == Kind::Comma {
            at = at.next().scan_type(TypePlace::Declaration, depth)?.0;
            at = if at.is_name() { at.next() } else { at };
            count += 1;
        }
        at.past(Kind::RParen).filter(|_| count > 1)
    }

    /// `delegate*` is never an expression, so counting angle brackets is enough.
    fn scan_function_pointer(self) -> Option<Self> {
        self.next().past(Kind::Star)?.past_angle_brackets()
    }

    fn past_angle_brackets(self) -> Option<Self> {
        let (mut at, mut open) = (self, 0);
        loop {
            match at.kind() {
                Kind::Less => open += 1,
                Kind::Greater if open <= 1 => return Some(at.next()),
                Kind::Greater => open -= 1,
                Kind::Semicolon | Kind::LBrace | Kind::End => return None,
                _ => {}
            }
            at = at.next();
        }
    }
}
