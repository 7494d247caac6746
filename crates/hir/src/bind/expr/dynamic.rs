//! Operations on `dynamic`, which are left for the runtime to bind.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::convert::{Form, MethodGroup, Operand, Receiver};
use crate::overload::Arg;
use crate::{DynamicArgument, DynamicKind, DynamicOperation, ExprId, ExprKind, Ty};

impl Binder<'_> {
    pub(in crate::bind) fn dynamic(&mut self, kind: DynamicKind, args: Vec<Arg>, ty: Ty, span: Span) -> ExprId {
        if self.in_expression_tree() {
            self.report(Code::CS1963, span, "an expression tree cannot hold a dynamic operation");
        }
        let arguments = args.into_iter().map(|arg| self.dynamic_argument(arg)).collect();
        self.add(ExprKind::Dynamic(Box::new(DynamicOperation { kind, arguments, overflow: self.overflow() })), ty, span)
    }

    fn dynamic_argument(&mut self, Arg { operand, name, ref_kind }: Arg) -> DynamicArgument {
        let code = match operand.form {
            Form::Lambda(_) => Some(Code::CS1977),
            Form::Group(_) => Some(Code::CS1976),
            Form::Untyped(variable) => Some(if variable.is_some() { Code::CS8197 } else { Code::CS8183 }),
            _ if ref_kind.is_readonly() => Some(Code::CS8364),
            _ => operand.ty.filter(|&ty| ty != Ty::ERROR && !self.db.can_be_type_argument(ty)).map(|_| Code::CS1978),
        };
        let value = match (code, &operand.form) {
            (Some(code), _) => {
                let at = if let Form::Untyped(Some(variable)) = operand.form {
                    self.nodes[variable].span
                } else {
                    operand.span
                };
                self.report(
                    code,
                    at,
                    format!("{} cannot be an argument of a dynamic operation", self.describe(&operand)),
                );
                self.recover(operand)
            }
            (None, Form::Null) => self.convert(operand, Ty::OBJECT),
            (None, _) => self.natural(operand),
        };
        DynamicArgument { value, name: name.map(|it| it.name), ref_kind }
    }

    pub(super) fn dynamic_member(&mut self, receiver: ExprId, name: &ast::SimpleName, span: Span) -> ExprId {
        if !name.type_args.is_empty() {
            self.report(Code::CS0307, name.span, "only a method that is called takes type arguments");
        }
        self.dynamic(DynamicKind::Member(name.ident.name), vec![self.operand(receiver).into()], Ty::DYNAMIC, span)
    }

    pub(super) fn dynamic_binary(
        &mut self,
        kind: DynamicKind,
        operands: [Operand; 2],
        text: &str,
        span: Span,
    ) -> ExprId {
        let is_usable =
            |it: &Operand| it.ty.map_or(matches!(it.form, Form::Null), |ty| self.db.can_be_type_argument(ty));
        if !operands.iter().all(is_usable) {
            return self.report_no_operator(text, operands, Code::CS0019, span);
        }
        self.dynamic(kind, operands.map(Into::into).into(), Ty::DYNAMIC, span)
    }

    pub(in crate::bind) fn dynamic_call(&mut self, group: &MethodGroup, args: Vec<Arg>, span: Span) -> ExprId {
        let db = self.db;
        let all_static = group.methods.iter().all(|it| db[it.def].is_static());
        let holder = group.methods.first().map_or(Ty::ERROR, |it| it.owner);
        let (receiver, static_ty) = match group.receiver {
            Receiver::Value(value) | Receiver::Either(value) => (Some(value), None),
            Receiver::Type(ty) => (None, Some(ty)),
            Receiver::Implicit { has_this: true } if !all_static => (Some(self.implicit_this(span)), None),
            Receiver::Implicit { .. } => (None, Some(holder)),
        };
        if receiver.is_some_and(|it| self.is_base(it)) {
            self.report(Code::CS1971, span, "a call through `base` cannot have `dynamic` arguments; cast them");
        }
        let is_simple_name = matches!(group.receiver, Receiver::Implicit { .. });
        let kind = DynamicKind::InvokeMember {
            name: group.name,
            type_args: group.type_args.unwrap_or_default(),
            static_ty,
            is_simple_name,
        };
        self.dynamic(
            kind,
            receiver.map(|it| self.operand(it).into()).into_iter().chain(args).collect(),
            Ty::DYNAMIC,
            span,
        )
    }
}
