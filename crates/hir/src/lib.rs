//! Names, types, overloads, constants and the category of every variable.
//!
//! `EmptyProgram` turns references and then syntax trees into symbols; then each body is bound on its own.
//!
//! Invariants:
//! - Nothing here knows control flow or IL.
//! - A [`Program`] only grows. Once it is declared, no symbol changes, so threads share it without coordination.
//! - Ids of types and symbols depend on thread timing. Nothing that reaches the output may depend on their order.
//! - An error yields [`Ty::ERROR`] or an error node, about which everything later is silent.

mod bind;
mod body;
mod census;
mod check;
mod constant;
mod convert;
mod declare;
mod import;
mod lookup;
mod operators;
mod options;
mod overload;
mod patterns;
mod program;
mod resolve;
#[doc(hidden)]
pub mod shared;
mod symbols;
mod types;

pub use bind::bind_body;
pub use body::*;
#[doc(hidden)]
pub use census::Census;
#[doc(hidden)]
pub use declare::EmptyProgram;
pub use declare::{MethodImpl, Slot};
pub use options::{Options, Target};
pub use program::Program;
pub use resolve::Scope;
pub(crate) use resolve::{LookupFailure, TypeLookup, TypeOrNamespace, UsingLevel};
pub use symbols::*;
pub use types::*;
pub use whet_syntax::Name;
#[doc(hidden)]
pub use whet_syntax::name;

use whet_diagnostics::{Code, Diagnostic, Span};

/// Runs a step of a recursion that is as deep as the input, on a new stack segment if need be.
pub(crate) fn deep<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, step)
}

/// A short way to add a diagnostic that has no labels or notes.
pub(crate) trait Report {
    fn report(&mut self, code: Code, span: Span, message: impl Into<String>);
}

impl Report for Vec<Diagnostic> {
    fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.push(Diagnostic::new(code, span, message));
    }
}

/// The last arm of a match, in a later phase, that must handle every variant of an enum that may grow.
///
/// Put the arm under `#[cfg(not(feature = "exhaustive"))]`: with that feature, rustc names each variant that is missed.
#[doc(hidden)]
#[cold]
#[track_caller]
pub fn unknown_variant() -> ! {
    unreachable!("a phase does not handle one of the HIR's variants")
}
