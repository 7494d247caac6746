//! C# that a front end outside whet generates, with the way back to the text that it stands for.

use std::ops::Range;

use whet_diagnostics::{Code, Diagnostic, FileId, Origin, SourceFile, SourceMap, Span};

use crate::Compiler;

/// A file in another language, and the C# that a front end writes for it, piece by piece.
///
/// Diagnostics about the C# point into the original. Ranges are bytes of the original; a method that is given one
/// panics if it is not a range of characters there.
#[derive(Clone, Debug)]
pub struct GeneratedSource {
    name: String,
    original: String,
    csharp: String,
    /// Their spans, and those of the diagnostics, have no file yet.
    origins: Vec<Origin>,
    diagnostics: Vec<Diagnostic>,
}

impl GeneratedSource {
    /// Starts the C# for `original`, the text of a file called `name`.
    pub fn new(name: impl Into<String>, original: impl Into<String>) -> Self {
        let (name, original) = (name.into(), original.into());
        Self { name, original, csharp: String::new(), origins: Vec::new(), diagnostics: Vec::new() }
    }

    /// Appends a piece of the original that is C# as it stands. A diagnostic in it keeps its exact position.
    pub fn copy(&mut self, range: Range<usize>) -> &mut Self {
        self.start_piece(range.clone(), true);
        self.csharp.push_str(&self.original[range]);
        self
    }

    /// Appends `csharp`, written for `range`. An error in it points at that range, and a warning in it is dropped.
    pub fn write(&mut self, csharp: &str, range: Range<usize>) -> &mut Self {
        self.start_piece(range, false);
        self.csharp.push_str(csharp);
        self
    }

    /// Reports a fault that the front end itself found in the original.
    pub fn report(&mut self, code: Code, range: Range<usize>, message: impl Into<String>) -> &mut Self {
        self.diagnostics.push(Diagnostic::new(code, self.span(range), message));
        self
    }

    fn start_piece(&mut self, range: Range<usize>, is_exact: bool) {
        self.origins.push(Origin { offset: self.csharp.len() as u32, span: self.span(range), is_exact });
    }

    fn span(&self, range: Range<usize>) -> Span {
        assert!(self.original.get(range.clone()).is_some(), "{range:?} is no range of characters in `{}`", self.name);
        Span::new(FileId::default(), range.start as u32, range.end as u32)
    }

    /// Adds the original and the C# to `sources`, and gives the id of the C#.
    pub(crate) fn add_to(&self, sources: &mut SourceMap, diagnostics: &mut Vec<Diagnostic>) -> FileId {
        let file = sources.add(SourceFile::new(&self.name, &self.original));
        diagnostics.extend(self.diagnostics.iter().cloned().map(|mut diagnostic| {
            diagnostic.span = diagnostic.span.map(|span| Span { file, ..span });
            diagnostic
        }));
        let origins = self.origins.iter().map(|&origin| Origin { span: Span { file, ..origin.span }, ..origin });
        sources.add(SourceFile::generated(format!("{}.g.cs", self.name), &self.csharp, origins.collect()))
    }
}

impl Compiler {
    /// Adds the C# that a front end generated.
    pub fn add_generated(&mut self, source: GeneratedSource) -> &mut Self {
        self.generated.push(source);
        self
    }

    /// Whether `file` is in the language of a front end outside whet.
    pub(crate) fn is_foreign(&self, file: &SourceFile) -> bool {
        self.generated.iter().any(|source| source.name == file.name())
    }
}
