//! The error for a name that was not found.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast;

use crate::{LookupFailure, NamespaceId, Program, Scope, TypeOrNamespace};

impl Program {
    /// The error for a failed lookup of `name`, on its own or as a member of `container`.
    pub(crate) fn lookup_error(
        &self,
        scope: &Scope,
        container: Option<TypeOrNamespace>,
        syntax: &ast::SimpleName,
        failure: LookupFailure,
    ) -> Diagnostic {
        let error = |code, message: String| Diagnostic::new(code, syntax.span, message);
        let name = syntax.ident.name;
        match failure {
            LookupFailure::NotFound => self.not_found(scope, container, syntax),
            LookupFailure::WrongArity(TypeOrNamespace::Type(ty))
                if self.type_def(ty).is_some_and(|def| self[def].name == name) =>
            {
                let (generic, count) = (self.display(ty), self.type_def(ty).map_or(0, |def| self[def].arity));
                match count {
                    0 => error(Code::CS0308, format!("`{name}` is not generic, so it takes no type arguments")),
                    _ => error(Code::CS0305, format!("`{generic}` takes {count} type argument(s)")),
                }
            }
            LookupFailure::WrongArity(_) => error(Code::CS0307, format!("`{name}` cannot take type arguments")),
            LookupFailure::Inaccessible(def) => {
                let (member, access) = (self.display_member(def), self[def].accessibility.keywords());
                error(Code::CS0122, format!("`{member}` is {access}, so it is not accessible here"))
            }
            LookupFailure::Ambiguous(a, b) => {
                let (first, second) = (self.display_qualified(a), self.display_qualified(b));
                if first == second {
                    let home = |ty| self.type_def(ty).map_or("", |def| self[self[def].assembly].name.as_str());
                    let (one, another) = (home(a), home(b));
                    return error(
                        Code::CS0433,
                        format!("`{name}` is defined in both the assemblies `{one}` and `{another}`"),
                    );
                }
                error(Code::CS0104, format!("`{name}` could mean `{first}` or `{second}`"))
                    .with_help("write its full name")
            }
            LookupFailure::AliasConflict(_) => {
                error(Code::CS0576, format!("the alias `{name}` has the name of a member of its namespace"))
            }
        }
    }

    fn not_found(&self, scope: &Scope, container: Option<TypeOrNamespace>, syntax: &ast::SimpleName) -> Diagnostic {
        let name = syntax.ident.name;
        let error = |code, message: String| Diagnostic::new(code, syntax.span, message);
        let error = match container {
            None => error(Code::CS0246, format!("cannot find a type or namespace named `{name}`")),
            Some(TypeOrNamespace::Namespace(NamespaceId::GLOBAL)) => {
                error(Code::CS0400, format!("the global namespace has no type or namespace named `{name}`"))
            }
            Some(TypeOrNamespace::Namespace(id)) => {
                let namespace = self.namespace_name(id);
                error(Code::CS0234, format!("the namespace `{namespace}` has no type or namespace named `{name}`"))
            }
            Some(TypeOrNamespace::Type(ty)) if self.type_def(ty).is_some_and(|def| self.has_open_bases(def)) => {
                let owner = self.display(ty);
                return error(
                    Code::CS0146,
                    format!("looking for `{name}` needs the bases of `{owner}`, which depend on it"),
                );
            }
            Some(TypeOrNamespace::Type(ty)) => {
                let owner = self.display(ty);
                error(Code::CS0426, format!("`{owner}` has no nested type named `{name}`"))
            }
        };
        self.with_type_suggestion(error, scope, container, syntax)
    }
}
