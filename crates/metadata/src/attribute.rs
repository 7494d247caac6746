//! The values in constant and custom-attribute blobs (ECMA-335 II.22.9 and II.23.3).

use crate::read::Cursor;
use crate::{AttributeRow, FieldFlags, Image, MethodSig, Primitive, TypeHandle, TypeSig};

const MAX_DEPTH: u32 = 32;

/// A constant or an attribute argument. A value of an enum reads as its underlying integer.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "a variant is named for the type of its value")]
pub enum Value {
    Null,
    Bool(bool),
    Char(u16),
    I8(i8),
    U8(u8),
    I16(i16),
    U16(u16),
    I32(i32),
    U32(u32),
    I64(i64),
    U64(u64),
    F32(f32),
    F64(f64),
    /// A string in an attribute.
    String(String),
    /// A constant string, which may hold lone surrogates.
    Utf16(Vec<u16>),
    /// `typeof(T)`, as the type's reflection name.
    Type(String),
    Array(Vec<Value>),
}

/// A field or property that an attribute sets.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct NamedArgument {
    pub name: String,
    pub value: Value,
}

/// The arguments of one use of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct AttributeValue {
    pub positional: Vec<Value>,
    pub named: Vec<NamedArgument>,
}

enum ArgumentType {
    Primitive(Primitive),
    Type,
    Array(Box<ArgumentType>),
}

#[doc(hidden)]
impl Image {
    /// Decodes an attribute's arguments; `None` if they are malformed.
    ///
    /// An enum of another assembly is read as 32 bits, which holds for every attribute that a compiler acts on.
    pub fn attribute_value(&self, attribute: AttributeRow) -> Option<AttributeValue> {
        let (constructor, blob) = self.attribute_parts(attribute)?;
        let signature = MethodSig::decode(self.method_signature_blob(constructor))?;
        let cursor = &mut Cursor::new(blob);
        (cursor.u16()? == 1).then_some(())?;
        let positional = signature.parameters.iter().map(|sig| read_argument(cursor, &self.argument_type(sig)?, 0));
        let positional = positional.collect::<Option<_>>()?;
        let named = (0..cursor.u16()?).map(|_| read_named(cursor)).collect::<Option<_>>()?;
        Some(AttributeValue { positional, named })
    }

    fn argument_type(&self, sig: &TypeSig) -> Option<ArgumentType> {
        Some(match sig.unmodified() {
            TypeSig::Primitive(primitive) => ArgumentType::Primitive(*primitive),
            TypeSig::Vector(element) => ArgumentType::Array(Box::new(self.argument_type(element)?)),
            TypeSig::Named { is_value_type: false, .. } => ArgumentType::Type,
            TypeSig::Named { handle: TypeHandle::Def(id), .. } => {
                let mut fields = self.fields(*id).map(|field| self.field(field));
                match fields.find(|field| !field.flags.contains(FieldFlags::STATIC))?.signature()? {
                    TypeSig::Primitive(primitive) => ArgumentType::Primitive(primitive),
                    _ => return None,
                }
            }
            TypeSig::Named { .. } => ArgumentType::Primitive(Primitive::I32),
            _ => return None,
        })
    }
}

pub(crate) fn decode_constant(code: u8, blob: &[u8]) -> Option<Value> {
    match Primitive::from_code(code) {
        Some(Primitive::String) => {
            Some(Value::Utf16(blob.chunks_exact(2).map(|unit| u16::from_le_bytes([unit[0], unit[1]])).collect()))
        }
        Some(primitive) => read_number(&mut Cursor::new(blob), primitive),
        None => Some(Value::Null),
    }
}

fn read_number(cursor: &mut Cursor<'_>, primitive: Primitive) -> Option<Value> {
    Some(match primitive {
        Primitive::Bool => Value::Bool(cursor.u8()? != 0),
        Primitive::Char => Value::Char(cursor.u16()?),
        Primitive::I8 => Value::I8(cursor.u8()? as i8),
        Primitive::U8 => Value::U8(cursor.u8()?),
        Primitive::I16 => Value::I16(cursor.u16()? as i16),
        Primitive::U16 => Value::U16(cursor.u16()?),
        Primitive::I32 => Value::I32(cursor.u32()? as i32),
        Primitive::U32 => Value::U32(cursor.u32()?),
        Primitive::I64 => Value::I64(cursor.u64()? as i64),
        Primitive::U64 => Value::U64(cursor.u64()?),
        Primitive::F32 => Value::F32(f32::from_bits(cursor.u32()?)),
        Primitive::F64 => Value::F64(f64::from_bits(cursor.u64()?)),
        _ => return None,
    })
}

fn read_named(cursor: &mut Cursor<'_>) -> Option<NamedArgument> {
    let _field_or_property = cursor.u8()?;
    let ty = read_argument_type(cursor, 0)?;
    let name = read_text(cursor)?;
    Some(NamedArgument { name, value: read_argument(cursor, &ty, 0)? })
}

fn read_argument_type(cursor: &mut Cursor<'_>, depth: u32) -> Option<ArgumentType> {
    Some(match cursor.u8()? {
        0x1D if depth == 0 => ArgumentType::Array(Box::new(read_argument_type(cursor, depth + 1)?)),
        0x50 => ArgumentType::Type,
        0x51 => ArgumentType::Primitive(Primitive::Object),
        0x55 => read_text(cursor).map(|_enum_name| ArgumentType::Primitive(Primitive::I32))?,
        code => ArgumentType::Primitive(Primitive::from_code(code)?),
    })
}

fn read_argument(cursor: &mut Cursor<'_>, ty: &ArgumentType, depth: u32) -> Option<Value> {
    if depth > MAX_DEPTH {
        return None;
    }
    match ty {
        ArgumentType::Type | ArgumentType::Primitive(Primitive::String) if cursor.eat(0xFF) => Some(Value::Null),
        ArgumentType::Type => read_text(cursor).map(Value::Type),
        ArgumentType::Primitive(Primitive::String) => read_text(cursor).map(Value::String),
        ArgumentType::Primitive(Primitive::Object) => {
            let boxed = read_argument_type(cursor, 0)?;
            read_argument(cursor, &boxed, depth + 1)
        }
        ArgumentType::Primitive(primitive) => read_number(cursor, *primitive),
        ArgumentType::Array(element) => match cursor.u32()? {
            u32::MAX => Some(Value::Null),
            count => {
                (0..count).map(|_| read_argument(cursor, element, depth + 1)).collect::<Option<_>>().map(Value::Array)
            }
        },
    }
}

fn read_text(cursor: &mut Cursor<'_>) -> Option<String> {
    let length = cursor.compressed()?;
    Some(String::from_utf8_lossy(cursor.bytes(length as usize)?).into_owned())
}
