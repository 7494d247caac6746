//! Decides where captured variables live and where lambdas and local functions go, before any of them is lowered.
//!
//! ```text
//! int n = 0;                        var frame = new DisplayClass(); frame.n = 0;
//! Action a = () => n++;       =>    Action a = frame.Lambda;         // a method of the innermost frame it needs
//! int Twice() => n * 2;             static int Twice(DisplayClass frame) => frame.n * 2;
//! ```
//!
//! A frame is made each time its scope is entered. One that only direct calls need is a struct, passed by reference.
//! A frame that hosts a lambda has a field for each outer frame that the lambda needs, and for `this`.

mod captures;

use rustc_hash::{FxHashMap, FxHashSet};
use whet_hir::{Body, Function, FunctionId, FunctionKind, MethodId, TypeParamId, VariableId};
use whet_metadata::FieldFlags;

pub(crate) use self::captures::ScopeId;
use self::captures::{Captures, Nested};
use crate::host::{Host, HostKind};
use crate::il::{Field, Method, SignatureData, Type, TypeList};
use crate::unit::Unit;

/// The object that holds the captured variables of one scope.
pub(crate) struct Frame {
    pub(crate) host: Host,
    /// `None` for a struct.
    pub(crate) constructor: Option<Method>,
    pub(crate) links: Vec<(ScopeId, Field)>,
    pub(crate) this: Option<Field>,
}

/// What a function's method is called on.
#[derive(Clone, Copy)]
pub(crate) enum Receiver {
    None,
    This,
    Frame(ScopeId),
    /// The one instance of a class for lambdas that capture nothing.
    Singleton(Field),
}

/// The method that a function becomes.
pub(crate) struct Plan {
    pub(crate) id: FunctionId,
    /// Tells apart the functions of one member.
    pub(crate) number: usize,
    pub(crate) host: Host,
    pub(crate) method: Method,
    pub(crate) receiver: Receiver,
    /// One frame can be the receiver of many delegates for it, so the frame keeps the first.
    pub(crate) is_cached_in_frame: bool,
    /// The frames that it takes after its own parameters.
    pub(crate) frame_parameters: Vec<ScopeId>,
    pub(crate) own_scope: Option<ScopeId>,
    /// Those of the member and of the local functions around it, and then its own.
    pub(crate) type_params: Vec<TypeParamId>,
}

/// The plan for one member's body.
#[derive(Default)]
pub(crate) struct Closures {
    /// The member first.
    pub(crate) plans: Vec<Plan>,
    frames: Vec<Option<Frame>>,
    captured: FxHashMap<VariableId, (ScopeId, Field)>,
    by_function: FxHashMap<FunctionId, usize>,
    by_symbol: FxHashMap<MethodId, usize>,
}

impl Closures {
    pub(crate) fn plan(unit: &Unit<'_>, body: &Body) -> Self {
        let member = &unit.db[body.owner];
        let root = Plan {
            id: body.root,
            number: 0,
            host: Host::owner(unit),
            method: unit.translate.method_def(body.owner),
            receiver: if member.is_static() { Receiver::None } else { Receiver::This },
            is_cached_in_frame: false,
            frame_parameters: Vec::new(),
            own_scope: None,
            type_params: member.type_params.to_vec(),
        };
        let mut closures = Self { plans: vec![root], ..Self::default() };
        if body.functions.len() > 1 {
            closures.plan_nested(unit, body, &Captures::of(body));
        }
        closures
    }

    pub(crate) fn frame(&self, scope: ScopeId) -> &Frame {
        self.frames[scope.0].as_ref().expect("a scope that is needed has a frame")
    }

    /// The scope and the field of a captured variable.
    pub(crate) fn captured(&self, variable: VariableId) -> Option<(ScopeId, Field)> {
        self.captured.get(&variable).copied()
    }

    pub(crate) fn of_function(&self, function: FunctionId) -> &Plan {
        &self.plans[self.by_function[&function]]
    }

    pub(crate) fn of_local_function(&self, symbol: MethodId) -> Option<&Plan> {
        self.by_symbol.get(&symbol).map(|&position| &self.plans[position])
    }

    /// The type of the parameter that passes a frame.
    pub(crate) fn parameter_type(&self, unit: &Unit<'_>, scope: ScopeId) -> Type {
        let frame = self.frame(scope);
        if frame.constructor.is_some() { frame.host.ty } else { unit.symbols.by_ref(frame.host.ty) }
    }

    fn plan_nested(&mut self, unit: &Unit<'_>, body: &Body, captures: &Captures) {
        let mut type_params = vec![self.plans[0].type_params.clone()];
        for function in &captures.functions[1..] {
            let mut in_scope = type_params[function.parent.unwrap_or_default()].clone();
            if let Some(symbol) = body[function.id].symbol {
                unit.translate.number_type_params_from(symbol, in_scope.len());
                in_scope.extend(&unit.db[symbol].type_params[..]);
            }
            type_params.push(in_scope);
        }
        self.add_frames(unit, body, captures, &type_params);
        let own_scope =
            |frames: &[Option<Frame>], it: &Nested| frames[it.own_scope.0].is_some().then_some(it.own_scope);
        self.plans[0].own_scope = own_scope(&self.frames, &captures.functions[0]);
        let mut singletons = FxHashMap::default();
        for (number, (function, type_params)) in captures.functions.iter().zip(type_params).enumerate().skip(1) {
            let hir = &body[function.id];
            let (host, receiver) = match function.needs.last() {
                Some(&innermost) if function.becomes_delegate => {
                    (self.link(unit, innermost, function), Receiver::Frame(innermost))
                }
                _ if function.needs_this => (Host::owner(unit), Receiver::This),
                _ if hir.kind == FunctionKind::Local => (Host::owner(unit), Receiver::None),
                _ => *singletons.entry(type_params.last().copied()).or_insert_with(|| {
                    let name = if type_params.is_empty() {
                        "<>c".to_owned()
                    } else {
                        format!("<>c__{}_{number}", unit.ordinal())
                    };
                    let host = Host::nested(unit, &name, HostKind::Class, &type_params);
                    (host, Receiver::Singleton(host.add_singleton(unit)))
                }),
            };
            let frame_parameters = if function.becomes_delegate { Vec::new() } else { function.needs.clone() };
            let mut signature = signature_of(unit, body, hir);
            signature.has_this = !matches!(receiver, Receiver::None);
            signature.generic_arity = (type_params.len() - host.moved) as u32;
            signature.parameters.extend(frame_parameters.iter().map(|&scope| self.parameter_type(unit, scope)));
            let method = host.method(unit, &name_of(unit, body, hir, number), &signature);
            self.by_function.insert(function.id, number);
            self.by_symbol.extend(hir.symbol.map(|symbol| (symbol, number)));
            let own_scope = own_scope(&self.frames, function);
            let is_cached_in_frame = signature.generic_arity == 0
                && matches!(receiver, Receiver::Frame(scope) if function.depth > captures.scopes[scope.0].depth);
            self.plans.push(Plan {
                id: function.id,
                number,
                host,
                method,
                receiver,
                is_cached_in_frame,
                frame_parameters,
                own_scope,
                type_params,
            });
        }
    }

    fn add_frames(&mut self, unit: &Unit<'_>, body: &Body, captures: &Captures, type_params: &[Vec<TypeParamId>]) {
        let mut count = 0;
        for (id, scope) in captures.scopes.iter().enumerate() {
            if scope.captured.is_empty() {
                self.frames.push(None);
                continue;
            }
            let kind = if scope.escapes { HostKind::Class } else { HostKind::Struct };
            let name = format!("<>c__DisplayClass{}_{count}", unit.ordinal());
            count += 1;
            let host = Host::nested(unit, &name, kind, &type_params[scope.function]);
            let mut names = FxHashSet::default();
            for (position, &variable) in scope.captured.iter().enumerate() {
                // The sections of a switch share a scope, yet each may declare the same name.
                let name = body[variable].name;
                let is_repeated = !names.insert(name);
                let name = if is_repeated { format!("<{name}>5__{position}") } else { name.as_str().to_owned() };
                let field = host.add_field(unit, &name, unit.ty(body[variable].ty), FieldFlags::empty());
                self.captured.insert(variable, (ScopeId(id), field));
            }
            let constructor = scope.escapes.then(|| host.add_constructor(unit));
            self.frames.push(Some(Frame { host, constructor, links: Vec::new(), this: None }));
        }
    }

    /// Gives a frame the fields through which a function hosted on it reaches everything else that it needs.
    fn link(&mut self, unit: &Unit<'_>, scope: ScopeId, function: &Nested) -> Host {
        let outer: Vec<_> =
            function.needs.iter().filter(|&&it| it != scope).map(|&it| (it, self.frame(it).host.ty)).collect();
        let frame = self.frames[scope.0].as_mut().expect("a scope that is needed has a frame");
        for (target, ty) in outer {
            if frame.links.iter().all(|link| link.0 != target) {
                let name = format!("CS$<>8__locals{}", frame.links.len() + 1);
                frame.links.push((target, frame.host.add_field(unit, &name, ty, FieldFlags::empty())));
            }
        }
        if function.needs_this && frame.this.is_none() {
            frame.this = Some(frame.host.add_field(unit, "<>4__this", unit.self_type(), FieldFlags::empty()));
        }
        frame.host
    }
}

fn signature_of(unit: &Unit<'_>, body: &Body, function: &Function) -> SignatureData {
    let parameters = function.parameters.iter().map(|&it| unit.translate.slot(body[it].ty, body[it].ref_kind));
    SignatureData::of_static(
        unit.translate.slot(function.return_ty, function.return_ref_kind),
        &parameters.collect::<TypeList>(),
    )
}

/// Named as Roslyn names them, since debuggers and stack traces know that pattern.
fn name_of(unit: &Unit<'_>, body: &Body, function: &Function, number: usize) -> String {
    let (member, ordinal, number) = (unit.db[body.owner].name, unit.ordinal(), number - 1);
    match function.symbol.filter(|_| function.kind == FunctionKind::Local) {
        Some(symbol) => format!("<{member}>g__{}|{ordinal}_{number}", unit.db[symbol].name),
        None => format!("<{member}>b__{ordinal}_{number}"),
    }
}
