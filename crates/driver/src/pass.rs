//! Extending the compiler without forking it.

use whet_diagnostics::Diagnostic;
use whet_flow::BodyFlow;
use whet_hir::{Body, Program};

/// A lint or an analysis that runs beside whet's own.
///
/// Bodies are checked in parallel and in no fixed order; the diagnostics are sorted afterwards.
pub trait Pass: Send + Sync {
    /// Looks at one member, with the lambdas and local functions in it. The body may hold errors.
    fn check_body(&self, context: &BodyContext<'_>, diagnostics: &mut Vec<Diagnostic>);

    /// Runs once, after every body.
    fn finish(&self, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
        let _ = (program, diagnostics);
    }
}

/// What a [`Pass`] sees of one member.
#[non_exhaustive]
pub struct BodyContext<'a> {
    /// The symbols and types that the body refers to.
    pub program: &'a Program,
    /// The member's HIR.
    pub body: &'a Body,
    /// Its control-flow graph.
    pub flow: &'a BodyFlow,
}
