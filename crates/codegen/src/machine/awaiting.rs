//! What tasks and async streams share: the builder, and the code for one `await`.
//!
//! ```text
//! state = n; this.awaiter = awaiter; builder.AwaitUnsafeOnCompleted(ref awaiter, ref this); return;
//! resume: awaiter = this.awaiter; this.awaiter = default; state = -1;
//! ```

use whet_hir::{Ty, WellKnown};

use super::{Machine, RUNNING};
use crate::il::{Field, Label, Method, Op, Type};
use crate::translate::{RuntimeMethod, runtime};
use crate::tree::{Catch, Local, Node, Tree};
use crate::unit::Unit;

/// The object that connects a state machine to what its callers wait on.
#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    unit: &'a Unit<'a>,
    ty: Ty,
    pub(super) field: Field,
}

impl<'a> Builder<'a> {
    pub(super) fn new(machine: &Machine<'a>, ty: Ty) -> Self {
        Self { unit: machine.unit, ty, field: machine.add_field("<>t__builder", machine.unit.ty(ty)) }
    }

    pub(super) fn method(self, wanted: &RuntimeMethod, type_arguments: &[Type]) -> Method {
        self.unit.symbols.instantiate(self.unit.pattern_method(self.ty, wanted), type_arguments)
    }

    /// `machine.builder = Builder.Create()`.
    pub(super) fn create<'t>(self, t: Tree<'t>, machine: Node<'t>) -> Node<'t> {
        t.assign(t.field(machine, self.field), t.call(self.method(&runtime::BUILDER_CREATE, &[]), &[]))
    }

    pub(super) fn call<'t>(self, t: Tree<'t>, machine: Node<'t>, method: Method, arguments: &[Node<'t>]) -> Node<'t> {
        let builder = t.field(machine, self.field);
        if t.is_reference(builder.ty) {
            t.call_virtual(method, &[&[builder], arguments].concat())
        } else {
            t.call(method, &[&[t.address(builder)], arguments].concat())
        }
    }
}

/// A `ref` to the machine, as a builder takes it.
pub(super) fn reference_to<'t>(t: Tree<'t>, machine: Node<'t>) -> Node<'t> {
    if t.is_reference(machine.ty) { t.address_of_copy(machine) } else { machine }
}

/// `catch (Exception e) { handle(e) }`.
pub(super) fn catch_all<'t>(machine: &Machine<'t>, handle: impl FnOnce(Node<'t>) -> Node<'t>) -> Catch<'t> {
    let ty = machine.unit.known(WellKnown::Exception, &[]);
    let exception = machine.t.named_local("exception", ty);
    Catch { ty, exception: exception.as_local(), filter: None, body: handle(exception) }
}

pub(super) struct Awaits<'a, 't> {
    machine: &'a Machine<'t>,
    builder: Builder<'t>,
    critical: &'a [Type],
    /// One field for each type of awaiter: only one is waited on at a time.
    fields: Vec<(Type, Field)>,
    /// The builder's method that schedules each type of awaiter.
    methods: Vec<(Type, Method)>,
    /// The locals that hold awaiters.
    pub(super) locals: Vec<Local>,
}

impl<'a, 't> Awaits<'a, 't> {
    pub(super) fn new(machine: &'a Machine<'t>, builder: Builder<'t>, critical: &'a [Type]) -> Self {
        Self { machine, builder, critical, fields: Vec::new(), methods: Vec::new(), locals: Vec::new() }
    }

    pub(super) fn suspend(&mut self, local: Local, resume: Label) -> (i32, Node<'t>) {
        let (machine, t, state) = (self.machine, self.machine.t, self.locals.len() as i32);
        let awaiter = t.local(local);
        self.locals.push(local);
        let known = self.fields.iter().find(|it| it.0 == awaiter.ty).map(|it| it.1);
        let saved = machine.field(known.unwrap_or_else(|| {
            let field = machine.add_field(&format!("<>u__{}", self.fields.len() + 1), awaiter.ty);
            self.fields.push((awaiter.ty, field));
            field
        }));
        let code = [
            machine.set_state(state),
            t.assign(saved, awaiter),
            self.schedule(awaiter),
            t.ret(t.nothing()),
            t.label(resume),
            t.assign(awaiter, saved),
            t.assign(saved, t.default(saved.ty)),
            machine.set_state(RUNNING),
        ];
        (state, t.block(&code))
    }

    fn schedule(&mut self, awaiter: Node<'t>) -> Node<'t> {
        let (machine, t) = (self.machine, self.machine.t);
        let mut call = |wanted, awaiter: Node<'t>| {
            let known = self.methods.iter().find(|it| it.0 == awaiter.ty).map(|it| it.1);
            let method = known.unwrap_or_else(|| self.builder.method(wanted, &[awaiter.ty, machine.host.ty]));
            self.methods.extend(known.is_none().then_some((awaiter.ty, method)));
            self.builder.call(t, machine.this, method, &[t.address(awaiter), reference_to(t, machine.this)])
        };
        if awaiter.ty != Type::OBJECT {
            return call(
                if self.critical.contains(&awaiter.ty) {
                    &runtime::BUILDER_AWAIT_UNSAFE
                } else {
                    &runtime::BUILDER_AWAIT
                },
                awaiter,
            );
        }
        // Only at run time is it known which interface a `dynamic` awaiter has.
        let cast = |op, interface| {
            let interface = machine.unit.known(interface, &[]);
            t.type_op(op, interface, awaiter, interface)
        };
        let critical = cast(Op::Isinst, WellKnown::ICriticalNotifyCompletion);
        let plain = cast(Op::Castclass, WellKnown::INotifyCompletion);
        t.if_else(
            t.is_not_null(critical),
            call(&runtime::BUILDER_AWAIT_UNSAFE, critical),
            call(&runtime::BUILDER_AWAIT, plain),
        )
    }
}
