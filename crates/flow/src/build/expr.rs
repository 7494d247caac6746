//! The order in which each expression evaluates its operands.

use whet_hir::{ConversionKind, ExprId, ExprKind, Initializer, Node, Ty, UnaryOp};

use super::{Builder, Rules, Target, condition::Branches, nullable::Operand};
use crate::{EdgeKind, Reason, with_stack};

impl Builder<'_> {
    /// Evaluates `expr` for its value.
    pub(super) fn value(&mut self, expr: ExprId) {
        if !matches!(self.body[expr].kind, ExprKind::Constant(_)) {
            let outcome = self.visit(expr);
            self.unsplit(outcome);
        }
    }

    pub(super) fn values(&mut self, exprs: &[ExprId]) {
        for &expr in exprs {
            self.value(expr);
        }
    }

    /// Evaluates `expr`, and gives its branches if what is assigned depends on whether it is true.
    pub(super) fn visit(&mut self, expr: ExprId) -> Option<Branches> {
        if let ExprKind::Variable(_) | ExprKind::This = self.body[expr].kind {
            self.read(expr);
            return None;
        }
        with_stack(|| self.visit_here(expr))
    }

    fn visit_here(&mut self, id: ExprId) -> Option<Branches> {
        let expr = &self.body[id];
        match expr.kind {
            ExprKind::Constant(_) if self.body.folded_conditions.binary_search(&id).is_ok() => None,
            ExprKind::Constant(_) => {
                self.bool_constant(id).map(|value| self.constant_branches(value, EdgeKind::Excluded))
            }
            ExprKind::Convert { operand, kind: ConversionKind::Method(_), .. } if self.rules == Rules::Strict => {
                self.value(operand);
                None
            }
            ExprKind::Convert { operand, .. } => self.visit(operand),
            ExprKind::Unary { op: UnaryOp::Not, operand, ref operator }
                if expr.ty == Ty::BOOL && operator.method.is_none() =>
            {
                Some(self.condition(operand).swapped_if(true))
            }
            ExprKind::Binary { op, left, right, ref operator } => self.binary(op, [left, right], operator),
            ExprKind::Logical { op, left, right } => Some(self.logical(op, left, right)),
            ExprKind::Conditional { condition, when_true, when_false, is_ref } => {
                self.conditional(condition, [when_true, when_false], is_ref)
            }
            ExprKind::Coalesce { left, right, .. } => self.coalesce(left, right),
            ExprKind::Is { ref matcher, is_negated } => self.is_pattern(matcher, is_negated, expr.span),
            ExprKind::IsType { operand, .. } => match self.operand(operand) {
                Operand::Access { not_null } => Some(self.null_test(not_null, expr.span)),
                other => {
                    self.unsplit(other.branches());
                    None
                }
            },
            ExprKind::Sequence { ref effects, value } => {
                self.values(effects);
                self.visit(value)
            }
            _ => {
                self.evaluate(id);
                None
            }
        }
    }

    /// An expression that leaves one state.
    fn evaluate(&mut self, id: ExprId) {
        match self.body[id].kind {
            ExprKind::Field { .. } => self.read(id),
            ExprKind::AddressOf(operand) | ExprKind::FixedBuffer(operand) => self.address_of(operand),
            ExprKind::InlineArraySpan(operand) => self.reference(operand),
            ExprKind::Assign { target, value } => self.assignment(id, target, value),
            ExprKind::RefAssign { target, value } => self.ref_assignment(id, target, value),
            ExprKind::CompoundAssign { target, value, .. } => {
                self.values(&[target, value]);
                self.write(target, None);
            }
            ExprKind::CoalesceAssign { target, value } => {
                self.value(target);
                self.write(target, None);
                let span = self.body[target].span;
                let (skips, runs) = (self.at.branch(Reason::IsNotNull, span), self.at.branch(Reason::IsNull, span));
                self.at.start(runs);
                self.value(value);
                self.at.join(skips);
            }
            ExprKind::Deconstruct { ref targets, ref steps, ref values, .. } => {
                targets.iter().for_each(|&target| self.locate(target));
                self.values(steps);
                self.usage.check_deconstruction(self.db, self.body, targets, steps, values);
                targets.iter().for_each(|&target| self.write(target, None));
            }
            ExprKind::Call(ref call) => self.call(id, call),
            ExprKind::Property(ref access) => self.property(access),
            ExprKind::New { constructor, ref arguments } => self.invoke(id, Some(constructor.def), arguments),
            ExprKind::Error(ref arguments) => self.invoke(id, None, arguments),
            ExprKind::CallPointer { pointer, ref arguments } => {
                self.value(pointer);
                self.invoke(id, None, arguments);
            }
            ExprKind::Dynamic(ref operation) => self.dynamic(operation),
            ExprKind::Delegate { receiver, ref target, .. } => {
                self.values(receiver.as_slice());
                self.use_function(target.method.def, self.body[id].span);
            }
            ExprKind::MethodAddress(ref target) => _ = self.use_function(target.method.def, self.body[id].span),
            ExprKind::Lambda(function) | ExprKind::ExpressionTree(function) => self.lambda(function),
            ExprKind::Initialize { value, ref initializers, .. } => {
                self.value(value);
                self.initializers(initializers);
            }
            ExprKind::ConditionalAccess { receiver, access, .. } => _ = self.conditional_access(receiver, access),
            ExprKind::UserLogical(ref logical) => {
                let branches = self.logical(logical.op, logical.left, logical.right);
                self.unsplit(Some(branches));
            }
            ExprKind::Switch { ref matcher, ref arms } => self.switch_expression(matcher, arms),
            ExprKind::Await(ref it) => {
                self.value(it.get_awaiter);
                self.suspend(Target::Await);
            }
            ExprKind::Throw(thrown) => {
                self.value(thrown);
                self.at.stop(EdgeKind::Excluded);
            }
            _ => self.body.for_each_child(Node::Expr(id), |child| match child {
                Node::Expr(operand) => self.value(operand),
                Node::Stmt(statement) => self.statement(statement),
                Node::Function(function) => self.lambda(function),
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            }),
        }
    }

    /// A field that an object initializer names counts as written, and never as read.
    fn initializers(&mut self, initializers: &[Initializer]) {
        for initializer in initializers {
            match *initializer {
                Initializer::Assign(assignment) => match self.body[assignment].kind {
                    ExprKind::Assign { target, value } => {
                        self.initialized_member(target);
                        self.value(value);
                    }
                    _ => self.value(assignment),
                },
                Initializer::Add(call) => self.value(call),
                Initializer::Nested { member, ref initializers, .. } => {
                    self.initialized_member(member);
                    with_stack(|| self.initializers(initializers));
                }
                #[cfg(not(feature = "exhaustive"))]
                _ => whet_hir::unknown_variant(),
            }
        }
    }

    fn initialized_member(&mut self, member: ExprId) {
        match self.body[member].kind {
            ExprKind::Field { field, .. } => self.usage.fields.write(self.db, field.def),
            _ => self.value(member),
        }
    }
}
