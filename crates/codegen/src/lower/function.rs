//! A member and each function inside it, from parameters to finished method.

use whet_hir::{
    Body, FieldId, Function, FunctionKind, MethodKind, MethodRef, Program, RefKind, TypeDefId, WellKnown, names,
};
use whet_metadata::{Access, MethodFlags, ParamFlags};

use super::{Environment, Lowerer};
use crate::closure::{Closures, Plan, Receiver};
use crate::declare;
use crate::il::{Attribute, Code, MethodDef, ParamDef, Type};
use crate::machine::{self, Input, Resumable};
use crate::tree::{Arena, LocalData, Node, Tree};
use crate::unit::Unit;

/// The code of a function, and the attribute that names its state machine.
#[derive(Default)]
pub(crate) struct Compiled {
    pub(crate) code: Option<Code>,
    pub(crate) attribute: Option<Attribute>,
}

/// Compiles a member. `auto_defaulted` are the fields that a struct's constructor must zero first.
pub(crate) fn compile(unit: &Unit<'_>, body: &Body, auto_defaulted: &[FieldId]) -> Compiled {
    let closures = Closures::plan(unit, body);
    let compiled = compile_function(unit, body, &closures, &closures.plans[0], auto_defaulted);
    for plan in &closures.plans[1..] {
        let Compiled { code, attribute } = compile_function(unit, body, &closures, plan, &[]);
        let mut def = declare_nested(unit, body, plan);
        def.code = code;
        def.attributes.extend(attribute);
        plan.host.define(unit, def);
    }
    compiled
}

fn declare_nested(unit: &Unit<'_>, body: &Body, plan: &Plan) -> MethodDef {
    let function = &body[plan.id];
    let mut flags = MethodFlags::HIDE_BY_SIG;
    flags.set(MethodFlags::STATIC, matches!(plan.receiver, Receiver::None));
    let is_in_owner = matches!(plan.receiver, Receiver::None | Receiver::This);
    let mut def =
        MethodDef::new(plan.method, flags | if is_in_owner { Access::Private } else { Access::Assembly }.into());
    def.generic_params = plan.host.generic_params(unit, &plan.type_params[plan.host.moved..], plan.type_params.len());
    if is_in_owner {
        def.attributes = declare::compiler_generated(unit);
    }
    if let Some(symbol) = function.symbol {
        declare::describe_method(unit, symbol, &mut def);
        return def;
    }
    for (position, &parameter) in function.parameters.iter().enumerate() {
        let mut param = ParamDef::new(position + 1, body[parameter].name.as_str());
        param.flags.set(ParamFlags::OUT, body[parameter].ref_kind == RefKind::Out);
        def.params.push(param);
    }
    def
}

fn compile_function(
    unit: &Unit<'_>,
    body: &Body,
    closures: &Closures,
    plan: &Plan,
    auto_defaulted: &[FieldId],
) -> Compiled {
    let function = &body[plan.id];
    let Some(block) = function.body else { return Compiled::default() };
    let arena = Arena::default();
    let (t, db) = (Tree::new(&arena, unit.symbols), unit.db);
    let (names, jumps, critical_awaiters) = (Environment::default(), Vec::new(), Vec::new());
    let mut lowerer =
        Lowerer { t, db, unit, body, closures, plan, names, jumps, depth: 0, site_count: 0, critical_awaiters };
    let mut inputs = (function.is_async || function.yield_ty.is_some()).then(Vec::new);
    let mut steps = lowerer.prologue(function, &mut inputs);
    for &field in auto_defaulted {
        let place = t.field(t.address(lowerer.this()), unit.translate.field(db.field_ref(field)));
        steps.push(t.assign(place, t.default(place.ty)));
    }
    steps.push(lowerer.member_body(block));
    unit.span.set(Some(function.name_span));
    let root = t.block(&steps);
    let mut compiled = if let Some(inputs) = inputs {
        let critical_awaiters = &lowerer.critical_awaiters;
        let (code, attribute) =
            machine::compile(unit, t, &Resumable { function, plan, root, inputs: &inputs, critical_awaiters });
        Compiled { code, attribute }
    } else {
        Compiled {
            code: unit.emit(t, root, unit.translate.slot(function.return_ty, function.return_ref_kind)),
            attribute: None,
        }
    };
    if let Some(code) = compiled.code.as_mut().filter(|code| code.zero_locals) {
        code.zero_locals = !declare::skips_locals_init(db, function.symbol, body.owner);
    }
    compiled
}

impl<'t> Lowerer<'t> {
    /// Gives `this`, the parameters and the frames their storage. A state machine gets them as `inputs`.
    fn prologue(&mut self, function: &Function, inputs: &mut Option<Vec<Input>>) -> Vec<Node<'t>> {
        let (t, unit, body, plan) = (self.t, self.unit, self.body, self.plan);
        let is_resumable = inputs.is_some();
        let mut count = 0;
        let mut argument = |ty: Type, name: Option<&'static str>, is_stable: bool| {
            let local = t.declare(LocalData { ty, name, argument: (!is_resumable).then_some(count), is_stable });
            if let Some(inputs) = inputs {
                inputs.push(Input { local, takes_cancellation: false });
            }
            count += 1;
            t.local(local)
        };
        match plan.receiver {
            Receiver::None => {}
            Receiver::Singleton(_) => _ = argument(plan.host.ty, None, true),
            Receiver::Frame(scope) => self.adopt_frame(scope, argument(plan.host.ty, None, true)),
            Receiver::This if t.is_reference(plan.host.ty) => {
                self.names.this = Some(argument(plan.host.ty, None, true));
            }
            // A state machine works on its own copy of a struct.
            Receiver::This if is_resumable => self.names.this = Some(argument(plan.host.ty, None, false)),
            Receiver::This => self.names.this = Some(t.deref(argument(unit.symbols.by_ref(plan.host.ty), None, true))),
        }
        for &parameter in &function.parameters {
            let variable = &body[parameter];
            let name = is_resumable.then(|| variable.name.as_str());
            self.names
                .variables
                .insert(parameter, argument(unit.translate.slot(variable.ty, variable.ref_kind), name, false));
        }
        for &scope in &plan.frame_parameters {
            self.names.frames.push((scope, argument(self.closures.parameter_type(unit, scope), None, true)));
        }
        if let Some((inputs, symbol)) = inputs.as_mut().zip(function.symbol) {
            let first = usize::from(!matches!(plan.receiver, Receiver::None));
            for (input, param) in inputs[first..].iter_mut().zip(&self.db[symbol].params) {
                input.takes_cancellation =
                    self.db.has_attribute(&param.attributes, WellKnown::EnumeratorCancellationAttribute);
            }
        }
        if self.is_member_of_kind(MethodKind::Constructor) && t.is_reference(plan.host.ty) {
            self.names.deferred_links = Some(Vec::new());
        }
        let mut steps = Vec::new();
        if let Some(scope) = plan.own_scope {
            self.create_frame(scope, &mut steps);
            for &parameter in function.parameters.iter().filter(|&&it| self.closures.captured(it).is_some()) {
                steps.push(t.assign(self.storage(parameter), self.names.variables[&parameter]));
            }
        }
        steps
    }

    /// A destructor's body is `try { ... } finally { base.Finalize(); }`.
    fn member_body(&mut self, block: whet_hir::StmtId) -> Node<'t> {
        let (t, db) = (self.t, self.db);
        let body = self.statement(block);
        if !self.is_member_of_kind(MethodKind::Destructor) {
            return body;
        }
        let Some(inherited) = inherited_finalizer(db, self.unit.owner) else { return body };
        t.try_finally(body, t.call(self.unit.translate.method(inherited), &[self.this()]))
    }

    /// Whether the function is the member itself, not one inside it, and of this kind.
    pub(super) fn is_member_of_kind(&self, kind: MethodKind) -> bool {
        self.body[self.plan.id].kind == FunctionKind::Member && self.db[self.body.owner].kind == kind
    }
}

fn inherited_finalizer(db: &Program, class: TypeDefId) -> Option<MethodRef> {
    let mut candidates =
        db.self_and_bases(db[class].self_ty).skip(1).flat_map(|base| db.methods_named(base, *names::FINALIZE));
    candidates.find(|it| db[it.def].kind == MethodKind::Destructor)
}
