//! Source text, spans, the table of diagnostic codes, and the renderers.
//!
//! Invariants:
//! - This crate knows nothing of C# syntax.
//! - A [`Span`] is a byte range of a file's decoded UTF-8 text. Lines and columns are derived only for display.
//! - A [`Code`] is declared once, and fixes the default severity of its diagnostics.

mod codes;
mod decode;
mod diagnostic;
mod origin;
mod render;
mod source;
mod span;

pub use codes::{Code, CodeInfo, Severity};
pub use decode::{decode_text, encode_like};
pub use diagnostic::{Diagnostic, Edit, Fix, Label};
pub use origin::Origin;
pub use render::{Color, Format, printable, render};
pub use source::{LineColumn, LineMapping, SourceFile, SourceMap};
pub use span::{FileId, Span};
