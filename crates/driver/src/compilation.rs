//! The result of each phase.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use rayon::prelude::*;
use whet_codegen::{WriteError, il::Module};
use whet_diagnostics::{Code, Diagnostic, SourceMap};
use whet_hir::Program;
use whet_syntax::SyntaxTree;

/// What a [`Compiler`](crate::Compiler) made. Bodies are dropped as they are done: a [`Pass`](crate::Pass) sees them.
#[derive(Default)]
#[non_exhaustive]
pub struct Compilation {
    /// The text that every span points into: the inputs in order, then what was imported or generated.
    pub sources: Arc<SourceMap>,
    /// By file, then position.
    pub diagnostics: Vec<Diagnostic>,
    /// The declarations, unless compilation stopped after parsing.
    pub program: Option<Program>,
    /// The IL, if it was asked for and there is no error.
    pub module: Option<Module>,
    /// The phases that ran, in order.
    pub timings: Vec<Timing>,
    /// Writing the module uses the same threads as compiling it.
    pub(crate) pool: Option<rayon::ThreadPool>,
    /// The trees, while no program owns them.
    pub(crate) trees: Vec<SyntaxTree>,
}

/// How long one phase took, on the clock.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// Its name, for people; the phases may change.
    pub phase: &'static str,
    /// From its start to its end.
    pub duration: Duration,
}

impl Compilation {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the module has an entry point.
    pub fn is_program(&self) -> bool {
        self.module.as_ref().is_some_and(|module| module.entry_point.is_some())
    }

    /// The bytes of the assembly. If the module exceeds a limit of the format, that is added to the diagnostics.
    pub fn assembly(&mut self) -> Option<Vec<u8>> {
        self.assembly_beside(|| ()).map(|(bytes, ())| bytes)
    }

    /// Like [`Self::assembly`], with `other` done by a thread that linking would leave idle.
    pub(crate) fn assembly_beside<R: Send>(&mut self, other: impl FnOnce() -> R + Send) -> Option<(Vec<u8>, R)> {
        let start = Instant::now();
        let module = self.module.as_ref()?;
        let (bytes, other) = self.on_pool(|| {
            let unlinked = module.to_unlinked();
            rayon::join(|| unlinked.link(), || rayon::join(other, || self.index_reported_lines()).0)
        });
        self.timings.push(Timing { phase: "write", duration: start.elapsed() });
        match bytes {
            Ok(bytes) => return Some((bytes, other)),
            Err(error @ WriteError::TooManyStrings) => {
                self.diagnostics.push(Diagnostic::global(Code::CS8103, error.to_string()));
            }
            Err(error) => panic!("{error}"),
        }
        None
    }

    /// Does ahead what takes longest in printing the diagnostics.
    fn index_reported_lines(&self) {
        let spans = self.diagnostics.par_iter().filter_map(|diagnostic| diagnostic.span);
        spans.for_each(|span| _ = self.sources[span.file].line_count());
    }

    /// The module as ILAsm text.
    pub fn il_text(&self) -> Option<String> {
        let module = self.module.as_ref()?;
        Some(self.on_pool(|| module.to_ilasm(&self.sources)))
    }

    fn on_pool<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The tree of each source file, in the order of the inputs.
    pub fn trees(&self) -> impl Iterator<Item = &SyntaxTree> {
        let declared = self.program.iter().flat_map(|program| self.sources.iter().map(|(file, _)| program.tree(file)));
        self.trees.iter().chain(declared)
    }
}
