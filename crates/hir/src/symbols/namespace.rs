//! Namespaces, merged across the sources and all references. They are frozen once the source types are collected.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whet_metadata::{ApiNamespace, TypeDefRow, split_arity};
use whet_syntax::Name;

use crate::{AssemblyId, NamespaceId, Program, SymbolFlags, TypeDefId, names};

/// A top-level type, which need not have been imported yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeEntry {
    Source(TypeDefId),
    Imported(AssemblyId, TypeDefRow),
}

type TypeIndex = FxHashMap<Name, SmallVec<[TypeEntry; 1]>>;

/// A namespace.
#[non_exhaustive]
pub struct Namespace {
    /// The last part of its name; empty for a root.
    pub name: Name,
    /// With dots, such as `System.IO`; empty for the global namespace.
    pub full_name: String,
    /// `None` for the global namespace.
    pub parent: Option<NamespaceId>,
    pub(crate) children: FxHashMap<Name, NamespaceId>,
    /// Whether some source file declares it.
    pub(crate) is_in_source: bool,
    /// The types of the sources and of the references, but for the embedded API.
    pub(crate) types: TypeIndex,
    /// The static classes among `types`, in order.
    pub(crate) static_classes: Vec<TypeEntry>,
    pub(crate) api: Option<(AssemblyId, ApiNamespace<'static>)>,
    api_types: OnceLock<TypeIndex>,
    extension_classes: OnceLock<Box<[TypeDefId]>>,
}

impl Namespace {
    pub(crate) fn new(name: Name, full_name: String, parent: Option<NamespaceId>) -> Self {
        Self {
            name,
            full_name,
            parent,
            children: FxHashMap::default(),
            is_in_source: false,
            types: TypeIndex::default(),
            static_classes: Vec::new(),
            api: None,
            api_types: OnceLock::new(),
            extension_classes: OnceLock::new(),
        }
    }

    pub(crate) fn root() -> Self {
        Self::new(*names::EMPTY, String::new(), None)
    }

    fn api_types(&self) -> Option<&TypeIndex> {
        let (assembly, api) = self.api.as_ref()?;
        Some(self.api_types.get_or_init(|| {
            let image = whet_metadata::EmbeddedApi::get().image();
            let mut index = TypeIndex::with_capacity_and_hasher(api.types().len(), rustc_hash::FxBuildHasher);
            for row in api.types() {
                let name = Name::new(split_arity(image.type_def(row).name).0);
                index.entry(name).or_default().push(TypeEntry::Imported(*assembly, row));
            }
            index
        }))
    }

    /// The names of its types, in no particular order.
    pub(crate) fn type_names(&self) -> impl Iterator<Item = Name> {
        self.types.keys().chain(self.api_types().into_iter().flat_map(TypeIndex::keys)).copied()
    }
}

impl Program {
    /// The namespace with this dotted name, under `global::`.
    pub(crate) fn find_namespace(&self, dotted: &str) -> Option<NamespaceId> {
        self.find_namespace_under(NamespaceId::GLOBAL, dotted)
    }

    pub(crate) fn find_namespace_under(&self, root: NamespaceId, dotted: &str) -> Option<NamespaceId> {
        let mut parts = dotted.split('.').filter(|part| !part.is_empty());
        parts.try_fold(root, |parent, part| self.child_namespace(parent, Name::new(part)))
    }

    /// A namespace directly inside another.
    pub(crate) fn child_namespace(&self, parent: NamespaceId, name: Name) -> Option<NamespaceId> {
        self[parent].children.get(&name).copied()
    }

    pub(crate) fn add_namespace(&mut self, parent: NamespaceId, name: Name) -> NamespaceId {
        if let Some(existing) = self.child_namespace(parent, name) {
            return existing;
        }
        let full_name = match self.namespace_name(parent) {
            "" => name.as_str().to_owned(),
            outer => [outer, ".", name.as_str()].concat(),
        };
        let child = self.symbols.namespaces.push(Namespace::new(name, full_name, Some(parent)));
        self.symbols.namespaces.get_mut(parent).children.insert(name, child);
        child
    }

    /// The types of this name and any arity in a namespace, accessible or not. Source types come first.
    pub(crate) fn types_named(&self, namespace: NamespaceId, name: Name) -> impl Iterator<Item = TypeDefId> {
        let namespace = &self[namespace];
        let listed = namespace.types.get(&name).into_iter().flatten();
        let embedded = namespace.api_types().and_then(|index| index.get(&name)).into_iter().flatten();
        listed.chain(embedded).map(|&entry| self.type_of_entry(entry))
    }

    pub(crate) fn type_of_entry(&self, entry: TypeEntry) -> TypeDefId {
        match entry {
            TypeEntry::Source(def) => def,
            TypeEntry::Imported(assembly, row) => self.import_type(assembly, row),
        }
    }

    /// The classes of a namespace that may declare extension methods.
    pub(crate) fn extension_classes(&self, namespace: NamespaceId) -> &[TypeDefId] {
        let namespace = &self[namespace];
        namespace.extension_classes.get_or_init(|| {
            let listed = namespace.static_classes.iter().map(|&entry| self.type_of_entry(entry));
            let listed =
                listed.filter(|&def| self[def].is_source() || self[def].flags.contains(SymbolFlags::EXTENSION));
            let embedded = namespace
                .api
                .iter()
                .flat_map(|(assembly, api)| api.extension_classes().map(|row| self.import_type(*assembly, row)));
            listed.chain(embedded).collect()
        })
    }
}
