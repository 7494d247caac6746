//! Using directives and extern aliases, resolved on first use since they and base lists can depend on each other.

use std::ops::Index;
use std::sync::OnceLock;

use smallvec::SmallVec;
use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::{Name, ast};

use super::scope::Position;
use crate::symbols::compute_once;
use crate::{Member, MethodId, NamespaceId, Program, Report, Scope, Ty, TypeOrNamespace};

/// One step of the search for a name outside all types: a namespace, and the usings of one declaration of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UsingLevel(pub(crate) u32);

impl UsingLevel {
    /// The holder of the `global using` directives, which join the outermost level of every file.
    pub(crate) const GLOBAL_USINGS: Self = Self(0);
}

pub(crate) struct UsingScope {
    pub(crate) namespace: NamespaceId,
    pub(crate) parent: Option<UsingLevel>,
    pub(crate) extern_aliases: Vec<ast::Ident>,
    pub(crate) aliases: Vec<Alias>,
    /// The directives without an alias, each with the scope that it is written in.
    pub(crate) directives: Vec<(Scope, ast::UsingDirective)>,
    imports: OnceLock<Imports>,
}

pub(crate) struct Alias {
    pub(crate) name: ast::Ident,
    pub(crate) scope: Scope,
    pub(crate) syntax: ast::TypeId,
    target: OnceLock<TypeOrNamespace>,
}

#[derive(Clone, Default)]
pub(super) struct Imports {
    pub(super) namespaces: Vec<NamespaceId>,
    pub(super) static_types: Vec<Ty>,
}

static NO_IMPORTS: Imports = Imports { namespaces: Vec::new(), static_types: Vec::new() };

impl UsingScope {
    pub(crate) fn new(namespace: NamespaceId, parent: Option<UsingLevel>) -> Self {
        Self {
            namespace,
            parent,
            extern_aliases: Vec::new(),
            aliases: Vec::new(),
            directives: Vec::new(),
            imports: OnceLock::new(),
        }
    }

    pub(crate) fn add(&mut self, scope: Scope, directive: ast::UsingDirective) {
        let scope =
            Scope { position: Position::UsingDirective, is_unsafe: directive.unsafe_keyword.is_some(), ..scope };
        match directive.alias {
            Some(name) => self.aliases.push(Alias { name, scope, syntax: directive.target, target: OnceLock::new() }),
            None => self.directives.push((scope, directive)),
        }
    }
}

impl Program {
    pub(crate) fn level(&self, level: UsingLevel) -> &UsingScope {
        self.declarations.levels.index(level.0 as usize)
    }

    /// The levels that a name is looked for in, from the innermost.
    pub(crate) fn using_levels(&self, scope: &Scope) -> impl Iterator<Item = UsingLevel> + use<'_> {
        std::iter::successors(Some(scope.level), |&level| self.level(level).parent)
    }

    /// The types that `using static` imports at a level.
    pub(crate) fn static_usings(&self, level: UsingLevel) -> &[Ty] {
        &self.imports(level).static_types
    }

    /// The accessible extension methods of this name: one group for each level that has some, from the innermost.
    pub(crate) fn extension_methods(
        &self,
        scope: &Scope,
        name: Name,
    ) -> impl Iterator<Item = SmallVec<[MethodId; 8]>> + use<'_> {
        let (file, within) = (scope.file, scope.ty);
        let group = move |(namespaces, static_types): (&[NamespaceId], &[Ty])| {
            let classes = namespaces.iter().flat_map(|&namespace| self.extension_classes(namespace)).copied();
            let mut methods = SmallVec::new();
            for class in classes.chain(static_types.iter().filter_map(|&ty| self.type_def(ty))) {
                for &member in self.members_named(class, name) {
                    if let Member::Method(method) = member
                        && self[method].is_extension()
                        && self.is_visible_in_file(class, file)
                        && self.is_accessible(method, within, None)
                        && !methods.contains(&method)
                    {
                        methods.push(method);
                    }
                }
            }
            methods
        };
        // A namespace's own classes come before those that its usings import.
        let sources = move |level| {
            let imports = self.imports(level);
            [
                (std::slice::from_ref(&self.level(level).namespace), &[][..]),
                (&imports.namespaces[..], &imports.static_types[..]),
            ]
        };
        self.using_levels(scope).flat_map(sources).map(group).filter(|methods| !methods.is_empty())
    }

    /// The `using` aliases of a level, with the global ones at the outermost.
    pub(crate) fn aliases(&self, level: UsingLevel) -> impl Iterator<Item = &Alias> {
        let is_outermost = self.level(level).parent.is_none() && level != UsingLevel::GLOBAL_USINGS;
        let global = if is_outermost { &self.level(UsingLevel::GLOBAL_USINGS).aliases[..] } else { &[] };
        global.iter().chain(&self.level(level).aliases)
    }

    pub(crate) fn alias_target(&self, alias: &Alias) -> TypeOrNamespace {
        let resolve = |diags: &mut _| self.resolve_type_or_namespace(&alias.scope, alias.syntax, diags);
        compute_once(self, &alias.target, None, resolve).copied().unwrap_or(TypeOrNamespace::ERROR)
    }

    /// Resolves the directives of a level, so that their errors are reported even if no name needs them.
    pub(crate) fn resolve_usings(&self, level: UsingLevel) {
        self.imports(level);
        self.level(level).aliases.iter().for_each(|alias| _ = self.alias_target(alias));
    }

    pub(super) fn imports(&self, level: UsingLevel) -> &Imports {
        let scope = self.level(level);
        let resolve = |diags: &mut Vec<Diagnostic>| {
            let mut own = Imports::default();
            for (scope, directive) in &scope.directives {
                self.add_import(scope, directive, &mut own, diags);
            }
            if scope.parent.is_none() && level != UsingLevel::GLOBAL_USINGS {
                let global = self.imports(UsingLevel::GLOBAL_USINGS);
                own.namespaces.retain(|namespace| !global.namespaces.contains(namespace));
                own.static_types.retain(|ty| !global.static_types.contains(ty));
                own.namespaces.extend(&global.namespaces);
                own.static_types.extend(&global.static_types);
            }
            own
        };
        compute_once(self, &scope.imports, None, resolve).unwrap_or(&NO_IMPORTS)
    }

    fn add_import(
        &self,
        scope: &Scope,
        directive: &ast::UsingDirective,
        imports: &mut Imports,
        diags: &mut Vec<Diagnostic>,
    ) {
        let span = self.tree(scope.file)[directive.target].span;
        let is_new = match self.resolve_type_or_namespace(scope, directive.target, diags) {
            TypeOrNamespace::Type(Ty::ERROR) => true,
            TypeOrNamespace::Namespace(namespace) if !directive.is_static => {
                add_once(&mut imports.namespaces, namespace)
            }
            TypeOrNamespace::Type(ty) if directive.is_static => add_once(&mut imports.static_types, ty),
            TypeOrNamespace::Namespace(namespace) => {
                let namespace = self.namespace_name(namespace);
                return diags.report(
                    Code::CS7007,
                    span,
                    format!("`using static` needs a type, but `{namespace}` is a namespace"),
                );
            }
            TypeOrNamespace::Type(ty) => {
                let name = self.display(ty);
                let error =
                    Diagnostic::new(Code::CS0138, span, format!("`using` needs a namespace, but `{name}` is a type"));
                return diags.push(error.with_help("write `using static` to import the members of a type"));
            }
        };
        if !is_new && !directive.is_global {
            diags.report(Code::CS0105, span, "this `using` repeats an earlier one");
        }
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) -> bool {
    let is_new = !list.contains(&item);
    list.extend(is_new.then_some(item));
    is_new
}
