//! Text that remembers where in the XML each part of it came from.

use std::ops::{Deref, Range};

use whet_diagnostics::{Origin, SourceFile, Span};

/// Joins strings and fragments into a [`Fragment`].
macro_rules! code {
    () => {
        $crate::fragment::Fragment::default()
    };
    ($($piece:expr),+ $(,)?) => {{
        let mut fragment = $crate::fragment::Fragment::default();
        $($crate::fragment::Piece::append_to(&$piece, &mut fragment);)*
        fragment
    }};
}

/// A decoded attribute value or text node, or generated C#.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fragment {
    text: String,
    /// Each holds up to the next.
    marks: Vec<(usize, Source)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// Generated, and not yet placed.
    Unknown,
    /// Generated for the element at this span.
    Near(Span),
    /// Copied byte for byte from this span.
    Exact(Span),
}

impl Fragment {
    /// Appends text that stands for `span`: byte for byte if it has that length.
    pub(crate) fn push_from(&mut self, text: &str, span: Span) {
        match self.marks.last_mut() {
            Some((start, Source::Exact(last)))
                if last.end == span.start
                    && text.len() == span.range().len()
                    && self.text.len() - *start == last.range().len() =>
            {
                last.end = span.end;
            }
            _ => self.marks.push((self.text.len(), Source::Exact(span))),
        }
        self.text.push_str(text);
    }

    pub(crate) fn push(&mut self, piece: impl Piece) {
        piece.append_to(self);
    }

    /// Attributes whatever has no origin yet to the element at `span`.
    pub(crate) fn near(mut self, span: Span) -> Self {
        for (_, source) in self.marks.iter_mut().filter(|(_, source)| *source == Source::Unknown) {
            *source = Source::Near(span);
        }
        self
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let first = self.marks.partition_point(|&(start, _)| start <= range.start).saturating_sub(1);
        let marks = self.marks[first..].iter().take_while(|&&(start, _)| start < range.end).map(|&(start, source)| {
            let skipped = range.start.saturating_sub(start) as u32;
            let source = match source {
                Source::Exact(span) => Source::Exact(Span { start: (span.start + skipped).min(span.end), ..span }),
                other => other,
            };
            (start.saturating_sub(range.start), source)
        });
        Self { marks: marks.collect(), text: self.text[range].to_owned() }
    }

    /// Without XML white space at either end.
    pub(crate) fn trimmed(&self) -> Self {
        let start = self.len() - self.trim_start_matches(is_xml_space).len();
        self.slice(start..start + self.trim_matches(is_xml_space).len())
    }

    pub(crate) fn replaced(&self, old: &str, new: &str) -> Self {
        let (mut result, mut copied) = (Self::default(), 0);
        for (offset, _) in self.match_indices(old) {
            result.push(code!(self.slice(copied..offset), new));
            copied = offset + old.len();
        }
        code!(result, self.slice(copied..self.len()))
    }

    /// Where the byte at `offset` came from.
    pub(crate) fn span_at(&self, offset: usize) -> Option<Span> {
        match self.slice(offset..self.len()).marks.first()?.1 {
            Source::Exact(span) => Some(span.first(1)),
            Source::Near(span) => Some(span),
            Source::Unknown => None,
        }
    }

    /// Where all of the text came from, if that is one file.
    pub(crate) fn span(&self) -> Option<Span> {
        let (first, last) = (self.span_at(0)?, self.span_at(self.char_indices().next_back()?.0)?);
        (first.file == last.file && first.start <= last.start).then(|| first.to(last))
    }

    pub(crate) fn join(pieces: impl IntoIterator<Item = impl Piece>, separator: &str) -> Self {
        let mut joined = Self::default();
        for (index, piece) in pieces.into_iter().enumerate() {
            joined.push(if index == 0 { "" } else { separator });
            joined.push(piece);
        }
        joined
    }

    /// The fragment as a generated file.
    pub(crate) fn into_file(self, name: String, fallback: Span) -> SourceFile {
        let origin = |(offset, source): (usize, Source)| match source {
            Source::Exact(span) => Origin { offset: offset as u32, span, is_exact: true },
            Source::Near(span) => Origin { offset: offset as u32, span, is_exact: false },
            Source::Unknown => Origin { offset: offset as u32, span: fallback, is_exact: false },
        };
        SourceFile::generated(name, self.text, self.marks.into_iter().map(origin).collect())
    }
}

impl Deref for Fragment {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// What [`code!`] can join.
pub(crate) trait Piece {
    fn append_to(&self, fragment: &mut Fragment);
}

impl Piece for str {
    fn append_to(&self, fragment: &mut Fragment) {
        if !self.is_empty() && fragment.marks.last().is_none_or(|&(_, source)| source != Source::Unknown) {
            fragment.marks.push((fragment.text.len(), Source::Unknown));
        }
        fragment.text.push_str(self);
    }
}

impl Piece for String {
    fn append_to(&self, fragment: &mut Fragment) {
        self.as_str().append_to(fragment);
    }
}

impl Piece for Fragment {
    fn append_to(&self, fragment: &mut Fragment) {
        let base = fragment.text.len();
        fragment.marks.extend(self.marks.iter().map(|&(start, source)| (base + start, source)));
        fragment.text.push_str(&self.text);
    }
}

impl<P: Piece + ?Sized> Piece for &P {
    fn append_to(&self, fragment: &mut Fragment) {
        (**self).append_to(fragment);
    }
}

impl<P: Piece> Piece for Option<P> {
    fn append_to(&self, fragment: &mut Fragment) {
        if let Some(piece) = self {
            piece.append_to(fragment);
        }
    }
}

impl<P: Piece> Piece for Vec<P> {
    fn append_to(&self, fragment: &mut Fragment) {
        for piece in self {
            piece.append_to(fragment);
        }
    }
}

pub(crate) fn is_xml_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// `text` as a C# string literal.
pub(crate) fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '\n' => "\\n".to_owned(),
        _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
            format!("\\u{:04x}", character as u32)
        }
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
