//! The XCST front end: XML templates with C# expressions.
//!
//! Each package becomes one file of C#, which records for every piece of its text where in the XML that came from.
//! The driver parses the file like any other, and maps diagnostics back.
//!
//! Invariants:
//! - This crate knows no symbols, no types and no IL, and reads files only through its [`Host`].
//! - The first XCST error ends the translation. Errors in C# expressions are left to the later phases.
//! - An expression of the user's is copied verbatim; every name that the translation makes starts with `__`.

#![doc(hidden)]

#[macro_use]
mod fragment;
mod generate;
mod hints;
mod nesting;
mod package;
mod schema;
mod xml;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use whet_diagnostics::{Code, Diagnostic, FileId, SourceFile, Span};
use whet_syntax::Name;

pub use crate::hints::Hints;
pub use crate::nesting::{MAX_XML_DEPTH, too_deep_at};
use crate::package::{Loader, Package};

/// The support library, as file names with their C# text. It is compiled along with any XCST module.
pub const RUNTIME: &[(&str, &str)] = &[
    ("<xcst>/CommandLine.cs", include_str!("../runtime/CommandLine.cs")),
    ("<xcst>/Conversions.cs", include_str!("../runtime/Conversions.cs")),
    ("<xcst>/Evaluation.cs", include_str!("../runtime/Evaluation.cs")),
    ("<xcst>/Html.cs", include_str!("../runtime/Html.cs")),
    ("<xcst>/Items.cs", include_str!("../runtime/Items.cs")),
    ("<xcst>/JsonNet.cs", include_str!("../runtime/JsonNet.cs")),
    ("<xcst>/Modes.cs", include_str!("../runtime/Modes.cs")),
    ("<xcst>/Nodes.cs", include_str!("../runtime/Nodes.cs")),
    ("<xcst>/Output.cs", include_str!("../runtime/Output.cs")),
    ("<xcst>/Serialization.cs", include_str!("../runtime/Serialization.cs")),
    ("<xcst>/Structures.cs", include_str!("../runtime/Structures.cs")),
    ("<xcst>/Templates.cs", include_str!("../runtime/Templates.cs")),
    ("<xcst>/Values.cs", include_str!("../runtime/Values.cs")),
];

/// The local variable whose type is the type of a global, in a method that [`Translation::untyped_globals`] names.
pub const PROBE_VARIABLE: &str = "__inferred";

/// Where a translation gets its files.
pub trait Host {
    /// The id and the text of a file, the same each time; or why it cannot be read.
    fn load(&mut self, path: &Path) -> Result<(FileId, String), String>;

    /// The `.xcst` files at any depth below `folder`.
    fn modules_below(&mut self, folder: &Path) -> Vec<PathBuf>;
}

/// The packages of a compilation, checked and linked.
pub struct Packages {
    /// Those of the inputs come first.
    packages: Vec<Rc<Package>>,
}

/// What the translation needs to be told.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Whether to add a `Main` that runs the first `c:initial-template`.
    pub has_entry_point: bool,
    /// The C# type of a global, by the method that [`Translation::untyped_globals`] named for it.
    pub global_types: HashMap<String, String>,
}

/// The C# for some packages.
#[derive(Default)]
#[non_exhaustive]
pub struct Translation {
    pub files: Vec<SourceFile>,
    /// A global may take its type from an expression, which only the binder knows. For each such global that the
    /// settings give no type, this names a method that declares [`PROBE_VARIABLE`]; the global itself is `dynamic`.
    pub untyped_globals: Vec<String>,
    pub hints: Hints,
}

impl Packages {
    /// Reads `inputs`, and the modules and packages that they use.
    pub fn load(inputs: &[PathBuf], host: &mut dyn Host) -> Result<Self, Box<Diagnostic>> {
        Ok(Self { packages: Loader::new(host, inputs).load_all()? })
    }

    /// Writes the C#.
    pub fn translate(&self, settings: &Settings) -> Result<Translation, Box<Diagnostic>> {
        let mut translation = Translation::default();
        let main = self.packages.iter().position(|package| package.has_initial_template());
        for (index, package) in self.packages.iter().enumerate() {
            generate::package(package, settings, settings.has_entry_point && main == Some(index), &mut translation)?;
        }
        Ok(translation)
    }
}

type Checked<T> = Result<T, Box<Diagnostic>>;

fn fail<T>(code: Code, span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Box::new(Diagnostic::new(code, span, message)))
}

fn fail_with_help<T>(code: Code, span: Span, message: impl Into<String>, help: Option<String>) -> Checked<T> {
    let mut diagnostic = Diagnostic::new(code, span, message);
    diagnostic.help = help;
    Err(Box::new(diagnostic))
}

/// Help that names the candidate which `wanted` is a likely typo of.
fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let nearest = whet_syntax::nearest(Name::new(wanted), candidates.into_iter().map(Name::new))?;
    Some(format!("did you mean `{nearest}`?"))
}
