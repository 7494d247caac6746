//! Calls: which arguments can come out in the result, and which can be stored in other arguments.

use smallvec::SmallVec;
use whet_hir::{
    Argument, Body, ExprId, ExprKind as K, Member, MethodId, MethodKind, Name, Param, Program, RefKind, TyKind,
    WellKnown,
};

use super::extent::is_unscoped;
use super::{Extent, Extents, Mode, RefSafety, Use};

/// A call of a method, an accessor, a constructor or a function pointer.
pub(super) struct Invocation<'a> {
    pub(super) expr: ExprId,
    pub(super) member: Option<Member>,
    pub(super) returns_by_ref: bool,
    operands: SmallVec<[Operand<'a>; 4]>,
}

/// The receiver or an argument.
struct Operand<'a> {
    value: ExprId,
    ref_kind: RefKind,
    role: Role<'a>,
}

#[derive(Clone, Copy)]
enum Role<'a> {
    Receiver {
        is_unscoped: bool,
    },
    /// The parameters of a function pointer have no symbols.
    Argument(Option<&'a Param>),
}

/// An operand that the callee can let out.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub(super) used: Use,
    /// How far the callee may let it go.
    pub(super) reach: Extent,
    /// `None` for the receiver.
    pub(super) parameter: Option<Name>,
    /// Whether the operand is a reference to a `ref struct`.
    is_ref_to_ref_struct: bool,
}

/// The extents that a parameter has inside its function.
pub(super) fn parameter_extents(
    program: &Program,
    ref_kind: RefKind,
    is_scoped: bool,
    symbol: Option<&Param>,
) -> Extents {
    let is_unscoped = ref_kind.is_by_ref()
        && symbol.is_some_and(|param| program.has_attribute(&param.attributes, WellKnown::UnscopedRefAttribute));
    Extents {
        value: match ref_kind {
            RefKind::Value if is_scoped => Extent::FUNCTION,
            RefKind::Out => Extent::RETURN,
            _ => Extent::CALLER,
        },
        reference: match ref_kind {
            RefKind::Out if is_unscoped => Extent::RETURN,
            _ if is_unscoped => Extent::CALLER,
            RefKind::Value | RefKind::Out => Extent::FUNCTION,
            _ if is_scoped => Extent::FUNCTION,
            _ => Extent::RETURN,
        },
    }
}

impl<'a> Invocation<'a> {
    pub(super) fn of(program: &'a Program, body: &Body, expr: ExprId) -> Option<Self> {
        let mut call = Self { expr, member: None, returns_by_ref: false, operands: SmallVec::new() };
        match &body[expr].kind {
            K::Call(it) => call.set_target(program, body, it.target.method.def, it.receiver, &it.arguments),
            K::New { constructor, arguments } => call.set_target(program, body, constructor.def, None, arguments),
            K::Property(it) => {
                call.set_target(program, body, it.getter.or(it.setter)?.method.def, it.receiver, &it.arguments);
                call.member = Some(it.property.def.into());
            }
            K::CallPointer { pointer, arguments } => {
                let TyKind::FunctionPointer(signature) = program.kind(body[*pointer].ty) else { return None };
                call.returns_by_ref = signature.return_ref.is_by_ref();
                call.add_arguments(arguments, &[]);
            }
            _ => return None,
        }
        Some(call)
    }

    /// An element of an inline array, or a span over it, is as if returned by a method that takes it by reference.
    pub(super) fn over_inline_array(expr: ExprId, array: ExprId) -> Self {
        let operands = smallvec::smallvec![Operand {
            value: array,
            ref_kind: RefKind::In,
            role: Role::Receiver { is_unscoped: true }
        }];
        Self { expr, member: None, returns_by_ref: false, operands }
    }

    fn set_target(
        &mut self,
        program: &'a Program,
        body: &Body,
        id: MethodId,
        receiver: Option<ExprId>,
        arguments: &[Argument],
    ) {
        let method = &program[id];
        (self.member, self.returns_by_ref) = (Some(id.into()), method.return_ref.is_by_ref());
        if let Some(value) = receiver.filter(|&receiver| program.is_value_type(body[receiver].ty)) {
            let ref_kind = match method.kind {
                MethodKind::Constructor => RefKind::Out,
                _ if method.is_readonly() || program.is_readonly_struct(body[value].ty) => RefKind::In,
                _ => RefKind::Ref,
            };
            self.operands.push(Operand {
                value,
                ref_kind,
                role: Role::Receiver { is_unscoped: is_unscoped(program, id.into()) },
            });
        }
        self.add_arguments(arguments, &method.params);
    }

    fn add_arguments(&mut self, arguments: &[Argument], params: &'a [Param]) {
        self.operands.extend(arguments.iter().map(|argument| Operand {
            value: argument.value,
            ref_kind: argument.ref_kind,
            role: Role::Argument(params.get(usize::from(argument.parameter))),
        }));
    }

    /// Everything that the callee can let out in some way.
    pub(super) fn flows(&self, analysis: &RefSafety<'_>) -> SmallVec<[Flow; 4]> {
        let program = analysis.program;
        let mut flows = SmallVec::new();
        let is_old = self.member.is_some_and(|member| !program.follows_current_ref_rules(member));
        for &Operand { value, ref_kind, role } in &self.operands {
            let (mut inside, parameter) = match role {
                Role::Receiver { is_unscoped } => (parameter_extents(program, ref_kind, !is_unscoped, None), None),
                Role::Argument(param) => {
                    let inside =
                        parameter_extents(program, ref_kind, param.is_some_and(|param| param.is_scoped), param);
                    (inside, Some(param.map_or(whet_hir::name!("argument"), |param| param.name)))
                }
            };
            // Before C# 11 a `ref struct` could not capture a reference parameter, and `out` was not scoped.
            if is_old && parameter.is_some() && ref_kind.is_by_ref() {
                inside.reference = if self.returns_by_ref { Extent::RETURN } else { Extent::FUNCTION };
            }
            let is_ref_struct = analysis.is_ref_struct(value);
            let is_ref_to_ref_struct = is_ref_struct && ref_kind.is_by_ref();
            let flow = |mode, reach| Flow { used: (value, mode), reach, parameter, is_ref_to_ref_struct };
            flows.extend(
                (is_ref_struct && ref_kind != RefKind::Out && inside.value < Extent::FUNCTION)
                    .then(|| flow(Mode::Value, inside.value)),
            );
            flows.extend((inside.reference < Extent::FUNCTION).then(|| flow(Mode::Reference, inside.reference)));
        }
        flows
    }

    /// What the result, as a value or as a variable, can be made from.
    pub(super) fn sources(&self, analysis: &RefSafety<'_>, mode: Mode) -> SmallVec<[Flow; 4]> {
        let mut flows = self.flows(analysis);
        // Nothing can hold a reference to a `ref struct`, so a returned one must be one of the arguments.
        if self.returns_by_ref && analysis.is_ref_struct(self.expr) {
            flows.retain(|flow| flow.is_ref_to_ref_struct && flow.used.1 == mode);
        }
        flows
    }

    /// The `ref struct` operands that the callee can write to, each with the extent that it has there.
    pub(super) fn destinations(&self, analysis: &RefSafety<'_>) -> SmallVec<[(ExprId, Extent); 2]> {
        let is_destination = |operand: &&Operand<'_>| {
            matches!(operand.ref_kind, RefKind::Ref | RefKind::Out) && analysis.is_ref_struct(operand.value)
        };
        let extent =
            |operand: &Operand<'_>| if operand.ref_kind == RefKind::Out { Extent::RETURN } else { Extent::CALLER };
        self.operands.iter().filter(is_destination).map(|operand| (operand.value, extent(operand))).collect()
    }
}
