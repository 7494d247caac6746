//! Parsing a large file on several threads.
//!
//! A scan over the paired braces guesses where members start, and threads parse them ahead, a part of the file each.
//! The parser proper then takes each one over when it gets there. A wrong guess costs only time: a part in which
//! anything is reported is dropped, so every diagnostic comes from the parser proper.

use std::{cell::RefCell, ops::Range};

use chumsky::prelude::*;
use rayon::prelude::*;

use super::{
    combinator::{Input, Steps},
    lookahead::Lookahead,
    member::member,
    state::{Context, State},
};
use crate::{
    SyntaxTree,
    ast::{MemberId, Part},
    lexer::{Kind, Tokens},
    limits::MAX_NESTING,
};

const MIN_TOKENS_PER_PART: usize = 4 << 10;
const MIN_PARTS: usize = 4;
const PARTS_PER_THREAD: usize = 8;
/// The scan enters no more namespaces and types than this.
const MAX_DEPTH: u32 = 8;
/// Where a part starts counting, so that the parser proper alone decides what is nested too deep.
const ASSUMED_NESTING: u32 = MAX_NESTING / 2;

pub(super) struct ParsedMember {
    tokens: Range<usize>,
    id: MemberId,
}

/// The nodes of a part, and its members.
pub(super) type ParsedPart = (SyntaxTree, Vec<ParsedMember>);

/// Parses members ahead, if the file is large enough and there are threads to do it.
pub(super) fn parse_ahead(tokens: &Tokens<'_>) -> Vec<ParsedPart> {
    let count = tokens.kinds.len();
    if !(MIN_PARTS * MIN_TOKENS_PER_PART..Part::MAX_TOKENS).contains(&count) || rayon::current_num_threads() == 1 {
        return Vec::new();
    }
    let part_count = (rayon::current_num_threads() * PARTS_PER_THREAD).min(Part::MAX_COUNT);
    let part_length = count.div_ceil(part_count).max(MIN_TOKENS_PER_PART);
    let mut scan = Scan { part_length, members: Vec::new() };
    scan.list(Lookahead { tokens, index: 0, context: Context::default() }, List::Namespace, 0);
    let parts: Vec<_> = scan.members.chunk_by(|a, b| a.start / part_length == b.start / part_length).collect();
    let parse = |(index, members)| parse_part(tokens, Part(index as u32 + 1), members);
    parts.into_par_iter().enumerate().with_max_len(1).filter_map(parse).collect()
}

/// Skips the member that comes next, if it was parsed ahead.
pub(super) fn take_parsed(input: &mut Input<'_, '_>) -> Option<MemberId> {
    let (position, depth) = (input.ahead().index, input.state().depth);
    let is_next = |parsed: &mut ParsedMember| parsed.tokens.start == position && depth <= ASSUMED_NESTING;
    let parsed = input.state().parsed_ahead.pop_front_if(is_next)?;
    input.bump(parsed.tokens.len());
    Some(parsed.id)
}

fn parse_part(tokens: &Tokens<'_>, part: Part, members: &[Range<usize>]) -> Option<ParsedPart> {
    let mut state = State::new(tokens, part, members.iter().map(Range::len).sum(), Vec::new());
    state.depth = ASSUMED_NESTING;
    let parsed = RefCell::new(Vec::with_capacity(members.len()));
    let all = custom(|input: &mut Input<'_, '_>| {
        for start in members.iter().map(|guess| guess.start) {
            let gap = start.checked_sub(input.position()).ok_or_else(EmptyErr::default)?;
            input.bump(gap);
            let id = input.parse(member())?;
            parsed.borrow_mut().push(ParsedMember { tokens: start..input.position(), id });
        }
        Ok(())
    });
    // To chumsky it is a failure to stop before the end of the file.
    let _ = all.parse_with_state(&tokens.kinds, &mut state);
    let parsed = parsed.into_inner();
    let mut diagnostics = Vec::new();
    let tree = state.finish(&mut diagnostics);
    (diagnostics.is_empty() && parsed.len() == members.len()).then_some((tree, parsed))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Namespace,
    Type,
}

struct Scan {
    part_length: usize,
    members: Vec<Range<usize>>,
}

impl Scan {
    /// Finds the members from `at` to the brace that closes their list. Those of a large type stand in for it.
    fn list(&mut self, mut at: Lookahead<'_>, list: List, depth: u32) {
        while !matches!(at.kind(), Kind::End | Kind::RBrace) && depth < MAX_DEPTH {
            let (body, end) = skip_declaration(at);
            let first = at.past_attributes().past_declaration_modifiers();
            let is_type = first.is_type_declaration();
            match body {
                Some(body) if first.kind() == Kind::Namespace => self.list(body.next(), List::Namespace, depth + 1),
                Some(body) if is_type && first.kind() != Kind::Enum && end.index - at.index > self.part_length => {
                    self.list(body.next(), List::Type, depth + 1);
                }
                // A file's first declaration may begin with the assembly's attributes.
                _ if list == List::Type || is_type && !super::namespace::is_global_attribute(at) => {
                    self.members.push(at.index..end.index);
                }
                _ => {}
            }
            at = end;
        }
    }
}

/// The first `{` of the declaration at `at`, and the token after its end.
fn skip_declaration(mut at: Lookahead<'_>) -> (Option<Lookahead<'_>>, Lookahead<'_>) {
    let (mut body, mut has_expression) = (None, false);
    loop {
        let (kind, next) = (at.kind(), at.partner().filter(|_| at.kind().is_opener()).unwrap_or(at).next());
        match kind {
            Kind::End | Kind::RBrace => return (body, at),
            Kind::Semicolon => return (body, next),
            Kind::Eq | Kind::Arrow => has_expression = true,
            Kind::LBrace if !has_expression => {
                body = Some(at);
                if !matches!(next.kind(), Kind::Eq | Kind::Semicolon) {
                    return (body, next);
                }
            }
            _ => {}
        }
        at = next;
    }
}

#[cfg(test)]
mod tests {
    use whet_diagnostics::{Diagnostic, FileId, SourceFile};

    use super::parse_ahead;
    use crate::{dump_tree, lexer::lex, parse};

    const MEMBERS: &str = "
        [A(1)] int P { get; set; } = 1;
        int[] f = { 1, 2 }, g = new[] { 3 };
        bool Q => o is { } found && found switch { 1 => true, _ => false } is var same;
        public static C operator +(C a, C b) { return ((a)); }
        enum E { A, B };
        record R(int X);
        T M<T>(int x = 0) where T : new() { var (a, b) = F<T>(x); return new(); }\n";

    fn on_threads<R: Send>(count: usize, work: impl FnOnce() -> R + Send) -> R {
        rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
    }

    fn large_files() -> [String; 3] {
        let (one_class, classes) = (MEMBERS.repeat(200), format!("class C {{ {MEMBERS} }}").repeat(200));
        [
            format!("using System; namespace N {{ namespace M {{ class C {{ class D {{ {one_class} }} }} }} }}"),
            format!("namespace N; {classes}"),
            format!("[assembly: A] class First {{ }} void F() {{ }} F(); {classes}"),
        ]
    }

    #[test]
    fn nearly_all_of_a_large_file_is_parsed_ahead() {
        for text in large_files() {
            let (tokens, _) = lex(FileId(0), &text, &[], &mut Vec::new());
            let parts = on_threads(2, || parse_ahead(&tokens));
            let parsed: usize = parts.iter().flat_map(|part| &part.1).map(|member| member.tokens.len()).sum();
            assert!(parts.len() > 4 && tokens.kinds.len() - parsed < 30, "{parsed} of {}", tokens.kinds.len());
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
