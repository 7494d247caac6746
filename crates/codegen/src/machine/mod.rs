//! Iterators and async functions. Each becomes a type whose `MoveNext` runs the body up to its next suspension.
//!
//! An async function's tree is rewritten in four steps: operands leave the stack, handlers that await leave their
//! regions (`handlers`), each suspension becomes a return and a label to resume at (`resume`), and the locals that live
//! across one become fields (`hoist`). `task` and `stream` supply what differs between its two kinds. In an `iterator`,
//! `yields` takes the place of the middle two steps.

mod awaiting;
mod detour;
mod handlers;
mod hoist;
mod iterator;
mod resume;
mod stream;
mod task;
mod yields;

use whet_hir::{Function, WellKnown};
use whet_metadata::{Access, FieldFlags, MethodFlags};

use crate::closure::Plan;
use crate::declare;
use crate::host::{Host, HostKind};
use crate::il::{Attribute, Code, Field, Method, MethodDef, Scope, SignatureData, Substitution, Type, TypeData};
use crate::tree::{Arena, Local, Node, Tree};
use crate::unit::Unit;

/// The state while `MoveNext` runs, and that of an iterator that has ended.
const RUNNING: i32 = -1;
/// The state of an async function that has ended, and of an enumerable that has no enumerator yet.
const IDLE: i32 = -2;

/// `this`, a parameter or a frame: what the function is called with.
pub(crate) struct Input {
    pub(crate) local: Local,
    /// It has `[EnumeratorCancellation]`.
    pub(crate) takes_cancellation: bool,
}

/// A lowered function that suspends.
pub(crate) struct Resumable<'a, 't> {
    pub(crate) function: &'a Function,
    pub(crate) plan: &'a Plan,
    pub(crate) root: Node<'t>,
    /// In the order of the method's arguments.
    pub(crate) inputs: &'a [Input],
    pub(crate) critical_awaiters: &'a [Type],
}

/// Adds the state machine to the unit. Returns the code that starts it, and the attribute that names it.
pub(crate) fn compile<'t>(
    unit: &'t Unit<'t>,
    t: Tree<'t>,
    source: &Resumable<'_, 't>,
) -> (Option<Code>, Option<Attribute>) {
    let Function { is_async, yield_ty, .. } = *source.function;
    let machine = Machine::new(unit, t, source, if yield_ty.is_some() { HostKind::Class } else { HostKind::Struct });
    let (code, marker) = match yield_ty.map(|ty| unit.ty(ty)) {
        None => (task::compile(&machine, source), WellKnown::AsyncStateMachineAttribute),
        Some(element) if is_async => {
            (stream::compile(&machine, source, element), WellKnown::AsyncIteratorStateMachineAttribute)
        }
        Some(element) => (iterator::compile(&machine, source, element), WellKnown::IteratorStateMachineAttribute),
    };
    (code, declare::naming_type(unit, marker, machine.host.definition(unit)))
}

/// What the three kinds of state machine share.
struct Machine<'t> {
    unit: &'t Unit<'t>,
    /// Builds `MoveNext`.
    t: Tree<'t>,
    host: Host,
    this: Node<'t>,
    state_field: Field,
    /// A copy of the state, which only `MoveNext` itself changes.
    state: Node<'t>,
    /// The field for each input.
    inputs: Vec<(Local, Field)>,
}

impl<'t> Machine<'t> {
    fn new(unit: &'t Unit<'t>, t: Tree<'t>, source: &Resumable<'_, 't>, kind: HostKind) -> Self {
        let (symbols, plan) = (unit.symbols, source.plan);
        let method_name = symbols[symbols[plan.method].name].replace('.', "-");
        let name = if plan.number == 0 {
            format!("<{method_name}>d__{}", unit.ordinal())
        } else {
            format!("<{method_name}>d")
        };
        let host = Host::nested(unit, &name, kind, &plan.type_params);
        let state_field = host.add_field(unit, "<>1__state", Type::I32, FieldFlags::empty());
        let input = |(position, input): (usize, &Input)| {
            let data = t.local_data(input.local);
            let name = match data.name {
                None if position == 0 => "<>4__this".to_owned(),
                None | Some("_") => format!("<>8__{position}"),
                Some(name) => name.to_owned(),
            };
            (input.local, host.add_field(unit, &name, data.ty, FieldFlags::empty()))
        };
        let inputs = source.inputs.iter().enumerate().map(input).collect();
        Self { unit, t, host, this: t.this(host.ty), state_field, state: t.named_local("state", Type::I32), inputs }
    }

    fn add_field(&self, name: &str, ty: Type) -> Field {
        self.host.add_field(self.unit, name, ty, FieldFlags::empty())
    }

    fn field(&self, field: Field) -> Node<'t> {
        self.t.field(self.this, field)
    }

    fn load_state(&self) -> Node<'t> {
        self.t.assign(self.state, self.field(self.state_field))
    }

    fn set_state(&self, state: i32) -> Node<'t> {
        let t = self.t;
        t.block(&[t.assign(self.state, t.int(state)), self.store_state(state)])
    }

    /// Sets the field alone, where the local copy is not read again.
    fn store_state(&self, state: i32) -> Node<'t> {
        self.t.assign(self.field(self.state_field), self.t.int(state))
    }

    /// The method that implements one of an interface, and its signature as the machine sees it.
    fn implementation(&self, declaration: Method) -> (MethodDef, SignatureData) {
        let (symbols, data) = (self.unit.symbols, &self.unit.symbols[declaration]);
        let substitution =
            Substitution { symbols, type_arguments: symbols.type_arguments(data.owner), method_arguments: &[] };
        let signature = symbols[substitution.signature(data.signature)].clone();
        let name = match (&symbols[data.name], &symbols[data.owner]) {
            (name, TypeData::Named { name: interface, .. })
                if name != "MoveNext" && symbols[*interface].scope != Scope::ThisModule =>
            {
                format!("{}.{name}", &symbols[symbols[*interface].name])
            }
            (name, _) => name.to_owned(),
        };
        let flags = MethodFlags::HIDE_BY_SIG | MethodFlags::VIRTUAL | MethodFlags::NEW_SLOT | MethodFlags::FINAL;
        let def = MethodDef::new(self.host.method(self.unit, &name, &signature), flags | Access::Private.into());
        (MethodDef { overrides: vec![declaration], ..def }, signature)
    }

    /// Implements a method of an interface; `build` is given `this` and the parameters.
    fn implement(&self, declaration: Method, build: impl for<'s> FnOnce(Tree<'s>, &[Node<'s>]) -> Node<'s>) -> Method {
        let (def, signature) = self.implementation(declaration);
        let method = def.method;
        self.host.synthesize(self.unit, def, &signature, build);
        method
    }

    /// Implements `MoveNext` by a tree that is already rewritten.
    fn define_move_next(&self, declaration: Method, body: Node<'t>) {
        let (def, signature) = self.implementation(declaration);
        self.host.define(self.unit, MethodDef { code: self.unit.emit(self.t, body, signature.return_type), ..def });
    }

    /// The code of the function's own method; `build` is given the value of each input.
    fn kickoff(
        &self,
        source: &Resumable<'_, 't>,
        build: impl for<'s> FnOnce(Tree<'s>, &[Node<'s>]) -> Node<'s>,
    ) -> Option<Code> {
        let arena = Arena::default();
        let t = Tree::new(&arena, self.unit.symbols);
        let has_this = t.symbols.signature_of(source.plan.method).has_this;
        let value = |(position, input): (usize, &Input)| {
            let ty = self.t.local_data(input.local).ty;
            if position == 0 && has_this && !t.is_reference(ty) {
                t.deref(t.this(ty))
            } else {
                t.argument(position, ty)
            }
        };
        let values: Vec<_> = source.inputs.iter().enumerate().map(value).collect();
        self.unit.emit(t, build(t, &values), self.unit.ty(source.function.return_ty))
    }
}
