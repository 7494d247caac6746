//! The `plain` and `short` formats, drawn by codespan-reporting over our line index.

use std::{borrow::Cow, cell::OnceCell, io, ops::Range};

use codespan_reporting::{
    diagnostic as codespan,
    files::{Error, Files},
    term::{self, Chars, Config, DisplayStyle, termcolor},
};

use super::{Color, has_overlong_line, marks, printable, quotable};
use crate::{Diagnostic, FileId, SourceMap};

pub(super) fn render_rich(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    color: Color,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    render(diagnostics, sources, color, out, |diagnostic| {
        if has_overlong_line(diagnostic, sources) { DisplayStyle::Medium } else { DisplayStyle::Rich }
    })
}

pub(super) fn render_short(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    color: Color,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    render(diagnostics, sources, color, out, |_| DisplayStyle::Short)
}

fn render(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    color: Color,
    out: &mut dyn io::Write,
    style: impl Fn(&Diagnostic) -> DisplayStyle,
) -> io::Result<()> {
    let files = Sources { sources, quoted: sources.iter().map(|_| OnceCell::new()).collect() };
    let mut buffer = if color == Color::Always { termcolor::Buffer::ansi() } else { termcolor::Buffer::no_color() };
    for diagnostic in diagnostics {
        let config = Config { display_style: style(diagnostic), chars: Chars::ascii(), ..Config::default() };
        term::emit_to_write_style(&mut buffer, &config, &files, &convert(diagnostic, sources))
            .map_err(io::Error::other)?;
    }
    out.write_all(buffer.as_slice())
}

fn convert(diagnostic: &Diagnostic, sources: &SourceMap) -> codespan::Diagnostic<FileId> {
    let labels = marks(diagnostic, sources).into_iter().map(|mark| {
        let style = if mark.is_primary { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
        codespan::Label::new(style, mark.label.span.file, mark.label.span.range()).with_message(mark.label.text)
    });
    let notes = diagnostic.notes.iter().map(|note| format!("note: {}", printable(note)));
    let help = diagnostic.help.iter().map(|help| format!("help: {}", printable(help)));
    let severity = if diagnostic.is_error() { codespan::Severity::Error } else { codespan::Severity::Warning };
    codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(printable(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(notes.chain(help).collect())
}

struct Sources<'a> {
    sources: &'a SourceMap,
    quoted: Vec<OnceCell<String>>,
}

impl<'a> Files<'a> for Sources<'_> {
    type FileId = FileId;
    type Name = Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<Self::Name, Error> {
        Ok(printable(self.sources[file].name()))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.quoted[file.index()].get_or_init(|| quotable(self.sources[file].text())))
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.sources[file].line_index(offset as u32))
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.sources[file].line_range(line))
    }

    fn column_number(&'a self, file: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.sources[file].line_column(offset as u32).column as usize)
    }
}
