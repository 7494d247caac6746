//! The assemblies of a runtime folder: resolving references between them, and finding each type's contract.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use whet_metadata::{ExportedTypeScope, Image, ReadError, ResolutionScope, Table, TypeDefRow, TypeHandle};

/// A type definition in one of the runtime's assemblies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TypeKey {
    pub(super) assembly: usize,
    pub(super) row: TypeDefRow,
}

/// The managed assemblies of the folder, sorted by name.
pub(super) fn open_assemblies(folder: &Path) -> Result<Vec<Image>> {
    let mut images = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "dll") {
            match Image::open(std::fs::read(&path)?) {
                Err(ReadError::Native) => {}
                opened => images.push(opened.with_context(|| format!("cannot read {}", path.display()))?),
            }
        }
    }
    images.sort_by(|a, b| name_of(a).cmp(name_of(b)));
    ensure!(images.iter().any(|image| name_of(image) == "System.Runtime"), "{} is no runtime", folder.display());
    Ok(images)
}

fn name_of(image: &Image) -> &str {
    image.identity().unwrap_or_default().name
}

pub(super) struct Runtime<'a> {
    pub(super) images: &'a [Image],
    /// Top-level types by assembly, namespace and name, with forwarders followed.
    types: HashMap<(usize, &'a str, &'a str), TypeKey>,
    /// The assemblies that forward to each type.
    forwarders: HashMap<TypeKey, Vec<usize>>,
}

impl<'a> Runtime<'a> {
    pub(super) fn index(images: &'a [Image]) -> Self {
        let mut runtime = Self { images, types: HashMap::new(), forwarders: HashMap::new() };
        for key in runtime.all_types().collect::<Vec<_>>() {
            let def = images[key.assembly].type_def(key.row);
            if !def.flags.is_nested() {
                runtime.types.insert((key.assembly, def.namespace, def.name), key);
            }
        }
        while runtime.follow_forwarders() {}
        runtime
    }

    /// Resolves each forwarder whose target is known by now; false if none was left.
    fn follow_forwarders(&mut self) -> bool {
        let known = self.types.len();
        for (assembly, image) in self.images.iter().enumerate() {
            for exported in image.rows().map(|row| image.exported_type(row)) {
                let ExportedTypeScope::ForwardedTo(target) = exported.scope else { continue };
                let target = self.assembly_named(image.assembly_ref(target).name);
                if let Some(&key) = target.and_then(|at| self.types.get(&(at, exported.namespace, exported.name)))
                    && self.types.insert((assembly, exported.namespace, exported.name), key).is_none()
                {
                    self.forwarders.entry(key).or_default().push(assembly);
                }
            }
        }
        self.types.len() > known
    }

    fn assembly_named(&self, name: &str) -> Option<usize> {
        self.images.binary_search_by(|image| name_of(image).cmp(name)).ok()
    }

    pub(super) fn all_types(&self) -> impl Iterator<Item = TypeKey> + use<'a> {
        let images = self.images.iter().enumerate();
        images.flat_map(|(assembly, image)| image.rows().map(move |row| TypeKey { assembly, row }))
    }

    /// The definition that a non-generic handle of an assembly stands for.
    pub(super) fn resolve(&self, assembly: usize, handle: TypeHandle) -> Option<TypeKey> {
        let image = &self.images[assembly];
        let reference = match handle {
            TypeHandle::Def(row) => return Some(TypeKey { assembly, row }),
            TypeHandle::Ref(row) => image.type_ref(row),
            TypeHandle::Spec(_) => return None,
        };
        let scope = match reference.scope {
            ResolutionScope::ThisAssembly => assembly,
            ResolutionScope::Assembly(target) => self.assembly_named(image.assembly_ref(target).name)?,
            ResolutionScope::NestedIn(outer) => {
                let outer = self.resolve(assembly, TypeHandle::Ref(outer))?;
                let image = &self.images[outer.assembly];
                let row = image.nested_types(outer.row).find(|&row| image.type_def(row).name == reference.name)?;
                return Some(TypeKey { row, ..outer });
            }
        };
        self.types.get(&(scope, reference.namespace, reference.name)).copied()
    }

    pub(super) fn enclosing(&self, key: TypeKey) -> Option<TypeKey> {
        Some(TypeKey { row: self.images[key.assembly].enclosing_type(key.row)?, ..key })
    }

    /// The assembly that compiled code names for a type; `None` if the framework does not expose it.
    pub(super) fn contract(&self, key: TypeKey) -> Option<usize> {
        if let Some(enclosing) = self.enclosing(key) {
            return self.contract(enclosing);
        }
        let home = &self.images[key.assembly];
        if !name_of(home).starts_with("System.Private.") {
            return Some(key.assembly);
        }
        // The facades for older platforms keep those platforms' versions. Of the rest, the widest is the contract.
        let major = |image: &Image| image.identity().unwrap_or_default().version[0];
        self.forwarders.get(&key)?.iter().copied().max_by_key(|&assembly| {
            let image = &self.images[assembly];
            (major(image) == major(home), image.row_count(Table::ExportedType), assembly)
        })
    }
}
