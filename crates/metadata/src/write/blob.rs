//! Encoding of signatures and values.

use crate::schema::Coded;
use crate::{CallingConvention, MethodSig, Primitive, TypeHandle, TypeSig, Value, element};

/// Bytes being assembled for the blob heap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blob(pub Vec<u8>);

impl Blob {
    /// The first byte of a field's signature.
    pub const FIELD: u8 = 0x06;
    /// The first byte of the signature of a method's locals.
    pub const LOCALS: u8 = 0x07;
    /// The first byte of a static property's signature.
    pub const PROPERTY: u8 = 0x08;
    /// The first byte of a generic method's instantiation.
    pub const INSTANTIATION: u8 = 0x0A;
    /// Marks the first byte of an instance member's signature.
    pub(crate) const HAS_THIS: u8 = 0x20;

    /// Appends one byte.
    pub fn byte(&mut self, byte: u8) -> &mut Self {
        self.0.push(byte);
        self
    }

    /// Appends bytes as they are.
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }

    /// Appends a number below 2^29 in its shortest form.
    pub fn compressed(&mut self, value: u32) -> &mut Self {
        write_compressed(&mut self.0, value);
        self
    }

    /// Appends a reference to a type's row.
    pub fn handle(&mut self, handle: TypeHandle) -> &mut Self {
        self.compressed(Coded::TypeDefOrRef.encode(handle.into()))
    }

    /// Appends a string as attribute blobs hold it.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.compressed(text.len() as u32).bytes(text.as_bytes())
    }

    /// Appends what follows the element type of a multi-dimensional array whose lower bounds are zero.
    pub fn array_shape(&mut self, rank: u32) -> &mut Self {
        self.compressed(rank).compressed(0).compressed(rank);
        self.0.resize(self.0.len() + rank as usize, 0);
        self
    }

    /// Appends what precedes the return type in a method's signature.
    pub fn method_header(&mut self, convention: CallingConvention, has_this: bool, arity: u32, parameters: usize) {
        let is_generic = arity > 0;
        self.byte(convention as u8 | if has_this { Self::HAS_THIS } else { 0 } | u8::from(is_generic) << 4);
        if is_generic {
            self.compressed(arity);
        }
        self.compressed(parameters as u32);
    }

    /// Appends a method's signature.
    pub fn method_sig(&mut self, sig: &MethodSig) -> &mut Self {
        self.method_header(sig.convention, sig.has_this, sig.generic_arity, sig.parameters.len());
        sig.parameters.iter().fold(self.type_sig(&sig.return_type), Self::type_sig)
    }

    /// Appends a type.
    pub fn type_sig(&mut self, sig: &TypeSig) -> &mut Self {
        match sig {
            TypeSig::Primitive(primitive) => self.byte(*primitive as u8),
            TypeSig::Named { handle, is_value_type, arguments } => {
                let kind = if *is_value_type { element::VALUE_TYPE } else { element::CLASS };
                if arguments.is_empty() {
                    return self.byte(kind).handle(*handle);
                }
                self.byte(element::GENERIC_INSTANCE).byte(kind).handle(*handle).compressed(arguments.len() as u32);
                arguments.iter().fold(self, Self::type_sig)
            }
            TypeSig::Vector(inner) => self.byte(element::VECTOR).type_sig(inner),
            TypeSig::Array { element: inner, rank } => self.byte(element::ARRAY).type_sig(inner).array_shape(*rank),
            TypeSig::Pointer(inner) => self.byte(element::POINTER).type_sig(inner),
            TypeSig::ByRef(inner) => self.byte(element::BY_REF).type_sig(inner),
            TypeSig::FunctionPointer(target) => self.byte(element::FUNCTION_POINTER).method_sig(target),
            TypeSig::TypeParameter(index) => self.byte(element::TYPE_PARAMETER).compressed(*index),
            TypeSig::MethodParameter(index) => self.byte(element::METHOD_PARAMETER).compressed(*index),
            TypeSig::Modified { is_required, modifier, inner } => {
                let code = if *is_required { element::REQUIRED_MODIFIER } else { element::OPTIONAL_MODIFIER };
                self.byte(code).handle(*modifier).type_sig(inner)
            }
        }
    }

    /// Appends a value as the `Constant` table holds it, and returns its element-type code.
    pub fn constant(&mut self, value: &Value) -> u8 {
        let (primitive, bits, size) = match *value {
            Value::Bool(value) => (Primitive::Bool, value.into(), 1),
            Value::Char(value) => (Primitive::Char, value.into(), 2),
            Value::I8(value) => (Primitive::I8, value as u64, 1),
            Value::U8(value) => (Primitive::U8, value.into(), 1),
            Value::I16(value) => (Primitive::I16, value as u64, 2),
            Value::U16(value) => (Primitive::U16, value.into(), 2),
            Value::I32(value) => (Primitive::I32, value as u64, 4),
            Value::U32(value) => (Primitive::U32, value.into(), 4),
            Value::I64(value) => (Primitive::I64, value as u64, 8),
            Value::U64(value) => (Primitive::U64, value, 8),
            Value::F32(value) => (Primitive::F32, value.to_bits().into(), 4),
            Value::F64(value) => (Primitive::F64, value.to_bits(), 8),
            Value::String(ref text) => return self.constant(&Value::Utf16(text.encode_utf16().collect())),
            Value::Utf16(ref units) => {
                self.0.extend(units.iter().flat_map(|unit| unit.to_le_bytes()));
                return Primitive::String as u8;
            }
            // The only constant of a reference type other than string is null.
            Value::Null | Value::Type(_) | Value::Array(_) => {
                self.bytes(&[0; 4]);
                return element::CLASS;
            }
        };
        self.bytes(&bits.to_le_bytes()[..size]);
        primitive as u8
    }
}

pub(super) fn write_compressed(bytes: &mut Vec<u8>, value: u32) {
    match value {
        0..0x80 => bytes.push(value as u8),
        0x80..0x4000 => bytes.extend_from_slice(&(value as u16 | 0x8000).to_be_bytes()),
        _ => bytes.extend_from_slice(&(value | 0xC000_0000).to_be_bytes()),
    }
}

pub(super) fn align(bytes: &mut Vec<u8>, multiple: usize) {
    bytes.resize(bytes.len().next_multiple_of(multiple), 0);
}

/// Appends little-endian words.
pub(super) fn write_u32s(bytes: &mut Vec<u8>, words: &[u32]) {
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
}

/// Appends little-endian half words.
pub(super) fn write_u16s(bytes: &mut Vec<u8>, words: &[u16]) {
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
}
