//! From a body to its graph, in the order in which the code is evaluated.
//!
//! A forward edge is made before its target exists. It *dangles* in an [`Exits`] list until a block is started there.

mod call;
mod condition;
mod control;
mod cursor;
mod expr;
mod function;
mod nullable;
mod stmt;
mod variable;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use whet_diagnostics::Span;
use whet_hir::{Body, FunctionId, FunctionKind, LabelId, MethodId, Program, VariableId};

use self::cursor::{Cursor, Exits};
use crate::{BlockId, Graph, PlaceId, usage::Usage};

/// Which rules the graph follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    /// Those of C#, as Roslyn applies them.
    Language,
    /// Without the loopholes through which an unassigned variable can be read.
    Strict,
}

pub(crate) fn build(program: &Program, body: &Body, rules: Rules) -> (Graph, Usage) {
    let local_functions = body.functions.iter().filter(|(_, function)| function.kind == FunctionKind::Local);
    let mut builder = Builder {
        db: program,
        body,
        rules,
        at: Cursor::new(body),
        usage: Usage::new(body),
        variables: ArenaMap::with_capacity(body.variables.len()),
        this: None,
        out_parameters: Vec::new(),
        local_functions: local_functions.filter_map(|(id, function)| Some((function.symbol?, id))).collect(),
        labels: ArenaMap::new(),
        jumps: Vec::new(),
    };
    builder.member();
    (builder.at.finish(), builder.usage)
}

struct Builder<'a> {
    db: &'a Program,
    body: &'a Body,
    rules: Rules,
    at: Cursor,
    usage: Usage,
    /// The variables that can be unassigned.
    variables: ArenaMap<VariableId, PlaceId>,
    /// In a struct's constructor.
    this: Option<PlaceId>,
    /// Those of the enclosing functions.
    out_parameters: Vec<PlaceId>,
    local_functions: FxHashMap<MethodId, FunctionId>,
    labels: ArenaMap<LabelId, BlockId>,
    /// Those that have not found their target, since they may yet have to wait for a `finally` block.
    jumps: Vec<Jump>,
}

struct Jump {
    target: Target,
    exits: Exits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Break,
    Continue,
    Label(LabelId),
    Return(Span),
    /// The caller goes on at an `await`.
    Await,
    /// The caller goes on at a `yield return`, and no `finally` block runs.
    Yield,
}
