//! Near misses and common confusions: why an assignment that the reader sees does not count.

use whet_diagnostics::Diagnostic;
use whet_hir::{ExprKind, FunctionKind, SymbolFlags};

use super::Case;
use crate::{BlockId, FaultKind, Reason, StepId, StepKind};

pub(super) fn add_notes(case: Case<'_>, diagnostic: Diagnostic) -> Diagnostic {
    let Some(path) = &case.fault.path else { return diagnostic };
    let graph = case.context.graph;
    let has_reason = |reason| path.iter().any(|&edge| graph[edge].reason == reason);
    let assignments: Vec<StepId> =
        graph.steps.iter().filter(|(_, it)| case.is_assignment(it.kind)).map(|(id, _)| id).collect();
    let name = case.name;
    let mut diagnostic = near_miss(case, &assignments, diagnostic);
    if has_reason(Reason::LambdaRuns) && assignments.iter().any(|&step| graph[step].span == case.variable.span) {
        diagnostic = diagnostic
            .with_note(format!(
                "the function names `{name}`, which is only assigned once the function has been created"
            ))
            .with_help(format!("declare `{name}` with `null` first and assign it afterwards, or use a local function"));
    }
    if has_reason(Reason::Unwinds) && !assignments.is_empty() {
        diagnostic = diagnostic.with_note(
            "a `finally` block also runs after an exception, so nothing assigned in `try` or `catch` counts in it",
        );
    }
    if matches!(case.fault.kind, FaultKind::ReadBy(_)) {
        diagnostic = diagnostic.with_note("what a local function reads must be assigned wherever the function is used");
    }
    let blocks = path.iter().map(|&edge| graph[edge].from).chain([graph.block_of(case.fault.step)]);
    does_not_return(case, blocks, diagnostic)
}

/// Points out an assignment that no decision of the path accounts for.
fn near_miss(case: Case<'_>, assignments: &[StepId], diagnostic: Diagnostic) -> Diagnostic {
    /// Each remark searches the graph.
    const MOST_CONSIDERED: usize = 20;
    let (body, graph) = (case.context.body, case.context.graph);
    let user = graph[graph.block_of(case.fault.step)].function;
    let is_on_path = |function| {
        function == user || case.fault.path.iter().flatten().any(|&edge| graph[graph[edge].from].function == function)
    };
    let is_omitted = |step: StepId| {
        graph.edges.values().any(|edge| edge.reason == Reason::CallOmitted && edge.span.contains(graph[step].span))
    };
    let remark = |&step: &StepId| {
        let function = graph[graph.block_of(step)].function;
        let text = match body[function].kind {
            _ if graph[step].span == case.variable.span => return None,
            FunctionKind::Lambda if !is_on_path(function) => "assigned here, but only inside this lambda",
            FunctionKind::Local if !is_on_path(function) => {
                "assigned here, which counts only after a call that always gets this far"
            }
            _ if is_omitted(step) => "assigned here, but this call is compiled away",
            _ if step > case.fault.step && case.fault.decisions.is_empty() => "assigned here, but only later",
            _ => return None,
        };
        Some((graph[step].span, text))
    };
    match assignments.iter().take(MOST_CONSIDERED).find_map(remark) {
        Some((span, text)) => diagnostic.with_label(span, text),
        None if assignments.is_empty() && case.fault.missing[0] == case.fault.place => diagnostic.with_note(format!(
            "nothing assigns `{}`",
            graph.place_name(case.context.program, body, case.fault.missing[0])
        )),
        None => diagnostic,
    }
}

fn does_not_return(case: Case<'_>, blocks: impl Iterator<Item = BlockId>, diagnostic: Diagnostic) -> Diagnostic {
    let (program, body, graph) = (case.context.program, case.context.body, case.context.graph);
    let call = blocks.flat_map(|block| graph.steps(block)).find_map(|(id, step)| {
        let StepKind::Call(call) = step.kind else { return None };
        let ExprKind::Call(call) = &body[call].kind else { return None };
        let method = &program[call.target.method.def];
        (id < case.fault.step && method.flags.contains(SymbolFlags::DOES_NOT_RETURN))
            .then_some((step.span, method.name))
    });
    let Some((span, name)) = call else { return diagnostic };
    diagnostic.with_label(span, "control is taken to go on after this call").with_note(format!(
        "definite assignment ignores the `[DoesNotReturn]` of `{name}`; only a `throw` or `return` ends a path"
    ))
}
