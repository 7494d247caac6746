//! Tokens and trees as text, for `whet dump` and for tests.

use std::fmt::{Debug, Write};

use whet_diagnostics::{FileId, LineColumn, SourceFile, Span};

use crate::{
    Name, SyntaxTree,
    ast::{Declarator, ExprKind, MemberId, MemberKind, NamespaceBody, NamespaceMember, Node, Params, TypeDeclId},
    lexer::{self, Kind},
    limits,
};

/// One line for each token of `file`: its position, kind and text.
pub fn dump_tokens(file: &SourceFile, defines: &[Name]) -> String {
    let (tokens, _) = lexer::lex(FileId::default(), file.text(), defines, &mut Vec::new());
    let mut out = String::new();
    for (index, &kind) in tokens.kinds.iter().enumerate().filter(|&(_, &kind)| kind != Kind::End) {
        let LineColumn { line, column } = file.line_column(tokens.span(index).start);
        let class = match kind {
            _ if kind.is_identifier() => "Identifier".to_owned(),
            _ if kind.is_reserved_keyword() => "Keyword".to_owned(),
            _ if kind.text().is_some() => "Punctuation".to_owned(),
            _ => variant_name(&kind),
        };
        _ = writeln!(out, "{line}:{column} {class} {}", excerpt(tokens.text_of(index)));
    }
    out
}

/// One line for each declaration, statement, expression and pattern: its kind, position and first words.
pub fn dump_tree(tree: &SyntaxTree, file: &SourceFile) -> String {
    let mut dump = Dump { tree, file, depth: 0, out: String::new() };
    for attribute in &tree.attributes {
        dump.line("Attribute", attribute.span, |_| {});
    }
    dump.namespace(&tree.root);
    for &statement in &tree.statements {
        dump.code(statement);
    }
    dump.out
}

struct Dump<'a> {
    tree: &'a SyntaxTree,
    file: &'a SourceFile,
    depth: usize,
    out: String,
}

impl Dump<'_> {
    fn line(&mut self, kind: &str, span: Span, children: impl FnOnce(&mut Self)) {
        /// Keeps the dump of a very long chain from growing with the square of its length.
        const MAX_INDENT: usize = 200;
        let LineColumn { line, column } = self.file.line_column(span.start);
        let (indent, text) = (MAX_INDENT.min(2 * self.depth), excerpt(&self.file.text()[span.range()]));
        _ = writeln!(self.out, "{:indent$}{kind} {line}:{column} {text}", "");
        self.depth += 1;
        limits::with_stack(|| children(self));
        self.depth -= 1;
    }

    fn namespace(&mut self, body: &NamespaceBody) {
        for using in &body.usings {
            self.line("Using", using.span, |_| {});
        }
        for member in &body.members {
            match member {
                NamespaceMember::Namespace(inner) => self.line("Namespace", inner.span, |d| d.namespace(&inner.body)),
                &NamespaceMember::Type(declaration) => self.type_decl(declaration),
            }
        }
    }

    fn type_decl(&mut self, id: TypeDeclId) {
        let declaration = &self.tree[id];
        self.line(&variant_name(&declaration.kind), declaration.span, |dump| {
            dump.params(declaration.params.as_ref());
            declaration.members.iter().for_each(|&member| dump.member(member));
        });
    }

    fn member(&mut self, id: MemberId) {
        let member = &self.tree[id];
        if let MemberKind::Type(nested) = member.kind {
            return self.type_decl(nested);
        }
        self.line(&variant_name(&member.kind), member.span, |dump| {
            let (params, body, accessors) = match &member.kind {
                MemberKind::Field { declarators, .. } | MemberKind::EventField { declarators, .. } => {
                    return dump.declarators(declarators);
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
            dump.params(params);
            for accessor in accessors {
                dump.line("Accessor", accessor.span, |dump| accessor.body.into_iter().for_each(|body| dump.code(body)));
            }
            if let Some(body) = body {
                dump.code(body);
            }
        });
    }

    fn params(&mut self, params: Option<&Params>) {
        for param in params.iter().flat_map(|params| &params.list) {
            self.line("Parameter", param.span, |_| {});
        }
    }

    fn declarators(&mut self, declarators: &[Declarator]) {
        for declarator in declarators {
            self.line("Declarator", declarator.span, |d| declarator.initializer.into_iter().for_each(|it| d.code(it)));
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
        self.line(&kind, span, |dump| tree.for_each_child(node, |child| dump.code(child)));
    }
}

fn variant_name(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}

/// The start of `text` on one line, without control characters.
fn excerpt(text: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let shown = text.chars().take_while(|&character| !lexer::is_line_break(character)).take(MAX_LENGTH);
    let shown: String = shown.map(|character| if character.is_control() { ' ' } else { character }).collect();
    if shown.len() < text.len() { shown + " ..." } else { shown }
}
