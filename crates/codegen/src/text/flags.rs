//! The keywords for flag words. Each keyword is followed by a space.

use bitflags::Flags;
use whet_metadata::{Access, FieldFlags, GenericParamFlags, MethodFlags, MethodImplFlags, ParamFlags, TypeFlags};

fn keywords<F: Flags + Copy>(flags: F, table: &[(F, &str)]) -> String {
    table.iter().filter(|entry| flags.contains(entry.0)).flat_map(|entry| [entry.1, " "]).collect()
}

fn access(access: Access) -> &'static str {
    match access {
        Access::Private => "private",
        Access::FamilyAndAssembly => "famandassem",
        Access::Assembly => "assembly",
        Access::Family => "family",
        Access::FamilyOrAssembly => "famorassem",
        Access::Public => "public",
    }
}

pub(super) fn of_type(flags: TypeFlags) -> String {
    let visibility = match flags.access() {
        nested if flags.is_nested() => format!("nested {} ", access(nested)),
        Access::Public => "public ".to_owned(),
        _ => "private ".to_owned(),
    };
    let table = [
        (TypeFlags::INTERFACE, "interface"),
        (TypeFlags::SEQUENTIAL_LAYOUT, "sequential"),
        (TypeFlags::EXPLICIT_LAYOUT, "explicit"),
        (TypeFlags::UNICODE_CLASS, "unicode"),
        (TypeFlags::AUTO_CLASS, "autochar"),
        (TypeFlags::ABSTRACT, "abstract"),
        (TypeFlags::SEALED, "sealed"),
        (TypeFlags::IMPORT, "import"),
        (TypeFlags::SERIALIZABLE, "serializable"),
        (TypeFlags::SPECIAL_NAME, "specialname"),
        (TypeFlags::BEFORE_FIELD_INIT, "beforefieldinit"),
    ];
    visibility + &keywords(flags, &table)
}

pub(super) fn of_field(flags: FieldFlags) -> String {
    let table = [
        (FieldFlags::STATIC, "static"),
        (FieldFlags::INIT_ONLY, "initonly"),
        (FieldFlags::LITERAL, "literal"),
        (FieldFlags::NOT_SERIALIZED, "notserialized"),
        (FieldFlags::SPECIAL_NAME, "specialname"),
        (FieldFlags::RT_SPECIAL_NAME, "rtspecialname"),
    ];
    format!("{} {}", access(flags.access()), keywords(flags, &table))
}

pub(super) fn of_method(flags: MethodFlags) -> String {
    let table = [
        (MethodFlags::HIDE_BY_SIG, "hidebysig"),
        (MethodFlags::SPECIAL_NAME, "specialname"),
        (MethodFlags::RT_SPECIAL_NAME, "rtspecialname"),
        (MethodFlags::STATIC, "static"),
        (MethodFlags::NEW_SLOT, "newslot"),
        (MethodFlags::STRICT, "strict"),
        (MethodFlags::ABSTRACT, "abstract"),
        (MethodFlags::VIRTUAL, "virtual"),
        (MethodFlags::FINAL, "final"),
    ];
    format!("{} {}", access(flags.access()), keywords(flags, &table))
}

pub(super) fn of_implementation(flags: MethodImplFlags) -> String {
    let table = [
        (MethodImplFlags::RUNTIME, "runtime"),
        (MethodImplFlags::NO_INLINING, "noinlining"),
        (MethodImplFlags::FORWARD_REF, "forwardref"),
        (MethodImplFlags::SYNCHRONIZED, "synchronized"),
        (MethodImplFlags::NO_OPTIMIZATION, "nooptimization"),
        (MethodImplFlags::PRESERVE_SIG, "preservesig"),
        (MethodImplFlags::AGGRESSIVE_INLINING, "aggressiveinlining"),
        (MethodImplFlags::INTERNAL_CALL, "internalcall"),
    ];
    keywords(flags, &table)
}

pub(super) fn of_param(flags: ParamFlags) -> String {
    keywords(flags, &[(ParamFlags::IN, "[in]"), (ParamFlags::OUT, "[out]"), (ParamFlags::OPTIONAL, "[opt]")])
}

pub(super) fn of_generic_param(flags: GenericParamFlags) -> String {
    let table = [
        (GenericParamFlags::COVARIANT, "+"),
        (GenericParamFlags::CONTRAVARIANT, "-"),
        (GenericParamFlags::REFERENCE_TYPE, "class"),
        (GenericParamFlags::VALUE_TYPE, "valuetype"),
        (GenericParamFlags::DEFAULT_CONSTRUCTOR, ".ctor"),
    ];
    keywords(flags, &table)
}

pub(super) fn of_native_import(flags: u16) -> String {
    let character_set = ["", "ansi ", "unicode ", "autochar "][usize::from(flags >> 1 & 3)];
    let conventions = ["", "winapi", "cdecl", "stdcall", "thiscall", "fastcall", "", ""];
    let when = |bit: u16, keyword| if flags & bit == 0 { "" } else { keyword };
    [when(0x1, "nomangle "), character_set, when(0x40, "lasterr "), conventions[usize::from(flags >> 8 & 7)]].concat()
}

/// The `marshal(...)` clause of the native types that have a keyword and no operands.
pub(super) fn of_marshalling(descriptor: Option<&Vec<u8>>) -> String {
    let keyword = match descriptor.map(Vec::as_slice) {
        None => return String::new(),
        Some(&[code @ 0x02..=0x0C]) => {
            let integers = ["int8", "unsigned int8", "int16", "unsigned int16", "int32", "unsigned int32", "int64"];
            [&["bool"], &integers[..], &["unsigned int64", "float32", "float64"]].concat()[usize::from(code) - 2]
                .to_owned()
        }
        Some(&[code @ 0x13..=0x16]) => ["bstr", "lpstr", "lpwstr", "lptstr"][usize::from(code) - 0x13].to_owned(),
        Some(&[0x17, size @ 0..0x80]) => format!("fixed sysstring [{size}]"),
        Some(&[0x1E, size @ 0..0x80, ..]) => format!("fixed array [{size}]"),
        Some([0x26]) => "method".to_owned(),
        Some([0x2A, ..]) => "[]".to_owned(),
        Some([0x2B]) => "lpstruct".to_owned(),
        Some(other) => return format!("/* marshal {} */ ", super::names::Bytes(other)),
    };
    format!("marshal({keyword}) ")
}
