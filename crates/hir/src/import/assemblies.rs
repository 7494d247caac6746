//! Entering the references: their namespaces, the names of their top-level types, and the keyword types.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use whet_metadata::{Access, EmbeddedApi, Image, Table, Token, TypeDefRow, TypeFlags, Value, split_arity};
use whet_syntax::Name;

use crate::symbols::TypeEntry;
use crate::{Assembly, AssemblyId, Namespace, NamespaceId, Program, Reference, Ty, TypeDefId, WellKnown};

impl Program {
    /// Enters the assembly being compiled, then the references, then the embedded API unless a reference is a core
    /// library. Fails with the first keyword type that nothing defines.
    pub(crate) fn add_assemblies(&mut self, references: Vec<Reference>) -> Result<(), WellKnown> {
        self.symbols.namespaces.push(Namespace::root());
        self.add_assembly(self.options.assembly_name.clone(), None, NamespaceId::GLOBAL);
        self.symbols.assemblies.get_mut(AssemblyId::SOURCE).shares_internals = true;
        let mut core = None;
        let mut seen = Vec::new();
        for Reference { image, aliases } in references {
            let identity = image.identity().unwrap_or_default();
            let key = (identity.name.to_owned(), identity.version, aliases.clone());
            if !seen.contains(&key) {
                seen.push(key);
                let assembly = self.add_reference(image, &aliases);
                self.references.push(assembly);
                core = core.or(self.find_in_assembly(assembly, "System", "Object").map(|_| assembly));
            }
        }
        if self.options.default_references && core.is_none() {
            core = Some(self.add_embedded_api());
        }
        self.add_keyword_types(core)
    }

    fn add_assembly(&self, name: String, image: Option<Image>, root: NamespaceId) -> AssemblyId {
        self.fill_assembly(self.symbols.assemblies.reserve(), name, image, root)
    }

    fn fill_assembly(&self, id: AssemblyId, name: String, image: Option<Image>, root: NamespaceId) -> AssemblyId {
        let rows = |table| image.as_ref().map_or(0, |image| image.row_count(table));
        self.symbols.assemblies.fill(
            id,
            Assembly {
                name,
                is_embedded: false,
                is_experimental: OnceLock::new(),
                shares_internals: image.as_ref().is_some_and(|image| is_friend(image, &self.options.assembly_name)),
                root,
                type_defs: zeroed(rows(Table::TypeDef)),
                type_refs: (0..=rows(Table::TypeRef)).map(|_| OnceLock::new()).collect(),
                image,
            },
        )
    }

    fn add_reference(&mut self, image: Image, aliases: &[String]) -> AssemblyId {
        let mut roots: Vec<NamespaceId> = aliases.iter().map(|alias| self.alias_root(alias)).collect();
        if roots.is_empty() {
            roots.push(NamespaceId::GLOBAL);
        }
        let assembly = self.symbols.assemblies.reserve();
        for &root in &roots {
            let mut current = ("", root);
            for row in image.rows::<TypeDefRow>() {
                let def = image.type_def(row);
                if def.flags.is_nested() || def.name.starts_with('<') {
                    continue;
                }
                if def.namespace != current.0 {
                    current = (def.namespace, self.add_dotted_namespace(root, def.namespace));
                }
                let namespace = self.symbols.namespaces.get_mut(current.1);
                let entry = TypeEntry::Imported(assembly, row);
                namespace.types.entry(Name::new(split_arity(def.name).0)).or_default().push(entry);
                if def.flags.contains(TypeFlags::SEALED)
                    && (def.flags.contains(TypeFlags::ABSTRACT) || def.flags.access() == Access::Public)
                    && image
                        .find_attribute(row, WellKnown::ExtensionAttribute.namespace(), "ExtensionAttribute")
                        .is_some()
                {
                    namespace.static_classes.push(entry);
                }
            }
        }
        let name = image.identity().unwrap_or_default().name.to_owned();
        self.fill_assembly(assembly, name, Some(image), roots[0])
    }

    fn add_embedded_api(&mut self) -> AssemblyId {
        let api = EmbeddedApi::get();
        let assembly = self.add_assembly("System.Runtime".to_owned(), None, NamespaceId::GLOBAL);
        let entry = self.symbols.assemblies.get_mut(assembly);
        entry.is_embedded = true;
        entry.type_defs = zeroed(api.image().row_count(Table::TypeDef));
        for namespace in api.namespaces() {
            let id = self.add_dotted_namespace(NamespaceId::GLOBAL, namespace.name);
            self.symbols.namespaces.get_mut(id).api = Some((assembly, namespace));
        }
        self.embedded_api = Some(assembly);
        assembly
    }

    fn alias_root(&mut self, alias: &str) -> NamespaceId {
        if alias == "global" {
            return NamespaceId::GLOBAL;
        }
        self.extern_alias(Name::new(alias)).unwrap_or_else(|| {
            let root = self.symbols.namespaces.push(Namespace::root());
            self.extern_aliases.push((Name::new(alias), root));
            root
        })
    }

    fn add_dotted_namespace(&mut self, root: NamespaceId, dotted: &str) -> NamespaceId {
        let parts = dotted.split('.').filter(|part| !part.is_empty());
        parts.fold(root, |parent, part| self.add_namespace(parent, Name::new(part)))
    }

    /// Gives the first `TypeDefId`s to the keyword types, as their fixed `Ty`s expect.
    fn add_keyword_types(&mut self, core: Option<AssemblyId>) -> Result<(), WellKnown> {
        self.core_library = core;
        let ids: Vec<TypeDefId> = Ty::KEYWORD_TYPES.iter().map(|_| self.symbols.type_defs.reserve()).collect();
        let mut missing = None;
        for (&id, &(which, _)) in ids.iter().zip(Ty::KEYWORD_TYPES) {
            if let Some((core, row)) =
                core.and_then(|core| Some((core, self.find_in_assembly(core, "System", which.name())?)))
            {
                self.define_imported_type(id, core, row, None);
                self[core].type_defs[row.0 as usize].store(id.index() as u32 + 1, Ordering::Release);
            } else {
                self.define_missing_type(id, "System", which.name(), None, "System.Runtime");
                missing = missing.or(Some(which));
            }
        }
        missing.map_or(Ok(()), Err)
    }

    /// A top-level type of one assembly, by its metadata name.
    pub(super) fn find_in_assembly(&self, assembly: AssemblyId, namespace: &str, name: &str) -> Option<TypeDefRow> {
        if self[assembly].is_embedded {
            return EmbeddedApi::get().find_type(namespace, name);
        }
        let namespace = self.find_namespace_under(self[assembly].root, namespace)?;
        self[namespace].types.get(&Name::new(split_arity(name).0))?.iter().find_map(|entry| match *entry {
            TypeEntry::Imported(owner, row) if owner == assembly && self.image(owner).type_def(row).name == name => {
                Some(row)
            }
            _ => None,
        })
    }
}

/// One slot for each row, which count from 1.
fn zeroed(rows: u32) -> Box<[AtomicU32]> {
    (0..=rows).map(|_| AtomicU32::new(0)).collect()
}

/// Whether the image has `[InternalsVisibleTo]` for this assembly name.
fn is_friend(image: &Image, friend: &str) -> bool {
    let grants = image.attributes(Token::ASSEMBLY);
    let mut grants = grants.filter(|&row| image.attribute_name(row).name == "InternalsVisibleToAttribute");
    grants.any(|row| match image.attribute_value(row).as_ref().and_then(|value| value.positional.first()) {
        Some(Value::String(name)) => {
            name.split(',').next().is_some_and(|name| name.trim().eq_ignore_ascii_case(friend))
        }
        _ => false,
    })
}
