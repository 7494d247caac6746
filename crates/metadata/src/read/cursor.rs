//! Bounds-checked little-endian reading.

pub(crate) struct Cursor<'a> {
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    pub(crate) fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes.get(offset..).unwrap_or_default() }
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(count)?;
        self.rest = rest;
        Some(taken)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (taken, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*taken)
    }

    /// Skips the next byte if it is `byte`.
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.u8().is_some()
    }

    pub(crate) fn u8(&mut self) -> Option<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub(crate) fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub(crate) fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub(crate) fn u64(&mut self) -> Option<u64> {
        self.array().map(u64::from_le_bytes)
    }

    /// An unsigned integer in the one-, two- or four-byte form of II.23.2.
    pub(crate) fn compressed(&mut self) -> Option<u32> {
        let first = self.u8()?;
        match first {
            0..0x80 => Some(first.into()),
            0x80..0xC0 => Some(u32::from_be_bytes([0, 0, first & 0x3F, self.u8()?])),
            0xC0..0xE0 => self.array().map(|[a, b, c]| u32::from_be_bytes([first & 0x1F, a, b, c])),
            _ => None,
        }
    }
}
