//! `new` for classes, structs, type parameters and delegates.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::bind::call::{CallKind, CallSite, has_dynamic};
use crate::bind::pending::Pending;
use crate::convert::{Form, MethodGroup, Operand, PendingId, Receiver};
use crate::overload::{self, Arg, Callee, Candidate, Request, Resolution};
use crate::{ConstraintFlags, DynamicKind, ExprId, ExprKind, MethodRef, RefKind, Ty, TyKind};

impl Binder<'_> {
    pub(super) fn bind_new(
        &mut self,
        syntax: ast::TypeId,
        args: Option<&ast::Arguments>,
        initializer: Option<ast::ExprId>,
        span: Span,
    ) -> ExprId {
        let (ty, written) = (self.resolve_type(syntax), &self.cx.tree[syntax]);
        let args = self.bind_arguments(args.map_or(&[], |args| &args.list));
        match written.kind {
            ast::TypeKind::Tuple(_) => {
                self.report(Code::CS8181, written.span, "a tuple is made with `(a, b)`, not with `new`");
            }
            ast::TypeKind::Nullable(_) if self.db.is_reference_type(ty) => {
                self.report(Code::CS8628, span, "`new` cannot make a nullable reference");
            }
            _ => {}
        }
        let value = self.construct(ty, args, written.span, span);
        self.initialized(value, initializer, written.span, span)
    }

    pub(super) fn bind_untyped_new(
        &mut self,
        args: Option<&ast::Arguments>,
        initializer: Option<ast::ExprId>,
        span: Span,
    ) -> Operand {
        let args = self.bind_arguments(args.map_or(&[], |args| &args.list));
        let id = self.set_aside(Pending::New { args, initializer, cx: self.cx.clone() });
        Operand { ty: None, span, form: Form::New(id) }
    }

    pub(in crate::bind) fn finish_new(&mut self, id: PendingId, target: Ty, span: Span) -> ExprId {
        let Pending::New { args, initializer, cx } = self.pending(id) else { unreachable!("the operand is a `new()`") };
        let mut ty = self.db.strip_nullable(target);
        if ty == Ty::DYNAMIC || self.db.array_element(ty).is_some() || self.db.is_pointer(ty) {
            self.report(
                if self.db.is_pointer(ty) { Code::CS1919 } else { Code::CS8752 },
                span,
                format!("`new()` cannot make a {}", self.show(ty)),
            );
            ty = Ty::ERROR;
        }
        let value = self.with(
            |current| *current = cx,
            |it| {
                let value = it.construct(ty, args, span, span);
                it.initialized(value, initializer, span, span)
            },
        );
        self.convert_expr(value, target)
    }

    /// `new ty(args)`; most errors are reported at `name`.
    pub(in crate::bind) fn construct(&mut self, ty: Ty, args: Vec<Arg>, name: Span, span: Span) -> ExprId {
        let db = self.db;
        let (code, problem) = match *db.kind(ty) {
            TyKind::Error => return self.failed_call(None, args, ty, span),
            TyKind::Param(param) => {
                let can_create = db.constraint_flags(param).contains(ConstraintFlags::NEW) || db.is_value_type(ty);
                match (can_create, args.is_empty()) {
                    (true, true) => return self.add(ExprKind::NewTypeParameter, ty, span),
                    (true, false) => (Code::CS0417, "is a type parameter, so its constructor takes no arguments"),
                    (false, _) => (Code::CS0304, "has no `new()` constraint"),
                }
            }
            TyKind::Named { .. } if db.is_delegate(ty) => return self.construct_delegate(ty, args, span),
            TyKind::Named { .. } if let Some(class) = db.co_class(ty) => {
                let object = self.construct(class, args, name, span);
                return self.cast_expr(object, ty);
            }
            TyKind::Named { .. } if db.is_static_class(ty) => (Code::CS0712, "is a static class"),
            TyKind::Named { .. } if db.is_abstract(ty) => (Code::CS0144, "is abstract or an interface"),
            TyKind::Named { .. } => return self.call_constructor(ty, args, name, span),
            TyKind::Pointer(_) | TyKind::FunctionPointer(_) => (Code::CS1919, "is a pointer"),
            _ => (Code::CS8386, "has no constructor"),
        };
        self.report(
            code,
            if code == Code::CS8386 { name } else { span },
            format!("`new` cannot make a {}, which {problem}", self.show(ty)),
        );
        self.failed_call(None, args, ty, span)
    }

    fn call_constructor(&mut self, ty: Ty, args: Vec<Arg>, name: Span, span: Span) -> ExprId {
        if args.is_empty() && self.has_only_default_constructor(ty) {
            return self.default_value(ty, span);
        }
        let Some(candidate) = self.resolve_constructor(ty, &args, Some(ty), name) else {
            return self.failed_call(None, args, ty, span);
        };
        if has_dynamic(&args) {
            return self.dynamic(DynamicKind::New, args, ty, span);
        }
        let Callee::Method(constructor) = candidate.callee else { unreachable!("a constructor is a method") };
        self.check_use(constructor.def.into(), span);
        let arguments = self.finish_arguments(&candidate, args, &mut None, span);
        self.add(ExprKind::New { constructor, arguments }, ty, span)
    }

    /// Whether `new T()` is all zeroes.
    pub(in crate::bind) fn has_only_default_constructor(&self, ty: Ty) -> bool {
        let db = self.db;
        db.is_value_type(ty)
            && !db.type_def(ty).is_some_and(|def| db.constructors(def).any(|it| db[it].params.is_empty()))
    }

    /// `through` limits `protected` access, as it does for `new` and does not for `base(...)`.
    pub(in crate::bind) fn resolve_constructor(
        &mut self,
        ty: Ty,
        args: &[Arg],
        through: Option<Ty>,
        at: Span,
    ) -> Option<Candidate> {
        let (db, within) = (self.db, self.enclosing_def());
        let all =
            || db.type_def(ty).into_iter().flat_map(|def| db.constructors(def)).map(|def| MethodRef::new(def, ty));
        let accessible = all().filter(|it| db.is_accessible(it.def, within, through));
        let resolution = overload::resolve(self, accessible.map(Callee::Method), Request::new(args));
        match resolution {
            Resolution::Found(candidate) => return Some(candidate),
            // The runtime picks, so any stands for the others.
            Resolution::Ambiguous(pair) if has_dynamic(args) => return pair.into_iter().next(),
            _ => {}
        }
        match (&resolution, overload::resolve(self, all().map(Callee::Method), Request::new(args))) {
            (Resolution::Failed(_), Resolution::Found(hidden)) => {
                self.report(
                    Code::CS0122,
                    at,
                    format!("the constructor `{}` is not accessible here", hidden.callee.display(db)),
                );
            }
            _ => _ = self.report_unresolved(&resolution, args, CallSite::at(CallKind::Constructor(ty), at)),
        }
        None
    }

    fn construct_delegate(&mut self, ty: Ty, args: Vec<Arg>, span: Span) -> ExprId {
        let operand = match &args[..] {
            [] => return self.fail(Code::CS1729, span, format!("a new {} needs a method", self.show(ty))),
            [Arg { operand, ref_kind: RefKind::Value, .. }] => operand.clone(),
            [first, ..] => {
                self.report(Code::CS0149, first.operand.span, "a new delegate takes exactly one method");
                return self.failed_call(None, args, ty, span);
            }
        };
        let delegate = match (&operand.form, operand.ty.and_then(|it| self.db.delegate_invoke(it))) {
            (Form::Lambda(_), _) => return self.convert(operand, ty),
            _ if operand.ty == Some(Ty::DYNAMIC) || operand.is_error() => return self.convert(operand, ty),
            (Form::Group(group), _) => self.group_to_delegate(group, ty, operand.span, span),
            (_, Some(invoke)) => {
                let (at, receiver) = (operand.span, Receiver::Value(self.natural(operand)));
                let group = MethodGroup {
                    name: self.db[invoke.def].name,
                    name_span: at,
                    methods: vec![invoke],
                    type_args: None,
                    receiver,
                    scope: self.cx.scope,
                };
                self.group_to_delegate(&group, ty, at, span)
            }
            _ => {
                self.report(
                    Code::CS0149,
                    operand.span,
                    format!("a new delegate needs a method, not {}", self.describe(&operand)),
                );
                return self.failed_call(None, args, ty, span);
            }
        };
        if let ExprKind::Delegate { is_fresh, .. } = &mut self.nodes.exprs[delegate].kind {
            *is_fresh = true;
        }
        delegate
    }
}
