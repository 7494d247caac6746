//! The inputs of a compilation.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use whet_diagnostics::Diagnostic;

use crate::{
    Compilation, GeneratedSource, Options, Pass,
    pipeline::{self, Goal},
};

/// Collects sources, references and passes, and compiles them.
#[derive(Clone, Default)]
pub struct Compiler {
    /// Set them before compiling, and before adding a project.
    pub options: Options,
    pub(crate) sources: Vec<Source>,
    pub(crate) generated: Vec<GeneratedSource>,
    pub(crate) references: Vec<Reference>,
    pub(crate) resources: Vec<Resource>,
    pub(crate) project: Option<PathBuf>,
    pub(crate) passes: Vec<Arc<dyn Pass>>,
    /// What was found while gathering the inputs.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The files that led to the inputs or that the inputs import. Compiling adds to them, through `&self`.
    indirect_inputs: Arc<Mutex<Vec<PathBuf>>>,
}

#[derive(Clone)]
pub(crate) enum Source {
    File(PathBuf),
    Text { name: String, text: String },
}

#[derive(Clone)]
pub(crate) struct Reference {
    pub(crate) path: PathBuf,
    /// `None` if the file is yet to be read.
    pub(crate) bytes: Option<Arc<[u8]>>,
    pub(crate) aliases: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Resource {
    pub(crate) path: PathBuf,
    pub(crate) name: String,
    pub(crate) is_public: bool,
}

impl Compiler {
    /// Adds source held in memory. It is XCST if `name` ends in `.xcst`, else C#.
    pub fn add_source(&mut self, name: impl Into<String>, text: impl Into<String>) -> &mut Self {
        self.sources.push(Source::Text { name: name.into(), text: text.into() });
        self
    }

    /// Adds a source file, which is read when compiling.
    pub fn add_file(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.sources.push(Source::File(path.into()));
        self
    }

    /// Refers to an assembly on disk; with `aliases`, only through `extern alias`.
    pub fn add_reference(&mut self, path: impl Into<PathBuf>, aliases: Vec<String>) -> &mut Self {
        self.references.push(Reference { path: path.into(), bytes: None, aliases });
        self
    }

    /// Refers to an assembly held in memory, whose file would be called `name`.
    pub fn add_reference_bytes(&mut self, name: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> &mut Self {
        self.references.push(Reference { path: name.into(), bytes: Some(bytes.into()), aliases: Vec::new() });
        self
    }

    /// Embeds a file that other assemblies can read too.
    pub fn add_resource(&mut self, path: impl Into<PathBuf>, name: impl Into<String>) -> &mut Self {
        self.resources.push(Resource { path: path.into(), name: name.into(), is_public: true });
        self
    }

    /// Embeds a file that only this assembly can read.
    pub fn add_private_resource(&mut self, path: impl Into<PathBuf>, name: impl Into<String>) -> &mut Self {
        self.resources.push(Resource { path: path.into(), name: name.into(), is_public: false });
        self
    }

    /// Runs `pass` on every body. Keep a clone of the `Arc` to read what it gathered.
    pub fn add_pass(&mut self, pass: Arc<dyn Pass>) -> &mut Self {
        self.passes.push(pass);
        self
    }

    /// Reports `diagnostic` along with those of the compilation.
    pub fn add_diagnostic(&mut self, diagnostic: Diagnostic) -> &mut Self {
        self.diagnostics.push(diagnostic);
        self
    }

    /// Reads and parses the sources.
    pub fn parse(&self) -> Compilation {
        pipeline::run(self, Goal::Parse)
    }

    /// Finds the errors and warnings, without making code.
    pub fn check(&self) -> Compilation {
        pipeline::run(self, Goal::Check)
    }

    /// Compiles to [`Compilation::module`], unless there are errors.
    pub fn build(&self) -> Compilation {
        pipeline::run(self, Goal::Build)
    }

    /// Keeps outputs from replacing a file that is not among [`Compiler::input_paths`], such as a response file.
    pub fn protect_input(&self, path: impl Into<PathBuf>) {
        self.indirect_inputs.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
    }

    /// Every file that no output may replace.
    pub(crate) fn protected_paths(&self) -> Vec<PathBuf> {
        let indirect = self.indirect_inputs.lock().unwrap_or_else(PoisonError::into_inner);
        self.input_paths().map(Path::to_owned).chain(indirect.iter().cloned()).collect()
    }

    /// The files on disk that a compilation reads.
    #[doc(hidden)]
    pub fn input_paths(&self) -> impl Iterator<Item = &Path> {
        let sources = self.sources.iter().filter_map(|source| match source {
            Source::File(path) => Some(path),
            Source::Text { .. } => None,
        });
        let references = self.references.iter().filter(|it| it.bytes.is_none()).map(|it| &it.path);
        sources.chain(references).chain(self.resources.iter().map(|it| &it.path)).map(PathBuf::as_path)
    }
}
