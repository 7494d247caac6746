//! The scopes of locals, local functions, range variables and labels.
//!
//! A name is in scope in the whole of its block, also before its declaration. So a scope is filled by scanning its
//! syntax when it is entered, and each variable gets its type when its declaration is reached.

use std::rc::Rc;

use la_arena::{Arena, ArenaMap, Idx};
use whet_diagnostics::{Code, Diagnostic, Span};
use whet_syntax::ast::{self, Ident};

use super::binder::Binder;
use super::context::FrameId;
use super::name_list::NameList;
use crate::{FunctionId, Label, LabelId, MethodId, Name, Scope, Ty, Variable, VariableId, VariableKind};

pub(super) type LocalScopeId = Idx<LocalScope>;

#[derive(Debug)]
pub(super) struct LocalScope {
    parent: Option<LocalScopeId>,
    frame: FrameId,
    span: Span,
    entries: NameList<Local>,
    labels: NameList<LabelId>,
    finally_depth: u32,
    /// Where its `using` declarations are, which no `goto` may cross.
    pub(super) using_declarations: Vec<Span>,
}

#[derive(Debug, Clone)]
pub(super) enum Local {
    Variable(VariableId),
    Function(Rc<LocalFunction>),
    /// A query's variable: a path of properties from the parameter of the clause's lambda.
    Range {
        parameter: VariableId,
        path: Rc<[Name]>,
    },
}

#[derive(Debug)]
pub(super) struct LocalFunction {
    pub(super) id: FunctionId,
    pub(super) symbol: MethodId,
    pub(super) scope: Scope,
}

/// How far binding has come with a variable's declaration.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    NotReached,
    /// Its type is that of an expression that is still being bound.
    Inferring,
    /// A constant whose value is being bound.
    Evaluating,
    Declared,
}

#[derive(Debug)]
pub(super) struct Locals {
    pub(super) scopes: Arena<LocalScope>,
    pub(super) progress: ArenaMap<VariableId, Progress>,
    /// Used inside a nested function, and so kept on the heap.
    pub(super) captured: Vec<VariableId>,
    /// The variables under `&`, with the expressions that take their addresses.
    pub(super) addressed: Vec<(VariableId, Span)>,
}

impl Locals {
    pub(super) fn new(frame: FrameId) -> (Self, LocalScopeId) {
        let mut locals =
            Self { scopes: Arena::new(), progress: ArenaMap::new(), captured: Vec::new(), addressed: Vec::new() };
        let root = locals.open(None, frame, Span::default(), 0);
        (locals, root)
    }

    fn open(&mut self, parent: Option<LocalScopeId>, frame: FrameId, span: Span, finally_depth: u32) -> LocalScopeId {
        let (entries, labels, using_declarations) = Default::default();
        self.scopes.alloc(LocalScope { parent, frame, span, entries, labels, finally_depth, using_declarations })
    }

    /// The scope outside even the member's parameters.
    pub(super) fn root(&self) -> LocalScopeId {
        self.scopes.iter().next().expect("it is opened first").0
    }

    /// A scope, then each one around it.
    pub(super) fn chain(&self, from: LocalScopeId) -> impl Iterator<Item = &LocalScope> {
        std::iter::successors(Some(&self.scopes[from]), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    /// The innermost local of a name, with the function that declares it.
    pub(super) fn find(&self, from: LocalScopeId, name: Name) -> Option<(&Local, FrameId)> {
        self.chain(from).find_map(|scope| scope.entries.first_named(name).map(|it| (&it.1, scope.frame)))
    }

    pub(super) fn names(&self, from: LocalScopeId) -> impl Iterator<Item = Name> {
        self.chain(from).flat_map(|scope| scope.entries.iter().map(|it| it.0.name))
    }

    /// The local that a declaration made when its scope was entered.
    pub(super) fn declared_by(&self, from: LocalScopeId, name: Ident) -> Option<&Local> {
        self.chain(from).find_map(|scope| scope.entries.declared_by(name))
    }

    pub(super) fn variables(&self, scope: LocalScopeId) -> Box<[VariableId]> {
        let entries = self.scopes[scope].entries.iter();
        entries.filter_map(|it| if let Local::Variable(variable) = it.1 { Some(variable) } else { None }).collect()
    }

    pub(super) fn functions(&self, scope: LocalScopeId) -> Box<[FunctionId]> {
        let entries = self.scopes[scope].entries.iter();
        entries.filter_map(|it| if let Local::Function(function) = &it.1 { Some(function.id) } else { None }).collect()
    }
}

impl LocalScope {
    pub(super) fn label(&self, name: Name) -> Option<(LabelId, FrameId, u32)> {
        self.labels.first_named(name).map(|it| (it.1, self.frame, self.finally_depth))
    }

    pub(super) fn label_declared_by(&self, name: Ident) -> Option<LabelId> {
        self.labels.declared_by(name).copied()
    }
}

impl Binder<'_> {
    /// Runs `bind` in a new scope, and gives the variables that were declared in it.
    pub(super) fn scoped<T>(&mut self, span: Span, bind: impl FnOnce(&mut Self) -> T) -> (T, Box<[VariableId]>) {
        let outer = self.cx.locals;
        let scope = self.open_scope(span);
        let result = bind(self);
        self.cx.locals = outer;
        (result, self.locals.variables(scope))
    }

    pub(super) fn open_scope(&mut self, span: Span) -> LocalScopeId {
        self.cx.locals = self.locals.open(Some(self.cx.locals), self.cx.frame, span, self.cx.jumps.finally_depth);
        self.cx.locals
    }

    /// Adds a variable whose declaration is yet to be reached.
    pub(super) fn announce(&mut self, name: Ident, kind: VariableKind) -> VariableId {
        let scope = self.locals.scopes[self.cx.locals].span;
        let variable =
            self.nodes.variables.alloc(Variable { scope, ..Variable::new(name.name, Ty::ERROR, kind, name.span) });
        self.locals.progress.insert(variable, Progress::NotReached);
        self.add_local(name, Local::Variable(variable));
        variable
    }

    /// Gives the variable of a declaration its type; without one, its type is being inferred.
    pub(super) fn declare(&mut self, name: Ident, kind: VariableKind, ty: Option<Ty>) -> VariableId {
        let variable = match self.locals.declared_by(self.cx.locals, name) {
            Some(&Local::Variable(variable)) => variable,
            _ => self.announce(name, kind),
        };
        self.nodes.variables[variable].kind = kind;
        self.locals.progress.insert(variable, Progress::Inferring);
        if let Some(ty) = ty {
            self.set_variable_type(variable, ty);
        }
        variable
    }

    pub(super) fn set_variable_type(&mut self, variable: VariableId, ty: Ty) {
        self.nodes.variables[variable].ty = ty;
        self.locals.progress.insert(variable, Progress::Declared);
        let Variable { span, kind, .. } = self.nodes[variable];
        if self.frame().is_async()
            && self.db.is_ref_struct(ty)
            && !matches!(kind, VariableKind::Parameter | VariableKind::Local)
        {
            self.report(Code::CS4012, span, format!("an async function cannot have a local of type {}", self.show(ty)));
        }
    }

    /// Adds a parameter; a repeated name is reported with the parameter list.
    pub(super) fn add_parameter(&mut self, mut parameter: Variable) -> VariableId {
        let scope = &mut self.locals.scopes[self.cx.locals];
        parameter.scope = scope.span;
        let name = Ident { name: parameter.name, span: parameter.span };
        let variable = self.nodes.variables.alloc(parameter);
        scope.entries.push(name, Local::Variable(variable));
        self.locals.progress.insert(variable, Progress::Declared);
        variable
    }

    pub(super) fn add_local(&mut self, name: Ident, local: Local) {
        self.check_unique(name, &local);
        self.add_unchecked_local(name, local);
    }

    pub(super) fn add_unchecked_local(&mut self, name: Ident, local: Local) {
        self.locals.scopes[self.cx.locals].entries.push(name, local);
    }

    /// A lambda or local function may reuse the names around it; a block may not.
    fn check_unique(&mut self, name: Ident, local: &Local) {
        let is_variable = matches!(local, Local::Variable(_));
        let frame = self.cx.frame;
        let same_function = self.locals.chain(self.cx.locals).take_while(|scope| scope.frame == frame);
        let clash = same_function
            .enumerate()
            .find_map(|(depth, scope)| scope.entries.first_named(name.name).map(|it| (depth, it.0.span)));
        let text = name.name;
        let error = match clash {
            Some((0, other))
                if matches!(self.locals.find(self.cx.locals, text), Some((Local::Function(_), _))) && is_variable =>
            {
                Diagnostic::new(Code::CS0136, other, format!("`{text}` is also the name of a variable in this scope"))
                    .with_label(name.span, "declared here")
            }
            Some((0, other)) => {
                Diagnostic::new(Code::CS0128, name.span, format!("`{text}` is declared twice in this scope"))
                    .with_label(other, "first declared here")
            }
            Some((_, other)) => Diagnostic::new(
                Code::CS0136,
                name.span,
                format!("`{text}` is already the name of a variable in an enclosing scope"),
            )
            .with_label(other, "declared here")
            .with_note("a local's scope is its whole block, including the lines above its declaration"),
            None if self.function_has_type_param(text) => {
                Diagnostic::new(Code::CS0412, name.span, format!("`{text}` is already a type parameter of this method"))
            }
            None => return,
        };
        self.diagnostics.push(error);
    }

    fn function_has_type_param(&self, name: Name) -> bool {
        let symbol = self.frame().symbol;
        symbol.is_some_and(|symbol| self.db[symbol].type_params.iter().any(|&param| self.db[param].name == name))
    }

    fn announce_label(&mut self, name: Ident) {
        let frame = self.cx.frame;
        let same_function = self.locals.chain(self.cx.locals).take_while(|scope| scope.frame == frame);
        let clash = { same_function }.position(|scope| scope.label(name.name).is_some());
        match clash {
            Some(0) => self.report(Code::CS0140, name.span, format!("the label `{}` is declared twice", name.name)),
            Some(_) => self.report(
                Code::CS0158,
                name.span,
                format!("the label `{}` hides one in an enclosing block", name.name),
            ),
            None => {}
        }
        let label = self.nodes.labels.alloc(Label { name: Some(name.name), span: name.span });
        self.locals.scopes[self.cx.locals].labels.push(name, label);
    }

    /// Adds what a statement declares in the scope that holds it.
    pub(super) fn announce_statement(&mut self, stmt: ast::StmtId) {
        use ast::StmtKind as K;
        let syntax = &self.cx.tree[stmt];
        match &syntax.kind {
            K::Local(declaration) => {
                self.announce_declaration(declaration);
                if declaration.is_using {
                    self.locals.scopes[self.cx.locals].using_declarations.push(syntax.span);
                }
            }
            K::LocalFunction(function) => self.announce_local_function(function, syntax.span),
            K::Labeled { label, body } => {
                self.announce_label(*label);
                crate::deep(|| self.announce_statement(*body));
            }
            K::Expr(expr) | K::YieldReturn(expr) | K::GotoCase(expr) | K::Return(Some(expr)) | K::Throw(Some(expr)) => {
                self.announce_variables(*expr);
            }
            K::If { condition: expr, .. } | K::Switch { operand: expr, .. } | K::Lock { operand: expr, .. } => {
                self.announce_variables(*expr);
            }
            _ => {}
        }
    }

    pub(super) fn announce_declaration(&mut self, declaration: &ast::LocalDeclaration) {
        for declarator in &declaration.declarators {
            self.announce(declarator.name, VariableKind::Local);
            declarator.initializer.into_iter().for_each(|value| self.announce_variables(value));
        }
    }

    /// Adds the pattern variables and `out` variables of an expression or pattern, but not those of scopes inside it.
    pub(super) fn announce_variables(&mut self, root: impl Into<ast::Node>) {
        let (tree, node) = (self.cx.tree, root.into());
        let designation = match node {
            ast::Node::Expr(expr) if !tree.designates_variable(tree[expr].span) => return,
            ast::Node::Expr(expr) => match &tree[expr].kind {
                ast::ExprKind::Lambda(_) => return,
                ast::ExprKind::Switch { operand, .. } => return self.announce_variables(*operand),
                ast::ExprKind::Query(query) => {
                    return super::expr::outer_query_sources(query).for_each(|source| self.announce_variables(source));
                }
                ast::ExprKind::Declaration { designation, .. } => Some(designation),
                _ => None,
            },
            ast::Node::Pattern(pattern) => match &tree[pattern].kind {
                ast::PatternKind::Declaration { designation, .. } | ast::PatternKind::Var(designation) => {
                    Some(designation)
                }
                ast::PatternKind::Recursive(recursive) => recursive.designation.as_ref(),
                ast::PatternKind::List { designation, .. } => designation.as_ref(),
                _ => None,
            },
            ast::Node::Stmt(_) => return,
        };
        crate::deep(|| tree.for_each_child(node, |child| self.announce_variables(child)));
        if let Some(designation) = designation {
            designation.for_each_variable(&mut |name| _ = self.announce(name, VariableKind::Pattern));
        }
    }
}
