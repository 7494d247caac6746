//! Operations that are bound at run time. Each has a call site, made at its first use and kept in a static field.
//!
//! ```text
//! d.F(1)   =>   site ??= CallSite<Func<CallSite, object, int, object>>.Create(Binder.InvokeMember(..., "F", ...));
//!               site.Target(site, d, 1)
//! ```

use whet_hir::{
    BinaryOp, ConversionKind, DynamicArgument, DynamicKind, DynamicOperation, ExprId, ExprKind, Name, Overflow, Param,
    PlaceholderId, RefKind, Ty, UnaryOp, WellKnown, names,
};

use super::Lowerer;
use super::variable::Use;
use crate::il::{Type, TypeData};
use crate::translate::RuntimeMethod;
use crate::translate::runtime::{ANY, Shape};
use crate::tree::Node;

/// No two methods of `Binder` share a name, so the number of parameters is all there is to check.
const UP_TO_FIVE: &[Shape] = &[ANY; 5];

bitflags::bitflags! {
    /// `CSharpBinderFlags`.
    #[derive(Clone, Copy)]
    struct Flags: i32 {
        const CHECKED = 1;
        const SIMPLE_NAME = 2;
        const SPECIAL_NAME = 4;
        const LOGICAL = 8;
        const EXPLICIT = 16;
        const ARRAY_INDEX = 32;
        const RESULT_INDEXED = 64;
        const FROM_COMPOUND_ASSIGNMENT = 128;
        const RESULT_DISCARDED = 256;
    }

    /// `CSharpArgumentInfoFlags`.
    #[derive(Clone, Copy)]
    struct Info: i32 {
        const COMPILE_TIME_TYPE = 1;
        const CONSTANT = 2;
        const NAMED = 4;
        const REF = 8;
        const OUT = 16;
        const STATIC_TYPE = 32;
    }
}

#[derive(Clone, Copy)]
struct Operand<'t> {
    node: Node<'t>,
    ty: Ty,
    info: Info,
    name: Option<Name>,
}

/// A member or an element of a `dynamic` value, with its operands evaluated.
pub(super) struct DynamicTarget<'t> {
    member: Option<Name>,
    operands: Vec<Operand<'t>>,
    flags: Flags,
    /// The value that a plain assignment stores; the binder goes by its type at compile time.
    assigned: Option<Operand<'t>>,
}

/// A call of a method of `Binder`.
struct Site<'a, 't> {
    factory: &'static str,
    flags: Flags,
    /// What the method takes between the flags and the calling type.
    details: &'a [Node<'t>],
    operands: &'a [Operand<'t>],
    result: Ty,
}

fn overflow_flag(overflow: Overflow) -> Flags {
    if overflow == Overflow::Check { Flags::CHECKED } else { Flags::empty() }
}

/// The `ExpressionType` of an operator, and that of its compound assignment.
fn binary_codes(op: BinaryOp) -> [i32; 2] {
    match op {
        BinaryOp::Add | BinaryOp::Concat => [0, 63],
        BinaryOp::And => [2, 64],
        BinaryOp::Divide => [12, 65],
        BinaryOp::Xor => [14, 66],
        BinaryOp::ShiftLeft => [19, 67],
        BinaryOp::Remainder => [25, 68],
        BinaryOp::Multiply => [26, 69],
        BinaryOp::Or => [36, 70],
        BinaryOp::ShiftRight | BinaryOp::UnsignedShiftRight => [41, 72],
        BinaryOp::Subtract => [42, 73],
        BinaryOp::Equal => [13; 2],
        BinaryOp::Greater => [15; 2],
        BinaryOp::GreaterOrEqual => [16; 2],
        BinaryOp::Less => [20; 2],
        BinaryOp::LessOrEqual => [21; 2],
        BinaryOp::NotEqual => [35; 2],
        #[cfg(not(feature = "exhaustive"))]
        _ => whet_hir::unknown_variant(),
    }
}

fn unary_code(op: UnaryOp) -> i32 {
    match op {
        UnaryOp::Negate => 28,
        UnaryOp::Plus => 29,
        UnaryOp::Not => 34,
        UnaryOp::Decrement => 49,
        UnaryOp::Increment => 54,
        UnaryOp::Complement => 82,
        UnaryOp::True => 83,
        UnaryOp::False => 84,
        #[cfg(not(feature = "exhaustive"))]
        _ => whet_hir::unknown_variant(),
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn dynamic(&mut self, expr: ExprId, operation: &DynamicOperation) -> Node<'t> {
        self.late_bound(operation, self.body[expr].ty, Flags::empty())
    }

    /// A call whose result nobody reads may turn out to be of a `void` method.
    pub(super) fn dynamic_effect(&mut self, expr: ExprId, operation: &DynamicOperation) -> Node<'t> {
        match operation.kind {
            DynamicKind::Invoke | DynamicKind::InvokeMember { .. } => {
                self.late_bound(operation, Ty::VOID, Flags::RESULT_DISCARDED)
            }
            _ => self.dynamic(expr, operation),
        }
    }

    fn late_bound(&mut self, operation: &DynamicOperation, result: Ty, mut flags: Flags) -> Node<'t> {
        let (t, checked) = (self.t, overflow_flag(operation.overflow));
        let is_current = |it: &DynamicArgument| matches!(self.body[it.value].kind, ExprKind::Placeholder(id) if self.names.current == Some(id));
        let is_compound = operation.arguments.first().is_some_and(is_current);
        let mut operands = self.late_operands(operation);
        let (factory, details) = match operation.kind {
            DynamicKind::Member(name) => ("GetMember", vec![t.string(name.as_str())]),
            DynamicKind::Index => ("GetIndex", vec![]),
            DynamicKind::Invoke => ("Invoke", vec![]),
            DynamicKind::InvokeMember { name, type_args, static_ty, is_simple_name } => {
                flags.set(Flags::SIMPLE_NAME, is_simple_name && static_ty.is_none());
                operands.splice(..0, static_ty.map(|ty| self.type_operand(ty)));
                let types: Vec<_> = self.db[type_args].iter().map(|&ty| self.type_object(self.unit.ty(ty))).collect();
                let types = types.first().map_or(t.null(Type::OBJECT), |first| t.new_array(first.ty, &types));
                ("InvokeMember", vec![t.string(name.as_str()), types])
            }
            DynamicKind::New => {
                operands.insert(0, self.type_operand(result));
                ("InvokeConstructor", vec![])
            }
            DynamicKind::Unary(op) => ("UnaryOperation", vec![t.int(unary_code(op))]),
            DynamicKind::Binary(op) | DynamicKind::Logical(op) => {
                flags.set(Flags::LOGICAL, matches!(operation.kind, DynamicKind::Logical(_)));
                ("BinaryOperation", vec![t.int(binary_codes(op)[usize::from(is_compound)])])
            }
            DynamicKind::ImplicitConversion | DynamicKind::ExplicitConversion | DynamicKind::ArrayIndexConversion => {
                flags.set(Flags::EXPLICIT, matches!(operation.kind, DynamicKind::ExplicitConversion));
                flags.set(Flags::ARRAY_INDEX, matches!(operation.kind, DynamicKind::ArrayIndexConversion));
                ("Convert", vec![self.type_object(self.unit.ty(result))])
            }
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        flags |=
            if matches!(factory, "UnaryOperation" | "BinaryOperation" | "Convert") { checked } else { Flags::empty() };
        self.call_site(&Site { factory, flags, details: &details, operands: &operands, result })
    }

    fn late_operands(&mut self, operation: &DynamicOperation) -> Vec<Operand<'t>> {
        let has_receiver =
            matches!(operation.kind, DynamicKind::Index | DynamicKind::InvokeMember { static_ty: None, .. });
        let operand = |(position, argument): (usize, &DynamicArgument)| match &self.body[argument.value].kind {
            // An indexed property can be read only together with its index.
            ExprKind::Dynamic(inner)
                if position == 0
                    && matches!((operation.kind, inner.kind), (DynamicKind::Index, DynamicKind::Member(_))) =>
            {
                Operand {
                    node: self.late_bound(inner, Ty::DYNAMIC, Flags::RESULT_INDEXED),
                    ty: Ty::DYNAMIC,
                    info: Info::empty(),
                    name: None,
                }
            }
            _ => {
                let is_struct_variable =
                    self.db.is_value_type(self.body[argument.value].ty) && self.is_variable(argument.value, Use::Write);
                let kind =
                    if position == 0 && has_receiver && is_struct_variable { RefKind::Ref } else { argument.ref_kind };
                self.late_operand(argument.value, kind, argument.name)
            }
        };
        operation.arguments.iter().enumerate().map(operand).collect()
    }

    fn late_operand(&mut self, value: ExprId, kind: RefKind, name: Option<Name>) -> Operand<'t> {
        let (ty, constant) = (self.body[value].ty, self.body.constant(value));
        let is_null_literal = ty == Ty::OBJECT && constant.is_some();
        let mut info = Info::empty();
        info.set(Info::COMPILE_TIME_TYPE, kind.is_by_ref() || ty != Ty::DYNAMIC && !is_null_literal);
        info.set(Info::CONSTANT, constant.is_some());
        info.set(Info::NAMED, name.is_some());
        info.set(if kind == RefKind::Out { Info::OUT } else { Info::REF }, kind.is_by_ref());
        Operand { node: self.argument(value, kind), ty, info, name }
    }

    fn type_operand(&self, ty: Ty) -> Operand<'t> {
        let (node, info) = (self.type_object(self.unit.ty(ty)), Info::COMPILE_TIME_TYPE | Info::STATIC_TYPE);
        Operand { node, ty: self.db.well_known_type(WellKnown::Type, &[]), info, name: None }
    }

    fn call_site(&mut self, site: &Site<'_, 't>) -> Node<'t> {
        let (t, unit) = (self.t, self.unit);
        let mut arguments = [&[t.int(site.flags.bits())], site.details, &[self.type_object(unit.self_type())]].concat();
        if !matches!(site.factory, "Convert" | "IsEvent") {
            let create = unit.runtime(&RuntimeMethod::new(WellKnown::CSharpArgumentInfo, "Create", &[ANY, ANY]));
            let name = |it: &Operand<'t>| it.name.map_or(t.null(Type::STRING), |name| t.string(name.as_str()));
            let infos: Vec<_> =
                site.operands.iter().map(|it| t.call(create, &[t.int(it.info.bits()), name(it)])).collect();
            arguments.push(t.new_array(infos[0].ty, &infos));
        }
        let binder = t.call(
            unit.runtime(&RuntimeMethod::new(WellKnown::Binder, site.factory, &UP_TO_FIVE[..arguments.len()])),
            &arguments,
        );
        let delegate = self.site_delegate(site);
        let site_type = unit.known(WellKnown::CallSiteT, &[unit.ty(delegate)]);
        let create =
            t.call(unit.runtime_on(site_type, &RuntimeMethod::new(WellKnown::CallSiteT, "Create", &[ANY])), &[binder]);
        let (holder, mut steps) = (self.static_holder("<>o"), Vec::new());
        let call_site = t.copy(self.cached(holder, create), &mut steps);
        let target =
            t.field(call_site, t.symbols.field(site_type, "Target", t.symbols.ty(&TypeData::TypeParameter(0))));
        let Some(invoke) = self.db.delegate_invoke(delegate) else {
            return t.call(unit.missing("System.Func", "Invoke"), &[]);
        };
        let operands: Vec<_> = [target, call_site].into_iter().chain(site.operands.iter().map(|it| it.node)).collect();
        t.then(&steps, t.call_virtual(unit.translate.method(invoke), &operands))
    }

    fn site_delegate(&self, site: &Site<'_, 't>) -> Ty {
        let db = self.db;
        let param = |it: &Operand<'t>| {
            let mut param = Param::new(*names::VALUE, db.erased(it.ty));
            param.ref_kind = if it.info.intersects(Info::REF | Info::OUT) { RefKind::Ref } else { RefKind::Value };
            param
        };
        let first = Param::new(*names::VALUE, db.well_known_type(WellKnown::CallSite, &[]));
        let params: Vec<_> = [first].into_iter().chain(site.operands.iter().map(param)).collect();
        let types: Option<Vec<Ty>> = params.iter().map(|it| (it.ref_kind == RefKind::Value).then_some(it.ty)).collect();
        types.and_then(|types| db.func_or_action(&types, site.result)).unwrap_or_else(|| {
            let delegate = db.anonymous_delegate(&params, RefKind::Value, site.result);
            self.unit.translate.note_use(delegate, self.body[self.plan.id].span);
            delegate
        })
    }

    pub(super) fn dynamic_target(
        &mut self,
        operation: &DynamicOperation,
        steps: &mut Vec<Node<'t>>,
    ) -> DynamicTarget<'t> {
        let mut operands = self.late_operands(operation);
        for operand in &mut operands {
            operand.node = self.t.capture(operand.node, steps);
        }
        let member = if let DynamicKind::Member(name) = operation.kind { Some(name) } else { None };
        DynamicTarget {
            member,
            operands,
            flags: overflow_flag(operation.overflow) | Flags::FROM_COMPOUND_ASSIGNMENT,
            assigned: None,
        }
    }

    /// The value of a plain assignment, as it was before its conversion to `dynamic`.
    pub(super) fn dynamic_assigned_value(&mut self, target: &mut DynamicTarget<'t>, mut value: ExprId) -> Node<'t> {
        if let ExprKind::Convert {
            operand,
            kind: ConversionKind::Box | ConversionKind::Upcast | ConversionKind::Identity,
            ..
        } = self.body[value].kind
            && self.body[operand].span == self.body[value].span
        {
            value = operand;
        }
        target.flags = Flags::empty();
        target.assigned.insert(self.late_operand(value, RefKind::Value, None)).node
    }

    pub(super) fn dynamic_load(&mut self, target: &DynamicTarget<'t>) -> Node<'t> {
        let name = target.member.map(|name| self.t.string(name.as_str()));
        let factory = if name.is_some() { "GetMember" } else { "GetIndex" };
        self.call_site(&Site {
            factory,
            flags: Flags::empty(),
            details: name.as_slice(),
            operands: &target.operands,
            result: Ty::DYNAMIC,
        })
    }

    pub(super) fn dynamic_store(&mut self, target: &DynamicTarget<'t>, node: Node<'t>) -> Node<'t> {
        let name = target.member.map(|name| self.t.string(name.as_str()));
        let factory = if name.is_some() { "SetMember" } else { "SetIndex" };
        let value = target.assigned.unwrap_or(Operand { node, ty: Ty::DYNAMIC, info: Info::empty(), name: None });
        let operands = [&target.operands[..], &[value]].concat();
        self.call_site(&Site {
            factory,
            flags: target.flags,
            details: name.as_slice(),
            operands: &operands,
            result: Ty::DYNAMIC,
        })
    }

    /// `d.E += v` is `IsEvent(d, "E") ? d.add_E(v) : d.E = d.E + v`. `None` for any other compound assignment.
    pub(super) fn dynamic_event_assignment(
        &mut self,
        target: ExprId,
        current: PlaceholderId,
        value: ExprId,
    ) -> Option<Node<'t>> {
        let (t, body, mut steps) = (self.t, self.body, Vec::new());
        let (ExprKind::Dynamic(access), ExprKind::Dynamic(operation)) = (&body[target].kind, &body[value].kind) else {
            return None;
        };
        let (DynamicKind::Member(name), DynamicKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract))) =
            (access.kind, operation.kind)
        else {
            return None;
        };
        matches!(body[operation.arguments[0].value].kind, ExprKind::Placeholder(id) if id == current).then_some(())?;
        let target = self.dynamic_target(access, &mut steps);
        let (receiver, none, result) = (target.operands[0], Flags::empty(), Ty::DYNAMIC);
        let test = Site {
            factory: "IsEvent",
            flags: none,
            details: &[t.string(name.as_str())],
            operands: &[receiver],
            result: Ty::BOOL,
        };
        let is_event = t.copy(self.call_site(&test), &mut steps);
        let old = t.copy(t.conditional(is_event, t.null(Type::OBJECT), self.dynamic_load(&target)), &mut steps);
        let mut right = self.late_operand(operation.arguments[1].value, RefKind::Value, None);
        right.node = t.capture(right.node, &mut steps);
        let details =
            [t.string(&format!("{}_{name}", if op == BinaryOp::Add { "add" } else { "remove" })), t.null(Type::OBJECT)];
        let flags = Flags::SPECIAL_NAME | Flags::RESULT_DISCARDED;
        let subscribe = self.call_site(&Site {
            factory: "InvokeMember",
            flags,
            details: &details,
            operands: &[receiver, right],
            result,
        });
        let operands = [Operand { node: old, ty: Ty::DYNAMIC, info: Info::empty(), name: None }, right];
        let (flags, details) = (overflow_flag(operation.overflow), [t.int(binary_codes(op)[1])]);
        let new =
            self.call_site(&Site { factory: "BinaryOperation", flags, details: &details, operands: &operands, result });
        Some(t.then(&steps, t.conditional(is_event, subscribe, self.dynamic_store(&target, new))))
    }
}
