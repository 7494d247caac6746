//! A tree as a flat list of kinds and spans, which stays the same while the parser's own nodes change.

use std::fmt::Debug;

use whet_diagnostics::Span;

use crate::{
    SyntaxTree,
    ast::{Declarator, ExprKind, MemberId, MemberKind, NamespaceBody, NamespaceMember, Node, Params, TypeDeclId},
    limits,
};

/// A declaration, statement, expression or pattern in [`SyntaxTree::outline`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineNode {
    /// The name that `whet dump syntax` prints, such as `Class`, `IfStatement` or `Add`.
    pub kind: String,
    /// All of its text.
    pub span: Span,
    /// How many nodes enclose it. Its children are the nodes that follow it and are one deeper.
    pub depth: usize,
}

impl SyntaxTree {
    /// The nodes of the file, each before its children. Top-level statements come after the declarations.
    pub fn outline(&self) -> Vec<OutlineNode> {
        let mut outliner = Outliner { tree: self, depth: 0, nodes: Vec::new() };
        for attribute in &self.attributes {
            outliner.node("Attribute", attribute.span, |_| {});
        }
        outliner.namespace(&self.root);
        for &statement in &self.statements {
            outliner.code(statement);
        }
        outliner.nodes
    }
}

struct Outliner<'a> {
    tree: &'a SyntaxTree,
    depth: usize,
    nodes: Vec<OutlineNode>,
}

impl Outliner<'_> {
    fn node(&mut self, kind: &str, span: Span, children: impl FnOnce(&mut Self)) {
        self.nodes.push(OutlineNode { kind: kind.to_owned(), span, depth: self.depth });
        self.depth += 1;
        limits::with_stack(|| children(self));
        self.depth -= 1;
    }

    fn namespace(&mut self, body: &NamespaceBody) {
        for using in &body.usings {
            self.node("Using", using.span, |_| {});
        }
        for member in &body.members {
            match member {
                NamespaceMember::Namespace(inner) => {
                    self.node("Namespace", inner.span, |this| this.namespace(&inner.body));
                }
                &NamespaceMember::Type(declaration) => self.type_decl(declaration),
            }
        }
    }

    fn type_decl(&mut self, id: TypeDeclId) {
        let declaration = &self.tree[id];
        self.node(&variant_name(&declaration.kind), declaration.span, |this| {
            this.params(declaration.params.as_ref());
            declaration.members.iter().for_each(|&member| this.member(member));
        });
    }

    fn member(&mut self, id: MemberId) {
        let member = &self.tree[id];
        if let MemberKind::Type(nested) = member.kind {
            return self.type_decl(nested);
        }
        self.node(&variant_name(&member.kind), member.span, |this| {
            let (params, body, accessors) = match &member.kind {
                MemberKind::Field { declarators, .. } | MemberKind::EventField { declarators, .. } => {
                    return this.declarators(declarators);
                }
                MemberKind::Type(_) => return,
                MemberKind::EnumMember { value, .. } => (None, value.map(Node::from), &[][..]),
                MemberKind::Method(it) => (Some(&it.function.params), it.function.body.map(Node::from), &[][..]),
                MemberKind::Operator(it) => (Some(&it.function.params), it.function.body.map(Node::from), &[][..]),
                MemberKind::Constructor(it) => (Some(&it.params), it.body.map(Node::from), &[][..]),
                MemberKind::Destructor { body, .. } => (None, body.map(Node::from), &[][..]),
                MemberKind::Property(it) => {
                    (it.params.as_ref(), it.expression_body.or(it.initializer).map(Node::from), &*it.accessors)
                }
                MemberKind::Event(it) => (None, None, &*it.accessors),
            };
            this.params(params);
            for accessor in accessors {
                this.node("Accessor", accessor.span, |this| accessor.body.into_iter().for_each(|body| this.code(body)));
            }
            if let Some(body) = body {
                this.code(body);
            }
        });
    }

    fn params(&mut self, params: Option<&Params>) {
        for param in params.iter().flat_map(|params| &params.list) {
            self.node("Parameter", param.span, |_| {});
        }
    }

    fn declarators(&mut self, declarators: &[Declarator]) {
        for declarator in declarators {
            self.node("Declarator", declarator.span, |this| {
                declarator.initializer.into_iter().for_each(|it| this.code(it));
            });
        }
    }

    fn code(&mut self, node: impl Into<Node>) {
        let (tree, node) = (self.tree, node.into());
        let (kind, span) = match node {
            Node::Stmt(id) => (variant_name(&tree[id].kind) + "Statement", tree[id].span),
            Node::Pattern(id) => (variant_name(&tree[id].kind) + "Pattern", tree[id].span),
            Node::Expr(id) => match &tree[id].kind {
                ExprKind::Binary { op, .. } => (variant_name(op), tree[id].span),
                ExprKind::Unary { op, .. } => (variant_name(op), tree[id].span),
                kind => (variant_name(kind), tree[id].span),
            },
        };
        self.node(&kind, span, |this| tree.for_each_child(node, |child| this.code(child)));
    }
}

pub(crate) fn variant_name(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}
