//! Async functions that return a task, or nothing.
//!
//! ```text
//! async Task<int> F() { S }   =>   Task<int> F() { m.builder = Create(); m.state = -1; m.builder.Start(ref m); return m.builder.Task; }
//!                                  void MoveNext() { try { S } catch (Exception e) { builder.SetException(e); return; }
//!                                                    builder.SetResult(result); }
//! ```

use whet_hir::{Function, Ty, WellKnown};

use super::awaiting::{Awaits, Builder, catch_all};
use super::{IDLE, Machine, RUNNING, Resumable, handlers, hoist, resume};
use crate::il::Code;
use crate::translate::runtime;
use crate::tree::{Holds, Kind, Node, NodeData, spill};
use crate::unit::Unit;

pub(super) fn compile<'t>(machine: &Machine<'t>, source: &Resumable<'_, 't>) -> Option<Code> {
    let (unit, function) = (machine.unit, source.function);
    let builder = Builder::new(machine, builder_type(unit, function));
    machine.host.implement(unit, unit.known(WellKnown::IAsyncStateMachine, &[]));
    machine.define_move_next(unit.runtime(&runtime::MACHINE_MOVE_NEXT), move_next(machine, source, builder));
    machine.implement(unit.runtime(&runtime::MACHINE_SET), |t, arguments| {
        builder.call(t, arguments[0], builder.method(&runtime::BUILDER_SET_MACHINE, &[]), &arguments[1..])
    });
    machine.kickoff(source, |t, values| {
        let local = t.named_local("machine", machine.host.ty);
        let this = t.address(local);
        let mut steps = vec![builder.create(t, this)];
        steps.extend(machine.inputs.iter().zip(values).map(|(input, value)| t.assign(t.field(this, input.1), value)));
        steps.push(t.assign(t.field(this, machine.state_field), t.int(RUNNING)));
        steps.push(builder.call(t, this, builder.method(&runtime::BUILDER_START, &[local.ty]), &[this]));
        if function.return_ty != Ty::VOID {
            steps.push(t.ret(builder.call(t, this, builder.method(&runtime::BUILDER_TASK, &[]), &[])));
        }
        t.block(&steps)
    })
}

/// The type of what an async function's `return` gives, if anything.
fn result_type(unit: &Unit<'_>, function: &Function) -> Option<Ty> {
    let def = unit.db.type_def(function.return_ty)?;
    unit.db.type_args(function.return_ty).last().copied().filter(|_| unit.db[def].arity == 1)
}

fn builder_type(unit: &Unit<'_>, function: &Function) -> Ty {
    let (db, result) = (unit.db, result_type(unit, function));
    let own = function.symbol.and_then(|symbol| db.async_method_builder(symbol));
    let standard = match db.as_well_known(function.return_ty) {
        Some(WellKnown::Task) => Some(WellKnown::AsyncTaskMethodBuilder),
        Some(WellKnown::TaskT) => Some(WellKnown::AsyncTaskMethodBuilderT),
        Some(WellKnown::Void) => Some(WellKnown::AsyncVoidMethodBuilder),
        _ => None,
    };
    let standard = || db.well_known(standard?).map(|def| db[def].self_ty);
    let generic = own.or_else(standard).or_else(|| db.async_method_builder(db.type_def(function.return_ty)?));
    match generic.and_then(|ty| db.type_def(ty)) {
        Some(def) if db[def].type_params.len() == 1 && result.is_some() => db.named(def, result.as_slice()),
        _ => generic.unwrap_or(Ty::OBJECT),
    }
}

fn move_next<'t>(machine: &Machine<'t>, source: &Resumable<'_, 't>, builder: Builder<'t>) -> Node<'t> {
    let (unit, t, this) = (machine.unit, machine.t, machine.this);
    let result = result_type(unit, source.function).map(|ty| t.named_local("result", unit.ty(ty)));
    let done = t.new_label();
    let leave = |value: Option<Node<'t>>| match value.zip(result) {
        Some((value, result)) => t.block(&[t.assign(result, value), t.goto(done)]),
        None => t.goto(done),
    };
    let body = resume::replace_returns(t, source.root, &leave);
    let body = handlers::rewrite(unit, t, spill(t, body));
    let mut awaits = Awaits::new(machine, builder, source.critical_awaiters);
    let (dispatch, body, resume_labels) = resume::rewrite(machine, body, &mut |node, resume| match node.kind {
        Kind::Await(awaiter) => awaits.suspend(awaiter, resume),
        _ => unreachable!("a function that yields is an iterator"),
    });
    let finish = machine.store_state(IDLE);
    let catch = catch_all(machine, |exception| {
        let fail = builder.call(t, this, builder.method(&runtime::BUILDER_SET_EXCEPTION, &[]), &[exception]);
        t.block(&[finish, fail, t.ret(t.nothing())])
    });
    let set_result =
        builder.method(if result.is_some() { &runtime::BUILDER_SET_RESULT } else { &runtime::BUILDER_FINISH }, &[]);
    let whole = t.block(&[
        machine.load_state(),
        t.try_catch(t.block(&[dispatch, body]), &[catch]),
        t.label(done),
        finish,
        builder.call(t, this, set_result, result.as_slice()),
    ]);
    // A result outlives a suspension only when a `finally` awaits after the `return`.
    if !awaits_in_finally(source.root) {
        awaits.locals.extend(result.and_then(NodeData::as_local));
    }
    hoist::rewrite(machine, whole, &resume_labels, &awaits.locals)
}

fn awaits_in_finally(node: Node<'_>) -> bool {
    let mut found = matches!(node.kind, Kind::TryFinally { finally, .. } if finally.holds.contains(Holds::SUSPENSION));
    node.kind.for_each_child(|child| {
        found = found || child.holds.contains(Holds::SUSPENSION) && crate::with_stack(|| awaits_in_finally(child));
    });
    found
}
