//! Definite assignment: a place is assigned at a point if it is on every path there.

mod check;
mod path;
mod probe;

use la_arena::ArenaMap;
use whet_hir::{Body, FunctionId, FunctionKind};

pub(crate) use self::check::{Findings, check};
pub use self::{
    check::{Fault, FaultKind},
    probe::{PlaceState, place_state},
};
use crate::{
    Analysis, Detour, Graph, PlaceId, Solution, Step, StepId, StepKind,
    bits::Bits,
    graph::{id, number},
    solve,
    solver::solve_with_roots,
};

/// The analysis, for a pass that wants its states: `solve(graph, &DefiniteAssignment::new(body, graph))`.
///
/// A local function starts with nothing assigned. What it reads is checked, and what it assigns added, at each call.
pub struct DefiniteAssignment<'a> {
    body: &'a Body,
    graph: &'a Graph,
    /// For each local function, the bits of the variables declared outside it.
    outer_bits: ArenaMap<FunctionId, Bits>,
}

/// The places that are definitely assigned.
#[derive(Clone, Debug)]
pub struct Assigned(Bits);

impl Assigned {
    /// Whether all of `place` is assigned.
    pub fn contains(&self, graph: &Graph, place: PlaceId) -> bool {
        graph[place].bits.clone().all(|bit| self.0.contains(bit))
    }

    fn missing_bits(&self, graph: &Graph, place: PlaceId) -> impl Iterator<Item = u32> {
        graph[place].bits.clone().filter(|&bit| !self.0.contains(bit))
    }
}

impl<'a> DefiniteAssignment<'a> {
    /// The analysis of `graph`, which was built from `body`.
    pub fn new(body: &'a Body, graph: &'a Graph) -> Self {
        let mut outer_bits = ArenaMap::new();
        for (id, function) in graph.functions().filter(|&(id, _)| body[id].kind == FunctionKind::Local) {
            let mut bits = Bits::full(graph.places.leaves.len() as u32);
            bits.remove_range(graph.places.bits_of_roots(function.places.clone()));
            outer_bits.insert(id, bits);
        }
        Self { body, graph, outer_bits }
    }

    /// The fixed point. As in Roslyn, dead code goes on from the end of a lambda in it, so the blocks that it then
    /// enters have their variables checked.
    fn solve(&self) -> Solution<Assigned> {
        let solution = solve(self.graph, self);
        let lambdas = self.graph.functions().filter(|&(function, _)| self.body[function].kind == FunctionKind::Lambda);
        let revived: Vec<_> = lambdas
            .filter(|(_, part)| solution.at(part.exit).is_some())
            .map(|(function, part)| (id(number(part.exit) + 1), function))
            .filter(|&(after, _)| solution.at(after).is_none())
            .collect();
        if revived.is_empty() { solution } else { solve_with_roots(self.graph, self, &revived) }
    }

    fn bit_count(&self) -> u32 {
        self.graph.places.leaves.len() as u32
    }
}

impl Analysis for DefiniteAssignment<'_> {
    type State = Assigned;

    /// A lambda takes its state from where it is created; in dead code, everything outside it is assigned.
    fn entry(&self, function: FunctionId) -> Assigned {
        let is_lambda = self.body[function].kind == FunctionKind::Lambda;
        Assigned(if is_lambda { Bits::full(self.bit_count()) } else { Bits::empty(self.bit_count()) })
    }

    fn transfer(&self, state: &mut Assigned, _: StepId, step: &Step) {
        match step.kind {
            StepKind::Declare(place) => state.0.remove_range(self.graph[place].bits.clone()),
            StepKind::Assign(place) => state.0.insert_range(self.graph[place].bits.clone()),
            _ => {}
        }
    }

    fn join(&self, state: &mut Assigned, other: &Assigned) -> bool {
        state.0.intersect_with(&other.0)
    }

    fn resume(&self, state: &Assigned, detour: Detour, end: Option<&Assigned>) -> Option<Assigned> {
        let mut gained = end?.clone();
        if let Detour::Call(function) = detour {
            gained.0.intersect_with(self.outer_bits.get(function)?);
        }
        gained.0.union_with(&state.0);
        Some(gained)
    }
}
