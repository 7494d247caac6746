//! Moves operands off the evaluation stack wherever a later operand needs it empty: for an `await`, a `stackalloc`,
//! a `try` or a loop.
//!
//! ```text
//! F(a(), await b)   =>   t1 = a(); t2 = await b; F(t1, t2)
//! ```

use super::{Holds, Kind, Node, NodeData, Tree};

pub(crate) fn spill<'t>(tree: Tree<'t>, node: Node<'t>) -> Node<'t> {
    if !node.holds.contains(Holds::SPILL) {
        return node;
    }
    let node = tree.map_children(node, &mut |child| spill(tree, child));
    // A place whose own operands were spilled comes back behind the steps that fill them.
    match node.kind {
        Kind::Assign { place: &NodeData { kind: Kind::Sequence([steps @ .., place]), .. }, value } => {
            return tree.then(steps, spill(tree, tree.assign(place, value)));
        }
        Kind::AddressOf { place: &NodeData { kind: Kind::Sequence([steps @ .., place]), .. }, is_readonly } => {
            return tree.then(steps, tree.node(Kind::AddressOf { place, is_readonly }, node.ty));
        }
        _ => {}
    }
    let (mut count, mut spilled) = (0, 0);
    node.kind.for_each_child(|child| {
        count += 1;
        if child.holds.contains(Holds::EMPTY_STACK) {
            spilled = count;
        }
    });
    if spilled < 2 || !node.kind.stacks_operands() {
        return node;
    }
    let mut steps = Vec::new();
    let rest = if let Kind::Assign { place, value } = node.kind {
        let place = tree.locate(place, &mut steps);
        tree.assign(place, tree.capture(value, &mut steps))
    } else {
        let mut position = 0;
        tree.map_children(node, &mut |operand| {
            position += 1;
            if position <= spilled { tree.capture(operand, &mut steps) } else { operand }
        })
    };
    tree.then(&steps, rest)
}
