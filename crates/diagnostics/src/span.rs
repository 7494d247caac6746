//! Positions in source files.

use std::{fmt, ops::Range};

/// A file's place in the [`SourceMap`](crate::SourceMap). Ids follow the order of the inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

impl FileId {
    /// The id as an index into per-file tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A half-open byte range of one file. Spans order by file, then start.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The file that it is in.
    pub file: FileId,
    /// The offset of its first byte.
    pub start: u32,
    /// The offset after its last byte.
    pub end: u32,
}

impl Span {
    /// The bytes `start..end` of `file`.
    pub const fn new(file: FileId, start: u32, end: u32) -> Self {
        Self { file, start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The empty span at this one's start.
    pub fn shrink_to_start(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at this one's end.
    pub fn shrink_to_end(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// The first `len` bytes: the keyword that opens a construct.
    pub fn first(self, len: u32) -> Self {
        Self { end: self.end.min(self.start + len), ..self }
    }

    /// The last `len` bytes: the bracket that closes a construct.
    pub fn last(self, len: u32) -> Self {
        Self { start: self.start.max(self.end.saturating_sub(len)), ..self }
    }

    /// Whether `other` lies wholly inside this span.
    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    /// The span as a range for slicing its file's text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}
