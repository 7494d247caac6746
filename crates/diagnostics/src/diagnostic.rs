//! The one value that every phase reports with.

use crate::{Code, Severity, Span};

/// An error or a warning, with whatever explains it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind of fault it is.
    pub code: Code,
    /// The code's own severity, unless an option turned the warning into an error.
    pub severity: Severity,
    /// A warning that ends as an error, unless an option or a `#pragma` hides it.
    #[doc(hidden)]
    pub is_error_unless_hidden: bool,
    /// Where Roslyn reports it; `None` when it concerns the whole compilation.
    pub span: Option<Span>,
    /// One line, with names and code between backticks.
    pub message: String,
    /// Diagnostics at one place with the same summary are shown to people as one, with this as its message.
    #[doc(hidden)]
    pub summary: Option<String>,
    /// Remarks on the source, in any order.
    pub labels: Vec<Label>,
    /// The decisions that lead to the fault, in the order they are taken.
    pub path: Vec<Label>,
    /// Lines of background.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// A change that is safe to apply unread.
    pub fix: Option<Fix>,
}

/// A remark on a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// What it is about.
    pub span: Span,
    /// The remark, in one line.
    pub text: String,
}

/// A change to the source that removes a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in one line.
    pub title: String,
    /// They do not overlap, and apply all together.
    pub edits: Vec<Edit>,
}

/// Replaces the text of `span`; an empty span inserts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Diagnostic {
    /// A diagnostic at `span`.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::global(code, message) }
    }

    /// A diagnostic with no place in the source.
    pub fn global(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            is_error_unless_hidden: false,
            span: None,
            message: message.into(),
            summary: None,
            labels: Vec::new(),
            path: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
        }
    }

    /// Adds a remark on `span`, which may be the diagnostic's own.
    pub fn with_label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Adds the next numbered step of the path.
    pub fn with_step(mut self, span: Span, text: impl Into<String>) -> Self {
        self.path.push(Label { span, text: text.into() });
        self
    }

    /// Adds a line of background.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to do about it.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Offers a safe fix that replaces `span` with `text`.
    pub fn with_fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fix = Some(Fix { title: title.into(), edits: vec![Edit { span, text: text.into() }] });
        self
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
