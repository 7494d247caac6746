//! Source files and their line indexes.

use std::{ops::Index, ops::Range, sync::OnceLock};

use crate::{FileId, Origin, Span};

/// A position as editors count it: both from 1, the column in UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    /// The first line is 1.
    pub line: u32,
    /// The first column is 1, and a tab counts as one.
    pub column: u32,
}

/// From `offset` on, a `#line` directive gives the lines other numbers.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct LineMapping {
    /// The end of the directive's line.
    pub offset: u32,
    /// The number of the next line; `None` restores the true numbers.
    pub line: Option<u32>,
    /// The file that the lines claim to be in.
    pub path: Option<String>,
}

/// The decoded text of one input.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    is_ascii: OnceLock<bool>,
    line_mappings: Vec<LineMapping>,
    origins: Option<Vec<Origin>>,
}

impl SourceFile {
    /// A file called `name`: its path as the user wrote it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
            is_ascii: OnceLock::new(),
            line_mappings: Vec::new(),
            origins: None,
        }
    }

    /// A file that the compiler wrote, with where its parts come from, in order. Support code has no origins.
    #[doc(hidden)]
    pub fn generated(name: impl Into<String>, text: impl Into<String>, origins: Vec<Origin>) -> Self {
        Self { origins: Some(origins), ..Self::new(name, text) }
    }

    /// `None` unless the file is generated.
    #[doc(hidden)]
    pub fn origins(&self) -> Option<&[Origin]> {
        self.origins.as_deref()
    }

    /// The path shown in diagnostics.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of lines; an empty file has one.
    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The index, from 0, of the line that holds `offset`.
    pub fn line_index(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of the line with this index, its terminator included.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let start = |index: usize| self.line_starts().get(index).map_or(self.text.len(), |&start| start as usize);
        start(index)..start(index + 1)
    }

    /// The text of the line with this index, without its terminator.
    pub fn line_text(&self, index: usize) -> &str {
        self.text[self.line_range(index)].trim_end_matches(is_line_break)
    }

    /// The line and column of `offset`.
    pub fn line_column(&self, offset: u32) -> LineColumn {
        let index = self.line_index(offset);
        let before = &self.text[self.line_range(index).start..self.text.floor_char_boundary(offset as usize)];
        let width = if self.is_ascii() || before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        LineColumn { line: index as u32 + 1, column: width as u32 + 1 }
    }

    /// The file name and position that `#line` directives give to `offset`.
    pub fn mapped_position(&self, offset: u32) -> (&str, LineColumn) {
        let position = self.line_column(offset);
        match self.line_mappings[..self.line_mappings.partition_point(|mapping| mapping.offset < offset)].last() {
            Some(LineMapping { offset, line: Some(first), path }) => {
                let line = (first + position.line).saturating_sub(self.line_index(*offset) as u32 + 2);
                (path.as_deref().unwrap_or(&self.name), LineColumn { line, ..position })
            }
            _ => (&self.name, position),
        }
    }

    /// The part of `span` on its first line, with both ends on characters.
    pub(crate) fn first_line_of(&self, span: Span) -> Span {
        let start = self.text.floor_char_boundary(span.start as usize);
        let line = self.line_index(start as u32);
        let line_end = self.line_range(line).start + self.line_text(line).len();
        let end = self.text.floor_char_boundary(line_end.min(span.end as usize)).max(start);
        Span::new(span.file, start as u32, end as u32)
    }

    /// The offset of a line and column, if the line has that column.
    pub fn offset(&self, position: LineColumn) -> Option<u32> {
        let index = (position.line as usize).checked_sub(1).filter(|&index| index < self.line_count())?;
        let line = self.line_text(index);
        let mut column = 1;
        for (offset, character) in line.char_indices().chain([(line.len(), '\n')]) {
            if column >= position.column {
                return Some((self.line_range(index).start + offset) as u32);
            }
            column += character.len_utf16() as u32;
        }
        None
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let mut starts = vec![0];
            let mut add = |offset: usize, width: usize| {
                if !self.text[offset..].starts_with("\r\n") {
                    starts.push((offset + width) as u32);
                }
            };
            if self.is_ascii() {
                memchr::memchr2_iter(b'\n', b'\r', self.text.as_bytes()).for_each(|offset| add(offset, 1));
            } else {
                self.text.match_indices(is_line_break).for_each(|(offset, found)| add(offset, found.len()));
            }
            starts
        })
    }

    fn is_ascii(&self) -> bool {
        *self.is_ascii.get_or_init(|| self.text.is_ascii())
    }
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Every source file of a compilation.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    /// Adds a file and gives it the next id.
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    /// Records a file's `#line` directives, in source order.
    #[doc(hidden)]
    pub fn set_line_mappings(&mut self, file: FileId, mappings: Vec<LineMapping>) {
        self.files[file.index()].line_mappings = mappings;
    }

    /// The files in the order they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (FileId, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index as u32), file))
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self[span.file].text.get(span.range()).unwrap_or_default()
    }
}

impl Index<FileId> for SourceMap {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_break_starts_a_line_and_columns_count_utf16() {
        let file = SourceFile::new("a.cs", "a\r\nb\rc\u{2028}😀d");
        let offset = file.text().find('d').unwrap() as u32;
        assert_eq!(file.line_column(offset), LineColumn { line: 4, column: 3 });
        assert_eq!(file.offset(LineColumn { line: 4, column: 3 }), Some(offset));
        assert_eq!(file.line_text(0), "a");
    }
}
