//! Numbers the locals of a method in the order of their first use, and lets temporaries share slots.

use crate::il::{LocalDef, Type};
use crate::tree::{Kind, Local, Node, Tree};

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Argument(u16),
    Local(u16),
}

#[derive(Clone, Copy)]
enum State {
    Unused,
    Holds(u16),
    Released,
}

pub(super) struct Slots<'t> {
    tree: Tree<'t>,
    states: Vec<State>,
    locals: Vec<LocalDef>,
    /// The temporaries of the sequences being emitted, innermost last.
    leased: Vec<Local>,
    free: Vec<u16>,
    scratch: Vec<Node<'t>>,
}

impl<'t> Slots<'t> {
    pub(super) fn new(tree: Tree<'t>) -> Self {
        Self { tree, states: Vec::new(), locals: Vec::new(), leased: Vec::new(), free: Vec::new(), scratch: Vec::new() }
    }

    pub(super) fn slot(&mut self, local: Local) -> Slot {
        let data = self.tree.local_data(local);
        if let Some(position) = data.argument {
            return Slot::Argument(position);
        }
        Slot::Local(match *self.state(local) {
            State::Holds(number) => number,
            State::Released => unreachable!("a stable temporary is read only inside the sequence that assigns it"),
            State::Unused => {
                let number = self.locals.len() as u16;
                self.locals.push(LocalDef { ty: data.ty, name: data.name });
                *self.state(local) = State::Holds(number);
                number
            }
        })
    }

    fn state(&mut self, local: Local) -> &mut State {
        if self.states.len() <= local.0 as usize {
            self.states.resize(self.tree.local_count(), State::Unused);
        }
        &mut self.states[local.0 as usize]
    }

    /// A mark to pass to [`Self::release`] at the end of a sequence.
    pub(super) fn mark(&self) -> usize {
        self.leased.len()
    }

    /// If a step of a sequence assigns a stable temporary, gives that a slot until the sequence ends.
    pub(super) fn lease(&mut self, step: Node<'t>) {
        let Kind::Assign { place, .. } = step.kind else { return };
        let Some((local, data)) = place.as_local().map(|local| (local, self.tree.local_data(local))) else { return };
        if !data.is_stable || data.name.is_some() || matches!(self.state(local), State::Holds(_)) {
            return;
        }
        let reusable = self.free.iter().rposition(|&number| self.locals[usize::from(number)].ty == data.ty);
        *self.state(local) = reusable.map_or(State::Unused, |position| State::Holds(self.free.remove(position)));
        self.leased.push(local);
    }

    pub(super) fn release(&mut self, mark: usize) {
        while self.leased.len() > mark {
            let Some(local) = self.leased.pop() else { break };
            if let State::Holds(number) = std::mem::replace(self.state(local), State::Released) {
                self.free.push(number);
            }
        }
    }

    /// A local that holds its value only until the next instruction that could use it too.
    pub(super) fn scratch(&mut self, ty: Type) -> Node<'t> {
        self.scratch.iter().copied().find(|node| node.ty == ty).unwrap_or_else(|| {
            let node = self.tree.temp(ty);
            self.scratch.push(node);
            node
        })
    }

    pub(super) fn into_locals(self) -> Vec<LocalDef> {
        self.locals
    }
}
