//! Tokens to a tree, with chumsky.
//!
//! The grammar never backtracks over a token: where C# is ambiguous, [`lookahead`] decides by scanning. So the
//! parser runs in linear time and may build nodes and report errors as it goes.
//!
//! There are two kinds of failure. A guard such as `token` fails quietly, to let an alternative run. A requirement
//! such as `expect` reports an error and leaves the parser *stuck*: every parser then fails quietly until the
//! enclosing list of statements or members recovers.

/// Erases the type of a combinator, as `boxed` would, but with no allocation and no reference cycle.
macro_rules! rule {
    ($parser:expr) => {
        $crate::parser::combinator::steps(|input| input.parse($parser))
    };
}

mod attribute;
mod combinator;
mod control;
mod creation;
mod disambiguation;
mod expr;
mod function;
mod lambda;
mod local;
mod lookahead;
mod member;
mod namespace;
mod parts;
mod pattern;
mod postfix;
mod primary;
mod query;
mod recovery;
mod state;
mod stmt;
mod ty;
mod type_decl;

use chumsky::Parser;
use whet_diagnostics::{Diagnostic, FileId};

use self::{parts::ParsedPart, state::State};
use crate::{
    Name, SyntaxTree,
    ast::Part,
    lexer::{Lexer, Tokens},
};

/// Parses one file, with the preprocessor symbols `defines`.
///
/// If [`SyntaxTree::has_syntax_errors`], the tree lacks the statements and members that hold them.
#[doc(hidden)]
pub fn parse(file: FileId, text: &str, defines: &[Name], diagnostics: &mut Vec<Diagnostic>) -> SyntaxTree {
    let mut found = Vec::new();
    let mut lexer = Lexer::new(file, text, defines, &mut found);
    let mut parts = parts::parse_ahead(&mut lexer, text.len());
    let (tokens, directives) = lexer.finish();
    if tokens.has_unclosed_brace || tokens.kinds.len() >= Part::MAX_TOKENS {
        // The parts were parsed as if every brace were closed, and as if the ids would suffice.
        parts.clear();
    }
    let mut state = parse_tokens(&tokens, found.clone(), parts);
    if !state.parsed_ahead.is_empty() {
        // Something was parsed ahead that is no member, and its nodes must not stay in the tree.
        state = parse_tokens(&tokens, found, Vec::new());
    }
    SyntaxTree { directives, ..state.finish(diagnostics) }
}

fn parse_tokens<'a>(tokens: &'a Tokens<'a>, lexical: Vec<Diagnostic>, parts: Vec<ParsedPart>) -> State<'a> {
    let count = if parts.is_empty() { tokens.kinds.len() } else { 0 };
    let mut state = State::new(tokens, Part::default(), count, lexical);
    for (tree, members) in parts {
        state.tree.join(tree);
        state.parsed_ahead.extend(members);
    }
    let _ = namespace::compilation_unit().parse_with_state(&tokens.kinds, &mut state);
    state
}
