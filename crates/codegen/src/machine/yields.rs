//! An iterator's `MoveNext` and `Dispose`.
//!
//! A `try` that yields becomes ordinary code, so that a `yield` enters and leaves no region of its own. The state says
//! which `finally` is pending. `Dispose` has `MoveNext` run that one and those around it, and so does an exception.
//!
//! ```text
//! try { yield return x; }         try { state = -3; current = x; state = 1; return true; resume: state = -3;
//! finally { F }             =>          unwind: state = -1; F }
//!                                 fault { Dispose(); }
//! Dispose                   =>    if (state == 1 || state == -3) { state = -4; MoveNext(); }   // goes to unwind
//! ```

use super::detour::Detour;
use super::{IDLE, Machine, RUNNING, hoist, resume};
use crate::il::{Field, Label, Method};
use crate::lower::dispatch::Subject;
use crate::translate::runtime;
use crate::tree::{Holds, Kind, Node, Tree, spill};

pub(super) const NOT_STARTED: i32 = 0;

/// A `try` that yields.
struct Region {
    /// The states in which its `finally` is the next to run.
    pending_in: Vec<i32>,
    /// The state that sends `MoveNext` to `unwind`, from where it leaves as a `yield break` in the region would.
    unwinding: i32,
    unwind: Label,
}

struct Rewriter<'a, 't> {
    machine: &'a Machine<'t>,
    current: Field,
    /// Where the iterator ends.
    done: Label,
    /// Where each state from 1 on resumes.
    resumptions: Vec<Label>,
    regions: Vec<Region>,
}

pub(super) fn implement<'t>(machine: &Machine<'t>, root: Node<'t>, current: Field) {
    let (unit, t) = (machine.unit, machine.t);
    let (done, mut after_yields) = (t.new_label(), Vec::new());
    let body = spill(t, resume::replace_returns(t, root, &|_| t.goto(done)));
    // Hoisting comes first: it would take the jumps that unwind for ways to the code after a `finally`.
    let body = label_yields(t, body, &mut after_yields);
    let body = hoist::rewrite(machine, body, &after_yields, &[]);
    let mut rewriter = Rewriter { machine, current, done, resumptions: Vec::new(), regions: Vec::new() };
    let body = rewriter.visit(body, None);
    let Rewriter { resumptions, regions, .. } = rewriter;

    let move_next = unit.runtime(&runtime::MOVE_NEXT);
    let dispose = implement_dispose(machine, &regions, machine.implementation(move_next).0.method);

    let (state, start) = (Subject::int(machine.state), t.new_label());
    let whole = t.block(&[
        machine.load_state(),
        state.dispatch(t, (1..).zip(resumptions).collect()),
        t.goto_if(t.equal(machine.state, t.int(NOT_STARTED)), start),
        state.dispatch(t, regions.iter().map(|region| (region.unwinding.into(), region.unwind)).collect()),
        t.goto(done),
        t.label(start),
        machine.store_state(RUNNING),
        body,
        t.label(done),
        t.ret(t.bool(false)),
    ]);
    let whole = if regions.is_empty() { whole } else { t.try_fault(whole, t.call(dispose, &[machine.this])) };
    machine.define_move_next(move_next, whole);
}

fn implement_dispose(machine: &Machine<'_>, regions: &[Region], move_next: Method) -> Method {
    machine.implement(machine.unit.runtime(&runtime::DISPOSE), |t, this| {
        let (field, unwind) = (t.field(this[0], machine.state_field), t.new_label());
        let (mut cases, mut arms, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for region in regions {
            let arm = t.new_label();
            cases.extend(region.pending_in.iter().map(|&state| (state.into(), arm)));
            arms.extend([t.label(arm), t.assign(field, t.int(region.unwinding)), t.goto(unwind)]);
        }
        let state = Subject::int(t.copy(field, &mut steps));
        steps.extend([state.dispatch(t, cases), t.ret(t.nothing()), t.block(&arms), t.label(unwind)]);
        t.then(&steps, t.call(move_next, this))
    })
}

fn label_yields<'t>(t: Tree<'t>, node: Node<'t>, labels: &mut Vec<Label>) -> Node<'t> {
    match node.kind {
        _ if !node.holds.contains(Holds::SUSPENSION) => node,
        Kind::Yield(_) => {
            let label = t.new_label();
            labels.push(label);
            t.block(&[node, t.label(label)])
        }
        _ => t.map_children(node, &mut |child| label_yields(t, child, labels)),
    }
}

/// The state while code runs whose innermost region has this index.
fn running_in(region: Option<usize>) -> i32 {
    region.map_or(RUNNING, |index| IDLE - 1 - 2 * index as i32)
}

impl<'t> Rewriter<'_, 't> {
    fn visit(&mut self, node: Node<'t>, region: Option<usize>) -> Node<'t> {
        let t = self.machine.t;
        match node.kind {
            _ if !node.holds.contains(Holds::SUSPENSION) => node,
            Kind::Yield(value) => self.suspend(value, region),
            Kind::TryFinally { body, finally } => crate::with_stack(|| self.flatten(body, finally, region)),
            _ => t.map_children(node, &mut |child| self.visit(child, region)),
        }
    }

    fn suspend(&mut self, value: Node<'t>, region: Option<usize>) -> Node<'t> {
        let (machine, t) = (self.machine, self.machine.t);
        let resume = t.new_label();
        self.resumptions.push(resume);
        let state = self.resumptions.len() as i32;
        if let Some(index) = region {
            self.regions[index].pending_in.push(state);
        }
        t.block(&[
            t.assign(machine.field(self.current), value),
            machine.store_state(state),
            t.ret(t.bool(true)),
            t.label(resume),
            machine.store_state(running_in(region)),
        ])
    }

    fn flatten(&mut self, body: Node<'t>, finally: Node<'t>, outer: Option<usize>) -> Node<'t> {
        let (machine, t) = (self.machine, self.machine.t);
        let (region, unwind, end) = (Some(self.regions.len()), t.new_label(), t.new_label());
        let running = running_in(region);
        self.regions.push(Region { pending_in: vec![running], unwinding: running - 1, unwind });
        let body = t.block(&[self.visit(body, region), t.goto(end), t.label(unwind), t.goto(self.done), t.label(end)]);
        let Detour { body, after, go_on } = Detour::around(t, body);
        let leave = machine.store_state(running_in(outer));
        t.block(&[machine.store_state(running), body, t.label(after), leave, finally, go_on])
    }
}
