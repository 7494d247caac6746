//! Imported methods and their parameters.

use whet_metadata::{
    CallingConvention, MethodDefRow, MethodFlags, MethodHandle, MethodSig, ParamFlags, ParamRow, TypeSig,
};
use whet_syntax::Name;

use super::signature::{Decoder, Slot};
use crate::{
    AssemblyId, Attributes, CallerInfo, Const, Member, Method, MethodId, MethodKind, MethodRef, Param, Program,
    RefKind, SymbolFlags, Ty, TypeDefId, TypeOrigin, TypeParamOwner, WellKnown, names,
};

impl Program {
    pub(super) fn import_method(
        &self,
        owner: TypeDefId,
        row: MethodDefRow,
        accessor: Option<(MethodKind, Member)>,
    ) -> MethodId {
        let assembly = self[owner].assembly;
        let image = self.image(assembly);
        let raw = image.method(row);
        let id = self.symbols.methods.reserve();
        let mut method = Method::new(Name::new(raw.name), owner, Ty::ERROR);
        method.row = Some(row);
        method.accessibility = raw.flags.access().into();
        method.attributes = Attributes::imported(assembly, row);
        method.flags = self.imported_facts(assembly, row.into()) | self.dispatch_flags(owner, row, raw.flags);
        method.associated = accessor.map(|accessor| accessor.1);
        method.kind = accessor.map_or_else(|| kind_of(raw.name, raw.flags), |accessor| accessor.0);
        let Some(sig) = raw.signature() else {
            method.flags = (method.flags | SymbolFlags::UNSUPPORTED) - SymbolFlags::EXTENSION;
            return self.symbols.methods.fill(id, method);
        };
        if sig.generic_arity > 0 {
            let import = |(index, row)| self.import_type_param(assembly, row, TypeParamOwner::Method(id), index);
            method.type_params = image.generic_params(row).enumerate().map(import).collect();
        } else if raw.name == "Finalize"
            && sig.parameters.is_empty()
            && raw.flags.contains(MethodFlags::VIRTUAL)
            && !self[owner].is_interface()
        {
            method.kind = MethodKind::Destructor;
        }
        self.import_signature(&mut method, row, &sig);
        // An operator or an accessor of another shape is no use as one.
        let count = method.params.len();
        match method.kind {
            MethodKind::Conversion if count != 1 => method.kind = MethodKind::Ordinary,
            MethodKind::Setter | MethodKind::Adder | MethodKind::Remover if count == 0 => {
                method.flags |= SymbolFlags::UNSUPPORTED;
            }
            _ => {}
        }
        self.symbols.methods.fill(id, method)
    }

    fn import_signature(&self, method: &mut Method, row: MethodDefRow, sig: &MethodSig) {
        let assembly = self[method.owner].assembly;
        let image = self.image(assembly);
        let decoder = Decoder::new(self, method.owner).with(&method.type_params);
        let mut rows = image.params(row).peekable();
        let mut row_at = |sequence: usize| rows.next_if(|&row| usize::from(image.param(row).sequence) == sequence);
        let result = decoder.slot(&sig.return_type);
        method.return_ty = row_at(0).map_or(result.ty, |row| decoder.annotate(result.ty, row.into()));
        if result.is_by_ref {
            method.return_ref =
                if result.has(self, WellKnown::InAttribute) { RefKind::RefReadonly } else { RefKind::Ref };
        }
        let mut is_unsupported = result.is_unsupported || method.type_params.len() != sig.generic_arity as usize;
        let params = sig.parameters.iter().enumerate().map(|(index, sig)| {
            let slot = decoder.slot(sig);
            is_unsupported |= slot.is_unsupported;
            self.import_param(assembly, decoder, &slot, row_at(index + 1))
        });
        method.params = params.collect();
        method.flags.set(SymbolFlags::UNSUPPORTED, is_unsupported);
        method.flags.set(SymbolFlags::INIT_ONLY, result.has(self, WellKnown::IsExternalInit));
        method.flags.set(SymbolFlags::VARARG, sig.convention == CallingConvention::VarArg);
        match method.params.first_mut() {
            Some(first) if method.flags.contains(SymbolFlags::EXTENSION | SymbolFlags::STATIC) => first.is_this = true,
            _ => method.flags.remove(SymbolFlags::EXTENSION),
        }
    }

    fn import_param(&self, assembly: AssemblyId, decoder: Decoder<'_>, slot: &Slot, row: Option<ParamRow>) -> Param {
        let image = self.image(assembly);
        let mut param = Param::new(*names::EMPTY, slot.ty);
        param.ref_kind = if slot.is_by_ref { RefKind::Ref } else { RefKind::Value };
        let Some(row) = row else { return param };
        let raw = image.param(row);
        param.name = Name::new(raw.name);
        if slot.is_by_ref && raw.flags.intersection(ParamFlags::IN | ParamFlags::OUT) == ParamFlags::OUT {
            param.ref_kind = RefKind::Out;
        }
        let mut default =
            raw.flags.contains(ParamFlags::HAS_DEFAULT).then(|| Const::from_metadata(&image.constant(row)?)).flatten();
        for attribute in image.attributes(row) {
            param.attributes = Attributes::imported(assembly, row);
            let name = image.attribute_name(attribute);
            match WellKnown::find(name.namespace, name.name, 0) {
                Some(WellKnown::ParamArrayAttribute) => param.is_params = self.array_element(slot.ty).is_some(),
                Some(WellKnown::IsReadOnlyAttribute) if slot.is_by_ref => param.ref_kind = RefKind::In,
                Some(WellKnown::RequiresLocationAttribute) if slot.is_by_ref => param.ref_kind = RefKind::RefReadonly,
                Some(WellKnown::ScopedRefAttribute) => param.is_scoped = true,
                Some(WellKnown::DecimalConstantAttribute) => default = self.decimal_constant(&param.attributes),
                Some(WellKnown::DynamicAttribute | WellKnown::TupleElementNamesAttribute) => {
                    param.ty = decoder.annotate(slot.ty, row.into());
                }
                Some(class) => param.caller_info = CallerInfo::strongest(param.caller_info, class),
                None => {}
            }
        }
        Param { is_optional: raw.flags.contains(ParamFlags::OPTIONAL), ..param.with_default(default) }
    }

    /// Reads the slot flags as the C# modifiers that produce them.
    fn dispatch_flags(&self, owner: TypeDefId, row: MethodDefRow, raw: MethodFlags) -> SymbolFlags {
        let mut flags = if raw.contains(MethodFlags::STATIC) { SymbolFlags::STATIC } else { SymbolFlags::empty() };
        if raw.contains(MethodFlags::VIRTUAL) {
            let is_override = !self[owner].is_interface()
                && (!raw.contains(MethodFlags::NEW_SLOT) || self.is_covariant_override(owner, row));
            let (is_abstract, is_final) = (raw.contains(MethodFlags::ABSTRACT), raw.contains(MethodFlags::FINAL));
            flags.set(SymbolFlags::OVERRIDE, is_override);
            flags.set(SymbolFlags::ABSTRACT, is_abstract);
            flags.set(SymbolFlags::SEALED, is_override && is_final);
            flags.set(SymbolFlags::VIRTUAL, !is_override && !is_abstract && !is_final);
        }
        flags
    }

    /// An override with a covariant return opens a new slot, and says what it overrides in a `MethodImpl` row.
    fn is_covariant_override(&self, owner: TypeDefId, row: MethodDefRow) -> bool {
        let attributes = Attributes::imported(self[owner].assembly, row);
        self.has_attribute(&attributes, WellKnown::PreserveBaseOverridesAttribute)
    }

    /// Whether an imported method is virtual in metadata, as one that implements an interface is even without `virtual`.
    pub(crate) fn is_imported_virtual(&self, method: MethodId) -> bool {
        let flags = |row| self.image(self[self[method].owner].assembly).method(row).flags;
        self[method].row.is_some_and(|row| flags(row).contains(MethodFlags::VIRTUAL))
    }

    /// Whether an imported method's signature has `modopt`s, as C++ writes, which its implementations must repeat.
    #[doc(hidden)]
    pub fn has_optional_modifiers(&self, method: MethodId) -> bool {
        let is_optional = |sig: &TypeSig| matches!(sig, TypeSig::Modified { is_required: false, .. });
        let has_modifier =
            |sig: &TypeSig| is_optional(sig) || matches!(sig, TypeSig::ByRef(inner) if is_optional(inner));
        let signature = |row| self.image(self[self[method].owner].assembly).method(row).signature();
        self[method]
            .row
            .and_then(signature)
            .is_some_and(|it| it.parameters.iter().chain([&it.return_type]).any(has_modifier))
    }

    /// The explicit implementation of an interface's method in an imported type: `Some(true)` if it has a body, and
    /// `Some(false)` if it makes the method abstract again.
    pub(crate) fn imported_explicit_implementation(&self, ty: Ty, target: MethodRef) -> Option<bool> {
        let def = self.type_def(ty)?;
        let TypeOrigin::Imported(row) = self[def].origin else { return None };
        let image = self.image(self[def].assembly);
        let decoder = Decoder::new(self, def);
        let wanted = &self[target.def];
        let is_target = |declaration| {
            let MethodHandle::Ref(member) = declaration else {
                return self[wanted.owner].assembly == self[def].assembly
                    && wanted.row.map(MethodHandle::Def) == Some(declaration);
            };
            let member = image.member_ref(member);
            let has_owner = |parent| self.is_identical(self.member_type(decoder.handle(parent), ty), target.owner);
            let has_signature = |sig: MethodSig| {
                let decoder = decoder.seen_from(&self[wanted.owner].type_params).with(&wanted.type_params);
                let params = sig.parameters.iter().map(|param| decoder.ty(param));
                params.eq(wanted.params.iter().map(|param| self.erased(param.ty)))
            };
            member.name == wanted.name.as_str()
                && member.parent.is_some_and(has_owner)
                && MethodSig::decode(member.signature_blob).is_some_and(has_signature)
        };
        let (body, _) = image.method_impls(row).find(|&(_, declaration)| is_target(declaration))?;
        Some(!image.method(body).flags.contains(MethodFlags::ABSTRACT))
    }
}

fn kind_of(name: &str, flags: MethodFlags) -> MethodKind {
    match name {
        ".ctor" => MethodKind::Constructor,
        ".cctor" => MethodKind::StaticConstructor,
        _ if !flags.contains(MethodFlags::SPECIAL_NAME | MethodFlags::STATIC) => MethodKind::Ordinary,
        "op_Implicit" | "op_Explicit" | "op_CheckedExplicit" => MethodKind::Conversion,
        _ if name.starts_with("op_") => MethodKind::Operator,
        _ => MethodKind::Ordinary,
    }
}
