//! Type definitions, their bases and type parameters, and references from one assembly into another.

use std::sync::atomic::Ordering;

use whet_metadata::{
    Access, EmbeddedApi, FieldFlags, GenericParamFlags, GenericParamRow, ResolutionScope, Token, TypeDefRow, TypeFlags,
    TypeHandle, TypeRefRow, TypeSig, split_arity,
};
use whet_syntax::Name;

use super::signature::Decoder;
use crate::symbols::{Bases, Constraints, TypeEntry};
use crate::{
    Accessibility, AssemblyId, Attributes, ConstraintFlags, NamespaceId, Program, SymbolFlags, Ty, TypeDef, TypeDefId,
    TypeDefKind, TypeOrigin, TypeParamId, TypeParamOwner, Variance, WellKnown,
};

/// Deeper nesting is taken for a cycle in a corrupt file.
const MAX_NESTING: usize = 256;

impl Program {
    /// The definition in a row of a reference.
    pub(crate) fn import_type(&self, assembly: AssemblyId, row: TypeDefRow) -> TypeDefId {
        let Some(slot) = self[assembly].type_defs.get(row.0 as usize) else { return self.corrupt_type(assembly) };
        let mut known = slot.load(Ordering::Acquire);
        if known == 0 {
            let image = self.image(assembly);
            let is_nested = image.type_def(row).flags.is_nested();
            let enclosing = |&row: &TypeDefRow| image.enclosing_type(row);
            let is_sound = is_nested && std::iter::successors(Some(row), enclosing).nth(MAX_NESTING).is_none();
            let outer = is_sound.then(|| enclosing(&row)).flatten().map(|outer| self.import_type(assembly, outer));
            let id = self.symbols.type_defs.reserve();
            self.define_imported_type(id, assembly, row, outer);
            // Of two threads that race, one leaves an unused definition behind.
            let mine = id.index() as u32 + 1;
            known =
                slot.compare_exchange(0, mine, Ordering::AcqRel, Ordering::Acquire).map_or_else(|won| won, |_| mine);
        }
        TypeDefId::from_index(known as usize - 1)
    }

    pub(super) fn define_imported_type(
        &self,
        id: TypeDefId,
        assembly: AssemblyId,
        row: TypeDefRow,
        outer: Option<TypeDefId>,
    ) {
        let image = self.image(assembly);
        let raw = image.type_def(row);
        let name = split_arity(raw.name).0;
        let base = raw.base.map(|base| image.type_name(base)).filter(|base| base.namespace == "System");
        let kind = match base.map(|base| base.name) {
            _ if raw.flags.contains(TypeFlags::INTERFACE) => TypeDefKind::Interface,
            Some("Enum") => TypeDefKind::Enum,
            Some("ValueType") if (raw.namespace, name) != ("System", "Enum") => TypeDefKind::Struct,
            Some("MulticastDelegate") => TypeDefKind::Delegate,
            _ => TypeDefKind::Class,
        };
        let inherited = outer.map_or(&[][..], |outer| &self[outer].type_params);
        let own = image.generic_params(row).enumerate().skip(inherited.len());
        let own = own.map(|(index, param)| self.import_type_param(assembly, param, TypeParamOwner::Type(id), index));
        let type_params = inherited.iter().copied().chain(own).collect();
        let mut def = TypeDef::new(self, id, Name::new(name), kind, type_params, TypeOrigin::Imported(row));
        def.arity -= inherited.len() as u32;
        def.assembly = assembly;
        def.outer = outer;
        def.accessibility = raw.flags.access().into();
        def.attributes = Attributes::imported(assembly, row);
        def.namespace = match outer {
            Some(outer) => self[outer].namespace,
            None => self.find_namespace_under(self[assembly].root, raw.namespace).unwrap_or(NamespaceId::GLOBAL),
        };
        def.well_known = WellKnown::find(raw.namespace, name, def.arity)
            .filter(|found| outer.is_none() && (!found.is_core() || self.core_library == Some(assembly)));
        def.flags = self.imported_facts(assembly, row.into());
        if def.flags.contains(SymbolFlags::REQUIRED) {
            def.flags ^= SymbolFlags::REQUIRED | SymbolFlags::HAS_REQUIRED_MEMBERS;
        }
        def.flags |= match (raw.flags.contains(TypeFlags::ABSTRACT), raw.flags.contains(TypeFlags::SEALED)) {
            (true, true) => SymbolFlags::STATIC,
            (true, false) => SymbolFlags::ABSTRACT,
            (false, true) => SymbolFlags::SEALED,
            (false, false) => SymbolFlags::empty(),
        };
        self.symbols.type_defs.fill(id, def);
    }

    pub(super) fn import_type_param(
        &self,
        assembly: AssemblyId,
        row: GenericParamRow,
        owner: TypeParamOwner,
        index: usize,
    ) -> TypeParamId {
        let raw = self.image(assembly).generic_param(row);
        self.add_type_param(Name::new(raw.name), owner, index, |param| {
            param.row = Some((assembly, row));
            param.attributes = Attributes::imported(assembly, row);
            if raw.flags.contains(GenericParamFlags::COVARIANT) {
                param.variance = Variance::Out;
            } else if raw.flags.contains(GenericParamFlags::CONTRAVARIANT) {
                param.variance = Variance::In;
            }
        })
    }

    pub(crate) fn import_constraints(
        &self,
        id: TypeParamId,
        assembly: AssemblyId,
        row: GenericParamRow,
    ) -> Constraints {
        let image = self.image(assembly);
        let raw = image.generic_param(row).flags;
        let mut flags = ConstraintFlags::empty();
        if raw.contains(GenericParamFlags::VALUE_TYPE) {
            flags = ConstraintFlags::STRUCT;
            let is_unmanaged = self.has_attribute(&self[id].attributes, WellKnown::IsUnmanagedAttribute);
            flags.set(ConstraintFlags::UNMANAGED, is_unmanaged);
        } else {
            flags.set(ConstraintFlags::CLASS, raw.contains(GenericParamFlags::REFERENCE_TYPE));
            flags.set(ConstraintFlags::NEW, raw.contains(GenericParamFlags::DEFAULT_CONSTRUCTOR));
        }
        let decoder = match self[id].owner {
            TypeParamOwner::Type(def) => Decoder::new(self, def),
            TypeParamOwner::Method(method) => Decoder::new(self, self[method].owner).with(&self[method].type_params),
        };
        let types = image.constraints(row).map(|(row, handle)| decoder.annotate(decoder.handle(handle), row.into()));
        let is_implied =
            |ty: Ty| flags.contains(ConstraintFlags::STRUCT) && self.is_well_known(ty, WellKnown::ValueType);
        let types: Vec<Ty> = types.filter(|&ty| ty != Ty::OBJECT && ty != self[id].ty && !is_implied(ty)).collect();
        Constraints { flags, types: self.list(&types), ..Constraints::default() }
    }

    pub(crate) fn import_bases(&self, def: TypeDefId, row: TypeDefRow) -> Bases {
        let image = self.image(self[def].assembly);
        if !self[self[def].assembly].is_embedded && self.inherits_from_itself(def) {
            return Bases { class: (!self[def].is_interface()).then_some(Ty::OBJECT), ..Bases::default() };
        }
        let is_sound = |ty| self.type_def(ty).is_some() && !self.contains_error(ty);
        let decoder = Decoder::new(self, def);
        let interfaces =
            image.interfaces(row).map(|(row, handle)| decoder.annotate(decoder.handle(handle), row.into()));
        let interfaces: Vec<Ty> = interfaces.filter(|&ty| is_sound(ty)).collect();
        let class = image.type_def(row).base.map(|base| decoder.annotate(decoder.handle(base), row.into()));
        let mut fields = image.fields(row).map(|row| image.field(row));
        let value =
            (self[def].kind == TypeDefKind::Enum).then(|| fields.find(|f| !f.flags.contains(FieldFlags::STATIC)));
        Bases {
            class: class.filter(|&class| is_sound(class) && self[def].self_ty != Ty::OBJECT),
            interfaces: self.list(&interfaces),
            enum_underlying: value.flatten().and_then(|field| field.signature()).map(|sig| decoder.ty(&sig)),
            ..Bases::default()
        }
    }

    /// Corrupt or mismatched references can make bases cyclic.
    fn inherits_from_itself(&self, start: TypeDefId) -> bool {
        let (mut pending, mut seen) = (vec![start], rustc_hash::FxHashSet::default());
        while let Some(def) = pending.pop() {
            let (assembly, TypeOrigin::Imported(row)) = (self[def].assembly, &self[def].origin) else { continue };
            let image = self.image(assembly);
            let handles = image.type_def(*row).base.into_iter().chain(image.interfaces(*row).map(|entry| entry.1));
            let bases = handles.map(|handle| self.resolve_type_handle(assembly, handle));
            pending.extend(bases.filter(|&base| !self[self[base].assembly].is_embedded && seen.insert(base)));
        }
        seen.contains(&start)
    }

    pub(crate) fn import_nested_types(&self, assembly: AssemblyId, row: TypeDefRow) -> Vec<(Name, TypeEntry)> {
        let image = self.image(assembly);
        let nested = image.nested_types(row).map(|row| (row, image.type_def(row)));
        let visible = nested.filter(|(_, def)| def.flags.access() != Access::Private);
        visible.map(|(row, def)| (Name::new(split_arity(def.name).0), TypeEntry::Imported(assembly, row))).collect()
    }

    /// The definition that a row of a reference names. For a generic instance it is the generic type.
    #[doc(hidden)]
    pub fn resolve_type_handle(&self, assembly: AssemblyId, handle: TypeHandle) -> TypeDefId {
        match handle {
            TypeHandle::Def(row) => self.import_type(assembly, row),
            TypeHandle::Ref(row) => self.resolve_type_ref(assembly, row, 0),
            TypeHandle::Spec(row) => match self.image(assembly).type_spec(row).as_ref().map(TypeSig::unmodified) {
                Some(&TypeSig::Named { handle: generic @ (TypeHandle::Def(_) | TypeHandle::Ref(_)), .. }) => {
                    self.resolve_type_handle(assembly, generic)
                }
                _ => self.corrupt_type(assembly),
            },
        }
    }

    fn resolve_type_ref(&self, assembly: AssemblyId, row: TypeRefRow, depth: usize) -> TypeDefId {
        let Some(slot) = self[assembly].type_refs.get(row.0 as usize).filter(|_| depth < MAX_NESTING) else {
            return self.corrupt_type(assembly);
        };
        if let Some(&def) = slot.get() {
            return def;
        }
        let image = self.image(assembly);
        let raw = image.type_ref(row);
        let (found, outer, home) = match raw.scope {
            ResolutionScope::NestedIn(outer) => {
                let outer = self.resolve_type_ref(assembly, outer, depth + 1);
                let home = match &self[outer].origin {
                    TypeOrigin::Missing { assembly } => assembly,
                    _ => &self[self[outer].assembly].name,
                };
                (self.find_nested_by_metadata_name(outer, raw.name), Some(outer), home.as_str())
            }
            ResolutionScope::ThisAssembly => {
                let home = self[assembly].name.as_str();
                (self.find_referenced(home, raw.namespace, raw.name), None, home)
            }
            ResolutionScope::Assembly(home) => {
                let home = image.assembly_ref(home).name;
                (self.find_referenced(home, raw.namespace, raw.name), None, home)
            }
        };
        let missing =
            || self.define_missing_type(self.symbols.type_defs.reserve(), raw.namespace, raw.name, outer, home);
        *slot.get_or_init(|| found.unwrap_or_else(missing))
    }

    pub(super) fn find_nested_by_metadata_name(&self, outer: TypeDefId, name: &str) -> Option<TypeDefId> {
        let TypeOrigin::Imported(row) = self[outer].origin else { return None };
        let image = self.image(self[outer].assembly);
        let row = image.nested_types(row).find(|&row| image.type_def(row).name == name)?;
        Some(self.import_type(self[outer].assembly, row))
    }

    /// A top-level type that a reference expects in the assembly `home`. If `home` is known but lacks it, it has been
    /// forwarded, and whichever reference has that name is taken; no chain of forwarders is followed, so none can cycle.
    pub(super) fn find_referenced(&self, home: &str, namespace: &str, name: &str) -> Option<TypeDefId> {
        let find = |&assembly: &AssemblyId| {
            Some(self.import_type(assembly, self.find_in_assembly(assembly, namespace, name)?))
        };
        let mut named = self.references.iter().filter(|&&id| self[id].name.eq_ignore_ascii_case(home)).peekable();
        let is_known =
            named.peek().is_some() || EmbeddedApi::get().has_assembly(home) || home == "System.Private.CoreLib";
        named.find_map(find).or_else(|| {
            let mut found = self.embedded_api.iter().chain(&self.references).filter(|_| is_known).filter_map(find);
            found.find(|&def| self[def].accessibility == Accessibility::Public)
        })
    }

    fn corrupt_type(&self, assembly: AssemblyId) -> TypeDefId {
        self.define_missing_type(self.symbols.type_defs.reserve(), "", "?", None, &self[assembly].name)
    }

    pub(super) fn define_missing_type(
        &self,
        id: TypeDefId,
        namespace: &str,
        name: &str,
        outer: Option<TypeDefId>,
        assembly: &str,
    ) -> TypeDefId {
        let name = [namespace, split_arity(name).0].join(".");
        let origin = TypeOrigin::Missing { assembly: assembly.to_owned() };
        let mut def =
            TypeDef::new(self, id, Name::new(name.trim_start_matches('.')), TypeDefKind::Class, [].into(), origin);
        def.accessibility = Accessibility::Public;
        def.outer = outer;
        def.bases = Bases { class: (def.self_ty != Ty::OBJECT).then_some(Ty::OBJECT), ..Bases::default() }.into();
        self.has_missing_types.store(true, Ordering::Relaxed);
        self.symbols.type_defs.fill(id, def)
    }

    fn is_experimental_assembly(&self, assembly: AssemblyId) -> bool {
        let is_marked =
            |&row: &Token| self.imported_attributes(assembly, row, WellKnown::ExperimentalAttribute).next().is_some();
        *self[assembly].is_experimental.get_or_init(|| [Token::MODULE, Token::ASSEMBLY].iter().any(is_marked))
    }

    /// The yes-or-no facts that the attributes of a row state.
    pub(super) fn imported_facts(&self, assembly: AssemblyId, owner: Token) -> SymbolFlags {
        let image = self.image(assembly);
        let mut flags = SymbolFlags::empty();
        flags.set(SymbolFlags::MAYBE_EXPERIMENTAL, self.is_experimental_assembly(assembly));
        let mut is_guarded = false;
        for row in image.attributes(owner) {
            let name = image.attribute_name(row);
            let class = WellKnown::find(name.namespace, name.name, 0);
            is_guarded |=
                matches!(class, Some(WellKnown::CompilerFeatureRequiredAttribute | WellKnown::IsByRefLikeAttribute));
            flags |= match class {
                Some(WellKnown::ExtensionAttribute) => SymbolFlags::EXTENSION,
                Some(WellKnown::IsReadOnlyAttribute) => SymbolFlags::READONLY,
                Some(WellKnown::IsByRefLikeAttribute) => SymbolFlags::REF,
                Some(WellKnown::RequiredMemberAttribute) => SymbolFlags::REQUIRED,
                Some(class) => SymbolFlags::stated_by(class),
                None => SymbolFlags::empty(),
            };
        }
        // Compilers add `[Obsolete]` to ref structs and to constructors with required members, to stop older compilers.
        if is_guarded && flags.contains(SymbolFlags::MAYBE_OBSOLETE) {
            let message = self.first_argument(&Attributes::imported(assembly, owner), WellKnown::ObsoleteAttribute);
            let is_guard = |text: String| text.ends_with("not supported in this version of your compiler.");
            flags.set(
                SymbolFlags::MAYBE_OBSOLETE,
                !message.and_then(|message| message.as_string()).is_some_and(is_guard),
            );
        }
        flags
    }
}
