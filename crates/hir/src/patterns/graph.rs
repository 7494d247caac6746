//! Building the graph: take the first case's next test, and go on with what each outcome leaves of every case.

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{self, ValueSet};
use super::{Formula, Slot, SlotId, Test};
use crate::convert::{self, is_boxing_or_reference};
use crate::{BinaryOp, Const, ExprId, Program, Ty};

/// Patterns can make a graph that is exponential in their size.
const MAX_NODES: usize = 200_000;
/// Each decision holds the tests that are left after it, so a long chain of them takes quadratic time and memory.
const MAX_PENDING_TESTS: usize = 20_000_000;

pub(crate) type NodeId = Idx<Node>;

#[derive(Debug)]
pub(crate) enum Node {
    Fill { effect: ExprId, next: NodeId },
    Test { test: Test, when_true: NodeId, when_false: NodeId },
    Switch { slot: SlotId, cases: Vec<(Const, NodeId)>, otherwise: NodeId },
    Match { case: usize, when_guard_fails: Option<NodeId> },
    Fail,
}

/// Successors come before the nodes that lead to them, and every node is reachable.
#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) nodes: Arena<Node>,
    pub(crate) root: NodeId,
}

/// What is left to check of one case.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    pub(crate) case: usize,
    pub(crate) formula: Formula,
    pub(crate) has_guard: bool,
}

#[derive(Debug)]
pub(crate) enum TooComplex {
    Decisions,
    PendingTests,
}

impl std::fmt::Display for TooComplex {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Decisions => write!(f, "need more than {MAX_NODES} decisions"),
            Self::PendingTests => write!(f, "need more than {MAX_PENDING_TESTS} steps to sort out"),
        }
    }
}

/// `subject` is the subject's value, where that is a constant and is to be relied on.
pub(crate) fn build(
    db: &Program,
    slots: &[Slot],
    constants: &[Const],
    rows: &[Row],
    subject: Option<&Const>,
) -> Result<Graph, TooComplex> {
    let constants: Vec<Const> = constants.iter().chain(subject).cloned().collect();
    let keys = values::keys(&constants);
    let mut builder =
        Builder { db, slots, constants, keys, nodes: Arena::new(), built: FxHashMap::default(), pending_tests: 0 };
    let all = State { rows: rows.to_vec(), values: Vec::new() };
    let start = match subject {
        None => all.simplified(&|_| None),
        Some(Const::Null) => builder.assume(&all, &Test::IsNull(SlotId::SUBJECT), true),
        Some(_) => builder.assume(&all, &Test::Compare(SlotId::SUBJECT, BinaryOp::Equal, builder.keys.len() - 1), true),
    };
    let root = builder.node_for(start)?;
    Ok(Graph { nodes: builder.nodes, root })
}

impl Graph {
    /// Stands in for a graph that could not be built: every case may match, and so may none.
    pub(crate) fn undecided(cases: usize) -> Self {
        let mut nodes = Arena::new();
        let fail = nodes.alloc(Node::Fail);
        let root = (0..cases).rfold(fail, |next, case| nodes.alloc(Node::Match { case, when_guard_fails: Some(next) }));
        Self { nodes, root }
    }

    /// Whether an input with no null in it matches no case. `is_complete` says that a switch needs no other way out.
    pub(crate) fn fails_without_null(&self, is_complete: impl Fn(SlotId, &[(Const, NodeId)]) -> bool) -> bool {
        let mut fails = ArenaMap::<NodeId, bool>::new();
        for (id, node) in self.nodes.iter() {
            let verdict = match *node {
                Node::Fill { next, .. } | Node::Test { test: Test::IsNull(_), when_false: next, .. } => fails[next],
                Node::Test { when_true, when_false, .. } => fails[when_true] || fails[when_false],
                Node::Switch { slot, ref cases, otherwise } => {
                    cases.iter().any(|it| fails[it.1]) || (fails[otherwise] && !is_complete(slot, cases))
                }
                Node::Match { when_guard_fails, .. } => when_guard_fails.is_some_and(|next| fails[next]),
                Node::Fail => true,
            };
            fails.insert(id, verdict);
        }
        fails[self.root]
    }

    pub(crate) fn can_fail(&self) -> bool {
        self.nodes.values().any(|node| matches!(node, Node::Fail))
    }

    /// For each of `count` cases, whether some input reaches it.
    pub(crate) fn reached_cases(&self, count: usize) -> Vec<bool> {
        let mut reached = vec![false; count];
        for node in self.nodes.values() {
            if let Node::Match { case, .. } = node {
                reached[*case] = true;
            }
        }
        reached
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct State {
    rows: Vec<Row>,
    /// What comparisons have shown, of the slots that are still compared.
    values: Vec<(SlotId, ValueSet)>,
}

impl State {
    fn simplified(&self, known: &dyn Fn(&Formula) -> Option<bool>) -> Self {
        let mut rows = Vec::new();
        for row in &self.rows {
            let formula = row.formula.simplify(known);
            let is_final = formula == Formula::Always(true) && !row.has_guard;
            if formula != Formula::Always(false) {
                rows.push(Row { formula, ..*row });
            }
            if is_final {
                break;
            }
        }
        Self { rows, values: self.values.clone() }
    }

    /// Forgetting what no longer matters lets equal states share a node.
    fn forget_unused_values(&mut self) {
        self.values.retain(|(slot, _)| {
            let mut is_compared = false;
            for row in &self.rows {
                row.formula.for_each_test(&mut |test| is_compared |= test.slot() == *slot);
            }
            is_compared
        });
    }
}

struct Builder<'a> {
    db: &'a Program,
    slots: &'a [Slot],
    constants: Vec<Const>,
    keys: Vec<i128>,
    nodes: Arena<Node>,
    built: FxHashMap<State, NodeId>,
    /// The tests in all the states so far.
    pending_tests: usize,
}

impl Builder<'_> {
    fn node_for(&mut self, mut state: State) -> Result<NodeId, TooComplex> {
        state.forget_unused_values();
        if let Some(&known) = self.built.get(&state) {
            return Ok(known);
        }
        if self.nodes.len() > MAX_NODES {
            return Err(TooComplex::Decisions);
        }
        state.rows.iter().for_each(|row| row.formula.for_each_test(&mut |_| self.pending_tests += 1));
        if self.pending_tests > MAX_PENDING_TESTS {
            return Err(TooComplex::PendingTests);
        }
        let id = crate::deep(|| self.expand(&state))?;
        self.built.insert(state, id);
        Ok(id)
    }

    fn expand(&mut self, state: &State) -> Result<NodeId, TooComplex> {
        let Some(row) = state.rows.first() else { return Ok(self.nodes.alloc(Node::Fail)) };
        let node = match row.formula.first_step() {
            &Formula::Fill { first, effect } => {
                let is_done =
                    |step: &Formula| matches!(step, Formula::Fill { first: it, .. } if *it == first).then_some(true);
                Node::Fill { effect, next: self.node_for(state.simplified(&is_done))? }
            }
            &Formula::Test(Test::Compare(slot, BinaryOp::Equal, _)) if self.can_switch_on(slot) => {
                return self.switch(state, slot);
            }
            Formula::Test(test) => {
                // The type alone can decide a comparison, as in `>= 0` on a `byte`.
                if let &Test::Compare(slot, op, constant) = test
                    && let Some(outcome) = self.values(state, slot).decides(values::satisfying(op, self.keys[constant]))
                {
                    return self.node_for(self.assume(state, test, outcome));
                }
                let when_true = self.node_for(self.assume(state, test, true))?;
                let when_false = self.node_for(self.assume(state, test, false))?;
                Node::Test { test: test.clone(), when_true, when_false }
            }
            _ => {
                let rest = || State { rows: state.rows[1..].to_vec(), values: state.values.clone() };
                let when_guard_fails = if row.has_guard { Some(self.node_for(rest())?) } else { None };
                Node::Match { case: row.case, when_guard_fails }
            }
        };
        Ok(self.nodes.alloc(node))
    }

    fn can_switch_on(&self, slot: SlotId) -> bool {
        let ty = self.slots[slot.0].ty;
        !matches!(ty, Ty::FLOAT | Ty::DOUBLE | Ty::DECIMAL | Ty::NINT | Ty::NUINT) && !self.db.is_ref_struct(ty)
    }

    /// One node for all the constants that the slot is compared with.
    fn switch(&mut self, state: &State, slot: SlotId) -> Result<NodeId, TooComplex> {
        let mut constants = Vec::new();
        let mut seen = FxHashSet::default();
        for row in &state.rows {
            row.formula.for_each_test(&mut |test| match *test {
                Test::Compare(it, BinaryOp::Equal, constant) if it == slot && seen.insert(self.keys[constant]) => {
                    constants.push(constant);
                }
                _ => {}
            });
        }
        // Most rows are one comparison, and matter to one constant only.
        let mut plain_rows = FxHashMap::<i128, Vec<&Row>>::default();
        let mut other_rows = Vec::new();
        for row in &state.rows {
            match row.formula {
                Formula::Test(Test::Compare(it, BinaryOp::Equal, constant)) if it == slot => {
                    plain_rows.entry(self.keys[constant]).or_default().push(row);
                }
                _ => other_rows.push(row),
            }
        }
        let mut rest = self.values(state, slot);
        let mut cases = Vec::new();
        for constant in constants {
            let only = (self.keys[constant], self.keys[constant]);
            if rest.decides(only) != Some(false) {
                let mut rows: Vec<Row> =
                    plain_rows.get(&only.0).into_iter().flatten().chain(&other_rows).map(|&row| row.clone()).collect();
                rows.sort_by_key(|row| row.case);
                let relevant = State { rows, values: state.values.clone() };
                let next =
                    self.node_for(self.assume(&relevant, &Test::Compare(slot, BinaryOp::Equal, constant), true))?;
                cases.push((self.constants[constant].clone(), next));
                rest.remove(only);
            }
        }
        let last_possible = if rest.is_empty() { cases.pop() } else { None };
        let otherwise = match last_possible {
            Some((_, node)) => node,
            None => self.node_for(self.narrowed(state, slot, rest, &|_| None))?,
        };
        Ok(if cases.is_empty() { otherwise } else { self.nodes.alloc(Node::Switch { slot, cases, otherwise }) })
    }

    fn values(&self, state: &State, slot: SlotId) -> ValueSet {
        let known = state.values.iter().find(|it| it.0 == slot);
        known.map_or_else(|| ValueSet::of_slot(self.db, self.slots[slot.0]), |it| it.1.clone())
    }

    /// The state once a test is known to have had an outcome.
    fn assume(&self, state: &State, known: &Test, outcome: bool) -> State {
        let implied = |other: &Test| self.implication(known, outcome, other);
        match *known {
            Test::Compare(slot, op, constant) => {
                let (mut set, interval) = (self.values(state, slot), values::satisfying(op, self.keys[constant]));
                if outcome {
                    set = set.within(interval);
                } else {
                    set.remove(interval);
                }
                self.narrowed(state, slot, set, &implied)
            }
            _ => state.simplified(&|step| if let Formula::Test(other) = step { implied(other) } else { None }),
        }
    }

    fn narrowed(&self, state: &State, slot: SlotId, set: ValueSet, implied: &dyn Fn(&Test) -> Option<bool>) -> State {
        let mut next = state.simplified(&|step| match *step {
            Formula::Test(Test::Compare(it, op, constant)) if it == slot => {
                set.decides(values::satisfying(op, self.keys[constant]))
            }
            Formula::Test(ref other) => implied(other),
            _ => None,
        });
        next.values.retain(|it| it.0 != slot);
        next.values.push((slot, set));
        next
    }

    fn implication(&self, known: &Test, outcome: bool, other: &Test) -> Option<bool> {
        let db = self.db;
        match (known, outcome, other) {
            _ if known.slot() != other.slot() => None,
            _ if known == other => Some(outcome),
            (Test::IsNull(_), true, _) | (_, true, Test::IsNull(_)) => Some(false),
            (&Test::IsType(_, is), true, &Test::IsType(_, asked)) => match () {
                () if is_boxing_or_reference(db, is, asked) => Some(true),
                () => are_disjoint(db, is, asked).then_some(false),
            },
            (&Test::IsType(_, is_not), false, &Test::IsType(_, asked)) => {
                is_boxing_or_reference(db, asked, is_not).then_some(false)
            }
            _ => None,
        }
    }
}

/// Whether no object has both types. The runtime lets an `int[]` pass for a `uint[]`, so arrays are never sure.
fn are_disjoint(db: &Program, a: Ty, b: Ty) -> bool {
    let is_unsure = |ty| db.contains_type_param(ty) || db.array_element(ty).is_some();
    let may_overlap =
        (db.is_reference_type(a) || db.is_reference_type(b)) && convert::standard_explicit(db, a, b).is_some();
    !is_unsure(a) && !is_unsure(b) && !may_overlap
}
