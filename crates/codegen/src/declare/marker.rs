//! The attributes by which one C# compiler tells another what a signature cannot.

use whet_hir::{Const, Program, Ty, TyKind, WellKnown};
use whet_metadata::{Access, Blob, MethodFlags, TypeFlags};

use super::attribute::reflection_name;
use crate::il::{Attribute, Method, MethodDef, Scope, SignatureData, Type, TypeDef};
use crate::translate::RuntimeMethod;
use crate::translate::runtime::{self, BOOL, BYTE, INT, STRING, Shape, TYPE};
use crate::tree::{Arena, Tree};
use crate::unit::Unit;

/// An attribute of the framework; `None` if the references lack it.
pub(super) fn optional(
    unit: &Unit<'_>,
    class: WellKnown,
    parameters: &'static [Shape],
    write: impl FnOnce(&mut Blob),
) -> Option<Attribute> {
    Some(with_arguments(unit.translate.runtime(&RuntimeMethod::new(class, ".ctor", parameters))?, write))
}

fn with_arguments(constructor: Method, write: impl FnOnce(&mut Blob)) -> Attribute {
    let mut blob = Blob(Vec::with_capacity(8));
    write(blob.bytes(&[1, 0]));
    blob.bytes(&[0, 0]);
    Attribute { constructor, arguments: blob.0 }
}

/// An attribute of the framework that has no arguments and that the feature cannot do without.
pub(super) fn required(unit: &Unit<'_>, class: WellKnown) -> Attribute {
    with_arguments(unit.runtime(&RuntimeMethod::new(class, ".ctor", &[])), |_| {})
}

/// An attribute that the assembly defines for itself where the framework is too old to have it.
pub(super) fn embedded(
    unit: &Unit<'_>,
    class: WellKnown,
    parameters: &'static [Shape],
    write: impl FnOnce(&mut Blob),
) -> Attribute {
    let known = unit.translate.runtime(&RuntimeMethod::new(class, ".ctor", parameters));
    with_arguments(known.unwrap_or_else(|| define_class(unit, class.namespace(), class.name(), parameters)), write)
}

pub(super) fn flag(unit: &Unit<'_>, class: WellKnown) -> Attribute {
    embedded(unit, class, &[], |_| {})
}

/// Returns the constructor. `[Embedded]` hides the class from assemblies that see this one's internals.
fn define_class(unit: &Unit<'_>, namespace: &str, name: &str, parameters: &[Shape]) -> Method {
    const EMBEDDED: &str = "EmbeddedAttribute";
    let symbols = unit.symbols;
    let type_of = |shape: &Shape| match *shape {
        Shape::Is(ty) => unit.ty(ty),
        _ => symbols.vector(Type::U8),
    };
    let type_name = symbols.type_name(Scope::ThisModule, namespace, name);
    let owner = symbols.named(type_name, false, &[]);
    let signature = SignatureData::of_instance(Type::VOID, &parameters.iter().map(type_of).collect::<Vec<_>>());
    let constructor = symbols.method(owner, ".ctor", &signature);
    let hidden =
        if name == EMBEDDED { constructor } else { define_class(unit, "Microsoft.CodeAnalysis", EMBEDDED, &[]) };
    let arena = Arena::default();
    let t = Tree::new(&arena, symbols);
    let code = unit.emit(
        t,
        t.call(unit.runtime(&RuntimeMethod::new(WellKnown::Attribute, ".ctor", &[])), &[t.this(owner)]),
        Type::VOID,
    );
    let flags =
        MethodFlags::HIDE_BY_SIG | MethodFlags::SPECIAL_NAME | MethodFlags::RT_SPECIAL_NAME | Access::Public.into();
    let new = || TypeDef {
        attributes: [compiler_generated(unit), vec![with_arguments(hidden, |_| {})]].concat(),
        ..TypeDef::new(
            type_name,
            TypeFlags::SEALED | TypeFlags::BEFORE_FIELD_INIT,
            Some(unit.known(WellKnown::Attribute, &[])),
        )
    };
    unit.with_type(type_name, new, |def| def.methods.push(MethodDef { code, ..MethodDef::new(constructor, flags) }));
    constructor
}

pub(crate) fn compiler_generated(unit: &Unit<'_>) -> Vec<Attribute> {
    optional(unit, WellKnown::CompilerGeneratedAttribute, &[], |_| {}).into_iter().collect()
}

pub(crate) fn inline_array(unit: &Unit<'_>, length: u32) -> Attribute {
    let constructor = unit.runtime(&RuntimeMethod::new(WellKnown::InlineArrayAttribute, ".ctor", &[INT]));
    with_arguments(constructor, |blob| _ = blob.bytes(&length.to_le_bytes()))
}

/// An attribute whose one argument is a type.
pub(crate) fn naming_type(unit: &Unit<'_>, class: WellKnown, ty: Type) -> Option<Attribute> {
    optional(unit, class, &[TYPE], |blob| _ = blob.text(&reflection_name(unit, ty)))
}

pub(super) fn fixed_buffer(unit: &Unit<'_>, element: Type, length: u32) -> Option<Attribute> {
    let write = |blob: &mut Blob| _ = blob.text(&reflection_name(unit, element)).bytes(&length.to_le_bytes());
    optional(unit, WellKnown::FixedBufferAttribute, &[TYPE, INT], write)
}

pub(super) fn decimal(unit: &Unit<'_>, value: &Const) -> Option<Attribute> {
    let Const::Decimal(value) = value else { return None };
    let parts = value.unpack();
    Some(with_arguments(unit.runtime(&runtime::DECIMAL_CONSTANT_NEW), |blob| {
        blob.bytes(&[parts.scale as u8, if parts.negative { 0x80 } else { 0 }]);
        blob.bytes([parts.hi, parts.mid, parts.lo].map(u32::to_le_bytes).as_flattened());
    }))
}

/// A feature that a compiler must know before it may use a symbol.
#[derive(Clone, Copy)]
pub(super) enum Feature {
    RefStructs,
    RequiredMembers,
}

/// Compilers recognise these exact texts, and those too old to know them report the symbol as obsolete.
pub(super) fn require_feature(unit: &Unit<'_>, feature: Feature, existing: &whet_hir::Attributes) -> Vec<Attribute> {
    let (name, subject) = match feature {
        Feature::RefStructs => ("RefStructs", "Types with embedded references"),
        Feature::RequiredMembers => ("RequiredMembers", "Constructors of types with required members"),
    };
    let message = format!("{subject} are not supported in this version of your compiler.");
    let obsolete =
        optional(unit, WellKnown::ObsoleteAttribute, &[STRING, BOOL], |blob| _ = blob.text(&message).byte(1));
    let obsolete = obsolete.filter(|_| !unit.db.has_attribute(existing, WellKnown::ObsoleteAttribute));
    obsolete
        .into_iter()
        .chain(optional(unit, WellKnown::CompilerFeatureRequiredAttribute, &[STRING], |blob| _ = blob.text(name)))
        .collect()
}

pub(super) fn nullable(unit: &Unit<'_>, bytes: &[u8]) -> Option<Attribute> {
    let &first = bytes.first()?;
    if bytes.iter().any(|&byte| byte != first) {
        let write = |blob: &mut Blob| _ = blob.bytes(&(bytes.len() as u32).to_le_bytes()).bytes(bytes);
        return Some(embedded(unit, WellKnown::NullableAttribute, &[Shape::ArrayOf(&BYTE)], write));
    }
    (first != 0).then(|| embedded(unit, WellKnown::NullableAttribute, &[BYTE], |blob| _ = blob.byte(first)))
}

/// Adds what a signature loses of a type: `dynamic`, tuple names and nullable annotations. `slot` is that signature.
pub(super) fn annotate(unit: &Unit<'_>, ty: Ty, slot: Type, nullability: &[u8], out: &mut Vec<Attribute>) {
    let db = unit.db;
    if db.contains_dynamic(ty) {
        // The by-ref marker and each modifier take a flag of their own.
        let bare = unit.symbols.unmodified(slot);
        let mut flags = vec![0; usize::from(bare != slot) + usize::from(unit.symbols.referent(bare).is_some())];
        visit_parts(db, ty, &mut |part| flags.push(u8::from(part == Ty::DYNAMIC)));
        let write = |blob: &mut Blob| _ = blob.bytes(&(flags.len() as u32).to_le_bytes()).bytes(&flags);
        let class = WellKnown::DynamicAttribute;
        out.extend(if flags == [1] {
            optional(unit, class, &[], |_| {})
        } else {
            optional(unit, class, &[Shape::ArrayOf(&BOOL)], write)
        });
    }
    if db.contains_tuple_names(ty) {
        let mut names = Vec::new();
        visit_parts(db, ty, &mut |part| {
            let count = db.tuple_elements(part).map_or(0, <[Ty]>::len);
            names.extend((0..count).map(|index| db.tuple_names(part).get(index).copied().flatten()));
        });
        out.extend(optional(unit, WellKnown::TupleElementNamesAttribute, &[Shape::ArrayOf(&STRING)], |blob| {
            blob.bytes(&(names.len() as u32).to_le_bytes());
            for name in names {
                match name {
                    Some(name) => blob.text(name.as_str()),
                    None => blob.byte(0xFF),
                };
            }
        }));
    }
    out.extend(nullable(unit, nullability));
}

/// Visits a type and then its parts, in the order of its signature.
fn visit_parts(db: &Program, ty: Ty, visit: &mut dyn FnMut(Ty)) {
    visit(ty);
    let kind: &TyKind = db.kind(ty);
    db.for_each_part(kind, |part| visit_parts(db, part, visit));
}
