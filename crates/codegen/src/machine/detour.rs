//! Leads every way out of a `try` block past a `finally` that has become ordinary code.
//!
//! ```text
//! try { A; goto x; B } finally { F }    =>    A; exit = 1; goto after; B; exit = 0; after: F; if (exit == 1) goto x;
//! ```

use rustc_hash::FxHashSet;

use crate::il::{Label, Type};
use crate::tree::{Kind, Node, Tree};

pub(super) struct Detour<'t> {
    /// Ends by jumping to `after` or falling into it.
    pub(super) body: Node<'t>,
    /// The label that the `finally` needs before it.
    pub(super) after: Label,
    /// Follows the `finally`, and takes the jump that left the body, if one did.
    pub(super) go_on: Node<'t>,
}

impl<'t> Detour<'t> {
    /// A `return` in the body takes no detour.
    pub(super) fn around(t: Tree<'t>, body: Node<'t>) -> Self {
        let mut inside = FxHashSet::default();
        Tree::walk(body, |node| inside.extend(if let Kind::Label(label) = node.kind { Some(label) } else { None }));
        // Each jump out of the body goes to a stub at its end, which notes where it was bound.
        let mut exits: Vec<(Label, Label)> = Vec::new();
        let body = retarget(t, body, &mut |target| {
            if inside.contains(&target) {
                return target;
            }
            let known = exits.iter().find(|exit| exit.0 == target).map(|exit| exit.1);
            known.unwrap_or_else(|| {
                exits.push((target, t.new_label()));
                exits[exits.len() - 1].1
            })
        });
        let (exit, after) = (t.temp(Type::I32), t.new_label());
        let (mut stubs, mut jumps) = (vec![body, t.assign(exit, t.int(0))], Vec::new());
        for ((target, stub), number) in exits.into_iter().zip(1..) {
            stubs.extend([t.goto(after), t.label(stub), t.assign(exit, t.int(number))]);
            jumps.push(t.goto_if(t.equal(exit, t.int(number)), target));
        }
        Self { body: t.block(&stubs), after, go_on: t.block(&jumps) }
    }
}

fn retarget<'t>(t: Tree<'t>, node: Node<'t>, map: &mut dyn FnMut(Label) -> Label) -> Node<'t> {
    match node.kind {
        Kind::Goto(target) => t.goto(map(target)),
        Kind::Switch { value, targets } => {
            t.switch(value, &targets.iter().map(|&target| map(target)).collect::<Vec<_>>())
        }
        _ => t.map_children(node, &mut |child| retarget(t, child, map)),
    }
}
