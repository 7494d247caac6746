//! Decoded literals.

use std::{fmt, ops::Deref, sync::Arc};

pub use rust_decimal::Decimal;

/// The value of a literal token.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Bool(bool),
    /// The binder picks the type from the value and the suffix, and handles `-2147483648`.
    Integer {
        value: u64,
        suffix: IntegerSuffix,
        is_decimal: bool,
    },
    Float(f32),
    Double(f64),
    Decimal(Decimal),
    Char(u16),
    String(Utf16String),
    /// `"text"u8`, not yet encoded.
    Utf8String(Utf16String),
}

/// The suffix of an integer literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerSuffix {
    None,
    Unsigned,
    Long,
    UnsignedLong,
}

/// A C# string: UTF-16 units, in which lone surrogates are legal. Cloning shares them.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Utf16String(pub Arc<[u16]>);

impl Deref for Utf16String {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.0
    }
}

impl From<&str> for Utf16String {
    fn from(text: &str) -> Self {
        Self(text.encode_utf16().collect())
    }
}

impl From<Vec<u16>> for Utf16String {
    fn from(units: Vec<u16>) -> Self {
        Self(units.into())
    }
}

impl fmt::Display for Utf16String {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf16_lossy(self))
    }
}

impl fmt::Debug for Utf16String {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        String::from_utf16_lossy(self).fmt(f)
    }
}
