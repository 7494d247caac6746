//! Reachability: code that cannot run, and ends that must not be reached.

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{ExprKind, FunctionId, FunctionKind, Node, StmtKind, Ty, WellKnown};

use crate::{Analysis, Context, Detour, EdgeKind, Step, StepId, StepKind, explain, graph::number, solve};

struct Reachability;

impl Analysis for Reachability {
    type State = ();

    const TAKES_EXCLUDED_EDGES: bool = true;

    fn entry(&self, _: FunctionId) {}

    fn transfer(&self, (): &mut (), _: StepId, _: &Step) {}

    fn join(&self, (): &mut (), (): &()) -> bool {
        false
    }

    /// The language takes every call to return.
    fn resume(&self, (): &(), detour: Detour, end: Option<&()>) -> Option<()> {
        (end.is_some() || matches!(detour, Detour::Call(_))).then_some(())
    }
}

pub(crate) fn check(context: Context<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Context { body, graph, .. } = context;
    let reachable = solve(graph, &Reachability);
    // Dead code gets a warning at each label, and else unless every way into it has had one.
    let mut needs_warning = vec![false; graph.blocks.len()];
    for (id, block) in graph.blocks() {
        let is_reachable = reachable.at(id).is_some();
        let mut is_owed = is_reachable || needs_warning[number(id) as usize];
        for (_, step) in graph.steps(id) {
            match step.kind {
                StepKind::Statement(statement) if !is_reachable && is_owed && is_reportable(&body[statement].kind) => {
                    is_owed = false;
                    diagnostics.push(Diagnostic::new(Code::CS0162, step.span, "this code can never run"));
                }
                StepKind::Label => is_owed = true,
                StepKind::EndOfBody if is_reachable => diagnostics.extend(missing_return(context, block.function)),
                StepKind::EndOfBody => diagnostics.extend(missing_yield(context, block.function)),
                StepKind::EndOfSection { is_last } if is_reachable => {
                    diagnostics.push(fall_through(context, step.span, is_last));
                }
                _ => {}
            }
        }
        for (_, edge) in graph.successors(id) {
            let is_owed_by_finally =
                matches!(edge.kind, EdgeKind::After(Detour::Block(end)) if needs_warning[number(end) as usize]);
            needs_warning[number(edge.to) as usize] |= is_owed || is_owed_by_finally;
        }
    }
}

fn is_reportable(kind: &StmtKind) -> bool {
    !matches!(kind, StmtKind::Empty | StmtKind::Throw(_) | StmtKind::LocalFunction(_))
}

fn missing_return(Context { program, body, .. }: Context<'_>, function: FunctionId) -> Option<Diagnostic> {
    let function = &body[function];
    let result = if function.is_async {
        program.task_result(function.return_ty).unwrap_or(function.return_ty)
    } else {
        function.return_ty
    };
    let is_lambda = function.kind == FunctionKind::Lambda;
    if result == Ty::VOID || function.yield_ty.is_some() || (is_lambda && result == Ty::ERROR) {
        return None;
    }
    let (code, subject) = match function.symbol.filter(|_| !is_lambda) {
        Some(symbol) => (Code::CS0161, format!("`{}`", program.display_member(symbol))),
        None => (Code::CS1643, "this function".to_owned()),
    };
    let diagnostic = Diagnostic::new(code, function.name_span, format!("{subject} can end without returning a value"));
    let end = body[function.body?].span.last(1);
    Some(
        diagnostic.with_label(end, "control can reach this point").with_help("end every path with `return` or `throw`"),
    )
}

/// For a function that neither ends nor returns, which no other error would stop.
fn missing_yield(Context { program, body, .. }: Context<'_>, id: FunctionId) -> Option<Diagnostic> {
    let function = &body[id];
    let is_candidate = function.is_async && function.yield_ty.is_none() && !body.has_errors;
    let is_stream = |which| program.is_well_known(function.return_ty, which);
    if !is_candidate || ![WellKnown::IAsyncEnumerableT, WellKnown::IAsyncEnumeratorT].into_iter().any(is_stream) {
        return None;
    }
    let mut awaits = false;
    body.walk(Node::Stmt(function.body?), |node| {
        awaits |= matches!(node, Node::Expr(expr) if matches!(body[expr].kind, ExprKind::Await(_)));
        !matches!(node, Node::Function(_))
    });
    let code = if awaits { Code::CS8419 } else { Code::CS8420 };
    Some(
        Diagnostic::new(code, function.name_span, "an asynchronous stream needs a `yield`")
            .with_help("add `yield break;`"),
    )
}

fn fall_through(context: Context<'_>, label: Span, is_last: bool) -> Diagnostic {
    let text = explain::quote(context, label).unwrap_or_else(|| "this label".to_owned());
    let (code, place) = if is_last { (Code::CS8070, "out of the switch") } else { (Code::CS0163, "into the next one") };
    Diagnostic::new(code, label, format!("control can fall from the section of {text} {place}"))
        .with_help("end the section with `break`, `return`, `throw` or `goto`")
}
