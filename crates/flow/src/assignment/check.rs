//! Finding the uses of unassigned places, once the analysis has converged.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;
use whet_hir::{FieldId, FunctionId, FunctionKind, Ty};

use super::{Assigned, DefiniteAssignment, path::PathFinder};
use crate::{Context, EdgeId, PlaceId, PlaceKind, StepId, StepKind, bits::Bits, graph::has_tracked_fields};

/// A use of a place that may be unassigned.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Fault {
    pub kind: FaultKind,
    pub step: StepId,
    pub place: PlaceId,
    /// The unassigned parts of the place: itself, unless it is a struct that the body assigns field by field.
    pub missing: Vec<PlaceId>,
    /// A shortest way from the declaration to the step that never assigns the first missing part.
    /// `None` once a body has so many faults that the search would be slow.
    pub path: Option<Vec<EdgeId>>,
    /// The edges of the path whose alternative leads to an assignment.
    pub decisions: Vec<EdgeId>,
    /// The declarator without a value, if every path to the step passes it.
    pub(crate) declarator: Option<StepId>,
}

impl Fault {
    pub(super) fn new(kind: FaultKind, step: StepId, place: PlaceId, missing: Vec<PlaceId>) -> Self {
        Self { kind, step, place, missing, path: None, decisions: Vec::new(), declarator: None }
    }
}

/// How a [`Fault`] uses its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum FaultKind {
    Read,
    /// This local function, which reads it, is called or made into a delegate.
    ReadBy(FunctionId),
    /// It is an `out` parameter, and the function returns.
    Leave,
}

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) faults: Vec<Fault>,
    pub(crate) defaulted_fields: Vec<FieldId>,
}

struct Checker<'a> {
    context: Context<'a>,
    analysis: &'a DefiniteAssignment<'a>,
    findings: Findings,
    /// For each local function, the outer bits that it may read before it assigns them.
    reads: ArenaMap<FunctionId, Bits>,
    uses: Vec<FunctionUse>,
}

struct FunctionUse {
    step: StepId,
    callee: FunctionId,
    state: Assigned,
}

pub(crate) fn check(context: Context<'_>) -> Findings {
    /// Each path takes a search of the graph, and nobody reads this many.
    const MAX_PATHS: usize = 100;
    let graph = context.graph;
    if graph.places.leaves.is_empty() {
        return Findings::default();
    }
    let analysis = DefiniteAssignment::new(context.body, graph);
    let solution = analysis.solve();
    let mut checker = Checker {
        context,
        analysis: &analysis,
        findings: Findings::default(),
        reads: ArenaMap::new(),
        uses: Vec::new(),
    };
    solution.replay(graph, &analysis, |id, step, state| match step.kind {
        StepKind::Read(place) if !state.contains(graph, place) => checker.unassigned(FaultKind::Read, id, place, state),
        StepKind::Leave(place) if !state.contains(graph, place) => {
            checker.unassigned(FaultKind::Leave, id, place, state);
        }
        StepKind::UseFunction(callee) => checker.uses.push(FunctionUse { step: id, callee, state: state.clone() }),
        _ => {}
    });
    checker.check_function_uses();
    let mut findings = checker.findings;
    keep_first_reads(context, &mut findings.faults);
    if !findings.faults.is_empty() {
        let finder = PathFinder::new(&analysis, &solution);
        findings.faults.iter_mut().take(MAX_PATHS).for_each(|fault| finder.trace(fault));
    }
    findings
}

impl Checker<'_> {
    fn unassigned(&mut self, kind: FaultKind, step: StepId, place: PlaceId, state: &Assigned) {
        let graph = self.context.graph;
        let bits = || state.missing_bits(graph, place);
        if let Some(function) = self.local_function_at(step)
            && self.analysis.outer_bits[function].contains(graph[place].bits.start)
        {
            bits().for_each(|bit| _ = self.note_read(function, bit));
        } else if graph[graph[place].root].kind == PlaceKind::This {
            bits().for_each(|bit| self.default_field(graph.places.leaves[bit as usize]));
        } else {
            let missing = bits().map(|bit| graph.places.leaves[bit as usize]).collect();
            self.findings.faults.push(Fault::new(kind, step, place, missing));
        }
    }

    /// The innermost local function around a step, looking through lambdas.
    fn local_function_at(&self, step: StepId) -> Option<FunctionId> {
        let Context { body, graph, .. } = self.context;
        std::iter::successors(Some(graph[graph.block_of(step)].function), |&inner| graph.functions[inner].parent)
            .find(|&function| body[function].kind == FunctionKind::Local)
    }

    /// Whether the read is new.
    fn note_read(&mut self, function: FunctionId, bit: u32) -> bool {
        self.reads.entry(function).or_insert_with(|| Bits::empty(self.analysis.bit_count())).insert(bit)
    }

    /// Has the constructor zero the field of `this` that holds `part`.
    fn default_field(&mut self, mut part: PlaceId) {
        let graph = self.context.graph;
        while let PlaceKind::Field { parent, field } = graph[part].kind {
            if parent == graph[part].root && !self.findings.defaulted_fields.contains(&field) {
                self.findings.defaulted_fields.push(field);
            }
            part = parent;
        }
    }

    /// The bits that a use of a local function reads while they are unassigned.
    fn unassigned_reads(&self, used: &FunctionUse) -> Vec<u32> {
        let reads = self.reads.get(used.callee).into_iter().flat_map(Bits::iter);
        reads.filter(|&bit| !used.state.0.contains(bit)).collect()
    }

    fn check_function_uses(&mut self) {
        let uses = std::mem::take(&mut self.uses);
        let mut uses_of: ArenaMap<FunctionId, Vec<&FunctionUse>> = ArenaMap::new();
        for used in &uses {
            uses_of.entry(used.callee).or_default().push(used);
        }
        // A function also reads what the functions that it uses read.
        let mut changed: Vec<FunctionId> = self.reads.iter().map(|(function, _)| function).collect();
        while let Some(callee) = changed.pop() {
            for used in uses_of.get(callee).into_iter().flatten() {
                let Some(caller) = self.local_function_at(used.step) else { continue };
                let mut bits = self.unassigned_reads(used);
                bits.retain(|&bit| self.analysis.outer_bits[caller].contains(bit) && self.note_read(caller, bit));
                changed.extend((!bits.is_empty()).then_some(caller));
            }
        }
        for used in &uses {
            for bit in self.unassigned_reads(used) {
                let place = self.context.graph.places.leaves[bit as usize];
                self.unassigned(FaultKind::ReadBy(used.callee), used.step, place, &used.state);
            }
        }
    }
}

/// A place is reported only at its first unassigned read, and not at all if the binder had something to say about it.
fn keep_first_reads(Context { program, body, graph }: Context<'_>, faults: &mut Vec<Fault>) {
    faults.sort_by_key(|fault| fault.step);
    let mut reported = FxHashSet::default();
    faults.retain(|fault| {
        let place = &graph[fault.place];
        // A local function reads a struct field by field, which is not the same as reading the whole.
        let is_by_fields = matches!(fault.kind, FaultKind::ReadBy(_)) && has_tracked_fields(program, place.ty);
        let is_before_declaration = fault.kind == FaultKind::Read
            && matches!(place.kind, PlaceKind::Variable(it) if graph[fault.step].span.end < body[it].span.start);
        fault.kind == FaultKind::Leave
            || (reported.insert((fault.place, is_by_fields)) && place.ty != Ty::ERROR && !is_before_declaration)
    });
}
