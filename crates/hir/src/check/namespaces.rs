//! Namespace declarations, using directives and extern aliases (§14).

use whet_diagnostics::{Code, Span};
use whet_syntax::SyntaxTree;
use whet_syntax::ast::{self, NamespaceMember};

use super::Checker;
use crate::{Report, TypeOrNamespace, UsingLevel};

impl Checker<'_> {
    pub(super) fn namespaces(&mut self) {
        let db = self.db;
        for tree in db.trees.iter() {
            self.namespace_body(tree, &tree.root, None);
        }
        for level in (0..db.declarations.levels.len() as u32).map(UsingLevel) {
            self.aliases(level);
        }
    }

    fn namespace_body(&mut self, tree: &SyntaxTree, body: &ast::NamespaceBody, parent: Option<&ast::NamespaceDecl>) {
        let mut has_local = false;
        for using in &body.usings {
            self.first(
                using.span.first(6),
                &[
                    (
                        using.is_global && parent.is_some(),
                        Code::CS8914,
                        "a `global using` cannot be inside a namespace",
                    ),
                    (using.is_global && has_local, Code::CS8915, "a `global using` must come before the other usings"),
                ],
            );
            has_local |= !using.is_global;
            if let Some(keyword) = using.unsafe_keyword {
                self.db.require_unsafe_option(keyword, self.diags);
                self.each(
                    keyword,
                    &[(
                        !using.is_static && using.alias.is_none(),
                        Code::CS9131,
                        "only an alias or a `using static` can be `unsafe`",
                    )],
                );
            }
            if let Some(alias) = using.alias {
                self.each(alias.span, &[(using.is_static, Code::CS8085, "a `using static` cannot declare an alias")]);
            }
        }
        for (index, member) in body.members.iter().enumerate() {
            let NamespaceMember::Namespace(decl) = member else { continue };
            let span = decl.path.iter().map(|part| part.span).reduce(Span::to).unwrap_or(decl.span);
            let is_in_file_scoped = parent.is_some_and(|parent| parent.is_file_scoped);
            self.first(
                span,
                &[
                    (
                        decl.is_file_scoped && is_in_file_scoped,
                        Code::CS8954,
                        "a file can have only one file-scoped namespace",
                    ),
                    (
                        parent.is_some() && (decl.is_file_scoped || is_in_file_scoped),
                        Code::CS8955,
                        "a file cannot have both a file-scoped namespace and one with braces",
                    ),
                    (
                        decl.is_file_scoped && (index > 0 || !tree.statements.is_empty()),
                        Code::CS8956,
                        "a file-scoped namespace must come before everything that the file declares",
                    ),
                ],
            );
            crate::deep(|| self.namespace_body(tree, &decl.body, Some(decl)));
        }
    }

    fn aliases(&mut self, level: UsingLevel) {
        let db = self.db;
        let scope = db.level(level);
        let mut seen: Vec<ast::Ident> = db.aliases(level).map(|alias| alias.name).collect();
        seen.truncate(seen.len() - scope.aliases.len());
        for &alias in &scope.extern_aliases {
            self.each(
                alias.span,
                &[
                    (alias.name == "global", Code::CS1681, "`global` cannot be declared as an extern alias"),
                    (db.extern_alias(alias.name).is_none(), Code::CS0430, "no reference was given this alias"),
                ],
            );
        }
        for alias in scope.extern_aliases.iter().copied().chain(scope.aliases.iter().map(|alias| alias.name)) {
            let name = alias.name;
            if seen.iter().any(|earlier| earlier.name == name) {
                self.diags.report(Code::CS1537, alias.span, format!("the alias `{name}` is already declared here"));
            }
            seen.push(alias);
        }
        for alias in &scope.aliases {
            let TypeOrNamespace::Type(ty) = db.alias_target(alias) else { continue };
            db.check_all_constraints(ty, alias.name.span, self.diags);
            let syntax = &db.tree(alias.scope.file)[alias.syntax];
            if matches!(syntax.kind, ast::TypeKind::Nullable(_)) && db.is_reference_type(ty) {
                self.diags.report(
                    Code::CS9132,
                    syntax.span.last(1),
                    "an alias cannot stand for a nullable reference type",
                );
            }
        }
    }
}
