//! The numbered labels on the decisions of a path.

use whet_diagnostics::{Diagnostic, Span};
use whet_hir::{ExprId, ExprKind};

use super::{Case, quote};
use crate::{Edge, EdgeId, Reason, StepKind};

/// With the declaration and the use, that makes about five labels.
const MAX_STEPS: usize = 3;

pub(super) fn add_steps(case: Case<'_>, mut diagnostic: Diagnostic) -> Diagnostic {
    let graph = case.context.graph;
    let path = case.fault.path.as_deref().unwrap_or_default();
    let retest = retest(case);
    let is_shown = |&edge: &EdgeId| {
        let skips_declaration = || {
            graph[edge].reason == Reason::Jumps && case.fault.decisions.is_empty() && case.fault.declarator.is_none()
        };
        case.fault.decisions.contains(&edge)
            || Some(edge) == retest
            || (skips_declaration() && !case.is_out_parameter())
    };
    let mut steps: Vec<_> =
        path.iter().copied().filter(is_shown).filter_map(|edge| label(case, &graph[edge])).collect();
    steps.dedup();
    if steps.len() > MAX_STEPS {
        let omitted = steps.drain(MAX_STEPS - 1..steps.len() - 1).len();
        let decisions = if omitted == 1 { "decision lies" } else { "decisions lie" };
        diagnostic = diagnostic
            .with_note(format!("{omitted} more {decisions} before the last; `whet dump cfg` shows the whole path"));
    }
    if let Some(condition) =
        retest.map(|edge| quote(case.context, graph[edge].span).unwrap_or_else(|| "the condition".to_owned()))
    {
        diagnostic = diagnostic
            .with_note(format!("C# does not remember that two tests of {condition} agree; it takes each both ways"));
    }
    steps.into_iter().fold(diagnostic, |diagnostic, (span, text)| diagnostic.with_step(span, text))
}

fn outcome(reason: Reason) -> Option<bool> {
    if let Reason::Condition(outcome) | Reason::ShortCircuit(outcome) = reason { Some(outcome) } else { None }
}

/// The edge on which the path tests the condition of an earlier decision again, with the other outcome.
fn retest(case: Case<'_>) -> Option<EdgeId> {
    let (graph, sources) = (case.context.graph, &case.context.program.sources);
    let contradicts = |later: &Edge, earlier: &Edge| {
        outcome(earlier.reason).is_some_and(|first| outcome(later.reason) == Some(!first))
            && earlier.span.end <= later.span.start
            && sources.text(earlier.span) == sources.text(later.span)
            && !sources.text(later.span).contains('(')
    };
    let first_decisions = &case.fault.decisions[..case.fault.decisions.len().min(MAX_STEPS)];
    let mut path = case.fault.path.iter().flatten().copied();
    path.find(|&edge| first_decisions.iter().any(|&earlier| contradicts(&graph[edge], &graph[earlier])))
}

fn label(case: Case<'_>, edge: &Edge) -> Option<(Span, String)> {
    let subject = |otherwise: &str| quote(case.context, edge.span).unwrap_or_else(|| otherwise.to_owned());
    let text = match edge.reason {
        Reason::Condition(outcome) => format!("{} is {outcome} here", subject("the condition")),
        Reason::ShortCircuit(outcome) => {
            format!("{} is {outcome}, so `{}` skips its right side", subject("this"), if outcome { "||" } else { "&&" })
        }
        Reason::LoopEnds => "this loop may run zero times".to_owned(),
        Reason::LoopRepeats => "on the loop's first iteration".to_owned(),
        Reason::IsNull => format!("{} is null here", subject("this")),
        Reason::IsNotNull => format!("{} is not null, so the right side is skipped", subject("this")),
        Reason::CaseMatches => "this case is taken".to_owned(),
        Reason::NoCaseMatches => format!("no case matches {}", subject("this value")),
        Reason::Caught | Reason::Unwinds => return Some(exception(case, edge)),
        Reason::Jumps => "control jumps from here".to_owned(),
        Reason::LambdaRuns => "this function may run as soon as it is created".to_owned(),
        Reason::Always | Reason::CallOmitted => return None,
    };
    Some((edge.span, text))
}

/// Blames the last call of the `try` block before the assignment.
fn exception(case: Case<'_>, edge: &Edge) -> (Span, String) {
    let graph = case.context.graph;
    let skipped =
        graph.steps.values().take(graph[edge.to].steps.start as usize).skip(graph[edge.from].steps.end as usize);
    let calls = skipped.take_while(|step| !case.is_assignment(step.kind)).filter_map(|step| match step.kind {
        StepKind::Call(call) => Some((step.span, callee_name(case, call)?)),
        _ => None,
    });
    match calls.last() {
        Some((span, name)) => (span, format!("`{name}` may throw before the assignment")),
        None => (edge.span, "an exception may leave this block before the assignment".to_owned()),
    }
}

fn callee_name(case: Case<'_>, call: ExprId) -> Option<String> {
    let program = case.context.program;
    match &case.context.body[call].kind {
        ExprKind::Call(call) => Some(program[call.target.method.def].name.to_string()),
        ExprKind::New { constructor, .. } => Some(format!("new {}", program.display(constructor.owner))),
        _ => None,
    }
}
