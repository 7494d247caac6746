//! Turns each suspension of an async function into a state and a label, and jumps back to that label on the next call.
//!
//! No jump may enter a `try`, so each one that holds a suspension gets a dispatch of its own:
//!
//! ```text
//! try { A; suspend; B }         if (state == 1) goto enter;
//! finally { F }           =>    enter: try { if (state == 1) goto resume; A; state = 1; return; resume: state = -1; B }
//!                               finally { if (state == -1) F }
//! ```

use super::{Machine, RUNNING};
use crate::il::Label;
use crate::lower::dispatch::Subject;
use crate::tree::{Holds, Kind, Node, Tree};

/// Gives the state that a suspension waits in, and the code that replaces it, which holds the label to go on at.
type Suspend<'a, 't> = dyn FnMut(Node<'t>, Label) -> (i32, Node<'t>) + 'a;

struct Rewriter<'a, 't> {
    machine: &'a Machine<'t>,
    suspend: &'a mut Suspend<'a, 't>,
    /// The states of the current region, and where in it each goes.
    cases: Vec<(i128, Label)>,
    resume_labels: Vec<Label>,
}

/// The dispatch that must run before the body, the body, and the labels at which it resumes.
pub(super) fn rewrite<'a, 't>(
    machine: &'a Machine<'t>,
    body: Node<'t>,
    suspend: &'a mut Suspend<'a, 't>,
) -> (Node<'t>, Node<'t>, Vec<Label>) {
    let mut rewriter = Rewriter { machine, suspend, cases: Vec::new(), resume_labels: Vec::new() };
    let body = rewriter.visit(body);
    (Subject::int(machine.state).dispatch(machine.t, rewriter.cases), body, rewriter.resume_labels)
}

/// Replaces each `return` by what `replace` makes of its value.
pub(super) fn replace_returns<'t>(
    t: Tree<'t>,
    node: Node<'t>,
    replace: &dyn Fn(Option<Node<'t>>) -> Node<'t>,
) -> Node<'t> {
    match node.kind {
        Kind::Return(value) => replace(value),
        _ if !node.holds.contains(Holds::RETURN) => node,
        _ => t.map_children(node, &mut |child| replace_returns(t, child, replace)),
    }
}

impl<'t> Rewriter<'_, 't> {
    fn visit(&mut self, node: Node<'t>) -> Node<'t> {
        if !node.holds.contains(Holds::SUSPENSION) {
            return node;
        }
        let t = self.machine.t;
        match node.kind {
            Kind::TryCatch { body, catches } => {
                let (entry, body) = self.region(body);
                t.block(&[entry, t.try_catch(body, catches)])
            }
            Kind::TryFinally { body, finally } => {
                let (entry, body) = self.region(body);
                // The field will not do here: another thread may already have resumed.
                t.block(&[entry, t.try_finally(body, t.when(t.equal(self.machine.state, t.int(RUNNING)), finally))])
            }
            Kind::Await(_) | Kind::Yield(_) => {
                let node = t.map_children(node, &mut |child| self.visit(child));
                let label = t.new_label();
                let (state, replacement) = (self.suspend)(node, label);
                self.cases.push((state.into(), label));
                self.resume_labels.push(label);
                replacement
            }
            _ => t.map_children(node, &mut |child| self.visit(child)),
        }
    }

    /// The label that goes before a `try`, and its body behind a dispatch.
    fn region(&mut self, body: Node<'t>) -> (Node<'t>, Node<'t>) {
        let (t, first) = (self.machine.t, self.cases.len());
        let (entry, body) = (t.new_label(), crate::with_stack(|| self.visit(body)));
        let dispatch = Subject::int(self.machine.state).dispatch(t, self.cases[first..].to_vec());
        for case in &mut self.cases[first..] {
            case.1 = entry;
        }
        (t.label(entry), t.block(&[dispatch, body]))
    }
}
