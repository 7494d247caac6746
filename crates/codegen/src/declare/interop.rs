//! `[DllImport]`, `[MarshalAs]` and `[StructLayout]`, which become rows and flags.

use whet_hir::{AttributeArguments, AttributeValue, Attributes, Method, TypeDefKind, WellKnown};
use whet_metadata::{Blob, MethodImplFlags, TypeFlags};

use super::attribute::reflection_name;
use crate::il::{Layout, MethodDef, NativeImport, TypeDef};
use crate::unit::Unit;

fn number(arguments: &AttributeArguments, name: &str) -> Option<u32> {
    arguments.named(name)?.as_int().map(|value| value as u32)
}

fn switch(arguments: &AttributeArguments, name: &str) -> Option<bool> {
    arguments.named(name)?.as_bool()
}

/// A `CharSet`: 2 for ANSI, 3 for Unicode, 4 for the platform's choice.
fn character_set(unit: &Unit<'_>, arguments: Option<&AttributeArguments>) -> Option<u32> {
    let of_module =
        || unit.db.first_argument(unit.db.module_attributes(), WellKnown::DefaultCharSetAttribute)?.as_int();
    arguments.and_then(|it| number(it, "CharSet")).or_else(|| of_module().map(|value| value as u32))
}

pub(super) fn apply_layout(unit: &Unit<'_>, def: &mut TypeDef) {
    let (db, symbol) = (unit.db, &unit.db[unit.owner]);
    let arguments = db.attribute_arguments(&symbol.attributes, WellKnown::StructLayoutAttribute);
    def.flags |= match character_set(unit, arguments.as_ref()) {
        Some(3) => TypeFlags::UNICODE_CLASS,
        Some(4) => TypeFlags::AUTO_CLASS,
        _ => TypeFlags::empty(),
    };
    let Some(arguments) = arguments else {
        if symbol.kind == TypeDefKind::Struct {
            def.flags |= TypeFlags::SEQUENTIAL_LAYOUT;
            def.layout = db.instance_fields_of(unit.owner).is_empty().then_some(Layout { packing: 0, size: 1 });
        }
        return;
    };
    def.flags |= match arguments.positional.first().and_then(AttributeValue::as_int) {
        Some(0) => TypeFlags::SEQUENTIAL_LAYOUT,
        Some(2) => TypeFlags::EXPLICIT_LAYOUT,
        _ => TypeFlags::empty(),
    };
    let (packing, size) = (number(&arguments, "Pack").unwrap_or(0) as u16, number(&arguments, "Size").unwrap_or(0));
    def.layout = (packing != 0 || size != 0).then_some(Layout { packing, size });
}

pub(super) fn apply_import(unit: &Unit<'_>, method: &Method, def: &mut MethodDef) {
    let Some(arguments) = unit.db.attribute_arguments(&method.attributes, WellKnown::DllImportAttribute) else {
        return;
    };
    let library = arguments.positional.first().and_then(AttributeValue::as_string).unwrap_or_default();
    let entry_point =
        arguments.named("EntryPoint").and_then(AttributeValue::as_string).unwrap_or_else(|| method.name.to_string());
    let either = |name, on, off| switch(&arguments, name).map_or(0, |is_on| if is_on { on } else { off });
    let flags = either("ExactSpelling", 0x1, 0)
        | character_set(unit, Some(&arguments)).map_or(0, |set| set.clamp(1, 4) - 1) << 1
        | either("BestFitMapping", 0x10, 0x20)
        | either("SetLastError", 0x40, 0)
        | number(&arguments, "CallingConvention").filter(|it| (1..=5).contains(it)).unwrap_or(1) << 8
        | either("ThrowOnUnmappableChar", 0x1000, 0x2000);
    def.native_import = Some(Box::new(NativeImport { library, entry_point, flags: flags as u16 }));
    def.impl_flags.set(MethodImplFlags::PRESERVE_SIG, switch(&arguments, "PreserveSig").unwrap_or(true));
}

/// The descriptor of ECMA-335 II.23.4.
pub(super) fn marshalling(unit: &Unit<'_>, attributes: &Attributes) -> Option<Vec<u8>> {
    const FIXED_STRING: u32 = 0x17;
    const SAFE_ARRAY: u32 = 0x1D;
    const FIXED_ARRAY: u32 = 0x1E;
    const ARRAY: u32 = 0x2A;
    const CUSTOM: u32 = 0x2C;
    const NO_ELEMENT_TYPE: u32 = 0x50;
    let arguments = unit.db.attribute_arguments(attributes, WellKnown::MarshalAsAttribute)?;
    let (kind, mut blob) = (arguments.positional.first()?.as_int()? as u32, Blob::default());
    let (size, element) = (number(&arguments, "SizeConst"), number(&arguments, "ArraySubType"));
    let operands = match kind {
        FIXED_STRING => vec![size],
        FIXED_ARRAY => vec![size, element],
        SAFE_ARRAY => vec![number(&arguments, "SafeArraySubType")],
        ARRAY => {
            // The last operand says whether the index of the size parameter means anything.
            let index = number(&arguments, "SizeParamIndex");
            vec![
                element.or(Some(NO_ELEMENT_TYPE)),
                index.or(size.map(|_| 0)),
                size,
                size.map(|_| index.is_some().into()),
            ]
        }
        _ => vec![number(&arguments, "IidParameterIndex")],
    };
    operands.into_iter().flatten().fold(blob.compressed(kind), Blob::compressed);
    if kind == CUSTOM {
        let text = |name| arguments.named(name).and_then(AttributeValue::as_string);
        let by_type = || Some(reflection_name(unit, unit.ty(arguments.named("MarshalTypeRef")?.as_type()?)));
        blob.bytes(&[0, 0])
            .text(&text("MarshalType").or_else(by_type).unwrap_or_default())
            .text(&text("MarshalCookie").unwrap_or_default());
    }
    Some(blob.0)
}
