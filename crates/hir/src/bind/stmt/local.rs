//! Declarations of local variables and constants.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, ModifierSet};

use crate::bind::binder::Binder;
use crate::bind::context::Returns;
use crate::bind::expr::Use;
use crate::bind::locals::Progress;
use crate::convert::{Form, Operand};
use crate::{Const, Declarator, ExprId, ExprKind, RefKind, StmtKind, Ty, VariableId, VariableKind};

impl Binder<'_> {
    pub(super) fn bind_local_declaration(&mut self, declaration: &ast::LocalDeclaration) -> StmtKind {
        let is_const = declaration.modifiers.has(ModifierSet::CONST);
        let kind = if is_const { VariableKind::Constant } else { VariableKind::Local };
        StmtKind::Declaration(self.bind_declarators(declaration, kind).into())
    }

    pub(super) fn bind_declarators(
        &mut self,
        declaration: &ast::LocalDeclaration,
        kind: VariableKind,
    ) -> Vec<Declarator> {
        for modifier in
            declaration.modifiers.list.iter().filter(|it| !it.kind.intersects(ModifierSet::CONST | ModifierSet::SCOPED))
        {
            self.report(
                Code::CS0106,
                modifier.span,
                format!("a local variable cannot be `{}`", modifier.kind.keywords()),
            );
        }
        let ty = self.declared_type(declaration, kind);
        let ref_kind = RefKind::from(declaration.ty.ref_kind);
        let bind = |declarator: &ast::Declarator| {
            let variable = self.declare(declarator.name, kind, ty);
            self.nodes.variables[variable].ref_kind = ref_kind;
            self.nodes.variables[variable].is_scoped = declaration.modifiers.has(ModifierSet::SCOPED);
            let value = match kind {
                VariableKind::Constant => self.bind_constant_declarator(variable, declarator),
                _ => self.bind_declarator(variable, declarator, ty),
            };
            self.check_local_storage(variable, declaration.ty.span);
            Declarator { variable, value }
        };
        declaration.declarators.iter().map(bind).collect()
    }

    /// `None` stands for `var`.
    pub(super) fn declared_type(&mut self, declaration: &ast::LocalDeclaration, kind: VariableKind) -> Option<Ty> {
        let Some(ty) = self.variable_type(declaration.ty.ty) else {
            if kind == VariableKind::Constant {
                self.report(Code::CS0822, declaration.span, "a constant cannot be declared with `var`");
                return Some(Ty::ERROR);
            }
            if declaration.declarators.len() > 1 {
                let error = Diagnostic::new(Code::CS0819, declaration.span, "`var` can declare only one variable");
                self.diagnostics.push(error.with_help("give each variable a declaration of its own"));
            }
            return None;
        };
        let span = self.cx.tree[declaration.ty.ty].span;
        let can_be_const = ty.is_simple() || ty == Ty::ERROR || self.db.is_enum(ty) || self.db.is_reference_type(ty);
        if kind == VariableKind::Constant && !can_be_const {
            self.report(Code::CS0283, span, format!("the type {} has no constants", self.show(ty)));
            return Some(Ty::ERROR);
        }
        Some(ty)
    }

    /// The written type of any kind of local; `None` for `var`.
    pub(in crate::bind) fn variable_type(&mut self, syntax: ast::TypeId) -> Option<Ty> {
        if self.db.is_var(&self.cx.scope, syntax) {
            return None;
        }
        let (ty, span) = (self.resolve_type(syntax), self.cx.tree[syntax].span);
        if self.db.is_static_class(ty) {
            self.report(Code::CS0723, span, format!("no variable can have the static type {}", self.show(ty)));
        } else if ty == Ty::VOID {
            self.report(Code::CS1547, span, "no variable can have the type `void`");
            return Some(Ty::ERROR);
        }
        Some(ty)
    }

    /// State machines keep locals in fields, which cannot be references.
    pub(super) fn check_local_storage(&mut self, variable: VariableId, type_span: Span) {
        let local = self.nodes[variable].clone();
        let is_ref_struct = self.db.is_ref_struct(local.ty);
        if local.ref_kind.is_by_ref() && self.frame().is_async() {
            self.report(Code::CS8177, local.span, "an async function cannot have `ref` locals");
        } else if local.ref_kind.is_by_ref() && matches!(self.frame().returns, Returns::Yields(_)) {
            self.report(Code::CS8176, local.span, "an iterator cannot have `ref` locals");
        } else if is_ref_struct && self.frame().is_async() && local.kind == VariableKind::Local {
            self.report(
                Code::CS4012,
                type_span,
                format!("an async function cannot have a local of type {}", self.show(local.ty)),
            );
        } else if local.is_scoped && !local.ref_kind.is_by_ref() && !is_ref_struct && local.ty != Ty::ERROR {
            self.report(Code::CS9048, type_span, "only references and ref structs can be `scoped`");
        }
    }

    fn bind_declarator(&mut self, variable: VariableId, syntax: &ast::Declarator, ty: Option<Ty>) -> Option<ExprId> {
        let ref_kind = self.nodes[variable].ref_kind;
        let Some(initializer) = syntax.initializer else {
            if ty.is_none() {
                let error =
                    Diagnostic::new(Code::CS0818, syntax.span, "`var` needs an initializer to take its type from");
                self.diagnostics.push(error.with_help("write the type, or give the variable a value here"));
                self.set_variable_type(variable, Ty::ERROR);
            } else if ref_kind.is_by_ref() {
                self.report(Code::CS8174, syntax.span, "a `ref` local needs an initializer");
            }
            return None;
        };
        let value = match (&self.syntax(initializer).kind, ref_kind.is_by_ref(), ty) {
            (&ast::ExprKind::Ref(target), true, _) => self.bind_reference(target, Use::by_reference(ref_kind), ty),
            (&ast::ExprKind::Ref(target), false, _) => {
                self.report(
                    Code::CS8171,
                    syntax.span,
                    "a variable without `ref` cannot be initialized with a reference",
                );
                self.bind_value(target)
            }
            (_, true, _) => {
                self.report(Code::CS8172, syntax.span, "a `ref` local must be initialized with `ref`");
                self.bind_place(initializer, Use::by_reference(ref_kind))
            }
            (ast::ExprKind::StackAlloc { .. }, false, _) if ty.is_none_or(|ty| self.db.is_pointer(ty)) => {
                self.bind_stack_pointer(initializer, ty)
            }
            (_, false, Some(ty)) => self.bind_initializer_value(initializer, ty),
            (_, false, None) => self.bind_inferred(initializer, syntax.span),
        };
        if ty.is_none() {
            self.set_variable_type(variable, self.ty(value));
        }
        Some(value)
    }

    /// `ref target`, as a reference to exactly `ty`.
    pub(in crate::bind) fn bind_reference(&mut self, target: ast::ExprId, usage: Use, ty: Option<Ty>) -> ExprId {
        let place = self.bind_place(target, usage);
        match ty {
            Some(ty) if ty != Ty::ERROR && !self.is_error(place) && !self.db.is_identical(self.ty(place), ty) => {
                self.report(
                    Code::CS8173,
                    self.span(place),
                    format!("a reference here must be to exactly {}", self.show(ty)),
                );
                self.typed_error(ty, self.span(place), [place])
            }
            _ => place,
        }
    }

    fn bind_inferred(&mut self, initializer: ast::ExprId, declarator: Span) -> ExprId {
        if let ast::ExprKind::Initializer { elements, .. } = &self.syntax(initializer).kind {
            let error =
                Diagnostic::new(Code::CS0820, declarator, "`var` cannot take its type from an array initializer");
            self.diagnostics.push(error.with_help("write `new[]` before the braces"));
            let parts = self.recover_syntax(elements);
            return self.error_node(declarator, parts);
        }
        let operand = self.bind_operand(initializer);
        self.inferred_value(operand, declarator)
    }

    /// A `stackalloc` as the initializer of a local that is a pointer, which `var` makes it too.
    fn bind_stack_pointer(&mut self, initializer: ast::ExprId, declared: Option<Ty>) -> ExprId {
        let operand = self.bind_operand(initializer);
        let Form::StackAlloc { element, span: value } = operand.form else { return self.natural(operand) };
        let pointer = self.db.pointer(element);
        let ty = declared.unwrap_or(pointer);
        if element != Ty::ERROR && crate::convert::standard_implicit(self.db, pointer, ty).is_none() {
            return self.convert(operand, ty);
        }
        self.require_unsafe(operand.span);
        self.nodes.exprs[value].ty = pointer;
        self.convert_expr(value, ty)
    }

    /// The operand as the value of a variable that takes its type.
    fn inferred_value(&mut self, operand: Operand, declarator: Span) -> ExprId {
        let has_no_type = match operand.form {
            Form::Null | Form::AddressOfGroup(_) => true,
            Form::Tuple(_) => operand.ty.is_none(),
            _ => operand.ty == Some(Ty::VOID),
        };
        if !has_no_type {
            return self.natural(operand);
        }
        let message = format!("`var` cannot take its type from {}", self.describe(&operand));
        self.diagnostics.push(Diagnostic::new(Code::CS0815, declarator, message).with_help("write the type"));
        let value = self.recover(operand);
        self.error_node(declarator, [value])
    }

    fn bind_constant_declarator(&mut self, variable: VariableId, syntax: &ast::Declarator) -> Option<ExprId> {
        let Some(initializer) = syntax.initializer else {
            self.report(Code::CS0145, syntax.span, "a constant needs a value");
            return None;
        };
        self.locals.progress.insert(variable, Progress::Evaluating);
        let value = self.bind_initializer_value(initializer, self.nodes[variable].ty);
        self.locals.progress.insert(variable, Progress::Declared);
        self.nodes.variables[variable].constant = self.require_constant(value, Some(syntax.name.name));
        Some(value)
    }

    /// The value that initializes a constant.
    pub(in crate::bind) fn require_constant(&mut self, value: ExprId, name: Option<crate::Name>) -> Option<Const> {
        let (ty, span) = (self.ty(value), self.span(value));
        match self.nodes[value].kind {
            ExprKind::Constant(ref constant) => return Some(constant.clone()),
            _ if self.holds_error(value) => {}
            ExprKind::Convert { operand, .. }
                if self.nodes.constant(operand).is_some() && ty != Ty::STRING && self.db.is_reference_type(ty) =>
            {
                self.report(Code::CS0134, span, format!("the only constant of type {} is `null`", self.show(ty)));
            }
            _ => self.report(
                Code::CS0133,
                span,
                format!("the value of `{}` must be a constant", name.map_or("this", crate::Name::as_str)),
            ),
        }
        None
    }

    pub(in crate::bind) fn holds_error(&self, expr: ExprId) -> bool {
        let mut found = false;
        self.nodes.walk(crate::Node::Expr(expr), |node| {
            found |= matches!(node, crate::Node::Expr(part) if self.is_error(part));
            !found
        });
        found
    }
}
