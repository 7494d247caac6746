//! Moves operands off the evaluation stack wherever a later operand needs it empty: for an `await`, a `stackalloc`,
//! a `try` or a loop.
//!
//! ```text
//! F(a(), await b)   =>   t1 = a(); t2 = await b; F(t1, t2)
//! ```

use super::{Holds, Kind, Node, NodeData, Tree};
use crate::il::{Method, Op, TypeData};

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
        let place = tree.map_children(place, &mut |operand| {
            let kept = keep(tree, operand, &mut steps);
            // In `c.S.F = await x`, a null `c` throws first.
            if tree.symbols.referent(kept.ty).is_some() && !tree.is_stable(kept) {
                steps.push(kept);
            }
            kept
        });
        tree.assign(place, tree.capture(value, &mut steps))
    } else {
        let mut position = 0;
        tree.map_children(node, &mut |operand| {
            position += 1;
            match position {
                _ if position > spilled => operand,
                _ if node.holds.contains(Holds::SUSPENSION) => keep(tree, operand, &mut steps),
                _ => tree.capture(operand, &mut steps),
            }
        })
    };
    tree.then(&steps, rest)
}

/// Like [`Tree::capture`], for an operand that waits for an `await`. As with Roslyn, the address of a field is taken
/// only afterwards, so a null object throws then, and an element of an inline array is found again.
pub(crate) fn keep<'t>(tree: Tree<'t>, operand: Node<'t>, steps: &mut Vec<Node<'t>>) -> Node<'t> {
    match operand.kind {
        _ if tree.symbols.referent(operand.ty).is_none() => tree.capture(operand, steps),
        Kind::Sequence([effects @ .., last]) if last.ty == operand.ty => {
            steps.extend(effects);
            keep(tree, last, steps)
        }
        Kind::AddressOf { place: place @ &NodeData { kind: Kind::Field { object: Some(_), .. }, .. }, is_readonly } => {
            let place = tree.map_children(place, &mut |object| keep(tree, object, steps));
            tree.node(Kind::AddressOf { place, is_readonly }, operand.ty)
        }
        Kind::Call { op: Op::Call, method, .. } if reaches_into_inline_array(tree, method) => {
            tree.map_children(operand, &mut |part| keep(tree, part, steps))
        }
        _ => tree.capture(operand, steps),
    }
}

fn reaches_into_inline_array(tree: Tree<'_>, method: Method) -> bool {
    let (symbols, data) = (tree.symbols, &tree.symbols[method]);
    let TypeData::Named { name, .. } = symbols[data.owner] else { return false };
    matches!(&symbols[data.name], "As" | "Add")
        && (&symbols[symbols[name].namespace], &symbols[symbols[name].name])
            == ("System.Runtime.CompilerServices", "Unsafe")
}
