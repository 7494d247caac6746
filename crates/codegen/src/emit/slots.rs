//! Numbers the locals of a method in the order of their first use.

use crate::il::{LocalDef, Type};
use crate::tree::{Local, Node, Tree};

pub(super) enum Slot {
    Argument(u16),
    Local(u16),
}

pub(super) struct Slots<'t> {
    tree: Tree<'t>,
    numbers: Vec<Option<u16>>,
    locals: Vec<LocalDef>,
    scratch: Vec<Node<'t>>,
}

impl<'t> Slots<'t> {
    pub(super) fn new(tree: Tree<'t>) -> Self {
        Self { tree, numbers: Vec::new(), locals: Vec::new(), scratch: Vec::new() }
    }

    pub(super) fn slot(&mut self, local: Local) -> Slot {
        let data = self.tree.local_data(local);
        if let Some(position) = data.argument {
            return Slot::Argument(position);
        }
        if self.numbers.len() <= local.0 as usize {
            self.numbers.resize(self.tree.local_count(), None);
        }
        Slot::Local(*self.numbers[local.0 as usize].get_or_insert_with(|| {
            self.locals.push(LocalDef { ty: data.ty, name: data.name });
            (self.locals.len() - 1) as u16
        }))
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
