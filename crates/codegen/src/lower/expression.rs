//! The dispatch on kinds of expression, and those that need no file of their own.

use whet_diagnostics::Span;
use whet_hir::{Await, ExprId, ExprKind, LogicalOp, Ty, WellKnown};

use super::variable::Use;
use super::{Binding, Lowerer, constant};
use crate::il::{Instruction, Op, Type};
use crate::translate::runtime;
use crate::tree::{Kind, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn value(&mut self, expr: ExprId) -> Node<'t> {
        match &self.body[expr].kind {
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Constant(value) => constant::lower(self.unit, self.t, value, self.body[expr].ty),
            ExprKind::This => self.this(),
            _ => self.nested(|this| this.compound(expr)),
        }
    }

    pub(super) fn values(&mut self, exprs: &[ExprId]) -> Vec<Node<'t>> {
        exprs.iter().map(|&expr| self.value(expr)).collect()
    }

    /// Lowers an expression whose value nobody reads.
    pub(super) fn effect(&mut self, expr: ExprId) -> Node<'t> {
        match &self.body[expr].kind {
            ExprKind::Assign { target, value } => self.assignment_effect(*target, *value),
            ExprKind::CompoundAssign { target, current, value, .. } => {
                self.compound_assignment_effect(*target, *current, *value)
            }
            ExprKind::Deconstruct { targets, steps, values, .. } => {
                self.t.block(&self.deconstruction(targets, steps, values))
            }
            ExprKind::Dynamic(operation) => self.dynamic_effect(expr, operation),
            _ => {
                let node = self.value(expr);
                let is_reference = matches!(self.body[expr].kind, ExprKind::Call(_) | ExprKind::RefAssign { .. });
                match node.kind {
                    Kind::Deref(address) if is_reference => address,
                    _ => node,
                }
            }
        }
    }

    pub(super) fn effects(&mut self, exprs: &[ExprId]) -> Vec<Node<'t>> {
        exprs.iter().map(|&expr| self.effect(expr)).collect()
    }

    fn compound(&mut self, expr: ExprId) -> Node<'t> {
        use ExprKind as K;
        let (t, body) = (self.t, self.body);
        match &body[expr].kind {
            K::Constant(_) | K::Variable(_) | K::This => self.value(expr),
            K::Error(_) | K::Default => t.default(self.type_of(expr)),
            K::Utf8String(bytes) => self.utf8_string(bytes, self.type_of(expr)),
            K::TypeOfUnbound(def) => self.type_object(self.unit.translate.definition(*def)),
            K::TypeOf(ty) => self.type_object(self.unit.translate.type_token(*ty)),
            K::SizeOf(ty) => self.size_of(*ty),
            K::Placeholder(id) => match self.names.placeholders[id] {
                Binding::Node(node) => node,
                Binding::Expr(inner) => self.value(inner),
            },
            K::Base => t.boxed(self.this()),
            K::Discard => t.temp(self.type_of(expr)),
            K::Field { receiver, field } => self.field_value(expr, *receiver, *field),
            K::Property(access) => self.property(access),
            K::ArrayElement { array, indices } => self.array_element(*array, indices),
            K::InlineArrayElement { array, index } => self.inline_array_element(*array, *index),
            K::InlineArraySpan(array) => self.inline_array_span(*array, body[expr].ty),
            K::Dereference(pointer) => self.dereference(*pointer, self.type_of(expr)),
            K::AddressOf(_) | K::FixedBuffer(_) => t.op(Op::ConvU, &[self.movable_address(expr)], self.type_of(expr)),
            K::WithReceiver { receiver, placeholder, access } => {
                let steps = self.bind_receiver(*receiver, *placeholder);
                t.then(&steps, self.value(*access))
            }
            K::Call(call) => self.call(call),
            K::CallPointer { pointer, arguments } => self.call_pointer(*pointer, arguments),
            K::Dynamic(operation) => self.dynamic(expr, operation),
            K::New { constructor, arguments } => self.new_object(expr, *constructor, arguments),
            K::NewTypeParameter => {
                t.call(self.unit.runtime_generic(&runtime::CREATE_INSTANCE, &[self.type_of(expr)]), &[])
            }
            K::NewArray { lengths, elements } => self.new_array(body[expr].ty, lengths, elements.as_deref()),
            K::StackAlloc { element, length, elements } => {
                self.stack_alloc(body[expr].ty, *element, *length, elements.as_deref())
            }
            K::Initialize { value, target, initializers } => self.initialize(*value, *target, initializers),
            K::Tuple(elements) => {
                let elements = self.values(elements);
                self.tuple(body[expr].ty, &elements)
            }
            K::Lambda(function) => self.lambda(expr, *function),
            K::ExpressionTree(function) => self.expression_tree(*function, body[expr].ty),
            K::Delegate { receiver, target, is_fresh: true } => self.new_delegate(expr, *receiver, target),
            K::Delegate { receiver, target, is_fresh: false } => self.method_group(expr, *receiver, target),
            K::MethodAddress(target) => t.retype(self.function_pointer(target), self.type_of(expr)),
            K::Convert { operand, kind, overflow } => self.convert(expr, *operand, kind, *overflow),
            K::IsType { operand, tested } => t.is_not_null(self.instance_of(*operand, *tested)),
            K::As(operand) => self.try_cast(*operand, body[expr].ty),
            K::Is { matcher, is_negated: false } => self.is_pattern(matcher),
            K::Is { matcher, is_negated: true } => t.not(self.is_pattern(matcher)),
            K::Switch { matcher, arms } => self.switch_expression(matcher, arms, self.type_of(expr)),
            K::Unary { op, operand, operator } => self.unary(*op, *operand, operator, body[expr].ty),
            K::Binary { op, left, right, operator } => self.binary(expr, *op, [*left, *right], operator),
            K::Logical { op: LogicalOp::And, left, right } => t.and(self.value(*left), self.value(*right)),
            K::Logical { op: LogicalOp::Or, left, right } => t.or(self.value(*left), self.value(*right)),
            K::UserLogical(logical) => self.user_logical(logical),
            K::Conditional { condition, when_true, when_false, is_ref } => {
                let purpose = if *is_ref && self.is_variable(expr, Use::Write) { Use::Write } else { Use::Read };
                let mut arm = |arm| if *is_ref { self.reference(arm, purpose) } else { self.value(arm) };
                let (when_true, when_false) = (arm(*when_true), arm(*when_false));
                let chosen = t.conditional(self.value(*condition), when_true, when_false);
                if *is_ref { t.deref(chosen) } else { chosen }
            }
            K::Coalesce { left, value, converted, right } => self.coalesce(*left, *value, *converted, *right),
            K::ConditionalAccess { receiver, value, access } => self.conditional_access(*receiver, *value, *access),
            K::Assign { target, value } => self.assignment(*target, *value),
            K::RefAssign { target, value } => self.ref_assignment(*target, *value),
            K::CompoundAssign { target, current, value, is_postfix: false } => {
                self.compound_assignment(*target, *current, *value)
            }
            K::CompoundAssign { target, current, value, is_postfix: true } => self.postfix(*target, *current, *value),
            K::CoalesceAssign { target, value } => self.coalesce_assignment(*target, *value),
            K::Deconstruct { targets, steps, values, result } => {
                let steps = self.deconstruction(targets, steps, values);
                t.then(&steps, self.value(*result))
            }
            K::Sequence { effects, value } => t.then(&self.effects(effects), self.value(*value)),
            K::Statements { statements, value } => {
                let steps: Vec<_> = statements.iter().map(|&statement| self.statement(statement)).collect();
                t.then(&steps, self.value(*value))
            }
            K::Await(pattern) => self.await_expression(pattern, body[expr].span),
            K::Throw(exception) => t.op(Op::Throw, &[t.boxed(self.value(*exception))], self.type_of(expr)),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }

    /// `typeof`.
    pub(super) fn type_object(&self, ty: Type) -> Node<'t> {
        let handle =
            self.t.apply(Instruction::Type(Op::Ldtoken, ty), &[], self.unit.known(WellKnown::RuntimeTypeHandle, &[]));
        self.t.call(self.unit.runtime(&runtime::TYPE_FROM_HANDLE), &[handle])
    }

    /// `(a, b)` is `new ValueTuple<A, B>(a, b)`; the elements past the seventh are a tuple of their own.
    fn tuple(&self, ty: Ty, elements: &[Node<'t>]) -> Node<'t> {
        const REST: usize = 7;
        let (db, parts) = (self.db, self.db.type_args(ty));
        let mut operands = elements[..elements.len().min(REST)].to_vec();
        operands.extend(parts.get(REST).map(|&rest| self.tuple(rest, &elements[REST..])));
        let mut constructors = db.methods_named(ty, *whet_hir::names::CONSTRUCTOR);
        let constructor = match constructors.find(|it| db[it.def].params.len() == parts.len()) {
            Some(found) => self.unit.translate.method(found),
            None => self.unit.missing("System.ValueTuple", ".ctor"),
        };
        self.t.new_object(constructor, &operands)
    }

    /// `await e` is `awaiter = e.GetAwaiter(); if (!awaiter.IsCompleted) suspend; awaiter.GetResult()`.
    fn await_expression(&mut self, pattern: &Await, span: Span) -> Node<'t> {
        let (t, db, awaiter_ty) = (self.t, self.db, self.body[pattern.get_awaiter].ty);
        let local = t.new_temp(self.type_of(pattern.get_awaiter));
        let awaiter = t.local(local);
        let critical = db.well_known_type(WellKnown::ICriticalNotifyCompletion, &[]);
        if awaiter_ty == critical || db.implements(awaiter_ty, critical) {
            self.critical_awaiters.push(awaiter.ty);
        }
        let start = t.assign(awaiter, self.value(pattern.get_awaiter));
        self.bind(pattern.awaiter, awaiter);
        let suspend = t.block(&[self.source(span.shrink_to_start()), t.node(Kind::Await(local), Type::VOID)]);
        let wait = t.when(t.not(self.value(pattern.is_completed)), suspend);
        t.then(&[start, wait], self.value(pattern.get_result))
    }
}
