//! `using`, `lock` and `fixed`: statements that hold something while their body runs.

use whet_diagnostics::{Code, Span};
use whet_syntax::{ast, name};

use crate::bind::binder::Binder;
use crate::bind::context::Within;
use crate::convert::{self, Form};
use crate::{
    Declarator, ExprId, ExprKind, MethodRef, Pin, Pinned, StmtId, StmtKind, Ty, VariableId, VariableKind, WellKnown,
};

/// Whether a statement starts with `await`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Timing {
    Sync,
    /// With the `await` keyword.
    Async(Span),
}

impl Timing {
    pub(super) fn of(is_await: bool, statement: Span) -> Self {
        if is_await { Self::Async(statement.first(5)) } else { Self::Sync }
    }
}

impl Binder<'_> {
    pub(super) fn bind_using(
        &mut self,
        resource: &ast::UsingResource,
        is_await: bool,
        body: ast::StmtId,
        span: Span,
    ) -> StmtId {
        let timing = Timing::of(is_await, span);
        let (stmt, variables) = self.scoped(span, |it| {
            let (resources, at) = match resource {
                ast::UsingResource::Declaration(declaration) => {
                    it.announce_declaration(declaration);
                    (it.bind_resources(declaration), declaration.span)
                }
                ast::UsingResource::Expr(expr) => (vec![it.bind_resource_expr(*expr, timing)], it.syntax(*expr).span),
            };
            let resources = it.with_disposals(resources, timing, at);
            let body = it.bind_embedded(body);
            it.nest_usings(resources, body, span)
        });
        self.declaring(variables, stmt)
    }

    pub(super) fn bind_using_declaration(
        &mut self,
        declaration: &ast::LocalDeclaration,
        rest: &[ast::StmtId],
        span: Span,
    ) -> StmtId {
        let resources = self.bind_resources(declaration);
        let resources = self.with_disposals(resources, Timing::of(declaration.is_await, span), span);
        let rest = crate::deep(|| self.bind_statements(rest));
        let body = self.generated_block(Box::default(), rest, span);
        self.nest_usings(resources, body, span)
    }

    fn bind_resources(&mut self, declaration: &ast::LocalDeclaration) -> Vec<Declarator> {
        self.require_initializers(declaration);
        self.bind_declarators(declaration, VariableKind::Using)
    }

    fn require_initializers(&mut self, declaration: &ast::LocalDeclaration) {
        for declarator in declaration.declarators.iter().filter(|it| it.initializer.is_none()) {
            self.report(Code::CS0210, declarator.span, "a variable of `using` or `fixed` needs an initializer");
        }
    }

    fn bind_resource_expr(&mut self, expr: ast::ExprId, timing: Timing) -> Declarator {
        self.announce_variables(expr);
        let operand = self.bind_operand(expr);
        let value = match operand.form {
            Form::Null => self.convert(operand, self.disposable_interface(timing)),
            _ => self.natural(operand),
        };
        Declarator { variable: self.temporary(self.ty(value), self.span(value)), value: Some(value) }
    }

    fn with_disposals(&mut self, resources: Vec<Declarator>, timing: Timing, span: Span) -> Vec<(Declarator, ExprId)> {
        let mut all = Vec::new();
        for resource in resources {
            let mut variable = resource.variable;
            if self.nodes[variable].ty == Ty::DYNAMIC {
                // The conversion must fail before the body runs, not after.
                let (dynamic, interface) = (self.read(variable, span), self.disposable_interface(timing));
                let value = Some(self.convert_expr(dynamic, interface));
                all.push((resource, self.boolean(true, span)));
                variable = self.temporary(interface, span);
                let dispose = self.required_disposal(variable, timing, span);
                all.push((Declarator { variable, value }, dispose));
            } else {
                all.push((resource, self.required_disposal(variable, timing, span)));
            }
        }
        all
    }

    fn nest_usings(&mut self, resources: Vec<(Declarator, ExprId)>, body: StmtId, span: Span) -> StmtId {
        let nest = |body, (resource, dispose)| self.add_stmt(StmtKind::Using { resource, dispose, body }, span);
        resources.into_iter().rfold(body, nest)
    }

    fn disposable_interface(&self, timing: Timing) -> Ty {
        let which = if timing == Timing::Sync { WellKnown::IDisposable } else { WellKnown::IAsyncDisposable };
        self.db.well_known_type(which, &[])
    }

    fn required_disposal(&mut self, variable: VariableId, timing: Timing, span: Span) -> ExprId {
        let ty = self.nodes[variable].ty;
        if ty == Ty::ERROR {
            return self.error_node(span, []);
        }
        self.disposal(variable, timing, span).unwrap_or_else(|| {
            let other = if timing == Timing::Sync { Timing::Async(span) } else { Timing::Sync };
            let code = match (timing, convert::is_boxing_or_reference(self.db, ty, self.disposable_interface(other))) {
                (Timing::Sync, false) => Code::CS1674,
                (Timing::Sync, true) => Code::CS8418,
                (Timing::Async(_), false) => Code::CS8410,
                (Timing::Async(_), true) => Code::CS8417,
            };
            let interface = self.show(self.disposable_interface(timing));
            self.nodes.variables[variable].is_mentioned = true;
            self.fail(code, span, format!("{} cannot be disposed: it does not implement {interface}", self.show(ty)))
        })
    }

    /// Disposes of what a variable holds, unless that is null; `None` if its type is not disposable.
    pub(super) fn disposal(&mut self, variable: VariableId, timing: Timing, span: Span) -> Option<ExprId> {
        let ty = self.nodes[variable].ty;
        let receiver = self.read(variable, span);
        if self.db.is_non_nullable_value_type(ty) {
            return self.dispose_call(receiver, timing, span);
        }
        let (value, tested) = self.placeholder(self.db.strip_nullable(ty), span);
        let access = self.dispose_call(tested, timing, span)?;
        Some(self.add(ExprKind::ConditionalAccess { receiver, value, access }, Ty::VOID, span))
    }

    fn dispose_call(&mut self, receiver: ExprId, timing: Timing, span: Span) -> Option<ExprId> {
        let (ty, interface) = (self.ty(receiver), self.disposable_interface(timing));
        let name = if timing == Timing::Sync { name!("Dispose") } else { name!("DisposeAsync") };
        let by_pattern = (timing != Timing::Sync || self.db.is_ref_struct(ty))
            .then(|| self.try_instance_call(receiver, name, &[], span))
            .flatten()
            .filter(|&call| timing != Timing::Sync || self.ty(call) == Ty::VOID);
        let call = by_pattern.or_else(|| {
            let method: MethodRef = self.db.methods_named(interface, name).next()?;
            convert::is_boxing_or_reference(self.db, ty, interface)
                .then(|| self.call(Some(receiver), method, &[], span))
        })?;
        Some(self.awaited_if(timing, call))
    }

    pub(super) fn awaited_if(&mut self, timing: Timing, value: ExprId) -> ExprId {
        match timing {
            Timing::Sync => value,
            Timing::Async(keyword) => self.await_value(value, keyword),
        }
    }

    pub(super) fn bind_lock(&mut self, operand: ast::ExprId, body: ast::StmtId) -> StmtKind {
        let operand = self.bind_untargeted(operand);
        let is_value = |ty| self.db.is_value_type(ty) || self.db.is_pointer(ty) || ty == Ty::VOID;
        let value = if operand.ty.map_or(!matches!(operand.form, Form::Null), is_value) {
            self.report(
                Code::CS0185,
                operand.span,
                format!("`lock` needs a reference, not {}", self.describe(&operand)),
            );
            self.recover(operand)
        } else {
            self.convert(operand, Ty::OBJECT)
        };
        StmtKind::Lock { value, body: self.inside(Within::LOCK, |it| it.bind_embedded(body)) }
    }

    pub(super) fn bind_fixed(&mut self, declaration: &ast::LocalDeclaration, body: ast::StmtId, span: Span) -> StmtId {
        self.require_unsafe(span);
        let (kind, variables) = self.scoped(span, |it| {
            it.announce_declaration(declaration);
            it.require_initializers(declaration);
            let ty = it.declared_type(declaration, VariableKind::Fixed);
            let pins = declaration.declarators.iter().map(|declarator| it.bind_pin(declarator, ty)).collect();
            StmtKind::Fixed { pins, body: it.bind_embedded(body) }
        });
        let stmt = self.add_stmt(kind, span);
        self.declaring(variables, stmt)
    }

    fn bind_pin(&mut self, declarator: &ast::Declarator, declared: Option<Ty>) -> Pin {
        let ty = declared.unwrap_or(Ty::ERROR);
        let variable = self.declare(declarator.name, VariableKind::Fixed, Some(ty));
        if declared.is_none() {
            self.report(Code::CS0821, declarator.span, "a variable of `fixed` cannot be declared with `var`");
        } else if ty != Ty::ERROR && self.db.pointee(ty).is_none() {
            self.report(Code::CS0209, declarator.span, "a variable of `fixed` must be a pointer");
        }
        let value = match declarator.initializer {
            Some(value) => self.inside(Within::FIXED_INITIALIZER, |it| it.bind_value(value)),
            None => self.error_node(declarator.span, []),
        };
        let Some((pinned, element)) = self.pinned(value) else {
            return Pin { variable, value, pinned: Pinned::Address };
        };
        let pointer = self.db.pointer(element);
        if self.db.pointee(ty).is_some() && convert::standard_implicit(self.db, pointer, ty).is_none() {
            self.report_no_conversion(&convert::Operand::of_type(pointer, self.span(value)), ty);
        }
        Pin { variable, value, pinned }
    }

    /// How a value is pinned, and the type of what the pointer points to.
    fn pinned(&mut self, value: ExprId) -> Option<(Pinned, Ty)> {
        let (ty, span) = (self.ty(value), self.span(value));
        match self.nodes[value].kind {
            _ if self.is_error(value) => return None,
            ExprKind::AddressOf(_) | ExprKind::FixedBuffer(_) => return Some((Pinned::Address, self.db.pointee(ty)?)),
            _ if ty == Ty::STRING => return Some((Pinned::String, Ty::CHAR)),
            _ if let Some(element) = self.db.array_element(ty) => return Some((Pinned::Array, element)),
            _ => {}
        }
        let (receiver, stand_in) = self.placeholder(ty, span);
        if let Some(reference) =
            self.try_call(stand_in, name!("GetPinnableReference"), &[], span).filter(|&call| self.is_variable(call))
        {
            Some((Pinned::Pinnable { receiver, reference }, self.ty(reference)))
        } else {
            self.report(Code::CS8385, span, format!("a value of type {} cannot be pinned", self.show(ty)));
            None
        }
    }
}
