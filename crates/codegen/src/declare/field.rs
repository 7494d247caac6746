//! Fields, and the types behind fixed-size buffers.

use whet_hir::{Const, FieldId, FieldKind, RefKind, WellKnown};
use whet_metadata::{Access, FieldFlags, TypeFlags};

use super::{access, attribute, generic_param, interop, marker};
use crate::il::{FieldDef, Layout, TypeData, TypeDef};
use crate::lower::{constant, numeric};
use crate::unit::Unit;

pub(super) fn declare_field(unit: &Unit<'_>, id: FieldId) -> FieldDef {
    let (db, field) = (unit.db, &unit.db[id]);
    let mut def = FieldDef::new(unit.translate.field_def(id), access(field.accessibility).into());
    def.flags.set(FieldFlags::STATIC, field.is_static());
    def.flags.set(FieldFlags::INIT_ONLY, field.is_readonly());
    def.flags.set(FieldFlags::NOT_SERIALIZED, db.has_attribute(&field.attributes, WellKnown::NonSerializedAttribute));
    def.flags.set(FieldFlags::SPECIAL_NAME, db.has_attribute(&field.attributes, WellKnown::SpecialNameAttribute));
    def.offset =
        db.first_argument(&field.attributes, WellKnown::FieldOffsetAttribute).and_then(|it| Some(it.as_int()? as u32));
    def.marshalling = interop::marshalling(unit, &field.attributes);
    def.attributes = attribute::written(unit, &field.attributes);
    match (field.kind, db.field_constant(id)) {
        (FieldKind::EnumValue, _) => def.flags |= FieldFlags::SPECIAL_NAME | FieldFlags::RT_SPECIAL_NAME,
        (FieldKind::FixedBuffer, Some(&Const::Int(length))) => declare_buffer(unit, id, length as u32, &mut def),
        (FieldKind::Property(_) | FieldKind::Event(_) | FieldKind::Capture(_), _) => {
            def.attributes.append(&mut marker::compiler_generated(unit));
        }
        (_, Some(value)) => {
            def.constant = constant::to_metadata(db, value, field.ty);
            def.flags |= if def.constant.is_some() { FieldFlags::LITERAL } else { FieldFlags::INIT_ONLY };
            def.attributes.extend(marker::decimal(unit, value));
        }
        _ => {}
    }
    if field.is_required() && field.kind == FieldKind::Declared {
        def.attributes.push(marker::required(unit, WellKnown::RequiredMemberAttribute));
    }
    if field.ref_kind == RefKind::RefReadonly {
        def.attributes.push(marker::flag(unit, WellKnown::IsReadOnlyAttribute));
    }
    marker::annotate(unit, field.ty, unit.symbols[def.field].ty, &field.nullability, &mut def.attributes);
    def
}

/// The field's type is a struct that holds one element and has the size of them all.
fn declare_buffer(unit: &Unit<'_>, id: FieldId, length: u32, def: &mut FieldDef) {
    let (db, symbols) = (unit.db, unit.symbols);
    let (TypeData::Named { name, .. }, Some(element)) = (&symbols[symbols[def.field].ty], db.pointee(db[id].ty)) else {
        return;
    };
    def.attributes.extend(marker::fixed_buffer(unit, unit.ty(element), length));
    let first = symbols.field(symbols.named(*name, true, &[]), "FixedElementField", unit.ty(element));
    let flags = TypeFlags::nested(Access::Public)
        | TypeFlags::SEQUENTIAL_LAYOUT
        | TypeFlags::SEALED
        | TypeFlags::BEFORE_FIELD_INIT;
    let mut buffer = TypeDef::new(*name, flags, Some(unit.known(WellKnown::ValueType, &[])));
    buffer.generic_params = db[unit.owner].type_params.iter().map(|&param| generic_param(unit, param)).collect();
    buffer.layout = Some(Layout { packing: 0, size: numeric::fixed_size(element).unwrap_or(1).saturating_mul(length) });
    buffer.fields.push(FieldDef::new(first, Access::Public.into()));
    buffer.attributes = marker::compiler_generated(unit);
    buffer.attributes.extend(marker::optional(unit, WellKnown::UnsafeValueTypeAttribute, &[], |_| {}));
    unit.with_type(*name, || buffer, |_| {});
}
