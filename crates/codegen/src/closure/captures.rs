//! Which scopes, and whether `this`, each nested function needs from around it.

use rustc_hash::{FxHashMap, FxHashSet};
use whet_hir::{Body, ExprKind, FunctionId, FunctionKind, MethodId, Node, StmtKind, VariableId};

/// A scope with variables. Scopes are numbered as they open, so of two that both enclose a point the later is inner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ScopeId(pub(super) usize);

/// How many loops and functions enclose a place. What lies deeper than a scope may run often for one entry of it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RepeatDepth(u32);

pub(super) struct Scope {
    /// The position of its function in [`Captures::functions`].
    pub(super) function: usize,
    /// In the order of their first capture.
    pub(super) captured: Vec<VariableId>,
    /// Something that can outlive a call of the function needs it, so it must live on the heap.
    pub(super) escapes: bool,
    pub(super) depth: RepeatDepth,
}

pub(super) struct Nested {
    pub(super) id: FunctionId,
    pub(super) parent: Option<usize>,
    /// The scope of its parameters and of its outermost block.
    pub(super) own_scope: ScopeId,
    /// The scopes of other functions that it, or anything that it holds or calls, reads or writes. Sorted.
    pub(super) needs: Vec<ScopeId>,
    pub(super) needs_this: bool,
    pub(super) becomes_delegate: bool,
    /// That of the place where it is written.
    pub(super) depth: RepeatDepth,
    /// The functions inside it and the local functions that it names.
    uses: Vec<usize>,
}

pub(super) struct Captures {
    /// The member first, and each function before those inside it.
    pub(super) functions: Vec<Nested>,
    pub(super) scopes: Vec<Scope>,
}

struct Finder<'a> {
    body: &'a Body,
    found: Captures,
    scope_of: FxHashMap<VariableId, ScopeId>,
    captured: FxHashSet<VariableId>,
    /// Who names which method, and whether for a delegate.
    mentions: Vec<(usize, MethodId, bool)>,
    current: usize,
    depth: RepeatDepth,
    /// The variables of an expression tree's own lambdas are nodes of that tree, not storage.
    is_in_tree: bool,
}

impl Captures {
    pub(super) fn of(body: &Body) -> Self {
        let found = Self { functions: Vec::new(), scopes: Vec::new() };
        let mut finder = Finder {
            body,
            found,
            scope_of: FxHashMap::default(),
            captured: FxHashSet::default(),
            mentions: Vec::new(),
            current: 0,
            depth: RepeatDepth::default(),
            is_in_tree: false,
        };
        finder.function(body.root, None);
        let Finder { mut found, mentions, .. } = finder;
        let symbol = |(position, function): (usize, &Nested)| Some((body[function.id].symbol?, position));
        let locals: FxHashMap<MethodId, usize> =
            found.functions.iter().enumerate().skip(1).filter_map(symbol).collect();
        for (user, method, is_delegate) in mentions {
            if let Some(&used) = locals.get(&method) {
                found.functions[user].uses.push(used);
                found.functions[used].becomes_delegate |= is_delegate;
            }
        }
        while found.propagate() {}
        for function in &found.functions {
            let hir = &body[function.id];
            if function.becomes_delegate || hir.is_async || hir.yield_ty.is_some() {
                for scope in &function.needs {
                    found.scopes[scope.0].escapes = true;
                }
            }
        }
        found
    }

    /// Gives each function the needs of those that it uses; false if nothing changed.
    fn propagate(&mut self) -> bool {
        let mut has_changed = false;
        for user in (1..self.functions.len()).rev() {
            for position in 0..self.functions[user].uses.len() {
                let used = &self.functions[self.functions[user].uses[position]];
                let (needs, needs_this) = (used.needs.clone(), used.needs_this);
                has_changed |= needs_this && !std::mem::replace(&mut self.functions[user].needs_this, true);
                for scope in needs {
                    has_changed |= self.need(user, scope);
                }
            }
        }
        has_changed
    }

    fn need(&mut self, function: usize, scope: ScopeId) -> bool {
        let needs = &mut self.functions[function].needs;
        let gap = needs.binary_search(&scope).err().filter(|_| self.scopes[scope.0].function != function);
        gap.inspect(|&at| needs.insert(at, scope)).is_some()
    }
}

impl Finder<'_> {
    fn function(&mut self, id: FunctionId, parent: Option<usize>) {
        let (body, position) = (self.body, self.found.functions.len());
        let outer = std::mem::replace(&mut self.current, position);
        let depth = self.depth;
        self.depth.0 += 1;
        let own_scope = self.open(&body[id].parameters);
        let becomes_delegate = body[id].kind == FunctionKind::Lambda;
        let function = Nested {
            id,
            parent,
            own_scope,
            needs: Vec::new(),
            needs_this: false,
            becomes_delegate,
            depth,
            uses: Vec::new(),
        };
        self.found.functions.push(function);
        if let Some(parent) = parent {
            self.found.functions[parent].uses.push(position);
        }
        match body[id].body.map(|block| (block, &body[block].kind)) {
            Some((block, StmtKind::Block(contents))) => {
                self.scope_of.extend(contents.variables.iter().map(|&variable| (variable, own_scope)));
                self.children(Node::Stmt(block));
            }
            _ => self.children(Node::Function(id)),
        }
        (self.current, self.depth) = (outer, depth);
    }

    fn open(&mut self, variables: &[VariableId]) -> ScopeId {
        let scope = ScopeId(self.found.scopes.len());
        self.found.scopes.push(Scope {
            function: self.current,
            captured: Vec::new(),
            escapes: false,
            depth: self.depth,
        });
        if !self.is_in_tree {
            self.scope_of.extend(variables.iter().map(|&variable| (variable, scope)));
        }
        scope
    }

    fn children(&mut self, node: Node) {
        crate::with_stack(|| self.body.for_each_child(node, |child| self.visit(child)));
    }

    fn in_loop(&mut self, node: Node, variables: &[VariableId]) {
        self.depth.0 += 1;
        self.open(variables);
        self.children(node);
        self.depth.0 -= 1;
    }

    fn visit(&mut self, node: Node) {
        let body = self.body;
        match node {
            Node::Function(id) if !self.is_in_tree => return self.function(id, Some(self.current)),
            Node::Function(_) => {}
            Node::Stmt(stmt) => match &body[stmt].kind {
                StmtKind::Block(block) => _ = self.open(&block.variables),
                StmtKind::Loop(it) => return self.in_loop(node, &it.variables),
                StmtKind::Foreach(it) => return self.in_loop(node, &it.variables),
                StmtKind::Switch(it) => _ = self.open(&it.variables),
                StmtKind::Try { catches, .. } => catches.iter().for_each(|catch| _ = self.open(&catch.variables)),
                _ => {}
            },
            Node::Expr(expr) => match &body[expr].kind {
                ExprKind::Variable(variable) => self.variable(*variable),
                ExprKind::This | ExprKind::Base => self.found.functions[self.current].needs_this = true,
                ExprKind::Call(call) if call.receiver.is_none() => {
                    self.mentions.push((self.current, call.target.method.def, false));
                }
                ExprKind::Delegate { target, .. } => self.mentions.push((self.current, target.method.def, true)),
                ExprKind::Switch { arms, .. } => arms.iter().for_each(|arm| _ = self.open(&arm.variables)),
                ExprKind::ExpressionTree(_) => {
                    let was_in_tree = std::mem::replace(&mut self.is_in_tree, true);
                    self.children(node);
                    self.is_in_tree = was_in_tree;
                    return;
                }
                _ => {}
            },
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
        self.children(node);
    }

    fn variable(&mut self, variable: VariableId) {
        let Some(&id) = self.scope_of.get(&variable) else { return };
        let scope = &mut self.found.scopes[id.0];
        if scope.function != self.current || self.is_in_tree {
            scope.escapes |= self.is_in_tree;
            if self.captured.insert(variable) {
                scope.captured.push(variable);
            }
            self.found.need(self.current, id);
        }
    }
}
