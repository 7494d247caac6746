//! Moves a `catch` or `finally` that awaits out of its region, since nothing can resume inside a handler.
//!
//! ```text
//! try { A; return; }            try { A; exit = 1; goto after; } catch (object e) { pending = e; }
//! finally { await F; }    =>    after: await F; if (pending != null) rethrow pending; if (exit == 1) return;
//! ```

use whet_hir::WellKnown;

use crate::il::{Instruction, Label, Op, Type};
use crate::translate::runtime;
use crate::tree::{Catch, Holds, Kind, Node, Tree};
use crate::unit::Unit;

/// Takes a tree with no `return`, only jumps.
pub(super) fn rewrite<'t>(unit: &Unit<'_>, t: Tree<'t>, node: Node<'t>) -> Node<'t> {
    if !node.holds.contains(Holds::SUSPENSION) {
        return node;
    }
    let node = t.map_children(node, &mut |child| rewrite(unit, t, child));
    match node.kind {
        Kind::TryFinally { body, finally } if finally.holds.contains(Holds::SUSPENSION) => {
            lift_finally(unit, t, body, finally)
        }
        Kind::TryCatch { body, catches } if catches.iter().any(|it| it.body.holds.contains(Holds::SUSPENSION)) => {
            lift_catches(unit, t, body, catches)
        }
        _ => node,
    }
}

/// Throws an exception again, keeping its stack trace.
fn rethrow<'t>(unit: &Unit<'_>, t: Tree<'t>, thrown: Node<'t>) -> Node<'t> {
    let (class, mut steps) = (unit.known(WellKnown::Exception, &[]), Vec::new());
    let exception = t.copy(t.type_op(Op::Isinst, class, thrown, class), &mut steps);
    let captured = t.call(unit.runtime(&runtime::DISPATCH_INFO_CAPTURE), &[exception]);
    steps.push(
        t.when(t.is_not_null(exception), t.call_virtual(unit.runtime(&runtime::DISPATCH_INFO_THROW), &[captured])),
    );
    t.then(&steps, t.throw(thrown))
}

fn lift_finally<'t>(unit: &Unit<'_>, t: Tree<'t>, body: Node<'t>, finally: Node<'t>) -> Node<'t> {
    let (pending, exit, caught, after) =
        (t.temp(Type::OBJECT), t.temp(Type::I32), t.new_temp(Type::OBJECT), t.new_label());
    let mut inside = rustc_hash::FxHashSet::default();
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
    let mut protected = vec![body];
    let mut resumptions = Vec::new();
    for ((target, stub), number) in exits.into_iter().zip(1..) {
        protected.extend([t.goto(after), t.label(stub), t.assign(exit, t.int(number))]);
        resumptions.push(t.goto_if(t.equal(exit, t.int(number)), target));
    }
    let catch =
        Catch { ty: Type::OBJECT, exception: Some(caught), filter: None, body: t.assign(pending, t.local(caught)) };
    t.block(&[
        t.assign(pending, t.null(Type::OBJECT)),
        t.assign(exit, t.int(0)),
        t.try_catch(t.block(&protected), &[catch]),
        t.label(after),
        finally,
        t.when(t.is_not_null(pending), rethrow(unit, t, pending)),
        t.block(&resumptions),
    ])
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

fn lift_catches<'t>(unit: &Unit<'_>, t: Tree<'t>, body: Node<'t>, catches: &[Catch<'t>]) -> Node<'t> {
    let (pending, chosen) = (t.temp(Type::OBJECT), t.temp(Type::I32));
    let mut lifted = Vec::new();
    let mut lift = |(catch, number): (&Catch<'t>, i32)| {
        if !catch.body.holds.contains(Holds::SUSPENSION) {
            return *catch;
        }
        let exception = catch.exception.unwrap_or_else(|| t.new_temp(Type::OBJECT));
        lifted.push(
            t.when(t.equal(chosen, t.int(number)), replace_rethrows(t, catch.body, &|| rethrow(unit, t, pending))),
        );
        let body = t.block(&[t.assign(pending, t.boxed(t.local(exception))), t.assign(chosen, t.int(number))]);
        Catch { exception: Some(exception), body, ..*catch }
    };
    let catches: Vec<_> = catches.iter().zip(1..).map(&mut lift).collect();
    t.block(&[t.assign(chosen, t.int(0)), t.try_catch(body, &catches), t.block(&lifted)])
}

fn replace_rethrows<'t>(t: Tree<'t>, node: Node<'t>, replacement: &dyn Fn() -> Node<'t>) -> Node<'t> {
    match node.kind {
        Kind::Apply(Instruction::Plain(Op::Rethrow), _) => replacement(),
        // A `throw;` in an inner handler means that handler's exception.
        Kind::TryCatch { body, catches } => t.try_catch(replace_rethrows(t, body, replacement), catches),
        _ => t.map_children(node, &mut |child| replace_rethrows(t, child, replacement)),
    }
}
