//! The state of one place at one step, and the reason for it.

use la_arena::ArenaMap;
use whet_diagnostics::{Label, Span};
use whet_hir::{Body, Program};

use super::{DefiniteAssignment, Fault, FaultKind, path::PathFinder};
use crate::{Context, Detour, EdgeKind, Graph, PlaceId, StepId, explain};

/// Whether a place is assigned at some point, and why.
#[derive(Debug)]
#[doc(hidden)]
pub enum PlaceState {
    /// The point is unreachable, so every variable counts as assigned.
    Unreachable,
    /// Every path passes one of these assignments, or of these calls of local functions.
    Assigned(Vec<Span>),
    /// The decisions on a path that passes no assignment.
    Unassigned(Vec<Label>),
    /// The point is in a local function that has not assigned it, so it must be assigned where the function is used.
    UpToCallers,
}

/// The state of `place` just before `step`.
#[doc(hidden)]
pub fn place_state(program: &Program, body: &Body, graph: &Graph, step: StepId, place: PlaceId) -> PlaceState {
    let analysis = DefiniteAssignment::new(body, graph);
    let solution = analysis.solve();
    let mut missing = None;
    solution.replay(graph, &analysis, |id, _, state| {
        if id == step {
            missing =
                Some(state.missing_bits(graph, place).map(|bit| graph.places.leaves[bit as usize]).collect::<Vec<_>>());
        }
    });
    let Some(missing) = missing else { return PlaceState::Unreachable };
    let finder = PathFinder::new(&analysis, &solution);
    if missing.is_empty() {
        let mut spans: Vec<Span> =
            graph[place].bits.clone().flat_map(|bit| finder.last_assignments(step, bit)).collect();
        spans.sort();
        spans.dedup();
        return PlaceState::Assigned(spans);
    }
    let mut fault = Fault::new(FaultKind::Read, step, place, missing);
    finder.trace(&mut fault);
    match fault.path {
        Some(_) => PlaceState::Unassigned(explain::diagnostic(Context { program, body, graph }, &fault).path),
        None => PlaceState::UpToCallers,
    }
}

impl PathFinder<'_> {
    /// What last assigned `bit` on each path to `end`.
    fn last_assignments(&self, end: StepId, bit: u32) -> Vec<Span> {
        let graph = self.graph;
        let (mut spans, mut seen) = (Vec::new(), ArenaMap::new());
        let mut pending = vec![(graph.block_of(end), Some(end))];
        while let Some((block, before)) = pending.pop() {
            let mut steps = graph.steps(block).rev().filter(|&(id, _)| before.is_none_or(|before| id < before));
            if let Some((_, step)) = steps.find(|(_, step)| graph.assigns(step, bit)) {
                spans.push(step.span);
                continue;
            }
            for &id in self.predecessors(block).iter().filter(|&&edge| seen.insert(edge, ()).is_none()) {
                match graph[id].kind {
                    EdgeKind::After(Detour::Block(end)) if self.detour_assigns(id, bit) => pending.push((end, None)),
                    _ if self.detour_assigns(id, bit) => spans.push(graph[id].span),
                    _ => pending.push((graph[id].from, None)),
                }
            }
        }
        spans
    }
}
