//! Methods, their parameters and their type parameters.

use whet_hir::{
    AttributeValue, ConstraintFlags, MethodId, MethodImplementation, MethodKind, Param, Program, RefKind, SymbolFlags,
    TypeDefId, TypeParamId, Variance, WellKnown,
};
use whet_metadata::{GenericParamFlags, MethodFlags, MethodImplFlags, ParamFlags};

use super::marker::{self, Feature};
use super::{access, attribute, interop};
use crate::il::{GenericParamDef, MethodDef, ParamDef, Supertype, Type};
use crate::lower::constant;
use crate::unit::Unit;

/// A method of the unit's type, without its code.
pub(super) fn declare_method(unit: &Unit<'_>, id: MethodId) -> MethodDef {
    let (db, method) = (unit.db, &unit.db[id]);
    let mut def = MethodDef::new(unit.translate.method_def(id), flags(db, id));
    def.generic_params = method.type_params.iter().map(|&param| generic_param(unit, param)).collect();
    match method.implementation {
        MethodImplementation::Runtime => def.impl_flags = MethodImplFlags::RUNTIME,
        MethodImplementation::Synthesized(_) => def.attributes = marker::compiler_generated(unit),
        MethodImplementation::None
            if !method.is_abstract()
                && db.has_attribute(&db[method.owner].attributes, WellKnown::ComImportAttribute) =>
        {
            def.impl_flags = MethodImplFlags::RUNTIME | MethodImplFlags::INTERNAL_CALL;
        }
        _ => {}
    }
    if method.is_extension() {
        def.attributes.push(marker::required(unit, WellKnown::ExtensionAttribute));
    }
    if method.is_readonly() && !db[method.owner].is_readonly() {
        def.attributes.push(marker::flag(unit, WellKnown::IsReadOnlyAttribute));
    }
    if method.kind == MethodKind::Constructor && has_required_members(db, method.owner) {
        if !method.flags.contains(SymbolFlags::SETS_REQUIRED_MEMBERS) {
            def.attributes.extend(marker::require_feature(unit, Feature::RequiredMembers, &method.attributes));
        } else if method.is_implicit() {
            def.attributes.push(marker::required(unit, WellKnown::SetsRequiredMembersAttribute));
        }
    }
    describe_method(unit, id, &mut def);
    def
}

fn has_required_members(db: &Program, def: TypeDefId) -> bool {
    db.self_and_bases(db[def].self_ty)
        .filter_map(|ty| db.type_def(ty))
        .any(|def| db.required_members(def).next().is_some())
}

fn flags(db: &Program, id: MethodId) -> MethodFlags {
    let method = &db[id];
    let mut flags = MethodFlags::HIDE_BY_SIG | access(method.accessibility).into();
    flags.set(MethodFlags::STATIC, method.is_static());
    flags.set(MethodFlags::ABSTRACT, method.is_abstract());
    match method.kind {
        MethodKind::Constructor | MethodKind::StaticConstructor => {
            return flags | MethodFlags::SPECIAL_NAME | MethodFlags::RT_SPECIAL_NAME;
        }
        MethodKind::Ordinary | MethodKind::Destructor => {}
        _ => flags |= MethodFlags::SPECIAL_NAME,
    }
    if db[method.owner].is_source() {
        let slot = db.slot(id);
        flags.set(MethodFlags::VIRTUAL, slot.is_virtual);
        flags.set(MethodFlags::NEW_SLOT, slot.is_new_slot);
        flags.set(MethodFlags::FINAL, slot.is_final);
    } else {
        flags.set(MethodFlags::VIRTUAL, method.flags.intersects(SymbolFlags::DISPATCHED));
        flags.set(MethodFlags::NEW_SLOT, method.is_virtual());
    }
    // Without it, an assembly that cannot see an internal method could still override it.
    flags.set(
        MethodFlags::STRICT,
        flags.contains(MethodFlags::VIRTUAL)
            && !flags.contains(MethodFlags::FINAL)
            && !flags.access().is_visible_outside(),
    );
    flags
}

/// Adds what a method's declaration says beyond its signature: parameters and attributes.
pub(crate) fn describe_method(unit: &Unit<'_>, id: MethodId, def: &mut MethodDef) {
    let (db, method) = (unit.db, &unit.db[id]);
    let signature = unit.symbols.signature_of(def.method);
    let mut attributes = attribute::written(unit, &method.return_attributes);
    marker::annotate(unit, method.return_ty, signature.return_type, &method.return_nullability, &mut attributes);
    attributes.extend(method.return_ref.is_readonly().then(|| marker::flag(unit, WellKnown::IsReadOnlyAttribute)));
    let marshalling = interop::marshalling(unit, &method.return_attributes);
    if !attributes.is_empty() || marshalling.is_some() {
        def.params.push(ParamDef { marshalling, attributes, ..ParamDef::new(0, "") });
    }
    let params = method.params.iter().zip(&signature.parameters).zip(1..);
    def.params.extend(params.map(|((param, &slot), sequence)| declare_param(unit, param, slot, sequence)));
    if !method.attributes.has_any_in_source() {
        return;
    }
    def.attributes.append(&mut attribute::written(unit, &method.attributes));
    if let Some(options) = db.attribute_arguments(&method.attributes, WellKnown::MethodImplAttribute) {
        let bits = options
            .positional
            .first()
            .into_iter()
            .chain(options.named("MethodCodeType"))
            .filter_map(AttributeValue::as_int);
        def.impl_flags |= MethodImplFlags::from_bits_retain(bits.fold(0, |all, bits| all | bits as u16));
    }
    if db.has_attribute(&method.attributes, WellKnown::PreserveSigAttribute) {
        def.impl_flags |= MethodImplFlags::PRESERVE_SIG;
    }
    if db.has_attribute(&method.attributes, WellKnown::SpecialNameAttribute) {
        def.flags |= MethodFlags::SPECIAL_NAME;
    }
    interop::apply_import(unit, method, def);
}

fn declare_param(unit: &Unit<'_>, param: &Param, slot: Type, sequence: usize) -> ParamDef {
    let db = unit.db;
    let mut def = ParamDef::new(sequence, param.name.as_str());
    def.flags.set(
        ParamFlags::IN,
        param.ref_kind.is_readonly() || db.has_attribute(&param.attributes, WellKnown::InAttribute),
    );
    def.flags.set(
        ParamFlags::OUT,
        param.ref_kind == RefKind::Out || db.has_attribute(&param.attributes, WellKnown::OutAttribute),
    );
    def.flags.set(ParamFlags::OPTIONAL, param.is_optional);
    def.marshalling = interop::marshalling(unit, &param.attributes);
    def.attributes = attribute::written(unit, &param.attributes);
    if let Some(value) =
        db.param_default(param).filter(|_| !db.has_attribute(&param.attributes, WellKnown::DecimalConstantAttribute))
    {
        let ty = match db.first_argument(&param.attributes, WellKnown::DefaultParameterValueAttribute) {
            Some(AttributeValue::Const { ty, .. }) => ty,
            _ => param.ty,
        };
        def.default = constant::to_metadata(db, value, ty);
        def.attributes.extend(marker::decimal(unit, value));
    }
    def.attributes.extend(param.is_params.then(|| marker::required(unit, WellKnown::ParamArrayAttribute)));
    let markers = [
        (param.ref_kind == RefKind::In, WellKnown::IsReadOnlyAttribute),
        (param.ref_kind == RefKind::RefReadonly, WellKnown::RequiresLocationAttribute),
        (param.is_scoped && param.ref_kind != RefKind::Out, WellKnown::ScopedRefAttribute),
    ];
    def.attributes.extend(markers.into_iter().filter(|it| it.0).map(|it| marker::flag(unit, it.1)));
    marker::annotate(unit, param.ty, slot, &param.nullability, &mut def.attributes);
    def
}

pub(crate) fn generic_param(unit: &Unit<'_>, id: TypeParamId) -> GenericParamDef {
    let (db, param, declared) = (unit.db, &unit.db[id], unit.db.constraint_flags(id));
    let mut flags = match param.variance {
        Variance::Invariant => GenericParamFlags::empty(),
        Variance::Out => GenericParamFlags::COVARIANT,
        Variance::In => GenericParamFlags::CONTRAVARIANT,
    };
    flags.set(GenericParamFlags::REFERENCE_TYPE, declared.contains(ConstraintFlags::CLASS));
    flags.set(GenericParamFlags::VALUE_TYPE, declared.contains(ConstraintFlags::STRUCT));
    flags.set(
        GenericParamFlags::DEFAULT_CONSTRUCTOR,
        declared.intersects(ConstraintFlags::NEW | ConstraintFlags::STRUCT),
    );
    let (own_nullability, nullabilities) = db.constraint_nullability(id);
    let constraint = |(position, &ty): (usize, &whet_hir::Ty)| {
        let mut constraint = Supertype::from(unit.ty(ty));
        marker::annotate(
            unit,
            ty,
            constraint.ty,
            nullabilities.get(position).map_or(&[], |it| it),
            &mut constraint.attributes,
        );
        constraint
    };
    let mut constraints: Vec<_> = db[db.constraint_types(id)].iter().enumerate().map(constraint).collect();
    let mut attributes = attribute::written(unit, &param.attributes);
    attributes.extend(marker::nullable(unit, &[own_nullability]));
    if declared.contains(ConstraintFlags::STRUCT) {
        let mut value_type = unit.known(WellKnown::ValueType, &[]);
        constraints.retain(|it| it.ty != value_type);
        if declared.contains(ConstraintFlags::UNMANAGED) {
            value_type = unit.translate.required(WellKnown::UnmanagedType, value_type);
            attributes.push(marker::flag(unit, WellKnown::IsUnmanagedAttribute));
        }
        constraints.push(value_type.into());
    }
    GenericParamDef { name: unit.symbols.text(param.name.as_str()), flags, constraints, attributes }
}

/// Whether `[SkipLocalsInit]` is on a function, on the member that holds it, or on anything around that.
pub(crate) fn skips_locals_init(db: &Program, function: Option<MethodId>, member: MethodId) -> bool {
    let methods = function.into_iter().chain([member]).map(|id| &db[id].attributes);
    let types = db.enclosing_defs(Some(db[member].owner)).map(|def| &db[def].attributes);
    let mut all =
        methods.chain(db[member].associated.map(|it| it.attributes(db))).chain(types).chain([db.module_attributes()]);
    all.any(|attributes| db.has_attribute(attributes, WellKnown::SkipLocalsInitAttribute))
}
