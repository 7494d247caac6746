//! From generated C# back to the text that it was generated from.

use crate::{Diagnostic, FileId, SourceMap, Span};

/// Where a generated file's text comes from, from `offset` up to the next origin.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Origin {
    pub offset: u32,
    pub span: Span,
    /// Whether the text is a copy of `span`, rather than code written for it.
    pub is_exact: bool,
}

impl SourceMap {
    fn origin_at(&self, file: FileId, offset: u32) -> Option<&Origin> {
        let origins = self[file].origins()?;
        origins[..origins.partition_point(|origin| origin.offset <= offset)].last()
    }

    /// Whether a person wrote the start of `span`: it is in no generated file, or was copied there.
    #[doc(hidden)]
    pub fn is_written(&self, span: Span) -> bool {
        self[span.file].origins().is_none()
            || self.origin_at(span.file, span.start).is_some_and(|origin| origin.is_exact)
    }

    /// What `span` was generated from; itself, if it was not.
    pub fn original(&self, span: Span) -> Span {
        let Some(first) = self.origin_at(span.file, span.start) else { return span };
        if !first.is_exact {
            return first.span;
        }
        let map = |origin: &Origin, offset: u32| (origin.span.start + (offset - origin.offset)).min(origin.span.end);
        let start = map(first, span.start);
        let last = self.origin_at(span.file, span.end.saturating_sub(1).max(span.start));
        let end = match last.filter(|last| last.is_exact && last.span.file == first.span.file) {
            // An entity is longer than the character that it stands for.
            Some(last) if self[last.span.file].text().as_bytes().get(last.span.start as usize) == Some(&b'&') => {
                last.span.end
            }
            Some(last) => map(last, span.end),
            None => first.span.end,
        };
        Span::new(first.span.file, start, end.max(start))
    }

    /// The byte of a generated file that was copied from the byte at `span`, if there is one.
    #[doc(hidden)]
    pub fn copy_of(&self, span: Span) -> Option<Span> {
        self.iter().find_map(|(id, file)| {
            let origin = file.origins()?.iter().find(|origin| origin.is_exact && origin.span.contains(span))?;
            let start = origin.offset + (span.start - origin.span.start);
            Some(Span::new(id, start, start + 1))
        })
    }
}

impl Diagnostic {
    /// Points every span at what it was generated from. A fix to generated text is dropped.
    #[doc(hidden)]
    pub fn map_to_originals(&mut self, sources: &SourceMap) {
        let labels = self.labels.iter_mut().chain(&mut self.path).map(|label| &mut label.span);
        labels.chain(&mut self.span).for_each(|span| *span = sources.original(*span));
        self.fix.take_if(|fix| fix.edits.iter().any(|edit| sources[edit.span.file].origins().is_some()));
    }
}
