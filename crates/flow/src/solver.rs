//! The one worklist solver, for forward analyses.

use whet_hir::FunctionId;

use crate::{
    BlockId, Detour, EdgeKind, Graph, Step, StepId,
    bits::Bits,
    graph::{id, number},
};

/// A lattice and its transfer functions. All must be monotone, and the lattice of finite height.
pub trait Analysis {
    /// What is known at a reachable point.
    type State: Clone;

    /// Whether states flow along [`EdgeKind::Excluded`] edges.
    const TAKES_EXCLUDED_EDGES: bool = false;

    /// The state on entering a function. A lambda's is joined with the state where the lambda is created.
    fn entry(&self, function: FunctionId) -> Self::State;

    /// Applies one step.
    fn transfer(&self, state: &mut Self::State, id: StepId, step: &Step);

    /// Merges in the state of another path, and says whether `state` changed.
    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool;

    /// The state after a `finally` block or a local function has run in the middle of an edge, or `None` if control
    /// does not come back. `end` is the state in which that code ends, if it can.
    ///
    /// By default the two states are joined.
    fn resume(&self, state: &Self::State, detour: Detour, end: Option<&Self::State>) -> Option<Self::State> {
        let _ = detour;
        let mut state = state.clone();
        self.join(&mut state, end?);
        Some(state)
    }
}

/// The state at the start of each block, at the fixed point.
#[derive(Debug)]
pub struct Solution<State>(Vec<Option<State>>);

/// Runs `analysis` to its fixed point.
pub fn solve<A: Analysis>(graph: &Graph, analysis: &A) -> Solution<A::State> {
    solve_with_roots(graph, analysis, &[])
}

/// Like [`solve`], with more blocks at which control starts, each in the entry state of some function.
pub(crate) fn solve_with_roots<A: Analysis>(
    graph: &Graph,
    analysis: &A,
    roots: &[(BlockId, FunctionId)],
) -> Solution<A::State> {
    let mut states: Vec<Option<A::State>> = vec![None; graph.blocks.len()];
    let mut pending = Bits::empty(graph.blocks.len() as u32);
    for (block, function) in graph.functions().map(|(id, part)| (part.entry, id)).chain(roots.iter().copied()) {
        states[number(block) as usize] = Some(analysis.entry(function));
        pending.insert(number(block));
    }
    let waiting = waiting_blocks(graph);
    // Sweeping in the order of the code visits a block of loop-free code once.
    let mut cursor = 0;
    while let Some(index) = pending.next_from(cursor).or_else(|| pending.next_from(0)) {
        pending.remove(index);
        cursor = index + 1;
        let Some(mut state) = states[index as usize].clone() else { continue };
        graph.steps(id(index)).for_each(|(id, step)| analysis.transfer(&mut state, id, step));
        let first_waiting = waiting.partition_point(|&(end, _)| end < index);
        for (_, edge) in graph.successors(id(index)) {
            let resumed = match edge.kind {
                EdgeKind::Normal => None,
                EdgeKind::Excluded if A::TAKES_EXCLUDED_EDGES => None,
                EdgeKind::Never | EdgeKind::Excluded => continue,
                EdgeKind::After(detour) => {
                    let end = graph.end_of(detour).and_then(|end| states[number(end) as usize].as_ref());
                    let Some(resumed) = analysis.resume(&state, detour, end) else { continue };
                    Some(resumed)
                }
            };
            let has_changed = match &mut states[number(edge.to) as usize] {
                Some(target) => analysis.join(target, resumed.as_ref().unwrap_or(&state)),
                target @ None => {
                    *target = Some(resumed.unwrap_or_else(|| state.clone()));
                    true
                }
            };
            if has_changed {
                pending.insert(number(edge.to));
            }
        }
        for &(_, block) in waiting[first_waiting..].iter().take_while(|&&(end, _)| end == index) {
            pending.insert(block);
        }
    }
    Solution(states)
}

/// The end of each detour with a block whose edge waits for it, sorted.
fn waiting_blocks(graph: &Graph) -> Vec<(u32, u32)> {
    let waits = graph.edges.values().filter_map(|edge| match edge.kind {
        EdgeKind::After(detour) => Some((number(graph.end_of(detour)?), number(edge.from))),
        _ => None,
    });
    let mut waiting: Vec<_> = waits.collect();
    waiting.sort_unstable();
    waiting
}

impl<State: Clone> Solution<State> {
    /// The state at the start of `block`; `None` if it is unreachable.
    pub fn at(&self, block: BlockId) -> Option<&State> {
        self.0[number(block) as usize].as_ref()
    }

    /// Visits each reachable step in the order of the code, with the state before it.
    pub fn replay(
        &self,
        graph: &Graph,
        analysis: &impl Analysis<State = State>,
        mut visit: impl FnMut(StepId, &Step, &State),
    ) {
        for (block, _) in graph.blocks().filter(|(_, block)| !block.steps.is_empty()) {
            let Some(mut state) = self.at(block).cloned() else { continue };
            for (id, step) in graph.steps(block) {
                visit(id, step, &state);
                analysis.transfer(&mut state, id, step);
            }
        }
    }
}
