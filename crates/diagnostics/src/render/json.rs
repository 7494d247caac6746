//! The `json` format: one object per line, as docs/diagnostics.md describes.

use std::io;

use serde::Serialize;

use crate::{Diagnostic, Label, SourceMap, Span};

#[derive(Serialize)]
struct Entry<'a> {
    code: &'a str,
    severity: String,
    message: &'a str,
    location: Option<Location<'a>>,
    labels: Vec<Located<'a>>,
    path: Vec<Located<'a>>,
    notes: &'a [String],
    help: Option<&'a str>,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Location<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct Located<'a> {
    location: Location<'a>,
    text: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    edits: Vec<Located<'a>>,
}

pub(super) fn render<'a>(
    diagnostics: &'a [Diagnostic],
    sources: &'a SourceMap,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let location = |span: Span| {
        let file = &sources[span.file];
        let (start, end) = (file.line_column(span.start), file.line_column(span.end));
        Location {
            file: file.name(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    };
    let labels =
        |labels: &'a [Label]| labels.iter().map(|it| Located { location: location(it.span), text: &it.text }).collect();
    for diagnostic in diagnostics {
        let entry = Entry {
            code: diagnostic.code.name(),
            severity: diagnostic.severity.to_string(),
            message: &diagnostic.message,
            location: diagnostic.span.map(location),
            labels: labels(&diagnostic.labels),
            path: labels(&diagnostic.path),
            notes: &diagnostic.notes,
            help: diagnostic.help.as_deref(),
            fix: diagnostic.fix.as_ref().map(|fix| Fix {
                title: &fix.title,
                edits: fix.edits.iter().map(|it| Located { location: location(it.span), text: &it.text }).collect(),
            }),
        };
        write_json(&serde_json::to_string(&entry)?, out)?;
    }
    Ok(())
}

/// Writes JSON and a line break, escaping the control characters that JSON itself allows in strings.
pub(super) fn write_json(json: &str, out: &mut dyn io::Write) -> io::Result<()> {
    for piece in json.split_inclusive(|character| character > '~' && super::is_unsafe(character)) {
        match piece.char_indices().next_back().filter(|&(_, last)| last > '~' && super::is_unsafe(last)) {
            Some((offset, last)) => write!(out, "{}\\u{:04x}", &piece[..offset], last as u32)?,
            None => out.write_all(piece.as_bytes())?,
        }
    }
    writeln!(out)
}
