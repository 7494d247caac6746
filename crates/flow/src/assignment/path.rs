//! The shortest path on which a place stays unassigned, and the decisions on it that matter.

use std::collections::VecDeque;

use la_arena::ArenaMap;

use super::{Assigned, DefiniteAssignment, Fault};
use crate::{Analysis, BlockId, EdgeId, EdgeKind, Graph, Solution, StepId, StepKind, bits::Bits};

pub(super) struct PathFinder<'a> {
    pub(super) graph: &'a Graph,
    analysis: &'a DefiniteAssignment<'a>,
    solution: &'a Solution<Assigned>,
    /// The edges into each block that control can take.
    predecessors: ArenaMap<BlockId, Vec<EdgeId>>,
}

/// What a search backwards finds in a block.
#[derive(PartialEq, Eq)]
enum Found {
    Nothing,
    Assignment,
    Declaration,
}

impl<'a> PathFinder<'a> {
    pub(super) fn new(analysis: &'a DefiniteAssignment<'a>, solution: &'a Solution<Assigned>) -> Self {
        let graph = analysis.graph;
        let mut predecessors: ArenaMap<BlockId, Vec<EdgeId>> = ArenaMap::new();
        for (id, edge) in graph.edges().filter(|(_, it)| it.is_possible() && solution.at(it.from).is_some()) {
            predecessors.entry(edge.to).or_default().push(id);
        }
        Self { graph, analysis, solution, predecessors }
    }

    pub(super) fn predecessors(&self, block: BlockId) -> &[EdgeId] {
        self.predecessors.get(block).map_or(&[], Vec::as_slice)
    }

    pub(super) fn trace(&self, fault: &mut Fault) {
        let graph = self.graph;
        let bit = graph[fault.missing[0]].bits.start;
        fault.path = self.shortest_path(fault.step, bit, None);
        fault.decisions = fault.path.as_deref().map(|path| self.decisions(path, fault.step, bit)).unwrap_or_default();
        let declarator =
            graph.steps.iter().find(|(_, step)| step.kind == StepKind::Uninitialized(graph[fault.place].root));
        let is_passed = |&declarator: &StepId| {
            fault
                .missing
                .iter()
                .all(|&part| self.shortest_path(fault.step, graph[part].bits.start, Some(declarator)).is_none())
        };
        fault.declarator = declarator.map(|(id, _)| id).filter(is_passed);
    }

    /// Searches backwards from `end` for the declaration of `bit`, past no assignment and not past `avoided`.
    fn shortest_path(&self, end: StepId, bit: u32, avoided: Option<StepId>) -> Option<Vec<EdgeId>> {
        let graph = self.graph;
        let last = graph.block_of(end);
        let mut onward: ArenaMap<BlockId, EdgeId> = ArenaMap::new();
        let mut pending = VecDeque::from([last]);
        let first = loop {
            let block = pending.pop_front()?;
            match self.search(block, bit, avoided, (block == last).then_some(end)) {
                Found::Declaration => break block,
                Found::Assignment => continue,
                Found::Nothing => {}
            }
            for &edge in self.predecessors(block) {
                let from = graph[edge].from;
                if from != last && !onward.contains_idx(from) && !self.detour_assigns(edge, bit) {
                    onward.insert(from, edge);
                    pending.push_back(from);
                }
            }
        };
        Some(std::iter::successors(onward.get(first), |&&edge| onward.get(graph[edge].to)).copied().collect())
    }

    /// The last thing that happens to `bit` in `block`, before the step `before`.
    fn search(&self, block: BlockId, bit: u32, avoided: Option<StepId>, before: Option<StepId>) -> Found {
        let steps = self.graph.steps(block).rev().skip_while(|&(id, _)| before.is_some_and(|before| id >= before));
        let mut found = steps.filter_map(|(id, step)| match step.kind {
            _ if self.graph.assigns(step, bit) => Some(Found::Assignment),
            StepKind::Declare(place) if self.graph[place].bits.contains(&bit) => Some(Found::Declaration),
            _ => (Some(id) == avoided).then_some(Found::Assignment),
        });
        found.next().unwrap_or(Found::Nothing)
    }

    /// Whether the edge waits for code that assigns `bit`, or that never ends.
    pub(super) fn detour_assigns(&self, edge: EdgeId, bit: u32) -> bool {
        let EdgeKind::After(detour) = self.graph[edge].kind else { return false };
        let end = self.graph.end_of(detour).and_then(|end| self.solution.at(end));
        let nothing = Assigned(Bits::empty(self.analysis.bit_count()));
        self.analysis.resume(&nothing, detour, end).is_none_or(|gained| gained.0.contains(bit))
    }

    /// The edges of `path` that were chosen over one leading to an assignment, by a way that leaves the path.
    fn decisions(&self, path: &[EdgeId], end: StepId, bit: u32) -> Vec<EdgeId> {
        let graph = self.graph;
        let mut on_path: ArenaMap<BlockId, ()> = path.iter().map(|&edge| (graph[edge].from, ())).collect();
        on_path.insert(graph.block_of(end), ());
        let assigns = |&block: &BlockId| {
            self.search(block, bit, None, None) == Found::Assignment
                || graph.successors(block).any(|(edge, _)| self.detour_assigns(edge, bit))
        };
        let is_in_function =
            |&block: &BlockId| path.iter().any(|&edge| graph[graph[edge].from].function == graph[block].function);
        let mut pending: Vec<BlockId> =
            graph.blocks().map(|(block, _)| block).filter(assigns).filter(is_in_function).collect();
        let mut leads_to_assignment: ArenaMap<BlockId, ()> = ArenaMap::new();
        while let Some(block) = pending.pop() {
            if !on_path.contains_idx(block) && leads_to_assignment.insert(block, ()).is_none() {
                pending.extend(self.predecessors(block).iter().map(|&edge| graph[edge].from));
            }
        }
        let has_better_choice = |&taken: &EdgeId| {
            graph
                .successors(graph[taken].from)
                .any(|(other, edge)| other != taken && edge.is_possible() && leads_to_assignment.contains_idx(edge.to))
        };
        path.iter().copied().filter(has_better_choice).collect()
    }
}
