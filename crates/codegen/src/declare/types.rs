//! Type definitions, with their properties and events.

use whet_hir::{
    Accessibility, BodySyntax, EventId, FieldKind, Member, MethodId, MethodImplementation, MethodKind, PropertyId,
    SymbolFlags, TypeDefKind, WellKnown,
};
use whet_metadata::{AccessorKind, TypeFlags};

use super::field::declare_field;
use super::marker::{self, Feature};
use super::method::declare_method;
use super::{access, attribute, generic_param, interop};
use crate::il::{Attribute, EventDef, Method, MethodDef, PropertyDef, Supertype, TypeDef};
use crate::synthesize;
use crate::translate::runtime::STRING;
use crate::unit::Unit;

/// The unit's type. `complete` gives a method that has a body in the source its code.
pub(crate) fn declare_type(unit: &Unit<'_>, mut complete: impl FnMut(MethodId, &mut MethodDef)) -> TypeDef {
    let (db, id) = (unit.db, unit.owner);
    let (symbol, base) = (&db[id], db.base_type(db[id].self_ty));
    let mut def = TypeDef::new(unit.translate.type_name(id), flags(unit), base.map(|base| unit.ty(base)));
    def.generic_params = symbol.type_params.iter().map(|&param| generic_param(unit, param)).collect();
    def.interfaces = interfaces(unit);
    def.attributes = attributes(unit);
    if let Some(base) = base {
        marker::annotate(unit, base, unit.ty(base), db.base_nullability(id, base), &mut def.attributes);
    }
    interop::apply_layout(unit, &mut def);

    let captures = db.instance_fields_of(id).iter().filter(|&&field| matches!(db[field].kind, FieldKind::Capture(_)));
    let generated = if symbol.is_source() { db.generated_methods(id) } else { &[] };
    let members = captures.map(|&field| field.into()).chain(db.members(id).iter().copied());
    for member in members.chain(generated.iter().map(|&method| Member::Method(method))) {
        unit.span.set(member.span(db).or(symbol.span));
        match member {
            Member::Field(field) => def.fields.push(declare_field(unit, field)),
            Member::Method(method) if db[method].is_omitted_partial() => {}
            Member::Method(method) => {
                let mut declared = declare_method(unit, method);
                add_overrides(unit, method, &mut declared);
                match db[method].implementation {
                    MethodImplementation::Synthesized(body) if !db[method].is_abstract() => {
                        declared.code = synthesize::body(unit, method, body);
                    }
                    _ => complete(method, &mut declared),
                }
                def.methods.push(declared);
            }
            Member::Property(property) => def.properties.extend(declare_property(unit, property)),
            Member::Event(event) => def.events.push(declare_event(unit, event)),
            Member::Type(_) => {}
            #[cfg(not(feature = "exhaustive"))]
            _ => whet_hir::unknown_variant(),
        }
    }
    def
}

fn flags(unit: &Unit<'_>) -> TypeFlags {
    let (db, symbol) = (unit.db, &unit.db[unit.owner]);
    let mut flags = match symbol.accessibility {
        accessibility if symbol.outer.is_some() => TypeFlags::nested(access(accessibility)),
        Accessibility::Public => TypeFlags::PUBLIC,
        _ => TypeFlags::empty(),
    };
    flags.set(TypeFlags::INTERFACE, symbol.is_interface());
    flags.set(TypeFlags::ABSTRACT, symbol.flags.intersects(SymbolFlags::ABSTRACT | SymbolFlags::STATIC));
    flags.set(TypeFlags::SEALED, symbol.flags.intersects(SymbolFlags::SEALED | SymbolFlags::STATIC));
    flags.set(TypeFlags::SERIALIZABLE, db.has_attribute(&symbol.attributes, WellKnown::SerializableAttribute));
    flags.set(TypeFlags::IMPORT, db.has_attribute(&symbol.attributes, WellKnown::ComImportAttribute));
    flags.set(TypeFlags::SPECIAL_NAME, db.has_attribute(&symbol.attributes, WellKnown::SpecialNameAttribute));
    // A static constructor that is written must run exactly at the first use of its type.
    let mut methods = db.members(unit.owner).iter().filter_map(|member| member.as_method()).map(|id| &db[id]);
    let is_precise = methods.any(|method| {
        method.kind == MethodKind::StaticConstructor
            && method.body().is_none_or(|body| !matches!(body.syntax, BodySyntax::ImplicitConstructor))
    });
    flags.set(
        TypeFlags::BEFORE_FIELD_INIT,
        !is_precise && !matches!(symbol.kind, TypeDefKind::Enum | TypeDefKind::Delegate),
    );
    flags
}

/// The interfaces that the type lists, each followed by those that it extends.
fn interfaces(unit: &Unit<'_>) -> Vec<Supertype> {
    let (db, mut all) = (unit.db, Vec::<Supertype>::new());
    for listed in db.interfaces(db[unit.owner].self_ty) {
        for ty in [listed].into_iter().chain(db.all_interfaces(listed).iter().copied()) {
            let mut interface = Supertype::from(unit.ty(ty));
            if all.iter().all(|known| known.ty != interface.ty) {
                marker::annotate(
                    unit,
                    ty,
                    interface.ty,
                    db.base_nullability(unit.owner, ty),
                    &mut interface.attributes,
                );
                all.push(interface);
            }
        }
    }
    all
}

pub(super) fn has_extension_methods(db: &whet_hir::Program, def: whet_hir::TypeDefId) -> bool {
    db[def].is_static() && db.members(def).iter().any(|member| member.flags(db).contains(SymbolFlags::EXTENSION))
}

fn attributes(unit: &Unit<'_>) -> Vec<Attribute> {
    let (db, id, symbol) = (unit.db, unit.owner, &unit.db[unit.owner]);
    let mut attributes = attribute::written(unit, &symbol.attributes);
    if symbol.flags.contains(SymbolFlags::IMPLICIT) {
        attributes.append(&mut marker::compiler_generated(unit));
    }
    if has_extension_methods(db, id) {
        attributes.push(marker::required(unit, WellKnown::ExtensionAttribute));
    }
    if symbol.is_ref_struct() {
        attributes.push(marker::flag(unit, WellKnown::IsByRefLikeAttribute));
        attributes.extend(marker::require_feature(unit, Feature::RefStructs, &symbol.attributes));
    }
    if symbol.is_readonly() {
        attributes.push(marker::flag(unit, WellKnown::IsReadOnlyAttribute));
    }
    if db.required_members(id).next().is_some() {
        attributes.push(marker::required(unit, WellKnown::RequiredMemberAttribute));
    }
    if let Some(&indexer) = db.indexers(id).iter().find(|&&indexer| db[indexer].explicit_interface.is_none()) {
        attributes.extend(marker::optional(unit, WellKnown::DefaultMemberAttribute, &[STRING], |blob| {
            _ = blob.text(db[indexer].name.as_str());
        }));
    }
    attributes
}

fn add_overrides(unit: &Unit<'_>, method: MethodId, def: &mut MethodDef) {
    let db = unit.db;
    if !db[unit.owner].is_source() {
        return;
    }
    for implemented in db.method_impls(unit.owner).iter().filter(|it| it.body == method).map(|it| it.declaration) {
        def.overrides.push(unit.symbols.instantiate(unit.translate.method(implemented), &[]));
        let is_covariant = db[method].kind != MethodKind::Destructor && !db.is_interface(implemented.owner);
        if is_covariant && def.overrides.len() == 1 {
            def.attributes.extend(marker::optional(unit, WellKnown::PreserveBaseOverridesAttribute, &[], |_| {}));
        }
    }
}

fn accessors(unit: &Unit<'_>, methods: [(AccessorKind, Option<MethodId>); 2]) -> Vec<(AccessorKind, Method)> {
    methods.into_iter().filter_map(|(kind, method)| Some((kind, unit.translate.method_def(method?)))).collect()
}

fn declare_property(unit: &Unit<'_>, id: PropertyId) -> Option<PropertyDef> {
    let (symbols, property) = (unit.symbols, &unit.db[id]);
    let accessors = accessors(unit, [(AccessorKind::Getter, property.getter), (AccessorKind::Setter, property.setter)]);
    let mut signature = symbols.signature_of(accessors.first()?.1).clone();
    if property.getter.is_none() {
        signature.return_type = signature.parameters.pop()?;
    }
    let mut attributes = attribute::written(unit, &property.attributes);
    attributes.extend(property.is_required().then(|| marker::required(unit, WellKnown::RequiredMemberAttribute)));
    attributes.extend(property.ref_kind.is_readonly().then(|| marker::flag(unit, WellKnown::IsReadOnlyAttribute)));
    marker::annotate(unit, property.ty, signature.return_type, &property.nullability, &mut attributes);
    Some(PropertyDef {
        name: symbols.text(property.name.as_str()),
        signature: symbols.signature(&signature),
        accessors,
        attributes,
    })
}

fn declare_event(unit: &Unit<'_>, id: EventId) -> EventDef {
    let (event, ty) = (&unit.db[id], unit.ty(unit.db[id].ty));
    let accessors = accessors(unit, [(AccessorKind::Adder, event.adder), (AccessorKind::Remover, event.remover)]);
    let mut attributes = attribute::written(unit, &event.attributes);
    marker::annotate(unit, event.ty, ty, &event.nullability, &mut attributes);
    EventDef { name: unit.symbols.text(event.name.as_str()), ty, accessors, attributes }
}
