//! A new analysis on the solver: a local that may be used after `Dispose` was called on it.

use std::{collections::BTreeSet, io, sync::Arc};

use whet_driver::{
    BodyContext, Compiler, Pass,
    diagnostics::{Code, CodeInfo, Color, Diagnostic, Format, Severity, render},
    flow::{Analysis, PlaceKind, Step, StepId, StepKind, solve},
    hir::{ExprKind, FunctionId, VariableId},
};

const USE_AFTER_DISPOSE: Code = Code::new(&CodeInfo::new("MY0002", Severity::Warning(1), "a disposed local is used"));

/// The variables that some path has disposed.
struct MaybeDisposed<'a>(&'a BodyContext<'a>);

impl Analysis for MaybeDisposed<'_> {
    type State = BTreeSet<VariableId>;

    fn entry(&self, _: FunctionId) -> Self::State {
        BTreeSet::new()
    }

    fn transfer(&self, state: &mut Self::State, _: StepId, step: &Step) {
        let BodyContext { program, body, flow, .. } = *self.0;
        match step.kind {
            StepKind::Call(call)
                if let ExprKind::Call(call) = &body[call].kind
                    && program[call.target.method.def].name == "Dispose"
                    && let Some(&ExprKind::Variable(variable)) = call.receiver.map(|it| &body[it].kind) =>
            {
                state.insert(variable);
            }
            StepKind::Assign(place) if let PlaceKind::Variable(variable) = flow.graph[place].kind => {
                _ = state.remove(&variable);
            }
            _ => {}
        }
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        let before = state.len();
        state.extend(other);
        state.len() > before
    }
}

struct UseAfterDispose;

impl Pass for UseAfterDispose {
    fn check_body(&self, context: &BodyContext<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let (graph, analysis) = (&context.flow.graph, MaybeDisposed(context));
        solve(graph, &analysis).replay(graph, &analysis, |_, step, disposed| {
            if let StepKind::Read(place) = step.kind
                && let PlaceKind::Variable(variable) = graph[place].kind
                && disposed.contains(&variable)
            {
                let message = format!("`{}` may be disposed by now", context.body[variable].name);
                diagnostics.push(Diagnostic::new(USE_AFTER_DISPOSE, step.span, message));
            }
        });
    }
}

const SOURCE: &str = "\
var file = System.IO.File.OpenRead(args[0]);
while (file.ReadByte() >= 0)
    if (args.Length > 1) file = System.IO.File.OpenRead(args[1]);
if (args.Length > 2) file.Dispose();
file.ReadByte();
";

fn main() -> io::Result<()> {
    let compilation = Compiler::default().add_source("a.cs", SOURCE).add_pass(Arc::new(UseAfterDispose)).check();
    render(&compilation.diagnostics, &compilation.sources, Format::Plain, Color::Never, &mut io::stdout())?;
    assert_eq!(compilation.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(), [USE_AFTER_DISPOSE]);
    Ok(())
}
