//! Encodes the attributes that the source writes (ECMA-335 II.23.3).

use std::fmt::Write;

use whet_hir::{AttributeValue, Attributes, Const, Member, Ty, WellKnown};
use whet_metadata::{Blob, element};

use crate::il::{Attribute, Scope, Symbols, Type, TypeData, TypeName};
use crate::lower::constant;
use crate::unit::Unit;

const NULL_STRING: u8 = 0xFF;
const TYPE_TAG: u8 = 0x50;
const BOXED_TAG: u8 = 0x51;
const FIELD_TAG: u8 = 0x53;
pub(super) const PROPERTY_TAG: u8 = 0x54;
const ENUM_TAG: u8 = 0x55;

/// Whether the attribute becomes flags or rows of another table, not a custom attribute.
fn is_pseudo(class: WellKnown) -> bool {
    use WellKnown as K;
    matches!(
        class,
        K::SerializableAttribute
            | K::NonSerializedAttribute
            | K::StructLayoutAttribute
            | K::FieldOffsetAttribute
            | K::ComImportAttribute
            | K::SpecialNameAttribute
            | K::MarshalAsAttribute
            | K::DllImportAttribute
            | K::MethodImplAttribute
            | K::PreserveSigAttribute
            | K::InAttribute
            | K::OutAttribute
            | K::OptionalAttribute
            | K::DefaultParameterValueAttribute
            | K::IndexerNameAttribute
            | K::AssemblyVersionAttribute
            | K::AssemblyCultureAttribute
            | K::AssemblyFlagsAttribute
            | K::AssemblyAlgorithmIdAttribute
            | K::TypeForwardedToAttribute
    )
}

/// The custom attributes among those written on a symbol.
pub(super) fn written(unit: &Unit<'_>, attributes: &Attributes) -> Vec<Attribute> {
    let db = unit.db;
    let encode = |attribute: &whet_hir::Attribute| {
        let mut blob = Blob(vec![1, 0]);
        for (value, ty) in attribute.arguments.iter().zip(db.param_types(attribute.constructor)) {
            write_value(unit, &mut blob, value, ty);
        }
        blob.bytes(&(attribute.named.len() as u16).to_le_bytes());
        for named in &attribute.named {
            write_tag(
                unit,
                blob.byte(if matches!(named.member, Member::Field(_)) { FIELD_TAG } else { PROPERTY_TAG }),
                named.ty,
            );
            write_value(unit, blob.text(named.member.name(db).as_str()), &named.value, named.ty);
        }
        Attribute { constructor: unit.translate.method(attribute.constructor), arguments: blob.0 }
    };
    db.attributes(attributes)
        .filter(|it| !db.as_well_known(it.constructor.owner).is_some_and(is_pseudo))
        .map(encode)
        .collect()
}

fn write_tag(unit: &Unit<'_>, blob: &mut Blob, ty: Ty) {
    let translated = unit.ty(ty);
    match (translated.primitive(), unit.db.array_element(ty)) {
        _ if translated == Type::OBJECT => _ = blob.byte(BOXED_TAG),
        (Some(primitive), _) => _ = blob.byte(primitive as u8),
        (_, Some(element_ty)) => write_tag(unit, blob.byte(element::VECTOR), element_ty),
        _ if unit.db.is_enum(ty) => _ = blob.byte(ENUM_TAG).text(&reflection_name(unit, translated)),
        _ => _ = blob.byte(TYPE_TAG),
    }
}

fn write_value(unit: &Unit<'_>, blob: &mut Blob, value: &AttributeValue, mut declared: Ty) {
    let db = unit.db;
    if matches!(declared, Ty::OBJECT | Ty::DYNAMIC) {
        declared = match *value {
            AttributeValue::Const { ty: Ty::OBJECT | Ty::DYNAMIC, .. } => Ty::STRING,
            AttributeValue::Const { ty, .. } => ty,
            AttributeValue::Type(_) => db.well_known_type(WellKnown::Type, &[]),
            AttributeValue::Array { element_ty, .. } => db.array(element_ty, 1),
        };
        write_tag(unit, blob, declared);
    }
    match value {
        AttributeValue::Const { value: Const::Null, .. } if db.array_element(declared).is_some() => {
            _ = blob.bytes(&[0xFF; 4]);
        }
        AttributeValue::Const { value: Const::Null, .. } => _ = blob.byte(NULL_STRING),
        AttributeValue::Const { value: Const::String(units), .. } => _ = blob.text(&String::from_utf16_lossy(units)),
        AttributeValue::Const { value, .. } => {
            _ = constant::to_metadata(db, value, declared).map(|value| blob.constant(&value));
        }
        AttributeValue::Type(ty) => {
            // An attribute can name no type parameter, so a type over its own is the unbound one.
            let unbound = db.type_def(*ty).filter(|_| db.contains_type_param(*ty));
            let ty = unbound.map_or_else(|| unit.translate.type_token(*ty), |def| unit.translate.definition(def));
            blob.text(&reflection_name(unit, ty));
        }
        AttributeValue::Array { element_ty, elements } => {
            blob.bytes(&(elements.len() as u32).to_le_bytes());
            for element in elements {
                write_value(unit, blob, element, db.array_element(declared).unwrap_or(*element_ty));
            }
        }
    }
}

/// The name that `Type.GetType` reads. Only a type of this assembly goes without an assembly name.
pub(super) fn reflection_name(unit: &Unit<'_>, ty: Type) -> String {
    let symbols = unit.symbols;
    let mut text = String::new();
    if let Scope::Assembly(assembly) = write_type(unit, &mut text, ty) {
        let identity = symbols[assembly].identity();
        let [major, minor, build, revision] = identity.version;
        let culture = if identity.culture.is_empty() { "neutral" } else { identity.culture };
        let token = identity
            .public_key_token()
            .map_or_else(|| "null".to_owned(), |token| format!("{:016x}", u64::from_be_bytes(token)));
        let _ = write!(
            text,
            ", {}, Version={major}.{minor}.{build}.{revision}, Culture={culture}, PublicKeyToken={token}",
            identity.name
        );
    }
    text
}

/// Returns where the outermost definition is.
fn write_type(unit: &Unit<'_>, text: &mut String, ty: Type) -> Scope {
    let symbols = unit.symbols;
    let mut around = |inner, suffix: &str| {
        let scope = write_type(unit, text, inner);
        text.push_str(suffix);
        scope
    };
    match symbols[ty] {
        TypeData::Vector(element) => around(element, "[]"),
        TypeData::Array { element, rank } => around(element, &format!("[{}]", ",".repeat(rank as usize - 1))),
        TypeData::Pointer(inner) => around(inner, "*"),
        TypeData::Named { name, ref arguments, .. } => {
            let scope = write_name(symbols, text, name);
            if !arguments.is_empty() {
                let arguments: Vec<_> =
                    arguments.iter().map(|&it| format!("[{}]", reflection_name(unit, it))).collect();
                let _ = write!(text, "[{}]", arguments.join(","));
            }
            scope
        }
        _ => {
            let primitive = unit.translate.primitive_names().into_iter().find(|entry| entry.0 == ty);
            write_name(
                symbols,
                text,
                primitive.map_or_else(
                    || unit.translate.type_name(unit.db.type_def(Ty::OBJECT).expect("`object` is named")),
                    |entry| entry.1,
                ),
            )
        }
    }
}

fn write_name(symbols: &Symbols, text: &mut String, name: TypeName) -> Scope {
    let data = symbols[name];
    let mut scope = data.scope;
    if let Scope::NestedIn(outer) = scope {
        scope = write_name(symbols, text, outer);
        text.push('+');
    } else if !symbols[data.namespace].is_empty() {
        let _ = write!(text, "{}.", &symbols[data.namespace]);
    }
    for c in symbols[data.name].chars() {
        text.extend("\\[]*+,& ".contains(c).then_some('\\').into_iter().chain([c]));
    }
    scope
}
