//! Method headers and exception clauses (ECMA-335 II.25.4).

use std::ops::Range;

use super::blob::{align, write_u16s, write_u32s};

const CLAUSE_SIZE: u32 = 24;

/// Encoded IL and what the runtime needs to run it.
#[derive(Clone, Copy, Debug)]
pub struct MethodBody<'a> {
    pub code: &'a [u8],
    pub max_stack: u16,
    pub has_locals: bool,
    /// Whether locals and `localloc` memory start as zero.
    pub zero_locals: bool,
    /// Inner clauses come before those that enclose them.
    pub clauses: &'a [Clause],
}

/// A protected range of code and its handler, in bytes.
#[derive(Clone, Debug)]
pub struct Clause {
    pub kind: ClauseKind,
    pub protected: Range<u32>,
    pub handler: Range<u32>,
}

/// When a handler runs.
#[derive(Clone, Copy, Debug)]
pub enum ClauseKind {
    Catch,
    /// Holds the offset of the filter's code.
    Filter(u32),
    Finally,
    Fault,
}

/// The offsets of the parts of a body that has been written.
#[derive(Clone, Copy, Debug)]
pub struct BodyPlace {
    pub start: u32,
    pub code: u32,
    clauses: u32,
}

impl BodyPlace {
    /// Where the token of the signature of the locals belongs, if the body has any.
    pub fn locals(self) -> u32 {
        self.code - 4
    }

    /// Where the token of the type belongs that the clause with this index catches.
    pub fn caught_type(self, clause: usize) -> u32 {
        self.clauses + (clause as u32 + 1) * CLAUSE_SIZE - 4
    }
}

impl MethodBody<'_> {
    /// Appends the body, and leaves its tokens for the caller to fill in.
    pub fn write(&self, out: &mut Vec<u8>) -> BodyPlace {
        let needs_fat_header = self.has_locals || self.zero_locals || !self.clauses.is_empty();
        if !needs_fat_header && self.code.len() < 64 && self.max_stack <= 8 {
            let start = out.len() as u32;
            out.push((self.code.len() as u8) << 2 | 2);
            out.extend_from_slice(self.code);
            return BodyPlace { start, code: start + 1, clauses: 0 };
        }
        align(out, 4);
        let start = out.len() as u32;
        let flags = 0x3003 | u16::from(!self.clauses.is_empty()) << 3 | u16::from(self.zero_locals) << 4;
        write_u16s(out, &[flags, self.max_stack]);
        write_u32s(out, &[self.code.len() as u32, 0]);
        let code = out.len() as u32;
        out.extend_from_slice(self.code);
        if !self.clauses.is_empty() {
            align(out, 4);
            write_u32s(out, &[0x41 | (self.clauses.len() as u32 * CLAUSE_SIZE + 4) << 8]);
        }
        let clauses = out.len() as u32;
        for Clause { kind, protected, handler } in self.clauses {
            let (flags, operand) = match *kind {
                ClauseKind::Catch => (0, 0),
                ClauseKind::Filter(offset) => (1, offset),
                ClauseKind::Finally => (2, 0),
                ClauseKind::Fault => (4, 0),
            };
            let (protected_length, handler_length) = (protected.len() as u32, handler.len() as u32);
            write_u32s(out, &[flags, protected.start, protected_length, handler.start, handler_length, operand]);
        }
        BodyPlace { start, code, clauses }
    }
}
