//! The nullable annotations of a type as it is written, in the form that `NullableAttribute` stores.

use whet_diagnostics::Span;
use whet_syntax::SyntaxTree;
use whet_syntax::ast::{self, TypeKind};

use super::last_name;
use crate::{Nullability, Program, Ty, TyKind};

const OBLIVIOUS: u8 = 0;
const NOT_ANNOTATED: u8 = 1;
const ANNOTATED: u8 = 2;

impl Program {
    pub(crate) fn annotations_are_on(&self, span: Span) -> bool {
        self.tree(span.file).directives.nullable_annotations_at(span.start).unwrap_or(self.options.nullable_annotations)
    }

    /// The annotations on `ty`, which `syntax` resolved to.
    pub(crate) fn nullability(&self, tree: &SyntaxTree, syntax: ast::TypeId, ty: Ty) -> Nullability {
        if ty.is_simple() || ty == Ty::VOID {
            return Nullability::new();
        }
        let plain = if self.annotations_are_on(tree[syntax].span) { NOT_ANNOTATED } else { OBLIVIOUS };
        let mut walk = Walk { db: self, tree, plain, bytes: Nullability::new() };
        walk.visit(Some(syntax), ty);
        if walk.bytes.iter().all(|&byte| byte == OBLIVIOUS) { Nullability::new() } else { walk.bytes }
    }
}

struct Walk<'a> {
    db: &'a Program,
    tree: &'a SyntaxTree,
    /// The byte of a reference type without `?`.
    plain: u8,
    bytes: Nullability,
}

impl Walk<'_> {
    /// `syntax` is `None` for a part that is not written, as behind an alias.
    fn visit(&mut self, syntax: Option<ast::TypeId>, ty: Ty) {
        let db = self.db;
        let (syntax, byte) = match syntax.map(|id| &self.tree[id].kind) {
            Some(&TypeKind::Nullable(inner)) => (Some(inner), ANNOTATED),
            _ => (syntax, self.plain),
        };
        if let Some(underlying) = db.nullable_underlying(ty) {
            let written = if byte == ANNOTATED { syntax } else { self.parts(syntax).pop() };
            return self.visit(written, underlying);
        }
        let kind = db.kind(ty);
        match kind {
            TyKind::Named { args, .. } if db.is_value_type(ty) && args.is_empty() => {}
            _ if db.is_value_type(ty) || db.is_pointer(ty) => self.bytes.push(OBLIVIOUS),
            _ => self.bytes.push(byte),
        }
        let written = self.parts(syntax);
        if let Some(elements) =
            db.tuple_elements(ty).filter(|elements| elements.len() == written.len() && elements.len() > 7)
        {
            for (index, (&element, &syntax)) in elements.iter().zip(&written).enumerate() {
                self.bytes.extend((index > 0 && index % 7 == 0).then_some(OBLIVIOUS));
                crate::deep(|| self.visit(Some(syntax), element));
            }
            return;
        }
        let mut parts = Vec::new();
        db.for_each_part(kind, |part| parts.push(part));
        // The arguments of enclosing types may go unwritten, so the written ones are the last.
        let unwritten = parts.len().saturating_sub(written.len());
        for (index, part) in parts.into_iter().enumerate() {
            crate::deep(|| self.visit(index.checked_sub(unwritten).map(|at| written[at]), part));
        }
    }

    /// The types written directly inside a type, in the order of its metadata signature.
    fn parts(&self, syntax: Option<ast::TypeId>) -> Vec<ast::TypeId> {
        match syntax.map(|id| &self.tree[id].kind) {
            Some(TypeKind::Array { element: part, .. } | TypeKind::Pointer(part)) => vec![*part],
            Some(TypeKind::Tuple(elements)) => elements.iter().map(|element| element.ty).collect(),
            Some(TypeKind::FunctionPointer(pointer)) => {
                std::iter::once(&pointer.return_type).chain(&pointer.params).map(|part| part.ty).collect()
            }
            Some(TypeKind::Qualified { left, name }) => {
                let mut parts = crate::deep(|| self.parts(Some(*left)));
                parts.extend(&name.type_args);
                parts
            }
            kind => kind.and_then(last_name).map_or_else(Vec::new, |name| name.type_args.to_vec()),
        }
    }
}
