//! The class `Program` and the method `<Main>$` that hold top-level statements.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast::{self, Node, StmtKind};
use whet_syntax::name;

use super::members::Members;
use crate::{
    BodySyntax, Method, MethodId, MethodImplementation, Param, Program, Report, Scope, SymbolFlags, Ty, TypeDefKind,
    WellKnown,
};

impl Program {
    /// `roots` has the outermost scope of each file.
    pub(super) fn collect_top_level(&mut self, roots: &[Scope], diags: &mut Vec<Diagnostic>) {
        let first_statement =
            |scope: &Scope| Some((*scope, self.tree(scope.file)[*self.tree(scope.file).statements.first()?].span));
        let mut files = roots.iter().filter_map(first_statement);
        let Some((scope, span)) = files.next() else { return };
        for (_, span) in files {
            diags.report(Code::CS8802, span, "only one file can have top-level statements");
        }
        let name = ast::Ident { name: name!("Program"), span };
        let declared = self
            .declared_namesakes(&scope, name.name, 0, None)
            .find(|&def| self[def].kind == TypeDefKind::Class && !self[def].is_record());
        let def = declared.unwrap_or_else(|| self.add_source_type(&scope, name, TypeDefKind::Class, &[]));
        self.symbols.type_defs.get_mut(def).flags |= SymbolFlags::PARTIAL;
        self.declarations.top_level = Some((def, Scope { ty: Some(def), ..scope }));
    }

    /// The method that holds the top-level statements.
    pub(crate) fn top_level_method(&self) -> Option<MethodId> {
        self.members_named(self.declarations.top_level?.0, name!("<Main>$")).first()?.as_method()
    }
}

impl Members<'_> {
    pub(super) fn declare_top_level(&mut self) {
        let db = self.db;
        let Some((_, scope)) = db.declarations.top_level.filter(|top_level| top_level.0 == self.id) else { return };
        let tree = db.tree(scope.file);
        let (Some(&first), Some(&last)) = (tree.statements.first(), tree.statements.last()) else { return };
        if tree.statements.iter().all(|&statement| matches!(tree[statement].kind, StmtKind::Empty)) {
            self.diags.report(Code::CS8937, tree[first].span, "top-level statements cannot all be empty");
        }
        let gives_value = |node| matches!(node, Node::Stmt(id) if matches!(tree[id].kind, StmtKind::Return(Some(_))));
        let awaits = tree.statements.iter().any(|&statement| tree.awaits(statement));
        let returns_value = tree.statements.iter().any(|&statement| tree.any_in_function(statement, gives_value));
        let return_ty = match (awaits, returns_value) {
            (false, false) => Ty::VOID,
            (false, true) => Ty::INT,
            (true, false) => db.well_known_type(WellKnown::Task, &[]),
            (true, true) => db.well_known_type(WellKnown::TaskT, &[Ty::INT]),
        };
        let id = db.symbols.methods.reserve();
        let mut method = Method::new(name!("<Main>$"), self.id, return_ty);
        method.flags = SymbolFlags::STATIC | SymbolFlags::IMPLICIT;
        method.flags.set(SymbolFlags::ASYNC, awaits);
        method.params = [Param::new(name!("args"), db.array(Ty::STRING, 1))].into();
        method.span = Some(tree[first].span);
        let scope = Scope { member: Some(id.into()), ..scope };
        method.implementation =
            MethodImplementation::source(scope, BodySyntax::TopLevel, tree[first].span.to(tree[last].span));
        self.add(db.symbols.methods.fill(id, method));
    }
}
