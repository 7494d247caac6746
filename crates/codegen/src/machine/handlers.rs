//! Moves a `catch` or `finally` that awaits out of its region, since nothing can resume inside a handler.
//!
//! ```text
//! try { A; return; }            try { A; exit = 1; goto after; } catch (object e) { pending = e; }
//! finally { await F; }    =>    after: await F; if (pending != null) rethrow pending; if (exit == 1) return;
//! ```

use whet_hir::WellKnown;

use super::detour::Detour;
use crate::il::{Instruction, Op, Type};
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
    let (pending, caught) = (t.temp(Type::OBJECT), t.new_temp(Type::OBJECT));
    let Detour { body, after, go_on } = Detour::around(t, body);
    let catch =
        Catch { ty: Type::OBJECT, exception: Some(caught), filter: None, body: t.assign(pending, t.local(caught)) };
    t.block(&[
        t.assign(pending, t.null(Type::OBJECT)),
        t.try_catch(body, &[catch]),
        t.label(after),
        finally,
        t.when(t.is_not_null(pending), rethrow(unit, t, pending)),
        go_on,
    ])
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
