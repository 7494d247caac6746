//! What the user can say about a compilation that changes its meaning.

/// The options of a [`Program`](crate::Program).
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub struct Options {
    /// The name of the assembly being built, without an extension. `InternalsVisibleTo` is matched against it.
    pub assembly_name: String,
    /// Whether an entry point is required, looked for or ignored.
    pub target: Target,
    /// The dotted name of the type whose `Main` is the entry point, when there are several.
    pub main_type: Option<String>,
    /// Whether to refer to the embedded .NET API. A reference that defines `System.Object` replaces it.
    pub default_references: bool,
    /// Whether `unsafe` code is accepted.
    pub allow_unsafe: bool,
    /// Whether arithmetic is checked unless the code says otherwise.
    pub checked: bool,
    /// Whether nullable annotations are on unless `#nullable` says otherwise.
    pub nullable_annotations: bool,
}

/// What is being built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A program if there is an entry point, else a library.
    #[default]
    Inferred,
    /// It is an error to have no entry point.
    Program,
    /// A `Main` is an ordinary method.
    Library,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            assembly_name: "program".to_owned(),
            target: Target::Inferred,
            main_type: None,
            default_references: true,
            allow_unsafe: false,
            checked: false,
            nullable_annotations: false,
        }
    }
}
