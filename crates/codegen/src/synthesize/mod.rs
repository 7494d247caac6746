//! The bodies of members that the source implies but does not write.

mod anonymous;
mod equality;
mod record;

use whet_hir::{FieldId, MethodId, MethodRef, Synthesized, WellKnown};

use crate::host::method_parameters;
use crate::il::{Code, Op};
use crate::translate::{RuntimeMethod, runtime};
use crate::tree::{Arena, Node, Tree};
use crate::unit::Unit;

/// A method whose body is being made.
struct Member<'t> {
    unit: &'t Unit<'t>,
    t: Tree<'t>,
    /// An address, in a struct.
    this: Option<Node<'t>>,
    parameters: Vec<Node<'t>>,
}

pub(crate) fn body(unit: &Unit<'_>, id: MethodId, kind: Synthesized) -> Option<Code> {
    let (arena, method) = (Arena::default(), &unit.db[id]);
    let t = Tree::new(&arena, unit.symbols);
    let this = (!method.is_static()).then(|| t.this(unit.self_type()));
    let parameters = method.params.iter().zip(usize::from(this.is_some())..);
    let parameters = parameters
        .map(|(param, position)| t.argument(position, unit.translate.slot(param.ty, param.ref_kind)))
        .collect();
    let member = Member { unit, t, this, parameters };
    let body = match kind {
        Synthesized::Getter(field) => t.ret(member.own_field(field)),
        Synthesized::Setter(field) => t.assign(member.own_field(field), member.parameters[0]),
        Synthesized::EventAdder(field) => member.update_event(field, &runtime::DELEGATE_COMBINE),
        Synthesized::EventRemover(field) => member.update_event(field, &runtime::DELEGATE_REMOVE),
        Synthesized::AsyncMain(main) => member.wait_for(main),
        Synthesized::Bridge(target) => member.bridge(target),
        Synthesized::Record(kind) => member.record(kind),
        Synthesized::AnonymousNew => member.anonymous_constructor(),
        Synthesized::AnonymousEquals => t.ret(member.anonymous_equals()),
        Synthesized::AnonymousGetHashCode => t.ret(member.anonymous_hash()),
        Synthesized::AnonymousToString => t.ret(member.anonymous_text()),
    };
    unit.emit(t, body, unit.translate.slot(method.return_ty, method.return_ref))
}

impl<'t> Member<'t> {
    fn this(&self) -> Node<'t> {
        self.this.expect("only an instance member is built from `this`")
    }

    fn field(&self, object: Node<'t>, field: FieldId) -> Node<'t> {
        self.t.field(object, self.unit.translate.field(self.unit.db.field_ref(field)))
    }

    fn own_field(&self, field: FieldId) -> Node<'t> {
        self.t.field_of(self.this, self.unit.translate.field(self.unit.db.field_ref(field)))
    }

    /// Calls a method on `this`, or a static one, with virtual dispatch where there is any.
    fn call_own(&self, method: MethodRef, arguments: &[Node<'t>]) -> Node<'t> {
        let receiver = self.this.filter(|_| !self.unit.db[method.def].is_static());
        let op = if receiver.is_some_and(|this| self.t.is_reference(this.ty)) { Op::Callvirt } else { Op::Call };
        self.t.invoke(op, self.unit.translate.method(method), None, &[receiver.as_slice(), arguments].concat())
    }

    /// `do { seen = field; } while (CompareExchange(ref field, Combine(seen, value), seen) != seen);`
    fn update_event(&self, field: FieldId, operation: &RuntimeMethod) -> Node<'t> {
        let (t, unit, field) = (self.t, self.unit, self.own_field(field));
        let (seen, retry) = (t.named_local("seen", field.ty), t.new_label());
        let updated =
            t.type_op(Op::Castclass, field.ty, t.call(unit.runtime(operation), &[seen, self.parameters[0]]), field.ty);
        let exchange =
            t.call(unit.runtime_generic(&runtime::COMPARE_EXCHANGE, &[field.ty]), &[t.address(field), updated, seen]);
        t.block(&[t.label(retry), t.assign(seen, field), t.goto_if(t.not(t.equal(exchange, seen)), retry)])
    }

    /// `return Main(args).GetAwaiter().GetResult();`
    fn wait_for(&self, main: MethodId) -> Node<'t> {
        let (t, unit, db) = (self.t, self.unit, self.unit.db);
        let get_awaiter = RuntimeMethod::new(WellKnown::Task, "GetAwaiter", &[]);
        let task_ty = db[main].return_ty;
        let found = db.type_def(task_ty).and_then(|def| get_awaiter.find_in(db, def));
        let awaiter_ty = found.map_or(task_ty, |found| db.return_type(MethodRef::new(found, task_ty)));
        let task = t.call(unit.translate.method_def(main), &self.parameters);
        let awaiter = t.call_virtual(unit.pattern_method(task_ty, &get_awaiter), &[task]);
        t.ret(t.call(
            unit.pattern_method(awaiter_ty, &RuntimeMethod { name: "GetResult", ..get_awaiter }),
            &[t.address(awaiter)],
        ))
    }

    fn bridge(&self, target: MethodRef) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let type_arguments = method_parameters(unit.symbols, 0..unit.db[target.def].type_params.len());
        let method = unit.symbols.instantiate(unit.translate.method(target), &type_arguments);
        let op = if self.this.is_some_and(|this| t.is_reference(this.ty)) { Op::Callvirt } else { Op::Call };
        t.ret(t.invoke(op, method, None, &[self.this.as_slice(), &self.parameters].concat()))
    }
}
