//! Parsing a large file on several threads.
//!
//! While one thread lexes, a scan over the paired braces guesses where members start, and other threads parse them
//! ahead, a part of the file each. The parser proper then takes each one over when it gets there. A wrong guess costs
//! only time: a part in which anything is reported is dropped, so every diagnostic comes from the parser proper.

use std::{cell::RefCell, ops::Range};

use chumsky::prelude::*;

use super::{
    combinator::{Input, Steps},
    lookahead::Lookahead,
    member::member,
    state::{Context, State},
};
use crate::{
    SyntaxTree,
    ast::{MemberId, Part},
    lexer::{Kind, Lexer, Tokens},
    limits::MAX_NESTING,
};

const MIN_BYTES_PER_PART: usize = 24 << 10;
const MIN_PARTS: usize = 4;
/// Where a part starts counting, so that the parser proper alone decides what is nested too deep.
const ASSUMED_NESTING: u32 = MAX_NESTING / 2;

pub(super) struct ParsedMember {
    tokens: Range<usize>,
    id: MemberId,
}

/// The nodes of a part, and its members.
pub(super) type ParsedPart = (SyntaxTree, Vec<ParsedMember>);

/// Lexes a file of `length` bytes and parses its members ahead, if it is large enough and there are threads to do it.
pub(super) fn parse_ahead(lexer: &mut Lexer<'_, '_>, length: usize) -> Vec<ParsedPart> {
    let count = (length / MIN_BYTES_PER_PART).min(Part::MAX_COUNT);
    if count < MIN_PARTS || rayon::current_num_threads() == 1 {
        return Vec::new();
    }
    let mut parts: Vec<Option<ParsedPart>> = (0..count).map(|_| None).collect();
    let mut scan = Scan::default();
    rayon::in_place_scope(|scope| {
        for (parsed, number) in parts.iter_mut().zip(1..) {
            lexer.inspect_up_to(length.div_ceil(count) * number, |tokens| {
                let members = scan.new_members(tokens);
                if let (Some(first), Some(last)) = (members.first(), members.last()) {
                    // The token after a member can decide where it ends.
                    let excerpt = tokens.excerpt(first.start..last.end + 1);
                    scope.spawn(move |_| *parsed = parse_part(&excerpt, Part(number as u32), &members));
                }
            });
        }
    });
    parts.into_iter().flatten().collect()
}

/// Skips the member that comes next, if it was parsed ahead.
pub(super) fn take_parsed(input: &mut Input<'_, '_>) -> Option<MemberId> {
    let (position, depth) = (input.ahead().index, input.state().depth);
    let is_next = |parsed: &mut ParsedMember| parsed.tokens.start == position && depth <= ASSUMED_NESTING;
    let parsed = input.state().parsed_ahead.pop_front_if(is_next)?;
    input.bump(parsed.tokens.len());
    Some(parsed.id)
}

/// `excerpt` starts with the first of the `members`, whose ranges count the tokens of the whole file.
fn parse_part(excerpt: &Tokens<'_>, part: Part, members: &[Range<usize>]) -> Option<ParsedPart> {
    let (mut state, first) = (State::new(excerpt, part, excerpt.kinds.len(), Vec::new()), members.first()?.start);
    state.depth = ASSUMED_NESTING;
    let parsed = RefCell::new(Vec::with_capacity(members.len()));
    let all = custom(|input: &mut Input<'_, '_>| {
        for guess in members {
            input.bump(guess.start - first - input.position());
            input.state().context.item_start = input.position() as u32;
            let id = input.parse(member())?;
            if first + input.position() != guess.end {
                break;
            }
            parsed.borrow_mut().push(ParsedMember { tokens: guess.clone(), id });
        }
        Ok(())
    });
    // To chumsky it is a failure to stop before the end of the tokens.
    let _ = all.parse_with_state(&excerpt.kinds, &mut state);
    let parsed = parsed.into_inner();
    let mut diagnostics = Vec::new();
    let tree = state.finish(&mut diagnostics);
    (diagnostics.is_empty() && parsed.len() == members.len()).then_some((tree, parsed))
}

#[derive(Default)]
struct Scan {
    /// The first token that has not been looked at.
    index: usize,
    /// How many types enclose it.
    type_depth: usize,
}

impl Scan {
    /// The members that are whole among the tokens so far. Those of a type that is still open stand in for it.
    fn new_members(&mut self, tokens: &Tokens<'_>) -> Vec<Range<usize>> {
        let (mut at, mut members) = (Lookahead { tokens, index: self.index, context: Context::default() }, Vec::new());
        loop {
            self.index = at.index;
            if let Some(next) = at.past(Kind::RBrace) {
                (at, self.type_depth) = (next, self.type_depth.saturating_sub(1));
                continue;
            }
            let (body, end) = skip_declaration(at);
            if body.is_none() && end.is_none() || at.kind() == Kind::End {
                return members;
            }
            let first = at.past_attributes().past_declaration_modifiers();
            let is_type = first.is_type_declaration();
            at = match (body, end) {
                (Some(body), _) if first.kind() == Kind::Namespace => body.next(),
                (Some(body), None) if is_type && first.kind() != Kind::Enum => {
                    self.type_depth += 1;
                    body.next()
                }
                (_, Some(end)) => {
                    // A file's first declaration may begin with the assembly's attributes.
                    let is_member = self.type_depth > 0 || is_type && !super::namespace::is_global_attribute(at);
                    members.extend((is_member && at.kind() != Kind::Semicolon).then_some(at.index..end.index));
                    end
                }
                (_, None) => return members,
            };
        }
    }
}

/// The first `{` of the declaration at `at`, and the token after its end, as far as they have been lexed.
fn skip_declaration(mut at: Lookahead<'_>) -> (Option<Lookahead<'_>>, Option<Lookahead<'_>>) {
    let (mut body, mut has_expression) = (None, false);
    loop {
        let kind = at.kind();
        let is_body = kind == Kind::LBrace && !has_expression;
        if is_body {
            body = Some(at);
        }
        let last = if kind.is_opener() { at.partner() } else { Some(at) };
        let Some(next) = last.map(Lookahead::next).filter(|next| next.kind() != Kind::End) else { return (body, None) };
        match kind {
            Kind::RBrace => return (body, Some(at)),
            Kind::Semicolon => return (body, Some(next)),
            Kind::Eq | Kind::Arrow => has_expression = true,
            _ if is_body && !matches!(next.kind(), Kind::Eq | Kind::Semicolon) => return (body, Some(next)),
            _ => {}
        }
        at = next;
    }
}

#[cfg(test)]
mod tests {
    use whet_diagnostics::{Diagnostic, FileId, SourceFile};

    use super::parse_ahead;
    use crate::{dump_tree, lexer::Lexer, parse};

    const MEMBERS: &str = "
        [A(1)] int P { get; set; } = 1;
        int[] f = { 1, 2 }, g = new[] { 3 };
        bool Q => o is { } found && found switch { 1 => true, _ => false } is var same;
        public static C operator +(C a, C b) { return ((a)); }
        enum E { A, B };
        record R(int X);
        Func<string> g = F(() => { var s = $\"a{1:x}\"; return s + 'c'; });
        T M<T>(int x = 0) where T : new() { var (a, b) = F<T>(x); return new(); }\n";

    fn on_threads<R: Send>(count: usize, work: impl FnOnce() -> R + Send) -> R {
        rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
    }

    fn large_files() -> [String; 3] {
        let (one_class, classes) = (MEMBERS.repeat(240), format!("class C {{ {MEMBERS} }}").repeat(240));
        [
            format!("using System; namespace N {{ namespace M {{ class C {{ class D {{ {one_class} }} }} }} }}"),
            format!("namespace N; {classes}"),
            format!("[assembly: A] class First {{ }} void F() {{ }} F(); {classes}"),
        ]
    }

    #[test]
    fn nearly_all_of_a_large_file_is_parsed_ahead() {
        for text in large_files() {
            let mut diagnostics = Vec::new();
            let mut lexer = Lexer::new(FileId(0), &text, &[], &mut diagnostics);
            let parts = on_threads(2, || parse_ahead(&mut lexer, text.len()));
            let (tokens, _) = lexer.finish();
            let parsed: usize = parts.iter().flat_map(|part| &part.1).map(|member| member.tokens.len()).sum();
            assert!(parts.len() >= 4 && parsed * 100 > tokens.kinds.len() * 99, "{parsed} of {}", tokens.kinds.len());
        }
    }

    #[test]
    fn the_tree_and_the_diagnostics_are_those_of_one_thread_whatever_is_deleted() {
        for text in large_files() {
            let middle = text.len() / 2;
            let marks = text[middle..][..MEMBERS.len()].match_indices(['{', '}', ';', '=', ')']);
            for deleted in marks.step_by(3).map(|(at, _)| middle + at..middle + at + 1).chain(std::iter::once(0..0)) {
                let text = [&text[..deleted.start], &text[deleted.end..]].concat();
                let parse = || {
                    let mut found: Vec<Diagnostic> = Vec::new();
                    let tree = parse(FileId(0), &text, &[], &mut found);
                    (
                        dump_tree(&tree, &SourceFile::new("a.cs", &text)),
                        tree.members.count(),
                        tree.designated_variables,
                        found,
                    )
                };
                assert!(on_threads(1, parse) == on_threads(3, parse), "without {deleted:?}");
            }
        }
    }
}
