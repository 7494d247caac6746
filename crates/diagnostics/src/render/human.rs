//! The `human` format, drawn by ariadne.

use std::{collections::HashMap, fmt, io};

use ariadne::{Cache, Config, IndexType, Report, ReportKind, Source};

use super::{Color, has_overlong_line, marks, plain, printable, quotable};
use crate::{Diagnostic, FileId, SourceMap};

pub(super) fn render(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    color: Color,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let mut cache = Sources { sources, quoted: HashMap::new() };
    let config = Config::new().with_index_type(IndexType::Byte).with_color(color == Color::Always);
    for diagnostic in diagnostics {
        let marks = marks(diagnostic, sources);
        let Some(primary) = marks.first().filter(|_| !has_overlong_line(diagnostic, sources)) else {
            plain::render_short(std::slice::from_ref(diagnostic), sources, color, out)?;
            continue;
        };
        let (title, tint) =
            if diagnostic.is_error() { ("error", ariadne::Color::Red) } else { ("warning", ariadne::Color::Yellow) };
        let title = format!("{title}[{}]", diagnostic.code);
        let kind = ReportKind::Custom(&title, if color == Color::Always { tint } else { ariadne::Color::Primary });
        let mut report = Report::build(kind, (primary.label.span.file, primary.label.span.range()))
            .with_config(config)
            .with_message(printable(&diagnostic.message));
        // ariadne starts a new excerpt whenever a label lies before the previous one.
        let home = primary.label.span.file;
        let mut ordered: Vec<_> = marks.iter().collect();
        ordered.sort_by_key(|mark| (mark.label.span.file != home, mark.label.span));
        for mark in ordered {
            let text = if mark.label.text.is_empty() { "here" } else { &mark.label.text };
            let label = ariadne::Label::new((mark.label.span.file, mark.label.span.range())).with_message(text);
            report.add_label(label.with_color(if mark.is_primary { tint } else { ariadne::Color::Cyan }));
        }
        report.with_notes(diagnostic.notes.iter().map(|note| printable(note)));
        report.with_helps(diagnostic.help.iter().map(|help| printable(help)));
        let mut text = Vec::new();
        report.finish().write(&mut cache, &mut text)?;
        let text = String::from_utf8_lossy(&text);
        // ariadne colours a custom title whatever the configuration says.
        match text.split_once('\n').filter(|_| color == Color::Never) {
            Some((_, excerpt)) => writeln!(out, "{title}: {}\n{excerpt}", printable(&diagnostic.message))?,
            None => writeln!(out, "{text}")?,
        }
    }
    Ok(())
}

struct Sources<'a> {
    sources: &'a SourceMap,
    quoted: HashMap<FileId, Source>,
}

impl Cache<FileId> for Sources<'_> {
    type Storage = String;

    fn fetch(&mut self, file: &FileId) -> Result<&Source, impl fmt::Debug> {
        // The added blank gives a span at the very end of the file something to point at.
        let quote = || Source::from(quotable(self.sources[*file].text()) + " ");
        Ok::<_, fmt::Error>(self.quoted.entry(*file).or_insert_with(quote))
    }

    fn display<'a>(&self, file: &'a FileId) -> Option<impl fmt::Display + 'a> {
        Some(printable(self.sources[*file].name()).into_owned())
    }
}
