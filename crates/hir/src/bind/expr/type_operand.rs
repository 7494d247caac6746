//! The operators that take a type or a name: casts, `is`, `as`, `typeof`, `sizeof` and `nameof`.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use super::name::Found;
use super::{Meaning, Usage};
use crate::bind::binder::Binder;
use crate::bind::context::Within;
use crate::convert::{self, Conversion, Form, Receiver};
use crate::{Const, ExprId, ExprKind, Ty, WellKnown, constant};

impl Binder<'_> {
    pub(super) fn bind_cast(&mut self, ty: ast::TypeId, operand: ast::ExprId, span: Span) -> ExprId {
        let (ty, operand) = (self.resolve_type(ty), self.bind_operand(operand));
        if self.db.is_static_class(ty) {
            self.report(Code::CS0716, span, format!("nothing converts to the static class {}", self.show(ty)));
            let value = self.recover(operand);
            return self.typed_error(ty, span, [value]);
        }
        self.cast(operand, ty, span)
    }

    /// The left side of `is` or `as`.
    fn bind_tested(&mut self, id: ast::ExprId, span: Span) -> ExprId {
        let operand = self.bind_operand(id);
        let (code, problem) = match operand.form {
            Form::Null => return self.convert(operand, Ty::OBJECT),
            Form::Lambda(_) | Form::Group(_) => (Code::CS0837, "a function"),
            _ if operand.ty.is_some_and(|ty| self.db.is_pointer(ty)) => (Code::CS0244, "a pointer"),
            _ => return self.natural(operand),
        };
        self.report(code, span, format!("`is` and `as` cannot test {problem}"));
        let value = self.recover(operand);
        self.error_node(span, [value])
    }

    pub(super) fn bind_is_type(
        &mut self,
        operand: ast::ExprId,
        syntax: ast::TypeId,
        constant: Option<ast::ExprId>,
        span: Span,
    ) -> ExprId {
        let operand = self.bind_tested(operand, span);
        let (tested, errors) = self.capturing(|it| it.resolve_type(syntax));
        if let (Ty::ERROR, Some(constant)) = (tested, constant)
            && self.capturing(|it| it.bind_value(constant)).1.is_empty()
        {
            return self.bind_is_constant(operand, constant, span);
        }
        self.diagnostics.extend(errors);
        let written = &self.cx.tree[syntax];
        if self.db.is_pointer(tested) {
            self.report(Code::CS0244, span, "`is` cannot test for a pointer type");
        } else if matches!(written.kind, ast::TypeKind::Nullable(_))
            && self.db.nullable_underlying(tested).is_none()
            && tested != Ty::ERROR
        {
            self.report(
                Code::CS8650,
                written.span,
                "`is` cannot test for a nullable reference type; leave out the `?`",
            );
        }
        let is_open_beside = |open, other| self.db.type_param(open).is_some() && self.db.is_ref_struct(other);
        if is_open_beside(self.ty(operand), tested) || is_open_beside(tested, self.ty(operand)) {
            self.report(Code::CS0019, span, "`is` cannot compare a ref struct with a type parameter");
        } else {
            self.check_type_test(self.ty(operand), tested, span);
        }
        if self.ty(operand) == Ty::VOID || self.db.is_ref_struct(self.ty(operand)) {
            let verdict = self.boolean(self.ty(operand) == tested, span);
            return self.sequence(vec![operand], verdict, span);
        }
        self.add(ExprKind::IsType { operand, tested: self.db.erased(tested) }, Ty::BOOL, span)
    }

    pub(super) fn bind_as_operator(&mut self, operand: ast::ExprId, syntax: ast::TypeId, span: Span) -> ExprId {
        let (db, operand, ty) = (self.db, self.bind_tested(operand, span), self.resolve_type(syntax));
        let from = self.ty(operand);
        let converts = || {
            let conversion = convert::standard_explicit(db, from, ty);
            let is_same_value = db.is_identical(db.strip_nullable(from), db.strip_nullable(ty));
            is_same_value
                || matches!(
                    conversion,
                    Some(
                        Conversion::Upcast
                            | Conversion::Downcast
                            | Conversion::Box
                            | Conversion::Unbox
                            | Conversion::Nullable
                    )
                )
        };
        let (code, problem) = match () {
            () if ty == Ty::ERROR || from == Ty::ERROR => return self.typed_error(ty, span, [operand]),
            () if db.is_pointer(ty) => (Code::CS0244, "it is a pointer"),
            () if db.type_param(ty).is_some() && !db.is_reference_type(ty) => {
                (Code::CS0413, "it has no `class` constraint")
            }
            () if !db.is_reference_type(ty) && db.nullable_underlying(ty).is_none() => {
                (Code::CS0077, "it cannot be null")
            }
            () if matches!(self.cx.tree[syntax].kind, ast::TypeKind::Nullable(_)) && db.is_reference_type(ty) => {
                return self.fail(
                    Code::CS8651,
                    self.cx.tree[syntax].span,
                    "`as` cannot take a nullable reference type; leave out the `?`",
                );
            }
            () if db.is_ref_struct(from) && db.type_param(ty).is_some() => {
                (Code::CS0019, "a ref struct cannot be boxed")
            }
            () if db.is_ref_struct(from) => (Code::CS0039, "a ref struct cannot be boxed"),
            () if converts() || (from != Ty::VOID && (db.contains_type_param(from) || db.contains_type_param(ty))) => {
                self.check_as(from, ty, span);
                return self.add(ExprKind::As(operand), ty, span);
            }
            () => (Code::CS0039, "no reference or boxing conversion leads there"),
        };
        self.report(code, span, format!("`as` cannot convert {} to {}: {problem}", self.show(from), self.show(ty)));
        self.typed_error(ty, span, [operand])
    }

    pub(super) fn bind_typeof(&mut self, syntax: ast::TypeId, span: Span) -> ExprId {
        let (operand, is_unbound) = self.db.resolve_typeof_operand(&self.cx.scope, syntax, &mut self.diagnostics);
        if operand == Ty::DYNAMIC {
            self.report(Code::CS1962, span, "`dynamic` has no type object; use `object`");
        } else if matches!(self.cx.tree[syntax].kind, ast::TypeKind::Nullable(_)) && self.db.is_reference_type(operand)
        {
            self.report(Code::CS8639, span, "a nullable reference type has no type object; leave out the `?`");
        }
        let ty = self.required_type(WellKnown::Type, &[], span);
        let unbound = self.db.type_def(operand).filter(|_| is_unbound);
        self.add(unbound.map_or(ExprKind::TypeOf(operand), ExprKind::TypeOfUnbound), ty, span)
    }

    pub(super) fn bind_sizeof(&mut self, syntax: ast::TypeId, span: Span) -> ExprId {
        let ty = self.resolve_type(syntax);
        if let Some(size) = constant::size_of(self.db.enum_underlying(ty).unwrap_or(ty)) {
            return self.constant(Const::Int(size), Ty::INT, span);
        }
        self.db.check_pointee(ty, span, &mut self.diagnostics);
        if !self.cx.scope.is_unsafe && ty != Ty::ERROR {
            self.report(
                Code::CS0233,
                span,
                format!("the size of {} is not fixed, so it needs an unsafe context", self.show(ty)),
            );
        }
        self.add(ExprKind::SizeOf(ty), Ty::INT, span)
    }

    /// Whether a callee is the keyword `nameof`, which it is unless something callable has that name.
    pub(in crate::bind) fn is_nameof(&self, callee: ast::ExprId) -> bool {
        matches!(&self.syntax(callee).kind, ast::ExprKind::Name(name)
            if name.ident.is_contextual("nameof") && matches!(self.find_name(name, Usage::Invoked), Found::Nothing(_)))
    }

    pub(in crate::bind) fn bind_nameof(&mut self, operand: ast::ExprId, span: Span) -> ExprId {
        use ast::ExprKind::{AliasQualified, Base, Name, PredefinedType, This};
        let syntax = self.syntax(operand);
        let name = match &syntax.kind {
            ast::ExprKind::Name(name) | ast::ExprKind::Member { name, .. } => name,
            ast::ExprKind::AliasQualified { .. } => {
                return self.fail(Code::CS8083, syntax.span, "`nameof` cannot take `alias::name`");
            }
            _ => return self.fail(Code::CS8081, syntax.span, "this expression has no name"),
        };
        let mut qualifier = syntax;
        while let ast::ExprKind::Member { receiver, .. } = qualifier.kind {
            qualifier = self.syntax(receiver);
        }
        if !matches!(qualifier.kind, Name(_) | AliasQualified { .. } | PredefinedType(_) | This | Base) {
            return self.fail(Code::CS8082, qualifier.span, "only names can stand before the dot in `nameof`");
        }
        if let Meaning::Operand(convert::Operand { form: Form::Group(group), .. }) =
            self.inside(Within::NAMEOF, |it| it.bind_meaning(operand))
        {
            if group.type_args.is_some() {
                self.report(Code::CS8084, syntax.span, "`nameof` takes a method without type arguments");
            } else if group.methods.is_empty() && matches!(group.receiver, Receiver::Value(_)) {
                self.report(Code::CS8093, syntax.span, "`nameof` cannot take an extension method through its receiver");
            }
        }
        self.string(name.ident.name.as_str(), span)
    }
}
