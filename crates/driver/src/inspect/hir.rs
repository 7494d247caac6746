//! A body as an indented tree.

use std::fmt::{Debug, Write};

use whet_diagnostics::printable;
use whet_hir::{Const, ExprKind, Node, StmtKind};

use crate::BodyContext;

pub(super) fn dump(context: &BodyContext<'_>) -> String {
    /// Keeps the dump of a very long chain from growing with the square of its length.
    const MAX_INDENT: usize = 200;
    let mut out = String::new();
    let mut pending = vec![(Node::Function(context.body.root), 0)];
    while let Some((node, indent)) = pending.pop() {
        _ = writeln!(out, "{:indent$}{}", "", printable(&line(context, node)));
        let first = pending.len();
        context.body.for_each_child(node, |child| pending.push((child, MAX_INDENT.min(indent + 2))));
        pending[first..].reverse();
    }
    out
}

fn line(context: &BodyContext<'_>, node: Node) -> String {
    let BodyContext { program, body, .. } = *context;
    match node {
        Node::Function(id) => {
            let name = body[id].symbol.map(|symbol| program.display_member(symbol)).unwrap_or_default();
            format!("{:?} {name}", body[id].kind).trim_end().to_owned()
        }
        Node::Stmt(id) => {
            let names: Vec<&str> = match &body[id].kind {
                StmtKind::Declaration(declarators) => {
                    declarators.iter().map(|it| body[it.variable].name.as_str()).collect()
                }
                &(StmtKind::Goto(label) | StmtKind::Labeled { label, .. }) => {
                    body[label].name.iter().map(|it| it.as_str()).collect()
                }
                _ => Vec::new(),
            };
            format!("{} {}", variant_name(&body[id].kind), names.join(", ")).trim_end().to_owned()
        }
        Node::Expr(id) => {
            let detail = detail(context, &body[id].kind).map(|detail| format!(" {detail}")).unwrap_or_default();
            format!("{}{detail}: {}", variant_name(&body[id].kind), program.display(body[id].ty))
        }
        #[cfg(not(feature = "exhaustive"))]
        _ => whet_hir::unknown_variant(),
    }
}

fn detail(&BodyContext { program, body, .. }: &BodyContext<'_>, kind: &ExprKind) -> Option<String> {
    Some(match kind {
        ExprKind::Constant(Const::Null) => "null".to_owned(),
        ExprKind::Constant(Const::Bool(value)) => value.to_string(),
        ExprKind::Constant(Const::Int(value)) => value.to_string(),
        ExprKind::Constant(Const::Float(value)) => value.to_string(),
        ExprKind::Constant(Const::Decimal(value)) => value.to_string(),
        ExprKind::Constant(Const::String(units)) => format!("{:?}", String::from_utf16_lossy(units)),
        &ExprKind::Variable(variable) => body[variable].name.to_string(),
        ExprKind::Field { field, .. } => program.display_member(field.def),
        ExprKind::Property(access) => program.display_member(access.property.def),
        ExprKind::Call(call) => program.display_method(call.target.method),
        &ExprKind::New { constructor, .. } => program.display_method(constructor),
        ExprKind::Delegate { target, .. } | ExprKind::MethodAddress(target) => program.display_method(target.method),
        &(ExprKind::TypeOf(ty) | ExprKind::SizeOf(ty) | ExprKind::IsType { tested: ty, .. }) => program.display(ty),
        ExprKind::Convert { kind, .. } => variant_name(kind),
        ExprKind::Unary { op, .. } => variant_name(op),
        ExprKind::Binary { op, .. } => variant_name(op),
        ExprKind::Logical { op, .. } => variant_name(op),
        _ => return None,
    })
}

fn variant_name(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}
