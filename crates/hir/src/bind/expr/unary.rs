//! Prefix and postfix operators, and expressions used as conditions.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::constant::{self, Fault, Folded};
use crate::convert::{self, Form, Operand};
use crate::operators::{self, NoOperator, Overload};
use crate::{DynamicKind, ExprId, ExprKind, MethodTarget, Name, Operator, Ty, UnaryOp};

impl Binder<'_> {
    pub(super) fn bind_unary(&mut self, written: ast::UnaryOp, operand: ast::ExprId, span: Span) -> ExprId {
        let op = match written {
            ast::UnaryOp::Plus => UnaryOp::Plus,
            ast::UnaryOp::Minus => UnaryOp::Negate,
            ast::UnaryOp::Not => UnaryOp::Not,
            ast::UnaryOp::Complement => UnaryOp::Complement,
            ast::UnaryOp::Dereference => return self.bind_dereference(operand, span),
            ast::UnaryOp::FromEnd => return self.bind_from_end(operand, span),
            _ => return self.bind_increment(written, operand, span),
        };
        if let (UnaryOp::Negate, ast::ExprKind::Literal(literal)) = (op, &self.syntax(operand).kind)
            && let Some(least) = self.least_integer(literal, span)
        {
            return least;
        }
        let (operand, overflow) = (self.bind_untargeted(operand), self.overflow());
        let resolved = match (operand.ty, &operand.form) {
            (Some(Ty::DYNAMIC), _) => {
                return self.dynamic(DynamicKind::Unary(op), vec![operand.into()], Ty::DYNAMIC, span);
            }
            (Some(Ty::ERROR), _) | (_, Form::Null) => Err(NoOperator::Inapplicable),
            _ => operators::resolve_unary(self, op, &operand, overflow),
        };
        match resolved {
            Ok(overload) => self.apply_unary(op, operand, &overload, span),
            Err(failure) => self.report_no_unary_operator(written.text(), operand, failure, span),
        }
    }

    pub(super) fn report_no_unary_operator(
        &mut self,
        text: &str,
        operand: Operand,
        failure: NoOperator,
        span: Span,
    ) -> ExprId {
        let (code, problem) = match (failure, &operand.form) {
            (_, Form::Null) => (Code::CS8310, "cannot be applied to"),
            (NoOperator::Inapplicable, _) => (Code::CS0023, "cannot be applied to"),
            (NoOperator::Ambiguous, _) => (Code::CS0035, "is ambiguous on"),
        };
        if !operand.is_error() {
            self.report(code, span, format!("`{text}` {problem} {}", self.describe(&operand)));
        }
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    pub(super) fn apply_unary(&mut self, op: UnaryOp, operand: Operand, overload: &Overload, span: Span) -> ExprId {
        let operand = self.convert(operand, overload.params[0]);
        if overload.method.is_some() {
            let operator = self.operator(overload, overload.method, span);
            return self.add(ExprKind::Unary { op, operand, operator }, overload.result, span);
        }
        let (core, ty) = self.arithmetic_type(overload.result);
        let operand = self.reinterpret(operand, ty);
        let folded =
            self.nodes.constant(operand).map(|value| constant::unary(op, value, core, self.constant_overflow()));
        let result = folded.and_then(|folded| self.folded(folded, ty, span)).unwrap_or_else(|| {
            let method =
                (core == Ty::DECIMAL).then(|| self.framework_operator(core, operators::unary_name(op), &[core], span));
            let operator = self.operator(overload, method.flatten(), span);
            self.add(ExprKind::Unary { op, operand, operator }, ty, span)
        });
        // `~` on an enum never overflows, however narrow the enum is.
        self.with(|cx| cx.overflow = Some(crate::Overflow::Wrap), |it| it.reinterpret(result, overload.result))
    }

    /// The primitive type in which a predefined operator computes for an operand type, and that type lifted alike.
    pub(super) fn arithmetic_type(&self, ty: Ty) -> (Ty, Ty) {
        let inner = self.db.strip_nullable(ty);
        let core = match self.db.enum_underlying(inner) {
            Some(Ty::SBYTE | Ty::BYTE | Ty::SHORT | Ty::USHORT) => Ty::INT,
            underlying => underlying.unwrap_or(inner),
        };
        (core, if inner == ty { core } else { self.db.nullable(core) })
    }

    /// Casts between an enum and a number, unless the type is already right.
    pub(super) fn reinterpret(&mut self, value: ExprId, ty: Ty) -> ExprId {
        if self.ty(value) == ty { value } else { self.cast_expr(value, ty) }
    }

    pub(super) fn operator(&mut self, overload: &Overload, method: Option<MethodTarget>, span: Span) -> Operator {
        if let Some(target) = overload.method {
            self.check_use(target.method.def.into(), span);
        }
        Operator { method: method.map(Box::new), is_lifted: overload.is_lifted, overflow: self.overflow() }
    }

    /// The method behind a predefined operator on `decimal`, `string` or delegates.
    pub(in crate::bind) fn framework_operator(
        &mut self,
        owner: Ty,
        name: Name,
        params: &[Ty],
        span: Span,
    ) -> Option<MethodTarget> {
        self.framework_method(owner, name, params, span).map(MethodTarget::from)
    }

    /// The node for the outcome of folding; `None` when the operation is left to run time.
    pub(in crate::bind) fn folded(&mut self, folded: Folded, ty: Ty, span: Span) -> Option<ExprId> {
        let (code, message) = match folded {
            Ok(value) => return Some(self.constant(value, ty, span)),
            Err(Fault::NotConstant) => return None,
            Err(Fault::Overflow) => (Code::CS0220, "this constant overflows; `unchecked(...)` would let it wrap"),
            Err(Fault::DecimalOverflow) => (Code::CS0463, "this constant is too large for `decimal`"),
            Err(Fault::StringTooLong) => {
                (Code::CS8095, "this constant has more than 8 Mi characters, which is whet's limit")
            }
            Err(Fault::DivisionByZero) => (Code::CS0020, "division by a constant zero"),
        };
        self.report(code, span, message);
        Some(self.typed_error(ty, span, []))
    }

    pub(in crate::bind) fn bind_condition(&mut self, id: ast::ExprId) -> ExprId {
        let operand = self.bind_operand(id);
        let condition = self.condition(operand);
        self.check_condition(condition);
        condition
    }

    /// A `bool`, by an implicit conversion or else by `operator true`.
    pub(super) fn condition(&mut self, operand: Operand) -> ExprId {
        let (span, overflow) = (operand.span, self.overflow());
        if operand.ty == Some(Ty::DYNAMIC) {
            return self.dynamic(DynamicKind::Unary(UnaryOp::True), vec![operand.into()], Ty::BOOL, span);
        }
        if convert::implicit_from(self, &operand, Ty::BOOL).is_none()
            && let Ok(overload) = operators::resolve_unary(self, UnaryOp::True, &operand, overflow)
            && !overload.is_lifted
        {
            return self.apply_unary(UnaryOp::True, operand, &overload, span);
        }
        self.convert(operand, Ty::BOOL)
    }
}
