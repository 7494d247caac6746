//! Going on after an error, so that one typo gives one message.

use chumsky::prelude::*;
use whet_diagnostics::{Code, Span};

use super::{
    combinator::{Grammar, Input, Parsed, Steps},
    lookahead::Lookahead,
};
use crate::lexer::Kind;

/// Reports a missing token. A `;` or `}` is taken as written where the code reads well without it.
pub(super) fn missing_token(input: &mut Input<'_, '_>, kind: Kind) -> Parsed<Span> {
    let ahead = input.ahead();
    if input.state().stuck_at.is_some() {
        return Err(EmptyErr::default());
    }
    let (code, text) = match kind {
        Kind::Semicolon => (Code::CS1002, ";"),
        Kind::RParen => (Code::CS1026, ")"),
        Kind::LBrace => (Code::CS1514, "{"),
        Kind::RBrace => (Code::CS1513, "}"),
        Kind::HoleEnd => (Code::CS1003, "}"),
        _ => (Code::CS1003, kind.text().unwrap_or("\"")),
    };
    let mut diagnostic = input.state().missing(ahead.index, code, &format!("`{text}`"));
    if kind == Kind::RBrace && ahead.is_method() {
        // Roslyn reads on into a local function, and first complains of its modifiers.
        diagnostic.span = Some(ahead.span());
    }
    let gap = ahead.previous().span().shrink_to_end();
    if kind == Kind::Semicolon && (ahead.starts_line() || ahead.kind() == Kind::RBrace) {
        input.state().unexpected(ahead.index, diagnostic.with_fix("add `;`", gap, ";"));
        return Ok(gap);
    }
    if kind == Kind::RBrace
        && !input.state().is_quiet_at(ahead.index)
        && let Some(opener) = unclosed_brace(ahead)
    {
        diagnostic = diagnostic.with_label(opener, "going by the indentation, this `{` is not closed");
    }
    Err(input.fail(diagnostic))
}

/// The `{` before `end` whose block is the first to hold a line that is indented as if outside it, or else the last
/// without a `}`.
fn unclosed_brace(end: Lookahead<'_>) -> Option<Span> {
    let openers = (0..end.index).map(|index| Lookahead { index, ..end }).filter(|at| at.kind() == Kind::LBrace);
    let (mut unpaired, mut next_line) = (None, Lookahead { index: 0, ..end });
    let mut misaligned: Option<(Lookahead<'_>, usize)> = None;
    for opener in openers {
        while next_line.kind() != Kind::End && (next_line.index <= opener.index || !next_line.starts_line()) {
            next_line = next_line.next();
        }
        let closer = opener.partner();
        // `{ a;` at the end of a line, and the next one is not indented below it.
        let is_one_line_block = next_line.index > opener.index + 1
            && closer.is_none_or(|closer| closer.index > next_line.index)
            && next_line.kind() != Kind::End
            && next_line.indentation() <= opener.indentation();
        let outsider = if is_one_line_block {
            Some(next_line)
        } else {
            closer.filter(|closer| closer.starts_line() && closer.indentation() < opener.indentation())
        };
        if let Some(outsider) = outsider.filter(|it| misaligned.is_none_or(|(_, earliest)| it.index < earliest)) {
            misaligned = Some((opener, outsider.index));
        }
        unpaired = if closer.is_none() { Some(opener) } else { unpaired };
    }
    misaligned.map(|(opener, _)| opener).or(unpaired).map(Lookahead::span)
}

/// The offset up to which further errors are probably echoes of one at `error`: the rest of its line and the lines
/// indented below it. Where braces do not pair up, no later error can be trusted.
pub(super) fn end_of_echoes(error: Lookahead<'_>) -> u32 {
    if error.tokens.has_unclosed_brace || error.tokens.has_unopened_brace {
        return u32::MAX;
    }
    let last = if error.starts_line() { error.previous() } else { error };
    let (indentation, mut at) = (last.indentation(), last.next());
    let starts_afresh =
        |at: Lookahead<'_>| at.starts_line() && at.indentation() <= indentation && at.kind() != Kind::LBrace;
    while at.kind() != Kind::End && (at.index <= error.index || !starts_afresh(at)) {
        at = at.next();
    }
    at.span().start + u32::from(at.kind() == Kind::End || at.kind() == Kind::RBrace)
}

/// Parses `item` until `is_end`, dropping each item that has an error.
pub(super) fn recovering_list<'a, O>(
    item: impl Grammar<'a, O>,
    is_end: impl Fn(Lookahead<'a>) -> bool + Copy,
) -> impl Grammar<'a, Box<[O]>> {
    custom(move |input: &mut Input<'a, '_>| {
        let mut items = Vec::new();
        while input.ahead().kind() != Kind::End && !is_end(input.ahead()) {
            items.extend(recover(input, |input| input.parse(item)));
        }
        Ok(items.into())
    })
}

/// Runs `parse`; after an error, skips to where the next statement or member likely starts. Always advances.
pub(super) fn recover<'a, 'p, O>(
    input: &mut Input<'a, 'p>,
    parse: impl FnOnce(&mut Input<'a, 'p>) -> Parsed<O>,
) -> Option<O> {
    let (start, context) = (input.ahead(), input.state().context);
    input.state().context.item_start = start.index as u32;
    let output = parse(input);
    input.state().context.item_start = context.item_start;
    if output.is_err() {
        // A guard failed where nothing else could match.
        input.missing(Code::CS1003, "something else");
    }
    let Some(stuck_at) = input.state().stuck_at.take() else { return output.ok() };
    input.state().context = context;
    let resume = resumption(start, stuck_at.max(input.position()));
    let distance = resume - input.position();
    input.bump(distance);
    // What trips over the very next tokens is the rest of the same mistake.
    let next = input.ahead();
    if !next.starts_line() || next.kind() == Kind::End {
        input.state().quiet_until = input.state().quiet_until.max(next.next().span().end + 1);
    }
    None
}

/// The end of the statement or member that begins at `start` and has an error at the token `stuck_at`.
fn resumption(start: Lookahead<'_>, stuck_at: usize) -> usize {
    let mut at = start;
    loop {
        let is_past_error = at.index >= stuck_at;
        let kind = at.kind();
        if kind == Kind::End || (is_past_error && at.index > start.index && is_boundary(at)) {
            return at.index.max(stuck_at);
        }
        at = at.partner().filter(|_| kind.is_opener()).unwrap_or(at).next();
        let ends_item = matches!(kind, Kind::Semicolon | Kind::LBrace | Kind::RBrace);
        if ends_item && at.index > stuck_at && !continues_item(at) {
            return at.index;
        }
    }
}

/// Whether a token surely belongs to the enclosing block, or to the next member.
fn is_boundary(at: Lookahead<'_>) -> bool {
    at.kind() == Kind::RBrace || (at.kind().is_accessibility() && at.starts_line())
}

fn continues_item(at: Lookahead<'_>) -> bool {
    use Kind as K;
    matches!(at.kind(), K::Else | K::Catch | K::Finally | K::Semicolon | K::RParen | K::Comma | K::Dot | K::Eq)
}
