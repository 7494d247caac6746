//! What the user can say about a compilation.

use std::num::NonZeroUsize;

use crate::WarningPolicy;

/// The options of a [`Compiler`](crate::Compiler).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What changes the meaning of the code: the target, `unsafe`, `checked` and the like.
    pub language: whet_hir::Options,
    /// The preprocessor symbols.
    pub defines: Vec<String>,
    /// Which warnings are shown, and which are errors.
    pub warnings: WarningPolicy,
    /// Whether to report whet's own warnings about variables, which Roslyn does not have.
    pub lint: bool,
    /// Whether the program opens no console on Windows.
    pub is_windowed: bool,
    /// The MSBuild properties, such as `Configuration`, that a project cannot change.
    pub project_properties: Vec<(String, String)>,
    /// By default, one for each core.
    pub threads: Option<NonZeroUsize>,
}
