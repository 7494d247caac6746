//! Diagnostics as text, for people and for tools.
//!
//! No format lets a control character of the input through, other than a tab in a quoted line.

mod fold;
mod human;
mod json;
mod plain;
mod sarif;

use std::{borrow::Cow, io};

use crate::{Diagnostic, Label, SourceMap};

/// A way to print diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Source excerpts drawn with Unicode lines, for a terminal.
    Human,
    /// Source excerpts in ASCII, in the manner of rustc.
    Plain,
    /// `file:line:column: error[CS0165]: message`.
    Short,
    /// `file(line,column): error CS0165: message`.
    MsBuild,
    /// One JSON object per line.
    Json,
    /// One SARIF 2.1.0 log.
    Sarif,
}

/// Whether to use ANSI colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Color {
    /// Plain text.
    Never,
    /// Colours, in the formats that have any.
    Always,
}

/// Writes `diagnostics`, whose spans point into `sources`.
pub fn render(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    format: Format,
    color: Color,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    match format {
        Format::Human => human::render(&fold::fold_repeats(diagnostics), sources, color, out),
        Format::Plain => plain::render_rich(&fold::fold_repeats(diagnostics), sources, color, out),
        Format::Short => plain::render_short(diagnostics, sources, color, out),
        Format::MsBuild => diagnostics.iter().try_for_each(|diagnostic| msbuild(diagnostic, sources, out)),
        Format::Json => json::render(diagnostics, sources, out),
        Format::Sarif => sarif::render(diagnostics, sources, out),
    }
}

fn msbuild(diagnostic: &Diagnostic, sources: &SourceMap, out: &mut dyn io::Write) -> io::Result<()> {
    if let Some(span) = diagnostic.span {
        let (name, position) = sources[span.file].mapped_position(span.start);
        write!(out, "{}({},{}): ", printable(name), position.line, position.column)?;
    }
    writeln!(out, "{} {}: {}", diagnostic.severity, diagnostic.code, printable(&diagnostic.message))
}

/// `text` with its control characters escaped.
#[doc(hidden)]
pub fn printable(text: &str) -> Cow<'_, str> {
    // With no early exit, this looks at many bytes at a time.
    let is_plain_ascii = text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'));
    if is_plain_ascii || !text.contains(is_unsafe) {
        return text.into();
    }
    let escape =
        |character: char| if is_unsafe(character) { character.escape_default().to_string() } else { character.into() };
    text.chars().map(escape).collect::<String>().into()
}

/// Control characters, and those that reorder the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A copy of a file for quoting, with the same offsets and lines but no control characters.
fn quotable(text: &str) -> String {
    let mut copy = String::with_capacity(text.len() + 1);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => copy.push('\r'),
            '\r' | '\n' => copy.push('\n'),
            '\u{85}' => copy.push_str(" \n"),
            '\u{2028}' | '\u{2029}' => copy.push_str("  \n"),
            _ if character != '\t' && is_unsafe(character) => copy.push(match character.len_utf8() {
                1 => '?',
                2 => '¿',
                _ => '\u{fffd}',
            }),
            _ => copy.push(character),
        }
    }
    copy
}

/// A label of an excerpt.
struct Mark {
    label: Label,
    is_primary: bool,
}

/// The labels that an excerpt shows: the diagnostic's own place first, and the steps of its path numbered.
fn marks(diagnostic: &Diagnostic, sources: &SourceMap) -> Vec<Mark> {
    let Some(span) = diagnostic.span else { return Vec::new() };
    let number =
        |(index, step): (usize, &Label)| Label { span: step.span, text: format!("({}) {}", index + 1, step.text) };
    let mut labels: Vec<Label> =
        diagnostic.labels.iter().cloned().chain(diagnostic.path.iter().enumerate().map(number)).collect();
    let primary = match labels.iter().rposition(|label| label.span == span) {
        Some(index) => labels.remove(index),
        None => Label { span, text: String::new() },
    };
    let mark = |(index, label): (usize, Label)| {
        let label =
            Label { span: sources[label.span.file].first_line_of(label.span), text: printable(&label.text).into() };
        Mark { label, is_primary: index == 0 }
    };
    [primary].into_iter().chain(labels).enumerate().map(mark).collect()
}

/// Whether quoting the diagnostic would flood the screen, as a line of generated code does.
fn has_overlong_line(diagnostic: &Diagnostic, sources: &SourceMap) -> bool {
    const LONGEST_QUOTED_LINE: usize = 1000;
    let labels = diagnostic.labels.iter().chain(&diagnostic.path).map(|label| label.span);
    labels.chain(diagnostic.span).any(|span| {
        let file = &sources[span.file];
        file.line_range(file.line_index(span.start)).len() > LONGEST_QUOTED_LINE
    })
}
