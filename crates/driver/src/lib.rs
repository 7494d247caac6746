//! The compiler as a library: inputs, options, threads and passes.
//!
//! ```
//! let mut compiler = whet_driver::Compiler::default();
//! compiler.add_source("a.cs", "int x; System.Console.WriteLine(x);");
//! let compilation = compiler.check();
//! assert_eq!(compilation.diagnostics[0].code.name(), "CS0165");
//! ```
//!
//! `docs/extending.md` has examples, and says what later releases keep of this interface.
//!
//! Invariants:
//! - This is the only crate of the compiler that touches the disk, and it never touches a terminal.
//! - The diagnostics and the output depend on the inputs and their order, never on the number of threads.
//! - Nothing of the input is ever run.

mod bodies;
mod compilation;
mod compiler;
mod crash;
mod discover;
mod fix;
mod generated;
mod inspect;
mod load;
mod options;
mod output;
mod pass;
mod pipeline;
mod project;
mod warnings;
mod xcst;

pub use whet_codegen as codegen;
pub use whet_diagnostics as diagnostics;
pub use whet_flow as flow;
pub use whet_hir as hir;
pub use whet_syntax as syntax;

pub use self::{
    compilation::{Compilation, Timing},
    compiler::Compiler,
    crash::Crash,
    discover::InputError,
    generated::GeneratedSource,
    inspect::Dump,
    load::read_text,
    options::Options,
    pass::{BodyContext, Pass},
    warnings::WarningPolicy,
};
