//! The state of binding one body, and the primitives that make nodes and report errors.

use la_arena::Arena;
use rustc_hash::FxHashMap;
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::{ast, name};

use super::call::CallOrigin;
use super::context::{Context, Frame, Jumps, Returns, This, Within};
use super::function::{LambdaBudget, SharedTrials};
use super::locals::Locals;
use super::pending::Pending;
use super::stmt::SwitchTargets;
use crate::convert::{Form, Operand};
use crate::{
    Argument, Const, Expr, ExprId, ExprKind, FieldId, MethodId, Name, Nodes, Overflow, Placeholder, PlaceholderId,
    Program, RefKind, Scope, Stmt, StmtId, StmtKind, Ty, TypeDefId, Variable, VariableId, VariableKind, WellKnown,
};

pub(super) struct Binder<'p> {
    pub(super) db: &'p Program,
    /// Absent for a constant, a default value or an attribute.
    pub(super) member: Option<MethodId>,
    pub(super) cx: Context<'p>,
    pub(super) nodes: Nodes,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) locals: Locals,
    pub(super) frames: Arena<Frame>,
    pub(super) pending: Vec<Pending<'p>>,
    pub(super) shared_trials: SharedTrials,
    pub(super) lambda_budget: LambdaBudget,
    /// The help for each member that was missed, since lambdas that do not fit miss the same ones many times.
    pub(super) member_hints: FxHashMap<(Ty, Name, Code), Option<String>>,
    pub(super) switches: Vec<SwitchTargets>,
    pub(super) mentioned_fields: Vec<FieldId>,
    pub(super) mentioned_functions: Vec<MethodId>,
    /// The positions of the primary constructor's parameters that this member uses.
    pub(super) captured_parameters: Vec<usize>,
    /// The call that is being resolved, if its origin is not its start.
    pub(super) call_origin: Option<(Span, CallOrigin)>,
}

impl<'p> Binder<'p> {
    pub(super) fn new(db: &'p Program, scope: &Scope, member: Option<MethodId>) -> Self {
        let mut frames = Arena::new();
        let frame = frames.alloc(Frame::member(Returns::Declared { ty: Ty::VOID, ref_kind: RefKind::Value }));
        let (locals, root) = Locals::new(frame);
        let cx = Context {
            tree: db.tree(scope.file),
            scope: scope.in_body(),
            locals: root,
            frame,
            this: if member.is_some_and(|member| !db[member].is_static()) { This::Available } else { This::Static },
            overflow: None,
            within: Within::empty(),
            jumps: Jumps::default(),
            conditional_receiver: None,
            new_object: None,
            join_key: None,
        };
        let (diagnostics, pending, switches, mentioned_fields, mentioned_functions, captured_parameters) =
            Default::default();
        Self {
            db,
            member,
            cx,
            nodes: Nodes::default(),
            diagnostics,
            locals,
            frames,
            pending,
            shared_trials: SharedTrials::default(),
            lambda_budget: LambdaBudget::default(),
            member_hints: FxHashMap::default(),
            switches,
            mentioned_fields,
            mentioned_functions,
            captured_parameters,
            call_origin: None,
        }
    }

    /// Sizes the arenas for the text of a body, so that they rarely grow.
    pub(super) fn reserve_for(&mut self, body: Span) {
        const BYTES_PER_EXPR: usize = 16;
        const BYTES_PER_STMT: usize = 48;
        let bytes = body.range().len().min(1 << 16);
        self.nodes.exprs = Arena::with_capacity(4 + bytes / BYTES_PER_EXPR);
        self.nodes.stmts = Arena::with_capacity(4 + bytes / BYTES_PER_STMT);
    }

    /// Runs `bind` in a changed context, then restores the present one.
    pub(super) fn with<T>(&mut self, change: impl FnOnce(&mut Context<'p>), bind: impl FnOnce(&mut Self) -> T) -> T {
        let saved = self.cx.clone();
        change(&mut self.cx);
        let result = bind(self);
        self.cx = saved;
        result
    }

    pub(super) fn inside<T>(&mut self, construct: Within, bind: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|cx| cx.within |= construct, bind)
    }

    /// Runs `bind` and hands back its diagnostics instead of reporting them.
    pub(super) fn capturing<T>(&mut self, bind: impl FnOnce(&mut Self) -> T) -> (T, Vec<Diagnostic>) {
        let before = self.diagnostics.len();
        let result = bind(self);
        (result, self.diagnostics.split_off(before))
    }

    /// What `bind` gives, unless it reports an error, which is then dropped.
    pub(super) fn attempt<T>(&mut self, bind: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (result, diagnostics) = self.capturing(bind);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        self.diagnostics.extend(diagnostics);
        Some(result)
    }

    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.cx.frame]
    }

    pub(super) fn syntax(&self, expr: ast::ExprId) -> &'p ast::Expr {
        &self.cx.tree[expr]
    }

    pub(super) fn enclosing_def(&self) -> Option<TypeDefId> {
        self.cx.scope.ty
    }

    pub(super) fn this_ty(&self) -> Ty {
        self.enclosing_def().map_or(Ty::ERROR, |def| self.db.self_type(def))
    }

    /// What happens at run time.
    pub(super) fn overflow(&self) -> Overflow {
        self.cx.overflow.unwrap_or(if self.db.options.checked { Overflow::Check } else { Overflow::Wrap })
    }

    pub(super) fn constant_overflow(&self) -> Overflow {
        self.cx.overflow.unwrap_or(Overflow::Check)
    }

    pub(super) fn resolve_type(&mut self, ty: ast::TypeId) -> Ty {
        let (resolved, errors) = self.capturing(|it| it.db.resolve_type(&it.cx.scope, ty, &mut it.diagnostics));
        for error in errors {
            let unknown = error
                .span
                .filter(|_| error.code == Code::CS0246)
                .map(|span| (span, Name::new(self.db.sources.text(span))));
            match unknown.filter(|it| self.locals.find(self.cx.locals, it.1).is_some()) {
                Some((span, name)) => self.report(Code::CS0118, span, format!("`{name}` is a local, not a type")),
                None => self.diagnostics.push(error),
            }
        }
        resolved
    }

    /// A framework type that a construct needs; reports it when no reference has it.
    pub(super) fn required_type(&mut self, which: WellKnown, args: &[Ty], span: Span) -> Ty {
        let ty = self.db.well_known_type(which, args);
        if ty == Ty::ERROR {
            let message = format!("the type `{}.{}` is in no referenced assembly", which.namespace(), which.name());
            self.report(Code::CS0518, span, message);
        }
        ty
    }

    pub(super) fn require_unsafe(&mut self, span: Span) {
        crate::Program::require_unsafe(&self.cx.scope, span, &mut self.diagnostics);
    }

    pub(super) fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, span, message));
    }

    /// Reports an error, and gives the node that stands for what has it.
    pub(super) fn fail(&mut self, code: Code, span: Span, message: impl Into<String>) -> ExprId {
        self.report(code, span, message);
        self.error_node(span, [])
    }

    pub(super) fn error_node(&mut self, span: Span, parts: impl IntoIterator<Item = ExprId>) -> ExprId {
        self.typed_error(Ty::ERROR, span, parts)
    }

    pub(super) fn typed_error(&mut self, ty: Ty, span: Span, parts: impl IntoIterator<Item = ExprId>) -> ExprId {
        let parts = parts.into_iter().map(|value| Argument::new(value, 0, RefKind::Value));
        self.add(ExprKind::Error(parts.collect()), ty, span)
    }

    pub(super) fn is_error(&self, expr: ExprId) -> bool {
        self.ty(expr) == Ty::ERROR || matches!(self.nodes[expr].kind, ExprKind::Error(_))
    }

    /// Whether an error has been reported anywhere in the operand, so that what it does not fit is no news.
    pub(super) fn is_faulty(&self, operand: &Operand) -> bool {
        operand.is_error() || operand.value().is_some_and(|value| self.holds_error(value))
    }

    /// A type in backticks, for a message.
    pub(super) fn show(&self, ty: Ty) -> String {
        format!("`{}`", self.db.display(ty))
    }

    pub(super) fn add(&mut self, kind: ExprKind, ty: Ty, span: Span) -> ExprId {
        self.nodes.exprs.alloc(Expr { kind, ty, span })
    }

    pub(super) fn add_stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.nodes.stmts.alloc(Stmt { kind, span, is_generated: false })
    }

    pub(super) fn generated_stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.nodes.stmts.alloc(Stmt { kind, span, is_generated: true })
    }

    pub(super) fn ty(&self, expr: ExprId) -> Ty {
        self.nodes[expr].ty
    }

    pub(super) fn span(&self, expr: ExprId) -> Span {
        self.nodes[expr].span
    }

    pub(super) fn operand(&self, expr: ExprId) -> Operand {
        Operand { ty: Some(self.ty(expr)), span: self.span(expr), form: Form::Value(expr) }
    }

    pub(super) fn constant(&mut self, value: Const, ty: Ty, span: Span) -> ExprId {
        self.add(ExprKind::Constant(value), ty, span)
    }

    pub(super) fn int(&mut self, value: usize, span: Span) -> ExprId {
        self.constant(Const::Int(value as i128), Ty::INT, span)
    }

    pub(super) fn boolean(&mut self, value: bool, span: Span) -> ExprId {
        self.constant(Const::Bool(value), Ty::BOOL, span)
    }

    pub(super) fn string(&mut self, text: &str, span: Span) -> ExprId {
        self.constant(Const::string(text), Ty::STRING, span)
    }

    pub(super) fn default_value(&mut self, ty: Ty, span: Span) -> ExprId {
        let is_null = self.db.is_reference_type(ty).then_some(Const::Null);
        let value = is_null.or_else(|| crate::constant::zero(self.db.enum_underlying(ty).unwrap_or(ty)));
        let value = self.add(value.map_or(ExprKind::Default, ExprKind::Constant), ty, span);
        if ty == Ty::BOOL {
            self.nodes.folded_conditions.push(value);
        }
        value
    }

    pub(super) fn placeholder(&mut self, ty: Ty, span: Span) -> (PlaceholderId, ExprId) {
        let placeholder = self.nodes.placeholders.alloc(Placeholder { ty });
        (placeholder, self.stand_in(placeholder, span))
    }

    pub(super) fn stand_in(&mut self, placeholder: PlaceholderId, span: Span) -> ExprId {
        self.add(ExprKind::Placeholder(placeholder), self.nodes[placeholder].ty, span)
    }

    pub(super) fn temporary(&mut self, ty: Ty, span: Span) -> VariableId {
        self.nodes.variables.alloc(Variable::new(name!("temp"), ty, VariableKind::Temporary, span))
    }

    pub(super) fn read(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.add(ExprKind::Variable(variable), self.nodes[variable].ty, span)
    }

    pub(super) fn assign_variable(&mut self, variable: VariableId, value: ExprId) -> ExprId {
        let span = self.span(value);
        let target = self.read(variable, span);
        self.add(ExprKind::Assign { target, value }, self.nodes[variable].ty, span)
    }

    /// Adds an effect that keeps `value` in a new temporary.
    pub(super) fn store(&mut self, value: ExprId, effects: &mut Vec<ExprId>) -> VariableId {
        let temporary = self.temporary(self.ty(value), self.span(value));
        effects.push(self.assign_variable(temporary, value));
        temporary
    }

    /// An expression that gives what `value` gave when `effects` ran.
    pub(super) fn evaluated(&mut self, value: ExprId, effects: &mut Vec<ExprId>) -> ExprId {
        if self.nodes.constant(value).is_some() {
            return value;
        }
        let temporary = self.store(value, effects);
        self.read(temporary, self.span(value))
    }

    pub(super) fn sequence(&mut self, effects: Vec<ExprId>, value: ExprId, span: Span) -> ExprId {
        if effects.is_empty() {
            return value;
        }
        self.add(ExprKind::Sequence { effects: effects.into(), value }, self.ty(value), span)
    }
}
