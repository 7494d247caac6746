//! Method headers and exception clauses (ECMA-335 II.25.4).

use std::ops::Range;

use super::blob::{align, write_u16s, write_u32s};
use crate::Token;

/// Encoded IL and what the runtime needs to run it.
#[derive(Clone, Copy, Debug)]
pub struct MethodBody<'a> {
    pub code: &'a [u8],
    pub max_stack: u16,
    /// The `StandAloneSig` row that gives the types of the locals.
    pub locals: Option<Token>,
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
    Catch(Token),
    /// Holds the offset of the filter's code.
    Filter(u32),
    Finally,
    Fault,
}

impl MethodBody<'_> {
    /// Appends the body and returns its offset.
    pub(super) fn write(&self, out: &mut Vec<u8>) -> usize {
        let needs_fat_header = self.locals.is_some() || self.zero_locals || !self.clauses.is_empty();
        if !needs_fat_header && self.code.len() < 64 && self.max_stack <= 8 {
            let start = out.len();
            out.push((self.code.len() as u8) << 2 | 2);
            out.extend_from_slice(self.code);
            return start;
        }
        align(out, 4);
        let start = out.len();
        let flags = 0x3003 | u16::from(!self.clauses.is_empty()) << 3 | u16::from(self.zero_locals) << 4;
        write_u16s(out, &[flags, self.max_stack]);
        write_u32s(out, &[self.code.len() as u32, self.locals.map_or(0, Token::to_u32)]);
        out.extend_from_slice(self.code);
        if !self.clauses.is_empty() {
            align(out, 4);
            write_u32s(out, &[0x41 | (self.clauses.len() as u32 * 24 + 4) << 8]);
        }
        for Clause { kind, protected, handler } in self.clauses {
            let (flags, operand) = match *kind {
                ClauseKind::Catch(class) => (0, class.to_u32()),
                ClauseKind::Filter(offset) => (1, offset),
                ClauseKind::Finally => (2, 0),
                ClauseKind::Fault => (4, 0),
            };
            let (protected_length, handler_length) = (protected.len() as u32, handler.len() as u32);
            write_u32s(out, &[flags, protected.start, protected_length, handler.start, handler_length, operand]);
        }
        start
    }
}
