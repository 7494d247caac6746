//! What belongs to the assembly as a whole: its identity, its attributes, its forwarders and its initializer.

use whet_hir::{TypeDefId, WellKnown};
use whet_metadata::{Access, MethodFlags, Primitive};

use super::{attribute, marker, types};
use crate::il::{AssemblyData, Attribute, MethodDef, Scope, SignatureData, Type, TypeName};
use crate::translate::runtime::INT;
use crate::tree::{Arena, Tree};
use crate::unit::Unit;

/// The version of the rules on `ref` safety that the assembly's signatures follow.
const REF_SAFETY_RULES: i32 = 11;
/// `CompilationRelaxations.NoStringInterning`.
const NO_STRING_INTERNING: i32 = 8;

pub(crate) struct AssemblyParts {
    pub(crate) identity: AssemblyData,
    pub(crate) assembly_attributes: Vec<Attribute>,
    pub(crate) module_attributes: Vec<Attribute>,
    pub(crate) forwarded_types: Vec<TypeName>,
    pub(crate) global_methods: Vec<MethodDef>,
}

pub(crate) fn declare_assembly(unit: &Unit<'_>, name: &str) -> AssemblyParts {
    let db = unit.db;
    let text = |class| {
        db.first_argument(db.assembly_attributes(), class).and_then(|value| value.as_string()).unwrap_or_default()
    };
    let version = text(WellKnown::AssemblyVersionAttribute);
    let mut parts = version.split('.').map(|part| part.parse().unwrap_or(0));
    let version = std::array::from_fn(|_| parts.next().unwrap_or(0));
    let identity = AssemblyData {
        name: name.to_owned(),
        version,
        culture: text(WellKnown::AssemblyCultureAttribute),
        public_key: Vec::new(),
    };

    let mut module_attributes = attribute::written(unit, db.module_attributes());
    module_attributes.push(marker::embedded(unit, WellKnown::RefSafetyRulesAttribute, &[INT], |blob| {
        _ = blob.bytes(&REF_SAFETY_RULES.to_le_bytes());
    }));
    let mut forwarded_types = Vec::new();
    let forwards = db
        .attributes(db.assembly_attributes())
        .filter(|it| db.is_well_known(it.constructor.owner, WellKnown::TypeForwardedToAttribute));
    for def in forwards.filter_map(|it| db.type_def(it.arguments.first()?.as_type()?)) {
        forward(unit, def, &mut forwarded_types);
    }
    let global_methods = module_initializer(unit).into_iter().collect();
    AssemblyParts {
        identity,
        assembly_attributes: assembly_attributes(unit),
        module_attributes,
        forwarded_types,
        global_methods,
    }
}

fn assembly_attributes(unit: &Unit<'_>) -> Vec<Attribute> {
    let (db, written) = (unit.db, unit.db.assembly_attributes());
    let mut all = Vec::new();
    if db.source_types().iter().any(|&def| types::has_extension_methods(db, def)) {
        all.push(marker::required(unit, WellKnown::ExtensionAttribute));
    }
    if !db.has_attribute(written, WellKnown::CompilationRelaxationsAttribute) {
        let write = |blob: &mut whet_metadata::Blob| _ = blob.bytes(&NO_STRING_INTERNING.to_le_bytes());
        all.extend(marker::optional(unit, WellKnown::CompilationRelaxationsAttribute, &[INT], write));
    }
    if !db.has_attribute(written, WellKnown::RuntimeCompatibilityAttribute) {
        all.extend(marker::optional(unit, WellKnown::RuntimeCompatibilityAttribute, &[], |_| {}).map(
            |mut attribute| {
                let mut blob = whet_metadata::Blob(vec![1, 0, 1, 0, attribute::PROPERTY_TAG, Primitive::Bool as u8]);
                blob.text("WrapNonExceptionThrows").byte(1);
                attribute.arguments = blob.0;
                attribute
            },
        ));
    }
    for attribute in attribute::written(unit, written) {
        if !all.contains(&attribute) {
            all.push(attribute);
        }
    }
    all
}

/// A forwarder takes the nested types with it.
fn forward(unit: &Unit<'_>, def: TypeDefId, out: &mut Vec<TypeName>) {
    out.push(unit.translate.type_name(def));
    for nested in unit.db.members(def).iter().filter_map(|member| member.as_type()) {
        forward(unit, nested, out);
    }
}

/// The static constructor of `<Module>`, which calls each `[ModuleInitializer]`.
fn module_initializer(unit: &Unit<'_>) -> Option<MethodDef> {
    let (db, symbols, arena) = (unit.db, unit.symbols, Arena::default());
    let t = Tree::new(&arena, symbols);
    let initializers =
        db.bodies().iter().filter(|&&id| db.has_attribute(&db[id].attributes, WellKnown::ModuleInitializerAttribute));
    let calls: Vec<_> = initializers.map(|&id| t.call(unit.translate.method_def(id), &[])).collect();
    if calls.is_empty() {
        return None;
    }
    let module = symbols.named(symbols.type_name(Scope::ThisModule, "", "<Module>"), false, &[]);
    let method = symbols.method(module, ".cctor", &SignatureData::of_static(Type::VOID, &[]));
    let flags =
        MethodFlags::STATIC | MethodFlags::HIDE_BY_SIG | MethodFlags::SPECIAL_NAME | MethodFlags::RT_SPECIAL_NAME;
    Some(MethodDef {
        code: unit.emit(t, t.block(&calls), Type::VOID),
        ..MethodDef::new(method, flags | Access::Private.into())
    })
}
