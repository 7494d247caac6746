//! What an expression tree cannot hold, of the forms that the binder keeps as they are written.

use whet_diagnostics::{Code, Span};
use whet_syntax::ast;

use crate::bind::binder::Binder;
use crate::{Argument, ExprId, ExprKind, FunctionId, Node};

impl Binder<'_> {
    pub(super) fn check_expression_tree(&mut self, function: FunctionId, syntax: Option<&ast::Lambda>, span: Span) {
        let header = syntax.and_then(|syntax| match syntax.body {
            _ if syntax.is_anonymous_method => Some((Code::CS1946, syntax.arrow, "an anonymous method")),
            _ if !syntax.attributes.is_empty() => Some((Code::CS8972, span, "a lambda with attributes")),
            ast::FunctionBody::Block { .. } => Some((Code::CS0834, span, "a lambda with a block body")),
            ast::FunctionBody::Expr(_) if self.nodes[function].is_async => {
                Some((Code::CS1989, span, "an async lambda"))
            }
            ast::FunctionBody::Expr(_) if self.nodes[function].return_ref_kind.is_by_ref() => {
                Some((Code::CS8155, span, "a lambda that returns by reference"))
            }
            ast::FunctionBody::Expr(_) => None,
        });
        let mut problems: Vec<_> = header.into_iter().collect();
        for parameter in self.nodes[function].parameters.iter().map(|&it| &self.nodes[it]) {
            problems.extend(parameter.ref_kind.is_by_ref().then_some((
                Code::CS1951,
                parameter.span,
                "a `ref`, `in` or `out` parameter",
            )));
        }
        if let Some(body) = self.nodes[function].body.filter(|_| header.is_none()) {
            self.nodes.walk(Node::Stmt(body), |node| {
                match node {
                    Node::Expr(expr) => problems.extend(self.tree_objection(expr).map(|(code, what)| (code, self.span(expr), what))),
                    Node::Stmt(stmt) if matches!(self.nodes[stmt].kind, crate::StmtKind::Throw(_)) => problems.push((Code::CS8188, self.nodes[stmt].span, "a `throw`")),
                    _ => {}
                }
                // Inner lambdas were checked when they were converted. The other forms were reported where they were bound.
                !matches!(node, Node::Function(_))
                    && !matches!(node, Node::Expr(it) if matches!(self.nodes[it].kind, ExprKind::Sequence { .. } | ExprKind::Statements { .. } | ExprKind::Deconstruct { .. }))
            });
        }
        for (code, span, what) in problems {
            self.report(code, span, format!("an expression tree cannot hold {what}"));
        }
    }

    fn tree_objection(&self, expr: ExprId) -> Option<(Code, &'static str)> {
        use ExprKind as K;
        let db = self.db;
        let is_reordered =
            |arguments: &[Argument]| arguments.iter().enumerate().any(|(index, it)| usize::from(it.parameter) != index);
        let is_initialized_member = |target: ExprId| match &self.nodes[target].kind {
            K::Field { receiver: Some(receiver), .. } => matches!(self.nodes[*receiver].kind, K::Placeholder(_)),
            K::Property(access) => access.receiver.is_some_and(|it| matches!(self.nodes[it].kind, K::Placeholder(_))),
            _ => false,
        };
        let is_extension_add = |call: &crate::Call| {
            db[call.target.method.def].name == "Add"
                && call.receiver.is_none()
                && call.arguments.first().is_some_and(|it| matches!(self.nodes[it.value].kind, K::Placeholder(_)))
        };
        Some(match &self.nodes[expr].kind {
            K::Assign { target, .. } if is_initialized_member(*target) => match &self.nodes[*target].kind {
                K::Property(access) if !access.arguments.is_empty() => (Code::CS8074, "an index initializer"),
                _ => return None,
            },
            K::Assign { .. } | K::RefAssign { .. } | K::CompoundAssign { .. } => (Code::CS0832, "an assignment"),
            K::CoalesceAssign { .. } => (Code::CS8642, "`??=`"),
            K::Base => (Code::CS0831, "`base`"),
            K::ConditionalAccess { .. } => (Code::CS8072, "`?.`"),
            K::Is { .. } => (Code::CS8122, "a pattern"),
            K::Switch { .. } => (Code::CS8514, "a switch expression"),
            K::Throw(_) => (Code::CS8188, "a `throw`"),
            K::Discard => (Code::CS8207, "a discard"),
            K::Variable(it)
                if self.nodes[*it].kind == crate::VariableKind::Out
                    && self.span(expr).contains(self.nodes[*it].span) =>
            {
                (Code::CS8198, "an `out` declaration")
            }
            K::NewArray { lengths, elements: Some(_) } if lengths.len() > 1 => {
                (Code::CS0838, "a multidimensional array initializer")
            }
            K::AddressOf(_) | K::Dereference(_) | K::SizeOf(_) | K::CallPointer { .. } => {
                (Code::CS1944, "a pointer operation")
            }
            K::MethodAddress(_) => (Code::CS8810, "the address of a method"),
            K::InlineArrayElement { .. } | K::InlineArraySpan(_) => (Code::CS9170, "an inline array"),
            K::Binary { op: crate::BinaryOp::UnsignedShiftRight, .. } => (Code::CS7053, "`>>>`"),
            K::Call(call) if db[call.target.method.def].is_local_function() => (Code::CS8110, "a local function"),
            K::Delegate { target, .. } if db[target.method.def].is_local_function() => {
                (Code::CS8110, "a local function")
            }
            K::Call(call) if call.is_omitted => (Code::CS0765, "a call that is left out of the program"),
            K::Call(call) if call.target.constrained_to.is_some() => (Code::CS8927, "a static abstract member"),
            K::Property(access) if access.getter.is_some_and(|it| it.constrained_to.is_some()) => {
                (Code::CS8927, "a static abstract member")
            }
            K::Unary { operator, .. } | K::Binary { operator, .. }
                if operator.method.as_ref().is_some_and(|it| it.constrained_to.is_some()) =>
            {
                (Code::CS8927, "a static abstract operator")
            }
            K::Call(call) if is_extension_add(call) => (Code::CS8075, "an extension `Add`"),
            K::Call(call) if is_reordered(&call.arguments) => (Code::CS0853, "a named argument"),
            K::New { arguments, .. } if is_reordered(arguments) => (Code::CS0853, "a named argument"),
            _ if self.returned_ref_kind(expr).is_by_ref() => (Code::CS8153, "a call that returns by reference"),
            _ if db.is_ref_struct(self.ty(expr)) => (Code::CS8640, "a ref struct"),
            _ => return None,
        })
    }
}
