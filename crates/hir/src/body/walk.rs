//! The children of each node, in evaluation order.

use super::{
    Argument, Enumeration, ExprId, ExprKind, FunctionId, Initializer, LoopKind, Matcher, Nodes, Pinned, StmtId,
    StmtKind,
};
use crate::ConversionKind;

/// Any node of a body's tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Node {
    /// An expression.
    Expr(ExprId),
    /// A statement.
    Stmt(StmtId),
    /// The member, a lambda or a local function.
    Function(FunctionId),
}

impl Nodes {
    /// Visits `root` and what is below it, parents first. `visit` says whether to go into a node's children.
    /// It uses no recursion, so depth is no concern. The expressions of decisions are left out.
    pub fn walk(&self, root: Node, mut visit: impl FnMut(Node) -> bool) {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if visit(node) {
                let first = pending.len();
                self.for_each_child(node, |child| pending.push(child));
                pending[first..].reverse();
            }
        }
    }

    /// Calls `each` with the direct children of a node.
    pub fn for_each_child(&self, node: Node, each: impl FnMut(Node)) {
        let mut children = Children(each);
        match node {
            Node::Expr(expr) => children.of_expr(&self[expr].kind),
            Node::Stmt(stmt) => children.of_stmt(&self[stmt].kind),
            Node::Function(function) => children.stmts(&self[function].body),
        }
    }
}

struct Children<F>(F);

impl<F: FnMut(Node)> Children<F> {
    fn exprs<'a>(&mut self, exprs: impl IntoIterator<Item = &'a ExprId>) {
        for &expr in exprs {
            (self.0)(Node::Expr(expr));
        }
    }

    fn stmts<'a>(&mut self, stmts: impl IntoIterator<Item = &'a StmtId>) {
        for &stmt in stmts {
            (self.0)(Node::Stmt(stmt));
        }
    }

    fn call(&mut self, receiver: Option<&ExprId>, arguments: &[Argument]) {
        self.exprs(receiver.into_iter().chain(arguments.iter().map(|argument| &argument.value)));
    }

    fn matcher(&mut self, matcher: &Matcher) {
        self.exprs([&matcher.subject]);
        self.exprs(matcher.cases.iter().filter_map(|case| case.guard.as_ref()));
    }

    fn initializers(&mut self, initializers: &[Initializer]) {
        for initializer in initializers {
            match initializer {
                Initializer::Assign(expr) | Initializer::Add(expr) => self.exprs([expr]),
                Initializer::Nested { member, initializers, .. } => {
                    self.exprs([member]);
                    self.initializers(initializers);
                }
            }
        }
    }

    fn of_expr(&mut self, kind: &ExprKind) {
        use ExprKind as K;
        match kind {
            K::Constant(_)
            | K::Default
            | K::Utf8String(_)
            | K::TypeOf(_)
            | K::TypeOfUnbound(_)
            | K::SizeOf(_)
            | K::MethodAddress(_) => {}
            K::Variable(_) | K::Placeholder(_) | K::This | K::Base | K::Discard | K::NewTypeParameter => {}
            K::Error(arguments) | K::New { arguments, .. } => self.call(None, arguments),
            K::Field { receiver, .. } | K::Delegate { receiver, .. } => self.exprs(receiver),
            K::Property(access) => self.call(access.receiver.as_ref(), &access.arguments),
            K::Call(call) => self.call(call.receiver.as_ref(), &call.arguments),
            K::CallPointer { pointer, arguments } => self.call(Some(pointer), arguments),
            K::Dynamic(operation) => self.exprs(operation.arguments.iter().map(|argument| &argument.value)),
            K::ArrayElement { array, indices } => self.exprs([array].into_iter().chain(indices)),
            K::Convert { operand, kind: ConversionKind::Lifted { converted, .. }, .. } => {
                self.exprs([operand, converted]);
            }
            K::InlineArraySpan(operand)
            | K::Dereference(operand)
            | K::AddressOf(operand)
            | K::FixedBuffer(operand)
            | K::As(operand)
            | K::Throw(operand)
            | K::Convert { operand, .. }
            | K::IsType { operand, .. }
            | K::Unary { operand, .. } => self.exprs([operand]),
            K::InlineArrayElement { array: first, index: second }
            | K::WithReceiver { receiver: first, access: second, .. }
            | K::ConditionalAccess { receiver: first, access: second, .. }
            | K::Binary { left: first, right: second, .. }
            | K::Logical { left: first, right: second, .. }
            | K::Assign { target: first, value: second }
            | K::RefAssign { target: first, value: second }
            | K::CompoundAssign { target: first, value: second, .. }
            | K::CoalesceAssign { target: first, value: second } => self.exprs([first, second]),
            K::NewArray { lengths, elements } => self.exprs(lengths.iter().chain(elements.iter().flatten())),
            K::StackAlloc { length, elements, .. } => self.exprs([length].into_iter().chain(elements.iter().flatten())),
            K::Initialize { value, initializers, .. } => {
                self.exprs([value]);
                self.initializers(initializers);
            }
            K::Tuple(elements) => self.exprs(elements),
            K::Lambda(function) | K::ExpressionTree(function) => (self.0)(Node::Function(*function)),
            K::Is { matcher, .. } => self.matcher(matcher),
            K::Switch { matcher, arms } => {
                self.matcher(matcher);
                self.exprs(arms.iter().map(|arm| &arm.value));
            }
            K::UserLogical(it) => self.exprs([&it.left, &it.short_circuits, &it.skipped, &it.right, &it.combined]),
            K::Conditional { condition, when_true, when_false, .. } => self.exprs([condition, when_true, when_false]),
            K::Coalesce { left, converted, right, .. } => self.exprs([left, converted, right]),
            K::Deconstruct { targets, steps, values, result } => {
                self.exprs(targets.iter().chain(steps).chain(values).chain([result]));
            }
            K::Sequence { effects, value } => self.exprs(effects.iter().chain([value])),
            K::Statements { statements, value } => {
                self.stmts(statements);
                self.exprs([value]);
            }
            K::Await(it) => self.exprs([&it.get_awaiter, &it.is_completed, &it.get_result]),
        }
    }

    fn of_stmt(&mut self, kind: &StmtKind) {
        use StmtKind as K;
        match kind {
            K::Empty | K::Goto(_) | K::Break | K::Continue | K::YieldBreak => {}
            K::Error(exprs) => self.exprs(exprs),
            K::Block(block) => self.stmts(&block.statements),
            K::Expr(value) | K::YieldReturn(value) => self.exprs([value]),
            K::Return(value) | K::Throw(value) => self.exprs(value),
            K::Declaration(declarators) => self.exprs(declarators.iter().filter_map(|it| it.value.as_ref())),
            K::LocalFunction(function) => (self.0)(Node::Function(*function)),
            K::If { condition, then, otherwise } => {
                self.exprs([condition]);
                self.stmts([then].into_iter().chain(otherwise));
            }
            K::Loop(it) if it.kind == LoopKind::Do => {
                self.stmts([&it.body]);
                self.exprs(&it.condition);
            }
            K::Loop(it) => {
                self.stmts(&it.initializers);
                self.exprs(&it.condition);
                self.stmts([&it.body].into_iter().chain(&it.steps));
            }
            K::Foreach(it) => {
                self.exprs([&it.collection]);
                if let Enumeration::Enumerator(calls) = &it.enumeration {
                    self.exprs([&calls.get_enumerator, &calls.move_next, &calls.current]);
                }
                self.stmts([&it.assign, &it.body]);
                if let Enumeration::Enumerator(calls) = &it.enumeration {
                    self.exprs(&calls.dispose);
                }
            }
            K::Switch(switch) => {
                self.matcher(&switch.matcher);
                self.stmts(switch.sections.iter().flat_map(|section| &section.statements));
            }
            K::Labeled { statement, .. } => self.stmts([statement]),
            K::Try { body, catches, finally } => {
                self.stmts([body]);
                for catch in catches {
                    self.exprs(&catch.filter);
                    self.stmts([&catch.body]);
                }
                self.stmts(finally);
            }
            K::Using { resource, dispose, body } => {
                self.exprs(&resource.value);
                self.stmts([body]);
                self.exprs([dispose]);
            }
            K::Lock { value, body } => {
                self.exprs([value]);
                self.stmts([body]);
            }
            K::Fixed { pins, body } => {
                for pin in pins {
                    self.exprs([&pin.value]);
                    if let Pinned::Pinnable { reference, .. } = &pin.pinned {
                        self.exprs([reference]);
                    }
                }
                self.stmts([body]);
            }
        }
    }
}
