//! Finding a type or a namespace by name, without reporting.
//!
//! A generic type is found applied to its own type parameters; [`Program::finish_name`] gives it its arguments.

use smallvec::SmallVec;
use whet_diagnostics::FileId;
use whet_syntax::Name;

use super::scope::Position;
use crate::{NamespaceId, Program, Scope, Ty, TypeDefId, UsingLevel};

/// What a name in a type position stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeOrNamespace {
    Type(Ty),
    Namespace(NamespaceId),
}

impl TypeOrNamespace {
    /// The meaning of a name whose error has been reported.
    pub(crate) const ERROR: Self = Self::Type(Ty::ERROR);
}

/// Why a lookup found nothing usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LookupFailure {
    NotFound,
    /// Something has the name, but another number of type parameters.
    WrongArity(TypeOrNamespace),
    Inaccessible(TypeDefId),
    Ambiguous(Ty, Ty),
    /// An alias and a member of this namespace share the name.
    AliasConflict(NamespaceId),
}

/// The result of looking for a type or a namespace.
pub(crate) type TypeLookup = Result<TypeOrNamespace, LookupFailure>;

impl LookupFailure {
    /// Whether the search ends here, rather than going on to the next scope.
    pub(crate) fn is_final(self) -> bool {
        matches!(self, Self::Ambiguous(..) | Self::AliasConflict(_))
    }

    /// The more telling of two failures, or else the earlier.
    pub(crate) fn or(self, later: Self) -> Self {
        let rank = |failure| match failure {
            Self::NotFound => 0,
            Self::WrongArity(_) => 1,
            Self::Inaccessible(_) => 2,
            Self::Ambiguous(..) | Self::AliasConflict(_) => 3,
        };
        if rank(later) > rank(self) { later } else { self }
    }
}

/// Returns from the function if a step of the search settles it, and otherwise remembers why it did not.
macro_rules! step {
    ($failure:ident, $lookup:expr) => {
        match $lookup {
            Err(failure) if !LookupFailure::is_final(failure) => $failure = $failure.or(failure),
            settled => return settled,
        }
    };
}

/// What two usings of one level give together.
fn merge(first: Result<Ty, LookupFailure>, second: Result<Ty, LookupFailure>) -> Result<Ty, LookupFailure> {
    match (first, second) {
        (Ok(a), Ok(b)) if a != b => Err(LookupFailure::Ambiguous(a, b)),
        (Err(a), Err(b)) => Err(a.or(b)),
        (Err(failure), Ok(_)) | (Ok(_), Err(failure)) if failure.is_final() => Err(failure),
        _ => first.or(second),
    }
}

fn with_arity(found: TypeOrNamespace, arity: usize) -> TypeLookup {
    if arity == 0 { Ok(found) } else { Err(LookupFailure::WrongArity(found)) }
}

impl Program {
    /// The whole search for a simple name: the type parameters of methods, then each enclosing type, then each level.
    pub(crate) fn lookup_type_or_namespace(&self, scope: &Scope, name: Name, arity: usize) -> TypeLookup {
        let mut failure = LookupFailure::NotFound;
        if let Some(param) = self.lookup_method_type_param(scope, name) {
            step!(failure, with_arity(TypeOrNamespace::Type(param), arity));
        }
        for def in self.enclosing_defs(scope.ty) {
            if let Some(param) = self.lookup_type_param(def, name) {
                step!(failure, with_arity(TypeOrNamespace::Type(param), arity));
            }
            if scope.position != Position::TypeHeader || scope.ty != Some(def) {
                step!(failure, self.lookup_nested_type(scope, self[def].self_ty, name, arity));
            }
        }
        for level in self.using_levels(scope) {
            step!(failure, self.lookup_in_level(scope, level, name, arity));
        }
        Err(failure)
    }

    /// A type parameter of the enclosing method or local functions.
    pub(crate) fn lookup_method_type_param(&self, scope: &Scope, name: Name) -> Option<Ty> {
        self[scope.type_params]
            .iter()
            .copied()
            .find(|&ty| self.type_param(ty).is_some_and(|param| self[param].name == name))
    }

    /// One of a type's own type parameters.
    pub(crate) fn lookup_type_param(&self, def: TypeDefId, name: Name) -> Option<Ty> {
        self[def]
            .own_type_params()
            .iter()
            .map(|&param| &self[param])
            .find(|param| param.name == name)
            .map(|param| param.ty)
    }

    /// A type nested in `owner` or inherited by it.
    pub(crate) fn lookup_nested_type(&self, scope: &Scope, owner: Ty, name: Name, arity: usize) -> TypeLookup {
        let mut failure = LookupFailure::NotFound;
        let mut seen: SmallVec<[TypeDefId; 8]> = SmallVec::new();
        // Each entry is a base in terms of the type parameters of the one at the position beside it, which spares
        // the substitutions of a search that finds nothing.
        let mut bases: SmallVec<[(Ty, usize); 8]> = smallvec::smallvec![(owner, 0)];
        let mut next = 0;
        while let Some(&(declared, _)) = bases.get(next) {
            next += 1;
            let Some(def) = self.type_def(declared).filter(|def| declared != Ty::OBJECT && !seen.contains(def)) else {
                continue;
            };
            seen.push(def);
            match self.choose(scope, self.nested_types_named(def, name), arity) {
                Ok(nested) => {
                    let (mut ty, mut at) = (self.member_type(self[nested].self_ty, declared), next - 1);
                    while at != 0 {
                        at = bases[at].1;
                        ty = self.substitute_outer_args(ty, bases[at].0);
                    }
                    return Ok(TypeOrNamespace::Type(ty));
                }
                Err(other) => failure = failure.or(other),
            }
            let inherited = self.bases_for_lookup(def);
            let interfaces = if self[def].is_interface() { &self[inherited.interfaces] } else { &[] };
            bases.extend(inherited.class.iter().chain(interfaces).map(|&base| (base, next - 1)));
        }
        Err(failure)
    }

    /// Sees the arguments that a nested type has from its enclosing types through `owner`.
    fn substitute_outer_args(&self, nested: Ty, owner: Ty) -> Ty {
        let Some(def) = self.type_def(nested) else { return nested };
        let mut args = self.type_args(nested).to_vec();
        let inherited = args.len() - self[def].arity as usize;
        args[..inherited].iter_mut().for_each(|arg| *arg = self.member_type(*arg, owner));
        self.named(def, &args)
    }

    /// The members of one level's namespace, then its aliases, then the types that its usings import.
    pub(crate) fn lookup_in_level(&self, scope: &Scope, level: UsingLevel, name: Name, arity: usize) -> TypeLookup {
        let namespace = self.level(level).namespace;
        let sees_usings = scope.position != Position::UsingDirective || level != scope.level;
        let member = self.lookup_in_namespace(scope, namespace, name, arity);
        let failure = match (member, self.alias_in_level(level, name, sees_usings)) {
            (Ok(_), Some(_)) if arity == 0 => return Err(LookupFailure::AliasConflict(namespace)),
            (Ok(_) | Err(LookupFailure::Ambiguous(..)), _) => return member,
            (_, Some(target)) if arity == 0 => return Ok(target),
            (Err(failure), alias) => failure.or(alias.map_or(failure, LookupFailure::WrongArity)),
        };
        if !sees_usings {
            return Err(failure);
        }
        let imports = self.imports(level);
        let mut found = self.lookup_in_imported_namespaces(scope, level, &imports.namespaces, name, arity);
        for &owner in &imports.static_types {
            let candidates = self.type_def(owner).into_iter().flat_map(|def| self.nested_types_named(def, name));
            found = merge(
                found,
                self.choose(scope, candidates, arity).map(|def| self.member_type(self[def].self_ty, owner)),
            );
        }
        found.map(TypeOrNamespace::Type).map_err(|other| failure.or(other))
    }

    /// The answer is kept: a level lies in one file, and nothing else decides which top-level types are seen.
    fn lookup_in_imported_namespaces(
        &self,
        scope: &Scope,
        level: UsingLevel,
        namespaces: &[NamespaceId],
        name: Name,
        arity: usize,
    ) -> Result<Ty, LookupFailure> {
        if namespaces.is_empty() {
            return Err(LookupFailure::NotFound);
        }
        self.imported_types.get_or((level, name, arity), || {
            let candidates =
                namespaces.iter().map(|&namespace| self.choose(scope, self.types_named(namespace, name), arity));
            candidates.map(|found| found.map(|def| self[def].self_ty)).fold(Err(LookupFailure::NotFound), merge)
        })
    }

    /// A type or a namespace directly in a namespace.
    pub(crate) fn lookup_in_namespace(
        &self,
        scope: &Scope,
        namespace: NamespaceId,
        name: Name,
        arity: usize,
    ) -> TypeLookup {
        let found = self.choose(scope, self.types_named(namespace, name), arity);
        match (found, self.child_namespace(namespace, name)) {
            (Ok(def), Some(child)) if arity == 0 && self[child].is_in_source && !self[def].is_source() => {
                Ok(TypeOrNamespace::Namespace(child))
            }
            (Ok(def), _) => Ok(TypeOrNamespace::Type(self[def].self_ty)),
            (Err(_), Some(child)) if arity == 0 => Ok(TypeOrNamespace::Namespace(child)),
            (Err(failure), _) => Err(failure),
        }
    }

    /// What the name before `::` stands for: `global`, an extern alias or a using alias.
    pub(crate) fn lookup_alias(&self, scope: &Scope, name: Name) -> Option<TypeOrNamespace> {
        if name == "global" {
            return Some(TypeOrNamespace::Namespace(NamespaceId::GLOBAL));
        }
        let sees_usings = |level| scope.position != Position::UsingDirective || level != scope.level;
        self.using_levels(scope).find_map(|level| self.alias_in_level(level, name, sees_usings(level)))
    }

    fn alias_in_level(&self, level: UsingLevel, name: Name, sees_usings: bool) -> Option<TypeOrNamespace> {
        if self.level(level).extern_aliases.iter().any(|alias| alias.name == name) {
            return Some(self.extern_alias(name).map_or(TypeOrNamespace::ERROR, TypeOrNamespace::Namespace));
        }
        self.aliases(level).find(|alias| sees_usings && alias.name.name == name).map(|alias| self.alias_target(alias))
    }

    /// Whether a file sees a type: a `file` type is seen by its own alone.
    pub(crate) fn is_visible_in_file(&self, def: TypeDefId, file: FileId) -> bool {
        !self[def].is_file_local() || self[def].span.is_some_and(|span| span.file == file)
    }

    /// Picks among the types of one name in one container: a `file` type, then a source type, then a reference's.
    fn choose(
        &self,
        scope: &Scope,
        candidates: impl Iterator<Item = TypeDefId>,
        arity: usize,
    ) -> Result<TypeDefId, LookupFailure> {
        let mut best: Result<TypeDefId, LookupFailure> = Err(LookupFailure::NotFound);
        for def in candidates.filter(|&def| self.is_visible_in_file(def, scope.file)) {
            let symbol = &self[def];
            let candidate = if symbol.arity as usize != arity {
                Err(LookupFailure::WrongArity(TypeOrNamespace::Type(symbol.self_ty)))
            } else if self.is_accessible(def, scope.ty, None) {
                Ok(def)
            } else {
                Err(LookupFailure::Inaccessible(def))
            };
            best = match (best, candidate) {
                (Err(failure), Err(other)) => Err(LookupFailure::or(failure, other)),
                (Ok(first), Ok(_)) if !self[first].is_source() && !self[symbol.assembly].is_embedded() => {
                    return Err(LookupFailure::Ambiguous(self[first].self_ty, symbol.self_ty));
                }
                (Ok(first), _) if !symbol.is_file_local() || candidate.is_err() => Ok(first),
                _ => candidate,
            };
        }
        best
    }
}
