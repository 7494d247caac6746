//! Lowers the HIR to one IL model, printed as ILAsm or written as an assembly.
//!
//! ```text
//! Body ─► closure ─► lower ─► tree ─► machine ─► emit ─┐               ┌─► binary
//!                                                      ├─► il::Module ─┤
//! declarations ─► declare, synthesize ─────────────────┘               └─► text
//! ```
//!
//! Invariants:
//! - Nothing here reads syntax or looks a C# name up; the framework members that generated code needs are listed in
//!   `translate::runtime` and next to their lowerings, and a missing one is a diagnostic.
//! - Bodies compile independently, on any thread. Synthesized names depend only on the source, and the module is
//!   assembled in source order, so the output is the same bytes on every run.
//! - The input has no errors. A construct that cannot be lowered is reported, and no code is made for its member.

mod assemble;
mod binary;
mod closure;
mod declare;
mod emit;
mod host;
pub mod il;
mod lower;
mod machine;
mod synthesize;
mod text;
mod translate;
mod tree;
mod unit;

use whet_diagnostics::Diagnostic;
use whet_hir::{Body, FieldId, MethodId, Program};

#[doc(hidden)]
pub use self::binary::UnlinkedAssembly;
pub use self::binary::WriteError;
#[doc(hidden)]
pub use self::translate::Tables;
use self::translate::Translator;
use self::unit::{Output, Unit};

/// With fewer methods than this, handing work to other threads costs more than it saves.
const PARALLEL_THRESHOLD: usize = 64;

/// Generates the code of one program.
#[doc(hidden)]
pub struct Codegen<'a> {
    translate: Translator<'a>,
}

/// The code of one member, with the methods and types made for its lambdas, iterators and constants.
#[doc(hidden)]
pub struct CompiledBody {
    owner: MethodId,
    compiled: lower::Compiled,
    synthesized: Option<Box<Output>>,
}

/// What a module needs besides its program.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct ModuleOptions {
    pub assembly_name: String,
    pub file_name: String,
    pub resources: Vec<il::Resource>,
    /// The program opens no console on Windows.
    pub is_windowed: bool,
}

impl ModuleOptions {
    /// The options for an assembly with no resources.
    pub fn new(assembly_name: impl Into<String>, file_name: impl Into<String>) -> Self {
        Self {
            assembly_name: assembly_name.into(),
            file_name: file_name.into(),
            resources: Vec::new(),
            is_windowed: false,
        }
    }
}

impl<'a> Codegen<'a> {
    /// A generator for a program whose declarations have no errors.
    pub fn new(db: &'a Program, tables: Tables) -> Self {
        Self { translate: Translator::new(db, tables) }
    }

    /// Compiles a body that has no errors. `auto_defaulted` are the fields that a struct's constructor must zero.
    pub fn compile_body(
        &self,
        body: &Body,
        auto_defaulted: &[FieldId],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> CompiledBody {
        let unit = Unit::of_member(&self.translate, body.owner);
        let compiled =
            if body.has_errors { lower::Compiled::default() } else { lower::compile(&unit, body, auto_defaulted) };
        let mut output = unit.finish();
        diagnostics.append(&mut output.diagnostics);
        CompiledBody { owner: body.owner, compiled, synthesized: (!output.is_empty()).then(|| Box::new(output)) }
    }

    /// The module, from every body of the program in any order. It is sound only if no error has been reported.
    pub fn assemble(
        self,
        bodies: Vec<CompiledBody>,
        options: ModuleOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> il::Module {
        assemble::assemble(self.translate, bodies, options, diagnostics)
    }
}

/// The hottest recursions check the stack only this often; the margin of [`with_stack`] allows for it.
const LEVELS_PER_STACK_CHECK: u32 = 8;

/// Runs a step of a recursion, on a new piece of stack if little is left.
#[inline]
fn with_stack<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 4 << 20, run)
}
