//! Operators and conversions in an expression tree.

use whet_hir::{
    BinaryOp, ConversionKind, ExprId, ExprKind, LogicalOp, MethodRef, Operator, Overflow, PlaceholderId, Ty, UnaryOp,
    WellKnown,
};

use super::{EXPRESSION, METHOD, PARAMETERS, Quoter};
use crate::translate::RuntimeMethod;
use crate::translate::runtime::{ANY, BOOL, OBJECT, STRING_CONCAT_2, TYPE};
use crate::tree::Node;

impl<'t> Quoter<'_, 't> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, operator: &Operator) -> Node<'t> {
        let is_checked = self.is_checked(operator, operand);
        let operand = self.quote(operand);
        let name = match op {
            UnaryOp::Plus if operator.method.is_none() => return operand,
            UnaryOp::Plus => "UnaryPlus",
            UnaryOp::Negate if is_checked => "NegateChecked",
            UnaryOp::Negate => "Negate",
            UnaryOp::Not | UnaryOp::Complement => "Not",
            UnaryOp::True => "IsTrue",
            UnaryOp::False => "IsFalse",
            UnaryOp::Increment | UnaryOp::Decrement => return self.refuse(),
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        match &operator.method {
            Some(target) => self.make(name, &[EXPRESSION, METHOD], &[operand, self.method_info(target.method)]),
            None => self.make(name, &[EXPRESSION], &[operand]),
        }
    }

    fn is_checked(&self, operator: &Operator, operand: ExprId) -> bool {
        let db = self.lowerer.db;
        match &operator.method {
            Some(target) => db[target.method.def].name.as_str().starts_with("op_Checked"),
            None => {
                operator.overflow == Overflow::Check && db.strip_nullable(self.lowerer.body[operand].ty).is_integer()
            }
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, operands: [ExprId; 2], operator: &Operator, ty: Ty) -> Node<'t> {
        let (t, db) = (self.lowerer.t, self.lowerer.db);
        let is_checked = self.is_checked(operator, operands[0]);
        let name = match op {
            BinaryOp::Add if is_checked => "AddChecked",
            BinaryOp::Subtract if is_checked => "SubtractChecked",
            BinaryOp::Multiply if is_checked => "MultiplyChecked",
            BinaryOp::Add | BinaryOp::Concat => "Add",
            BinaryOp::Subtract => "Subtract",
            BinaryOp::Multiply => "Multiply",
            BinaryOp::Divide => "Divide",
            BinaryOp::Remainder => "Modulo",
            BinaryOp::ShiftLeft => "LeftShift",
            BinaryOp::ShiftRight => "RightShift",
            BinaryOp::UnsignedShiftRight => return self.refuse(),
            BinaryOp::And => "And",
            BinaryOp::Or => "Or",
            BinaryOp::Xor => "ExclusiveOr",
            BinaryOp::Equal => "Equal",
            BinaryOp::NotEqual => "NotEqual",
            BinaryOp::Less => "LessThan",
            BinaryOp::LessOrEqual => "LessThanOrEqual",
            BinaryOp::Greater => "GreaterThan",
            BinaryOp::GreaterOrEqual => "GreaterThanOrEqual",
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        };
        let method = if op == BinaryOp::Concat {
            self.concat_method(operands)
        } else {
            operator.method.as_ref().map(|it| it.method)
        };
        let [left, right] = operands.map(|operand| self.quote(operand));
        match method.map(|method| (self.method_info(method), db.return_type(method))) {
            Some((info, result)) if op.is_comparison() => self.make(
                name,
                &[EXPRESSION, EXPRESSION, BOOL, METHOD],
                &[left, right, t.bool(!db.is_identical(result, ty)), info],
            ),
            Some((info, _)) => self.make(name, &[EXPRESSION, EXPRESSION, METHOD], &[left, right, info]),
            None => self.make(name, &[EXPRESSION, EXPRESSION], &[left, right]),
        }
    }

    fn concat_method(&self, operands: [ExprId; 2]) -> Option<MethodRef> {
        let db = self.lowerer.db;
        let are_strings = operands.iter().all(|&it| self.lowerer.body[it].ty == Ty::STRING);
        let wanted = if are_strings {
            STRING_CONCAT_2
        } else {
            RuntimeMethod { parameters: &[OBJECT, OBJECT], ..STRING_CONCAT_2 }
        };
        Some(db.method_ref(wanted.find_in(db, db.type_def(Ty::STRING)?)?))
    }

    pub(super) fn logical(&mut self, op: LogicalOp, operands: [ExprId; 2], method: Option<MethodRef>) -> Node<'t> {
        let name = if op == LogicalOp::And { "AndAlso" } else { "OrElse" };
        let [left, right] = operands.map(|operand| self.quote(operand));
        match method {
            Some(method) => {
                self.make(name, &[EXPRESSION, EXPRESSION, METHOD], &[left, right, self.method_info(method)])
            }
            None => self.make(name, &[EXPRESSION, EXPRESSION], &[left, right]),
        }
    }

    /// Only a user-defined conversion of the left side needs a lambda of its own.
    pub(super) fn coalesce(
        &mut self,
        left: ExprId,
        value: PlaceholderId,
        converted: ExprId,
        right: ExprId,
    ) -> Node<'t> {
        let (t, mut steps) = (self.lowerer.t, Vec::new());
        let sides = [self.quote(left), self.quote_exactly(right)];
        if self.method_in_chain(converted).is_none() {
            return self.make("Coalesce", &[EXPRESSION, EXPRESSION], &sides);
        }
        let parameter = self.new_parameter(self.lowerer.body[value].ty, "p", &mut steps);
        self.lowerer.bind(value, parameter);
        let parts = [self.quote(converted), self.array_of(WellKnown::ParameterExpression, &[parameter])];
        let conversion = t.then(&steps, self.make("Lambda", &[EXPRESSION, PARAMETERS], &parts));
        self.make("Coalesce", &[EXPRESSION, EXPRESSION, ANY], &[sides[0], sides[1], conversion])
    }

    /// Keeps even a conversion to a base type, which is otherwise left out unless it is written.
    pub(super) fn quote_exactly(&mut self, expr: ExprId) -> Node<'t> {
        match self.lowerer.body[expr].kind {
            ExprKind::Convert { operand, kind: ConversionKind::Upcast, .. } => {
                self.with_type("Convert", operand, self.lowerer.body[expr].ty)
            }
            _ => self.quote(expr),
        }
    }

    pub(super) fn conversion(
        &mut self,
        expr: ExprId,
        mut operand: ExprId,
        kind: &ConversionKind,
        overflow: Overflow,
    ) -> Node<'t> {
        let (db, body, ty) = (self.lowerer.db, self.lowerer.body, self.lowerer.body[expr].ty);
        let is_written = body[expr].span != body[operand].span;
        let can_overflow = |from: Ty| {
            overflow == Overflow::Check
                && !db.is_reference_type(from)
                && db.strip_nullable(from) != db.strip_nullable(ty)
        };
        match kind {
            ConversionKind::Identity | ConversionKind::Upcast if !is_written => self.quote(operand),
            ConversionKind::Method(target) => {
                let operand = self.quote(operand);
                self.convert_by(operand, ty, target.method)
            }
            ConversionKind::Lifted { converted, .. } if let Some(method) = self.method_in_chain(*converted) => {
                let lift = |ty| if db.is_non_nullable_value_type(ty) { db.nullable(ty) } else { ty };
                let (from, to) = (lift(db.param_type(method, 0)), lift(db.return_type(method)));
                let operand = if from == body[operand].ty {
                    self.quote(operand)
                } else {
                    self.with_type("Convert", operand, from)
                };
                let result = self.convert_by(operand, to, method);
                if to == ty { result } else { self.make("Convert", &[EXPRESSION, TYPE], &[result, self.type_of(ty)]) }
            }
            ConversionKind::Numeric | ConversionKind::Lifted { .. } => {
                // `(long)n` on an `int?` is one node.
                if let ExprKind::Convert { operand: inner, kind: ConversionKind::Unwrap, .. } = body[operand].kind
                    && body[operand].span == body[expr].span
                {
                    operand = inner;
                }
                self.with_type(if can_overflow(body[operand].ty) { "ConvertChecked" } else { "Convert" }, operand, ty)
            }
            _ => self.with_type("Convert", operand, ty),
        }
    }

    fn convert_by(&self, operand: Node<'t>, ty: Ty, method: MethodRef) -> Node<'t> {
        let name = if self.lowerer.db[method.def].name == *whet_hir::names::OP_CHECKED_EXPLICIT {
            "ConvertChecked"
        } else {
            "Convert"
        };
        self.make(name, &[EXPRESSION, TYPE, METHOD], &[operand, self.type_of(ty), self.method_info(method)])
    }

    /// The method in a chain of conversions, if one has any.
    fn method_in_chain(&self, mut expr: ExprId) -> Option<MethodRef> {
        loop {
            match &self.lowerer.body[expr].kind {
                ExprKind::Convert { kind: ConversionKind::Method(target), .. } => return Some(target.method),
                ExprKind::Convert { operand, .. } => expr = *operand,
                _ => return None,
            }
        }
    }
}
