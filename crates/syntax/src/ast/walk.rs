//! The direct children of expressions, statements and patterns.

use super::{
    Argument, ExprId, ExprKind, ForeachVariable, FunctionBody, InterpolationPart, LocalDeclaration, PatternId,
    PatternKind, QueryClauseKind, StmtId, StmtKind, SyntaxTree, UsingResource,
};

/// A node of executable code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Expr(ExprId),
    Stmt(StmtId),
    Pattern(PatternId),
}

impl From<ExprId> for Node {
    fn from(id: ExprId) -> Self {
        Self::Expr(id)
    }
}

impl From<StmtId> for Node {
    fn from(id: StmtId) -> Self {
        Self::Stmt(id)
    }
}

impl From<PatternId> for Node {
    fn from(id: PatternId) -> Self {
        Self::Pattern(id)
    }
}

impl From<FunctionBody> for Node {
    fn from(body: FunctionBody) -> Self {
        match body {
            FunctionBody::Block { block, .. } => Self::Stmt(block),
            FunctionBody::Expr(value) => Self::Expr(value),
        }
    }
}

impl SyntaxTree {
    /// Visits the direct children of `node` in source order.
    ///
    /// The body of a lambda or local function is a child; types, attributes and parameter defaults are not.
    #[doc(hidden)]
    pub fn for_each_child(&self, node: impl Into<Node>, mut visit: impl FnMut(Node)) {
        let mut children = Children(&mut visit);
        match node.into() {
            Node::Expr(id) => children.of_expr(&self[id].kind),
            Node::Stmt(id) => children.of_stmt(&self[id].kind),
            Node::Pattern(id) => children.of_pattern(&self[id].kind),
        }
    }

    /// Whether `test` holds for `root` or for a node below it, other than inside a lambda or a local function.
    #[doc(hidden)]
    pub fn any_in_function(&self, root: impl Into<Node>, mut test: impl FnMut(Node) -> bool) -> bool {
        let mut pending = vec![root.into()];
        while let Some(node) = pending.pop() {
            match node {
                _ if test(node) => return true,
                Node::Expr(id) if matches!(self[id].kind, ExprKind::Lambda(_)) => {}
                Node::Stmt(id) if matches!(self[id].kind, StmtKind::LocalFunction(_)) => {}
                _ => self.for_each_child(node, |child| pending.push(child)),
            }
        }
        false
    }

    /// Whether `root` holds an `await` of the function that it is in.
    #[doc(hidden)]
    pub fn awaits(&self, root: impl Into<Node>) -> bool {
        self.any_in_function(root, |node| match node {
            Node::Expr(id) => matches!(self[id].kind, ExprKind::Await(_)),
            Node::Stmt(id) => match &self[id].kind {
                StmtKind::Local(declaration) => declaration.is_await,
                StmtKind::Foreach(foreach) => foreach.is_await,
                &StmtKind::Using { is_await, .. } => is_await,
                _ => false,
            },
            Node::Pattern(_) => false,
        })
    }
}

struct Children<'a>(&'a mut dyn FnMut(Node));

impl Children<'_> {
    fn one(&mut self, node: impl Into<Node>) -> &mut Self {
        (self.0)(node.into());
        self
    }

    fn all<N: Into<Node>>(&mut self, nodes: impl IntoIterator<Item = N>) -> &mut Self {
        nodes.into_iter().fold(self, Self::one)
    }

    fn args(&mut self, args: &[Argument]) -> &mut Self {
        self.all(args.iter().map(|arg| arg.value))
    }

    fn locals(&mut self, declaration: &LocalDeclaration) -> &mut Self {
        self.all(declaration.declarators.iter().filter_map(|declarator| declarator.initializer))
    }

    fn of_expr(&mut self, kind: &ExprKind) {
        use ExprKind as E;
        match *kind {
            E::Literal(_) | E::Name(_) | E::AliasQualified { .. } | E::PredefinedType(_) | E::This | E::Base => self,
            E::ConditionalReceiver | E::Default(_) | E::TypeOf(_) | E::SizeOf(_) | E::ArgList => self,
            E::Declaration { .. } => self,
            E::Parenthesized(operand) | E::Await(operand) | E::Throw(operand) | E::Ref(operand) => self.one(operand),
            E::Checked(operand) | E::Unchecked(operand) | E::MakeRef(operand) | E::RefTypeOf(operand) => {
                self.one(operand)
            }
            E::Unary { operand, .. } | E::Cast { operand, .. } | E::RefValue { operand, .. } => self.one(operand),
            E::IsType { operand, .. } | E::As { operand, .. } => self.one(operand),
            E::Member { receiver, .. } | E::PointerMember { receiver, .. } => self.one(receiver),
            E::Interpolated(ref parts) => parts.iter().fold(self, |this, part| match *part {
                InterpolationPart::Text(_) => this,
                InterpolationPart::Hole { value, alignment, .. } => this.one(value).all(alignment),
            }),
            E::Tuple(ref elements) => self.args(elements),
            E::Call { callee: receiver, ref args } | E::Index { receiver, ref args } => {
                self.one(receiver).args(&args.list)
            }
            E::ConditionalAccess { receiver, access, .. } => self.all([receiver, access]),
            E::Binary { left, right, .. } => self.all([left, right]),
            E::Assign { target, value, .. } => self.all([target, value]),
            E::Conditional { condition, then, otherwise } => self.all([condition, then, otherwise]),
            E::Range { start, end } => self.all(start).all(end),
            E::IsPattern { operand, pattern } => self.one(operand).one(pattern),
            E::Switch { operand, ref arms, .. } => {
                arms.iter().fold(self.one(operand), |this, arm| this.one(arm.pattern).all(arm.guard).one(arm.value))
            }
            E::With { operand, initializer } => self.all([operand, initializer]),
            E::New { ref args, initializer, .. } => {
                self.args(args.as_ref().map_or(&[], |args| &args.list)).all(initializer)
            }
            E::NewArray { ref sizes, initializer, .. } => self.all(sizes.iter().copied()).all(initializer),
            E::NewImplicitArray { initializer, .. } => self.one(initializer),
            E::NewAnonymous(ref members) => self.all(members.iter().map(|member| member.value)),
            E::StackAlloc { size, initializer, .. } => self.all(size).all(initializer),
            E::Initializer { ref elements, .. } => self.all(elements.iter().copied()),
            E::ImplicitIndex(ref args) => self.args(&args.list),
            E::Collection(ref elements) => self.all(elements.iter().map(|element| element.value)),
            E::Lambda(ref lambda) => self.one(lambda.body),
            E::Query(ref query) => query.clauses.iter().fold(self, |this, clause| this.of_clause(&clause.kind)),
        };
    }

    fn of_clause(&mut self, kind: &QueryClauseKind) -> &mut Self {
        use QueryClauseKind as Q;
        match *kind {
            Q::From { source: value, .. } | Q::Let { value, .. } | Q::Where(value) | Q::Select(value) => {
                self.one(value)
            }
            Q::Join { source, left, right, .. } => self.all([source, left, right]),
            Q::OrderBy(ref orderings) => self.all(orderings.iter().map(|ordering| ordering.key)),
            Q::Group { element, key } => self.all([element, key]),
            Q::Into(_) => self,
        }
    }

    fn of_stmt(&mut self, kind: &StmtKind) {
        use StmtKind as S;
        match *kind {
            S::Empty | S::Break | S::Continue | S::Goto(_) | S::GotoDefault | S::YieldBreak => self,
            S::Block(ref statements) => self.all(statements.iter().copied()),
            S::Expr(value) | S::GotoCase(value) | S::YieldReturn(value) => self.one(value),
            S::Return(value) | S::Throw(value) => self.all(value),
            S::Local(ref declaration) => self.locals(declaration),
            S::LocalFunction(ref local) => self.all(local.function.body),
            S::Labeled { body, .. } | S::Checked(body) | S::Unchecked(body) | S::Unsafe(body) => self.one(body),
            S::If { condition, then, otherwise } => {
                self.one(condition).one(then).all(otherwise.map(|clause| clause.body))
            }
            S::Switch { operand, ref sections } => sections.iter().fold(self.one(operand), |this, section| {
                let this = section.labels.iter().fold(this, |this, label| this.all(label.pattern).all(label.guard));
                this.all(section.statements.iter().copied())
            }),
            S::While { condition: operand, body } | S::Lock { operand, body } => self.one(operand).one(body),
            S::Do { body, condition } => self.one(body).one(condition),
            S::For(ref stmt) => stmt
                .declaration
                .iter()
                .fold(self, Self::locals)
                .all(stmt.initializers.iter().copied())
                .all(stmt.condition)
                .all(stmt.iterators.iter().copied())
                .one(stmt.body),
            S::Foreach(ref stmt) => {
                if let ForeachVariable::Deconstruction(target) = stmt.variable {
                    self.one(target);
                }
                self.one(stmt.collection).one(stmt.body)
            }
            S::Try { block, ref catches, finally } => {
                catches.iter().fold(self.one(block), |this, catch| this.all(catch.filter).one(catch.block)).all(finally)
            }
            S::Using { resource: UsingResource::Expr(value), body, .. } => self.one(value).one(body),
            S::Using { resource: UsingResource::Declaration(ref declaration), body, .. }
            | S::Fixed { ref declaration, body } => self.locals(declaration).one(body),
        };
    }

    fn of_pattern(&mut self, kind: &PatternKind) {
        use PatternKind as P;
        match *kind {
            P::Discard | P::Type(_) | P::Declaration { .. } | P::Var(_) => self,
            P::Constant { value, .. } | P::Relational { value, .. } => self.one(value),
            P::Recursive(ref recursive) => {
                let lists = recursive.positional.iter().chain(&recursive.properties);
                self.all(lists.flat_map(|subpatterns| &subpatterns.list).map(|subpattern| subpattern.pattern))
            }
            P::Parenthesized(inner) | P::Not(inner) => self.one(inner),
            P::And(left, right) | P::Or(left, right) => self.all([left, right]),
            P::List { ref elements, .. } => self.all(elements.iter().copied()),
            P::Slice(inner) => self.all(inner),
        };
    }
}
