//! Iterators: the type, with its enumerable and enumerator interfaces. `yields` makes its `MoveNext` and `Dispose`.

use whet_hir::WellKnown;
use whet_metadata::{Access, MethodFlags};

use super::yields::{self, NOT_STARTED};
use super::{IDLE, Machine, Resumable};
use crate::il::{Code, Field, Method, MethodDef, SignatureData, Type};
use crate::translate::runtime;
use crate::tree::{Node, Tree};

/// What an object needs to be its own first enumerator, and to make further ones.
pub(super) struct Enumerable {
    thread: Field,
    /// For each input, the field that keeps what the function was called with.
    pub(super) originals: Vec<Field>,
}

impl Enumerable {
    pub(super) fn new(machine: &Machine<'_>) -> Self {
        let symbols = machine.unit.symbols;
        let original = |&(local, field): &(_, Field)| {
            let data = machine.t.local_data(local);
            if data.is_stable {
                field
            } else {
                machine.add_field(&format!("<>3__{}", &symbols[symbols[field].name]), data.ty)
            }
        };
        Self {
            thread: machine.add_field("<>l__initialThreadId", Type::I32),
            originals: machine.inputs.iter().map(original).collect(),
        }
    }

    /// Sets `enumerator` to `this`, prepared by `reuse`, if it is idle and on its own thread, else to a new object.
    pub(super) fn choose<'s>(
        &self,
        machine: &Machine<'_>,
        t: Tree<'s>,
        [this, enumerator, fresh, reuse]: [Node<'s>; 4],
    ) -> Node<'s> {
        let thread = t.call(machine.unit.runtime(&runtime::CURRENT_THREAD_ID), &[]);
        let is_free = t
            .and(t.equal(t.field(this, machine.state_field), t.int(IDLE)), t.equal(t.field(this, self.thread), thread));
        t.if_else(is_free, t.block(&[reuse, t.assign(enumerator, this)]), t.assign(enumerator, fresh))
    }
}

/// Adds the constructor, which takes the first state and then does what `more` builds from `this`.
pub(super) fn add_constructor(
    machine: &Machine<'_>,
    enumerable: Option<&Enumerable>,
    more: impl for<'s> FnOnce(Tree<'s>, Node<'s>) -> Node<'s>,
) -> Method {
    let (unit, signature) = (machine.unit, SignatureData::of_instance(Type::VOID, &[Type::I32]));
    let method = machine.host.method(unit, ".ctor", &signature);
    let flags =
        MethodFlags::HIDE_BY_SIG | MethodFlags::SPECIAL_NAME | MethodFlags::RT_SPECIAL_NAME | Access::Public.into();
    machine.host.synthesize(unit, MethodDef::new(method, flags), &signature, |t, arguments| {
        let this = arguments[0];
        let mut steps = vec![
            t.call(unit.runtime(&runtime::OBJECT_NEW), &[this]),
            t.assign(t.field(this, machine.state_field), arguments[1]),
        ];
        steps.extend(
            enumerable
                .map(|it| t.assign(t.field(this, it.thread), t.call(unit.runtime(&runtime::CURRENT_THREAD_ID), &[]))),
        );
        t.then(&steps, more(t, this))
    });
    method
}

/// The function's own code: makes the object and gives it the inputs.
pub(super) fn kickoff<'t>(
    machine: &Machine<'t>,
    source: &Resumable<'_, 't>,
    enumerable: Option<&Enumerable>,
    constructor: Method,
    start: i32,
) -> Option<Code> {
    machine.kickoff(source, |t, values| {
        let mut steps = Vec::new();
        let object =
            t.copy(t.new_object(constructor, &[t.int(if enumerable.is_some() { IDLE } else { start })]), &mut steps);
        for (position, value) in values.iter().enumerate() {
            let field = enumerable.map_or(machine.inputs[position].1, |it| it.originals[position]);
            steps.push(t.assign(t.field(object, field), value));
        }
        t.then(&steps, t.ret(object))
    })
}

pub(super) fn compile<'t>(machine: &Machine<'t>, source: &Resumable<'_, 't>, element: Type) -> Option<Code> {
    let (unit, host) = (machine.unit, machine.host);
    let returns = unit.db.as_well_known(source.function.return_ty);
    let enumerable =
        matches!(returns, Some(WellKnown::IEnumerable | WellKnown::IEnumerableT)).then(|| Enumerable::new(machine));
    let current = machine.add_field("<>2__current", element);
    let constructor = add_constructor(machine, enumerable.as_ref(), |t, _| t.nothing());
    yields::implement(machine, source.root, current);
    let typed = unit.known(WellKnown::IEnumeratorT, &[element]);
    machine.implement(unit.runtime_on(typed, &runtime::TYPED_CURRENT), |t, this| t.ret(t.field(this[0], current)));
    machine.implement(unit.runtime(&runtime::CURRENT), |t, this| t.ret(t.boxed(t.field(this[0], current))));
    machine.implement(unit.runtime(&runtime::RESET), |t, _| {
        t.throw(t.new_object(unit.runtime(&runtime::NOT_SUPPORTED_NEW), &[]))
    });
    if let Some(enumerable) = &enumerable {
        implement_enumerable(machine, enumerable, constructor, element);
    }
    for interface in [typed, unit.known(WellKnown::IEnumerator, &[]), unit.known(WellKnown::IDisposable, &[])] {
        host.implement(unit, interface);
    }
    kickoff(machine, source, enumerable.as_ref(), constructor, NOT_STARTED)
}

fn implement_enumerable(machine: &Machine<'_>, enumerable: &Enumerable, constructor: Method, element: Type) {
    let unit = machine.unit;
    let typed = unit.known(WellKnown::IEnumerableT, &[element]);
    machine.host.implement(unit, typed);
    machine.host.implement(unit, unit.known(WellKnown::IEnumerable, &[]));
    let get = machine.implement(unit.runtime_on(typed, &runtime::GET_TYPED_ENUMERATOR), |t, this| {
        let (this, enumerator, start) = (this[0], t.named_local("enumerator", machine.host.ty), t.int(NOT_STARTED));
        let reuse = t.assign(t.field(this, machine.state_field), start);
        let mut steps =
            vec![enumerable.choose(machine, t, [this, enumerator, t.new_object(constructor, &[start]), reuse])];
        let inputs = machine.inputs.iter().zip(&enumerable.originals);
        steps.extend(inputs.map(|(input, &original)| t.assign(t.field(enumerator, input.1), t.field(this, original))));
        t.then(&steps, t.ret(enumerator))
    });
    machine.implement(unit.runtime(&runtime::GET_ENUMERATOR), |t, this| t.ret(t.call(get, this)));
}
