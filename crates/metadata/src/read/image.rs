//! The metadata root, its heaps, and raw access to table cells.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::{Cursor, pe};
use crate::schema::{COLUMNS, Coded, MAX_COLUMNS, Sizes, TABLE_COUNT};
use crate::{RowId, Rows, Table, Token};

/// Why a file cannot be read as an assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    NotPortableExecutable,
    Native,
    Truncated,
    Corrupt,
    /// The tables are in the unoptimized form that only a debugger writes.
    Unoptimized,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotPortableExecutable => "it is not a .NET assembly",
            Self::Native => "it is a native library with no .NET metadata",
            Self::Truncated => "the file is truncated",
            Self::Corrupt => "its metadata is corrupt",
            Self::Unoptimized => "its metadata is in edit-and-continue form",
        })
    }
}

impl std::error::Error for ReadError {}

#[derive(Clone, Copy, Default)]
struct TableLayout {
    start: usize,
    rows: u32,
    row_size: usize,
    /// The offset of each column in a row, and then the end of the last.
    offsets: [u8; MAX_COLUMNS + 1],
}

/// The metadata of one assembly, read in place.
pub struct Image {
    bytes: Cow<'static, [u8]>,
    streams: Vec<(Range<usize>, Range<usize>)>,
    strings: Range<usize>,
    blobs: Range<usize>,
    tables: Box<[TableLayout; TABLE_COUNT]>,
    /// `(enclosing, nested)` pairs in order; the table itself is sorted the other way round.
    pub(super) nesting: OnceLock<Vec<(u32, u32)>>,
    pub(super) has_sorted_maps: OnceLock<bool>,
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({})", self.identity().map_or("", |identity| identity.name))
    }
}

impl Image {
    /// Opens the bytes of a `.dll` or `.exe` file.
    pub fn open(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self, ReadError> {
        let bytes = bytes.into();
        let metadata = pe::find_metadata(&bytes)?;
        Self::open_metadata(bytes, metadata)
    }

    pub(crate) fn open_metadata(bytes: Cow<'static, [u8]>, metadata: Range<usize>) -> Result<Self, ReadError> {
        let streams = read_streams(&bytes, metadata).ok_or(ReadError::Corrupt)?;
        let find = |name: &[u8]| streams.iter().find(|stream| bytes[stream.0.clone()] == *name).map(|s| s.1.clone());
        let table_stream = find(b"#~").or_else(|| find(b"#-")).ok_or(ReadError::Corrupt)?;
        let tables = lay_out_tables(&bytes, table_stream).ok_or(ReadError::Corrupt)?;
        let indirections = [Table::FieldPtr, Table::MethodPtr, Table::ParamPtr, Table::EventPtr, Table::PropertyPtr];
        if indirections.iter().any(|&table| tables[table as usize].rows != 0) {
            return Err(ReadError::Unoptimized);
        }
        let (strings, blobs) = (find(b"#Strings").unwrap_or_default(), find(b"#Blob").unwrap_or_default());
        Ok(Self { bytes, streams, strings, blobs, tables, nesting: OnceLock::new(), has_sorted_maps: OnceLock::new() })
    }

    /// The number of rows in a table.
    pub fn row_count(&self, table: Table) -> u32 {
        self.tables[table as usize].rows
    }

    /// Every row of a table.
    pub fn rows<Id: RowId>(&self) -> Rows<Id> {
        Rows::new(1..self.row_count(Id::TABLE) + 1)
    }

    pub(crate) fn stream(&self, name: &str) -> &[u8] {
        let stream = self.streams.iter().find(|stream| self.bytes[stream.0.clone()] == *name.as_bytes());
        stream.map_or(&[], |stream| &self.bytes[stream.1.clone()])
    }

    /// A cell's raw value; zero for a row that does not exist.
    #[inline]
    pub(crate) fn cell(&self, table: Table, row: u32, column: usize) -> u32 {
        let layout = &self.tables[table as usize];
        let index = row.wrapping_sub(1);
        if index >= layout.rows {
            return 0;
        }
        let start = layout.start + index as usize * layout.row_size;
        match self.bytes[start + usize::from(layout.offsets[column])..start + usize::from(layout.offsets[column + 1])] {
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => 0,
        }
    }

    pub(crate) fn string(&self, offset: u32) -> &str {
        let tail = Cursor::at(&self.bytes[self.strings.clone()], offset as usize).rest();
        std::ffi::CStr::from_bytes_until_nul(tail).ok().and_then(|text| text.to_str().ok()).unwrap_or_default()
    }

    pub(crate) fn string_cell(&self, table: Table, row: u32, column: usize) -> &str {
        self.string(self.cell(table, row, column))
    }

    pub(crate) fn blob_cell(&self, table: Table, row: u32, column: usize) -> &[u8] {
        let mut cursor = Cursor::at(&self.bytes[self.blobs.clone()], self.cell(table, row, column) as usize);
        cursor.compressed().and_then(|length| cursor.bytes(length as usize)).unwrap_or_default()
    }

    pub(crate) fn coded_cell(&self, table: Table, row: u32, column: usize, coded: Coded) -> Option<Token> {
        coded.decode(self.cell(table, row, column)).filter(|token| token.row <= self.row_count(token.table))
    }

    /// The children of a row whose `column` holds the first of them; they end where the next row's begin.
    pub(crate) fn children<Id: RowId>(&self, table: Table, row: u32, column: usize) -> Rows<Id> {
        let limit = self.row_count(Id::TABLE) + 1;
        let end = if row == self.row_count(table) { limit } else { self.cell(table, row.wrapping_add(1), column) };
        match self.cell(table, row, column) {
            0 => Rows::new(0..0),
            start => Rows::new(start..end.min(limit)),
        }
    }

    /// The first row whose `column`, by which the table is sorted, is at least `key`.
    pub(crate) fn lower_bound(&self, table: Table, column: usize, key: u32) -> u32 {
        partition_point(1..self.row_count(table) + 1, |row| self.cell(table, row, column) < key)
    }

    /// The rows whose `column`, by which the table is sorted, is `key`.
    pub(crate) fn equal_range(&self, table: Table, column: usize, key: u32) -> Range<u32> {
        let start = self.lower_bound(table, column, key);
        let limit = self.row_count(table) + 1;
        start..(start..limit).find(|&row| self.cell(table, row, column) != key).unwrap_or(limit)
    }
}

/// The first number of the range for which `is_before` is false.
pub(crate) fn partition_point(mut range: Range<u32>, is_before: impl Fn(u32) -> bool) -> u32 {
    while range.start < range.end {
        let middle = range.start.midpoint(range.end);
        if is_before(middle) {
            range.start = middle + 1;
        } else {
            range.end = middle;
        }
    }
    range.start
}

/// The name and the contents of each stream.
fn read_streams(bytes: &[u8], metadata: Range<usize>) -> Option<Vec<(Range<usize>, Range<usize>)>> {
    let mut cursor = Cursor::new(bytes.get(metadata.clone())?);
    (cursor.bytes(12)?.starts_with(b"BSJB")).then_some(())?;
    let version_length = cursor.u32()?;
    cursor.bytes(version_length as usize + 2)?;
    let count = cursor.u16()?;
    let read_header = |_| {
        let start = metadata.start + cursor.u32()? as usize;
        let end = start + cursor.u32()? as usize;
        let name = metadata.end - cursor.rest().len();
        let name_length = cursor.rest().iter().position(|&byte| byte == 0)?;
        cursor.bytes((name_length + 1).next_multiple_of(4))?;
        (end <= metadata.end).then_some((name..name + name_length, start..end))
    };
    (0..count).map(read_header).collect()
}

fn lay_out_tables(bytes: &[u8], stream: Range<usize>) -> Option<Box<[TableLayout; TABLE_COUNT]>> {
    let mut cursor = Cursor::new(&bytes[stream.clone()]);
    let mut sizes = Sizes { rows: [0; TABLE_COUNT], wide_heaps: cursor.bytes(8)?[6] };
    let present = cursor.u64()?;
    let _sorted = cursor.u64()?;
    for table in (0..64).filter(|table| present >> table & 1 != 0) {
        *sizes.rows.get_mut(table)? = cursor.u32().filter(|&rows| rows < 1 << 24)?;
    }
    if sizes.wide_heaps & 0x40 != 0 {
        let _extra_data = cursor.u32()?;
    }
    let mut start = stream.end - cursor.rest().len();
    let mut tables = Box::new([TableLayout::default(); TABLE_COUNT]);
    for ((layout, columns), rows) in tables.iter_mut().zip(COLUMNS).zip(sizes.rows) {
        for (index, &column) in columns.iter().enumerate() {
            layout.offsets[index + 1] = layout.offsets[index] + sizes.width(column);
        }
        (layout.start, layout.rows, layout.row_size) = (start, rows, layout.offsets[columns.len()].into());
        start += rows as usize * layout.row_size;
    }
    (start <= stream.end).then_some(tables)
}
