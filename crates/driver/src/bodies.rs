//! Taking every body through binding, flow analysis, the passes and code generation.

use whet_codegen::{Codegen, CompiledBody};
use whet_diagnostics::Diagnostic;
use whet_flow::{BodyFlow, FieldUsage};
use whet_hir::{Body, MethodId, Program, shared::schedule};

use crate::{BodyContext, Compiler, crash};

/// The source text of the bodies that go through each phase together.
///
/// The phases' code is larger than a processor's caches, and most bodies are a few lines long.
const BATCH_BYTES: usize = 16 << 10;

#[derive(Clone, Copy)]
pub(crate) struct Bodies<'a> {
    pub(crate) compiler: &'a Compiler,
    pub(crate) program: &'a Program,
    pub(crate) codegen: Option<&'a Codegen<'a>>,
}

/// What is kept of some bodies.
#[derive(Default)]
struct Outcome {
    diagnostics: Vec<Diagnostic>,
    field_usage: FieldUsage,
    code: Vec<CompiledBody>,
}

impl Bodies<'_> {
    pub(crate) fn compile(self, diagnostics: &mut Vec<Diagnostic>) -> Vec<CompiledBody> {
        let program = self.program;
        let size = |&method: &MethodId| program[method].body().map_or(0, |body| body.span.range().len());
        let outcomes = schedule::in_batches(program.bodies(), BATCH_BYTES, size, |methods| self.batch(methods));
        let (mut code, mut field_usage) = (Vec::with_capacity(program.bodies().len()), FieldUsage::default());
        for outcome in outcomes {
            diagnostics.extend(outcome.diagnostics);
            field_usage.merge(outcome.field_usage);
            code.extend(outcome.code);
        }
        diagnostics.extend(program.take_kept());
        field_usage.report_unused(program, diagnostics);
        self.compiler.passes.iter().for_each(|pass| pass.finish(program, diagnostics));
        code
    }

    fn batch(self, methods: &[MethodId]) -> Outcome {
        let bind = |&method: &MethodId| {
            let mut found = Vec::new();
            (self.during(method, || whet_hir::bind_body(self.program, method, &mut found)), found)
        };
        let mut bound: Vec<(Body, Vec<Diagnostic>)> = methods.iter().map(bind).collect();
        let check = |(body, found): &mut (Body, Vec<Diagnostic>)| {
            let BodyFlow { defaulted_fields, field_usage, .. } = self.during(body.owner, || self.check(body, found));
            (defaulted_fields, field_usage)
        };
        let checked: Vec<_> = bound.iter_mut().map(check).collect();
        let mut outcome = Outcome { code: Vec::with_capacity(methods.len()), ..Outcome::default() };
        for ((body, mut found), (defaulted_fields, field_usage)) in bound.into_iter().zip(checked) {
            if let Some(codegen) = self.codegen.filter(|_| !body.has_errors && !found.iter().any(Diagnostic::is_error))
            {
                outcome
                    .code
                    .push(self.during(body.owner, || codegen.compile_body(&body, &defaulted_fields, &mut found)));
            }
            outcome.diagnostics.append(&mut found);
            outcome.field_usage.merge(field_usage);
        }
        outcome
    }

    fn check(self, body: &Body, diagnostics: &mut Vec<Diagnostic>) -> BodyFlow {
        let program = self.program;
        let flow = whet_flow::analyze(program, body, diagnostics);
        if self.compiler.options.lint {
            whet_flow::lint(program, body, &flow, diagnostics);
        }
        let is_support_code = || program.sources[body[body.root].span.file].origins().is_some_and(<[_]>::is_empty);
        for pass in self.compiler.passes.iter().filter(|_| !is_support_code()) {
            pass.check_body(&BodyContext { program, body, flow: &flow }, diagnostics);
        }
        flow
    }

    fn during<R>(self, method: MethodId, work: impl FnOnce() -> R) -> R {
        let task = || {
            let place = self.program[method].span.map(|span| {
                let file = &self.program.sources[span.file];
                format!(" at {}:{}", file.name(), file.line_column(span.start).line)
            });
            format!("compiling `{}`{}", self.program.display_member(method), place.unwrap_or_default())
        };
        crash::during(task, work)
    }
}
