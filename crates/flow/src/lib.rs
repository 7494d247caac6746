//! The control-flow graph, one dataflow solver, and the analyses on it.
//!
//! Invariants:
//! - This crate knows neither syntax nor IL. It quotes source text only to explain an error.
//! - The graph is exactly as precise as C#'s rules: a cleverer one would accept illegal programs.
//! - An analysis supplies a lattice and transfer functions to [`solve`], and reports only after it converges.

mod assignment;
mod bits;
mod build;
mod explain;
mod graph;
mod lint;
mod reachability;
mod ref_safety;
mod solver;
mod usage;

use whet_diagnostics::Diagnostic;
use whet_hir::{Body, FieldId, Program};

pub use self::{
    assignment::{Assigned, DefiniteAssignment, Fault, FaultKind, PlaceState, place_state},
    graph::{
        Block, BlockId, Detour, Edge, EdgeId, EdgeKind, FunctionGraph, Graph, Place, PlaceId, PlaceKind, Reason, Step,
        StepId, StepKind,
    },
    lint::lint,
    solver::{Analysis, Solution, solve},
    usage::FieldUsage,
};
use crate::build::Rules;

/// What the analyses found in one body.
#[derive(Debug)]
#[non_exhaustive]
pub struct BodyFlow {
    /// The control flow of the member and of every function in it.
    pub graph: Graph,
    /// The uses of unassigned variables that were reported.
    #[doc(hidden)]
    pub faults: Vec<Fault>,
    /// The fields that a struct's constructor must zero first, since it may read or leave them unassigned.
    #[doc(hidden)]
    pub defaulted_fields: Vec<FieldId>,
    #[doc(hidden)]
    pub field_usage: FieldUsage,
}

/// Checks reachability, definite assignment and the use of variables in `body`.
#[doc(hidden)]
pub fn analyze(program: &Program, body: &Body, diagnostics: &mut Vec<Diagnostic>) -> BodyFlow {
    let (graph, usage) = build::build(program, body, Rules::Language);
    let context = Context { program, body, graph: &graph };
    reachability::check(context, diagnostics);
    ref_safety::check(program, body, diagnostics);
    let assignment::Findings { faults, defaulted_fields } = assignment::check(context);
    diagnostics.extend(faults.iter().map(|fault| explain::diagnostic(context, fault)));
    let field_usage = usage.finish(program, body, diagnostics);
    BodyFlow { graph, faults, defaulted_fields, field_usage }
}

/// What every analysis reads.
#[derive(Clone, Copy)]
struct Context<'a> {
    program: &'a Program,
    body: &'a Body,
    graph: &'a Graph,
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly used up.
fn with_stack<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, run)
}
