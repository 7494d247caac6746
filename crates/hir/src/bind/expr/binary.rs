//! Binary operators other than `&&`, `||` and `??`.

use smallvec::{SmallVec, smallvec};
use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::convert::{Form, Operand};
use crate::operators::{self, NoOperator, Overload};
use crate::{
    BinaryOp, Const, ConversionKind, DynamicKind, ExprId, ExprKind, LogicalOp, MethodTarget, Operator, Overflow, Ty,
    WellKnown, constant,
};

pub(in crate::bind) fn operator_of(op: ast::BinaryOp) -> BinaryOp {
    use ast::BinaryOp as Written;
    match op {
        Written::Add => BinaryOp::Add,
        Written::Subtract => BinaryOp::Subtract,
        Written::Multiply => BinaryOp::Multiply,
        Written::Divide => BinaryOp::Divide,
        Written::Remainder => BinaryOp::Remainder,
        Written::ShiftLeft => BinaryOp::ShiftLeft,
        Written::ShiftRight => BinaryOp::ShiftRight,
        Written::UnsignedShiftRight => BinaryOp::UnsignedShiftRight,
        Written::And | Written::LogicalAnd => BinaryOp::And,
        Written::Or | Written::LogicalOr | Written::Coalesce => BinaryOp::Or,
        Written::Xor => BinaryOp::Xor,
        Written::Equal => BinaryOp::Equal,
        Written::NotEqual => BinaryOp::NotEqual,
        Written::Less => BinaryOp::Less,
        Written::LessOrEqual => BinaryOp::LessOrEqual,
        Written::Greater => BinaryOp::Greater,
        Written::GreaterOrEqual => BinaryOp::GreaterOrEqual,
    }
}

impl Binder<'_> {
    pub(super) fn bind_binary(
        &mut self,
        op: ast::BinaryOp,
        left: ast::ExprId,
        right: ast::ExprId,
        span: Span,
    ) -> Operand {
        if op == ast::BinaryOp::Add {
            return self.bind_sum(left, right, span);
        }
        let left = self.bind_operand(left);
        let right =
            if op == ast::BinaryOp::Coalesce { self.bind_operand_or_throw(right) } else { self.bind_operand(right) };
        let value = match op {
            ast::BinaryOp::Coalesce => self.coalesce(left, right, span),
            ast::BinaryOp::LogicalAnd => self.logical(LogicalOp::And, [left, right], span),
            ast::BinaryOp::LogicalOr => self.logical(LogicalOp::Or, [left, right], span),
            _ if operator_of(op).is_comparison() => {
                let operands = [left, right];
                let value = self.binary(operator_of(op), operands.clone(), op.text(), span);
                self.check_comparison(operator_of(op), &operands, value);
                value
            }
            _ => self.binary(operator_of(op), [left, right], op.text(), span),
        };
        self.operand(value)
    }

    /// A whole chain of `+`. The strings that it starts with are joined in one step, as pair by pair is quadratic.
    fn bind_sum(&mut self, mut first: ast::ExprId, last: ast::ExprId, span: Span) -> Operand {
        let mut terms: SmallVec<[(ast::ExprId, Span); 4]> = smallvec![(last, span)];
        while let ast::Expr { kind: ast::ExprKind::Binary { op: ast::BinaryOp::Add, left, right, .. }, span } =
            *self.syntax(first)
        {
            terms.push((right, span));
            first = left;
        }
        terms.push((first, span));
        terms.reverse();
        let operands: SmallVec<[Operand; 4]> = terms.iter().map(|term| self.bind_operand(term.0)).collect();
        let joined = self.join_interpolated(&operands).or_else(|| self.join_constant_strings(&operands));
        let (count, mut sum) = joined.unwrap_or_else(|| (1, operands[0].clone()));
        for (operand, &(_, span)) in operands.into_iter().zip(&terms).skip(count) {
            let value = self.binary(BinaryOp::Add, [sum, operand], "+", span);
            sum = self.operand(value);
        }
        sum
    }

    /// The leading string constants as one, and how many they are, if there are several.
    fn join_constant_strings(&mut self, operands: &[Operand]) -> Option<(usize, Operand)> {
        let text = |operand: &Operand| match self.nodes.constant(operand.value()?)? {
            Const::String(text) => Some(&text[..]),
            _ => None,
        };
        let texts: Vec<&[u16]> = operands.iter().map_while(text).collect();
        let (count, span) = (texts.len(), operands[0].span.to(operands[texts.len().checked_sub(2)? + 1].span));
        let joined = self.folded(constant::joined(&texts), Ty::STRING, span)?;
        Some((count, self.operand(joined)))
    }

    /// `text` is the operator as messages show it.
    pub(in crate::bind) fn binary(&mut self, op: BinaryOp, operands: [Operand; 2], text: &str, span: Span) -> ExprId {
        let [left, right] = &operands;
        let lacks_type =
            |it: &Operand| matches!(it.form, Form::New(_)) || (matches!(it.form, Form::Default) && !op.is_equality());
        if operands.iter().any(|it| it.is_error() || lacks_type(it)) {
            return self.report_no_operator(text, operands, Code::CS8310, span);
        }
        if matches!((&left.form, &right.form), (Form::Default, Form::Default)) {
            return self.report_no_operator(text, operands, Code::CS8315, span);
        }
        if op.is_equality() && operands.iter().any(|it| matches!(it.form, Form::Lambda(_))) {
            return self.report_no_operator(text, operands, Code::CS0019, span);
        }
        if operands.iter().any(|it| it.ty == Some(Ty::DYNAMIC)) {
            if op == BinaryOp::UnsignedShiftRight {
                return self.report_no_operator(text, operands, Code::CS0019, span);
            }
            return self.dynamic_binary(DynamicKind::Binary(op), operands, text, span);
        }
        if op.is_equality() && self.are_tuples(&operands) {
            return self.tuple_equality(op, operands, text, span);
        }
        if let (BinaryOp::Add, Some(joined)) = (op, self.joined_utf8(&operands)) {
            return self.add(ExprKind::Utf8String(joined), left.ty.unwrap_or(Ty::ERROR), span);
        }
        let overflow = self.overflow();
        match operators::resolve_binary(self, op, [left, right], overflow) {
            Ok(overload) => self.apply_binary(op, operands, &overload, span),
            Err(_)
                if op.is_equality()
                    && let Some(test) = self.nullable_null_test(op, &operands, span) =>
            {
                test
            }
            Err(NoOperator::Inapplicable) => {
                let has = |test: &dyn Fn(&Operand) -> bool| op.is_equality() && operands.iter().any(test);
                let compares_with_default = has(&|it| matches!(it.form, Form::Default))
                    && has(&|it| it.ty.is_some_and(|ty| self.db.type_param(ty).is_some()));
                self.report_no_operator(
                    text,
                    operands,
                    if compares_with_default { Code::CS8761 } else { Code::CS0019 },
                    span,
                )
            }
            Err(NoOperator::Ambiguous) => self.report_no_operator(text, operands, Code::CS0034, span),
        }
    }

    pub(super) fn report_no_operator(&mut self, text: &str, operands: [Operand; 2], code: Code, span: Span) -> ExprId {
        if !operands.iter().any(|it| self.is_faulty(it)) {
            let problem =
                if code == Code::CS0034 || code == Code::CS8315 { "is ambiguous on" } else { "cannot be applied to" };
            self.report(
                code,
                span,
                format!("`{text}` {problem} {} and {}", self.describe(&operands[0]), self.describe(&operands[1])),
            );
        }
        let parts = operands.map(|operand| self.recover(operand));
        self.error_node(span, parts)
    }

    fn joined_utf8(&self, operands: &[Operand; 2]) -> Option<Box<[u8]>> {
        let bytes = |operand: &Operand| match &self.nodes[operand.value()?].kind {
            ExprKind::Utf8String(bytes) => Some(&bytes[..]),
            _ => None,
        };
        Some([bytes(&operands[0])?, bytes(&operands[1])?].concat().into())
    }

    /// `x == null` on a nullable struct that has no `==` of its own.
    fn nullable_null_test(&mut self, op: BinaryOp, operands: &[Operand; 2], span: Span) -> Option<ExprId> {
        let ([value, Operand { form: Form::Null, .. }] | [Operand { form: Form::Null, .. }, value]) = operands else {
            return None;
        };
        self.db.nullable_underlying(value.ty?)?;
        let value = self.natural(value.clone());
        Some(self.null_test(op, value, span))
    }

    /// Compares with null without calling any operator.
    pub(in crate::bind) fn null_test(&mut self, op: BinaryOp, value: ExprId, span: Span) -> ExprId {
        let ty = self.ty(value);
        let is_lifted = self.db.nullable_underlying(ty).is_some();
        let left = if is_lifted || self.db.is_pointer(ty) { value } else { self.convert_expr(value, Ty::OBJECT) };
        let right = self.default_value(self.ty(left), span);
        let operator = Operator { method: None, is_lifted, overflow: Overflow::Wrap };
        self.add(ExprKind::Binary { op, left, right, operator }, Ty::BOOL, span)
    }

    pub(super) fn apply_binary(
        &mut self,
        op: BinaryOp,
        [left, right]: [Operand; 2],
        overload: &Overload,
        span: Span,
    ) -> ExprId {
        let db = self.db;
        let (mut left, mut right) = (self.convert(left, overload.params[0]), self.convert(right, overload.params[1]));
        if overload.method.is_some() {
            let operator = self.operator(overload, overload.method, span);
            return self.add(ExprKind::Binary { op, left, right, operator }, overload.result, span);
        }
        if db.is_delegate(overload.result) {
            return self.combine_delegates(op, [left, right], overload.result, span);
        }
        let op = if op == BinaryOp::Add && overload.result == Ty::STRING { BinaryOp::Concat } else { op };
        let (core, mut ty) = (self.arithmetic_type(overload.params[0]).0, overload.result);
        if let Some(&enumeration) = overload.params.iter().find(|&&param| db.is_enum(db.strip_nullable(param))) {
            let computed = self.arithmetic_type(enumeration).1;
            (left, right) = (self.reinterpret(left, computed), self.reinterpret(right, computed));
            ty = if op.is_comparison() { ty } else { computed };
        }
        if !op.is_comparison() && overload.params.iter().any(|&param| db.pointee(param) == Some(Ty::VOID)) {
            self.report(Code::CS0242, span, "a `void*` has no arithmetic");
        }
        let result = self.fold_binary(op, [left, right], ty, span).unwrap_or_else(|| {
            let method = self.method_behind(op, core, span);
            let operator = self.operator(overload, method, span);
            self.add(ExprKind::Binary { op, left, right, operator }, ty, span)
        });
        self.reinterpret(result, overload.result)
    }

    fn fold_binary(&mut self, op: BinaryOp, [left, right]: [ExprId; 2], ty: Ty, span: Span) -> Option<ExprId> {
        let (a, b) = (self.nodes.constant(left)?, self.nodes.constant(right)?);
        let folded = constant::binary(op, a, b, self.ty(left), self.constant_overflow());
        let result = self.folded(folded, ty, span)?;
        if ty == Ty::BOOL && !(op.is_equality() && self.ty(left) == Ty::BOOL) {
            self.nodes.folded_conditions.push(result);
        }
        Some(result)
    }

    fn method_behind(&mut self, op: BinaryOp, operand: Ty, span: Span) -> Option<MethodTarget> {
        let owner = match operand {
            Ty::DECIMAL => operand,
            Ty::STRING if op.is_equality() => operand,
            _ if operand.keyword().is_none() && self.db.is_or_derives_from(operand, WellKnown::Delegate) => {
                self.db.well_known_type(WellKnown::Delegate, &[])
            }
            _ => return None,
        };
        self.framework_operator(owner, operators::binary_name(op), &[owner, owner], span)
    }

    fn combine_delegates(&mut self, op: BinaryOp, operands: [ExprId; 2], ty: Ty, span: Span) -> ExprId {
        let delegate = self.db.well_known_type(WellKnown::Delegate, &[]);
        let name = if op == BinaryOp::Add { name!("Combine") } else { name!("Remove") };
        let [left, right] = operands.map(|operand| self.convert_expr(operand, delegate));
        let method = self.framework_operator(delegate, name, &[delegate; 2], span).map(Box::new);
        let operator = Operator { method, is_lifted: false, overflow: Overflow::Wrap };
        let combined = self.add(ExprKind::Binary { op, left, right, operator }, delegate, span);
        self.conversion_node(combined, ConversionKind::Downcast, ty)
    }
}
