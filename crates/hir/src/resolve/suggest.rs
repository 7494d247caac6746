//! Help for a name that was not found: the `using` that is missing, or the nearest name.

use whet_diagnostics::Diagnostic;
pub(crate) use whet_syntax::nearest;
use whet_syntax::{Name, ast};

use crate::{NamespaceId, Program, Scope, TypeOrNamespace};

impl Program {
    /// Adds help to the error for an unknown name: a namespace to import, or a type with a similar name.
    pub(crate) fn with_type_suggestion(
        &self,
        error: Diagnostic,
        scope: &Scope,
        container: Option<TypeOrNamespace>,
        syntax: &ast::SimpleName,
    ) -> Diagnostic {
        let name = syntax.ident.name;
        let has_type =
            |namespace| self.lookup_in_namespace(scope, namespace, name, syntax.type_args.len()).is_ok_and(is_type);
        if let Some(home) = container.is_none().then(|| self.shortest_namespace(has_type)).flatten() {
            return error.with_help(format!("add `using {home};`"));
        }
        match nearest(name, self.visible_type_names(scope, container)) {
            Some(near) => error.with_help(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    /// The namespace to import for an extension method of this name, if there is one.
    pub(crate) fn namespace_with_extension(&self, name: Name) -> Option<&str> {
        let is_extension =
            |member: &crate::Member| member.as_method().is_some_and(|method| self[method].is_extension());
        self.shortest_namespace(|namespace| {
            self.extension_classes(namespace)
                .iter()
                .any(|&class| self.members_named(class, name).iter().any(is_extension))
        })
    }

    /// The namespace with the shortest name of those that pass the test.
    fn shortest_namespace(&self, test: impl Fn(NamespaceId) -> bool) -> Option<&str> {
        let found = self.declarations.namespaces_by_length.get_or_init(|| self.namespaces_by_length());
        found.iter().copied().find(|&namespace| test(namespace)).map(|namespace| self.namespace_name(namespace))
    }

    fn namespaces_by_length(&self) -> Vec<NamespaceId> {
        let mut all = vec![NamespaceId::GLOBAL];
        let mut next = 0;
        while let Some(&namespace) = all.get(next) {
            all.extend(self[namespace].children.values());
            next += 1;
        }
        all.sort_by_key(|&namespace| (self.namespace_name(namespace).len(), self.namespace_name(namespace)));
        all.split_off(1)
    }

    fn visible_type_names(&self, scope: &Scope, container: Option<TypeOrNamespace>) -> Vec<Name> {
        let in_namespace = |id: NamespaceId| self[id].type_names().chain(self[id].children.keys().copied());
        let in_type = |def| self.nested_types(def).iter().map(|entry| entry.0);
        match container {
            Some(TypeOrNamespace::Namespace(namespace)) => in_namespace(namespace).collect(),
            Some(TypeOrNamespace::Type(ty)) => self.type_def(ty).into_iter().flat_map(in_type).collect(),
            None => {
                let mut names: Vec<Name> = self.enclosing_defs(scope.ty).flat_map(in_type).collect();
                names.extend(crate::Ty::KEYWORD_TYPES.iter().map(|entry| Name::new(entry.1)));
                for level in self.using_levels(scope) {
                    names.extend(in_namespace(self.level(level).namespace));
                    names.extend(self.aliases(level).map(|alias| alias.name.name));
                    names.extend(self.imports(level).namespaces.iter().flat_map(|&id| self[id].type_names()));
                }
                names
            }
        }
    }
}

fn is_type(found: TypeOrNamespace) -> bool {
    matches!(found, TypeOrNamespace::Type(_))
}
