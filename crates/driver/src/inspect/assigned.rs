//! The source, with the assigned variables beside each line.

use std::{collections::BTreeMap, fmt::Write};

use whet_diagnostics::{Span, printable};
use whet_flow::{Assigned, DefiniteAssignment, Graph, PlaceId, PlaceKind, StepKind, solve};

use crate::{BodyContext, Compilation};

/// For each statement, the tracked variables in scope that are assigned before it.
pub(super) fn notes(&BodyContext { program, body, flow }: &BodyContext<'_>) -> BTreeMap<Span, String> {
    let graph = &flow.graph;
    let steps = graph.blocks().flat_map(|(block, _)| graph.steps(block));
    let statements = steps.filter(|(_, step)| matches!(step.kind, StepKind::Statement(_)));
    let mut notes: BTreeMap<Span, String> = statements.map(|(_, step)| (step.span, "unreachable".to_owned())).collect();
    let analysis = DefiniteAssignment::new(body, graph);
    solve(graph, &analysis).replay(graph, &analysis, |_, step, state| {
        if !matches!(step.kind, StepKind::Statement(_) | StepKind::EndOfBody) {
            return;
        }
        let in_scope = graph.places().filter(|(_, place)| match place.kind {
            PlaceKind::Variable(variable) => {
                body[variable].scope.contains(step.span.shrink_to_start())
                    && program.sources.is_written(body[variable].span)
            }
            kind => kind == PlaceKind::This,
        });
        let assigned = in_scope.flat_map(|(place, _)| assigned_parts(graph, state, place));
        let names: Vec<String> = assigned.map(|place| graph.place_name(program, body, place)).collect();
        if step.kind != StepKind::EndOfBody || program.sources.text(step.span) == "}" {
            notes.insert(step.span, format!("{{{}}}", names.join(", ")));
        }
    });
    notes
}

/// `place` if all of it is assigned, else those of its fields that are.
fn assigned_parts(graph: &Graph, state: &Assigned, place: PlaceId) -> Vec<PlaceId> {
    let (mut parts, mut pending) = (Vec::new(), vec![place]);
    while let Some(part) = pending.pop() {
        if state.contains(graph, part) { parts.push(part) } else { pending.extend(graph[part].fields().rev()) }
    }
    parts
}

pub(super) fn listing(bodies: Vec<BTreeMap<Span, String>>, compilation: &Compilation) -> String {
    /// One long line should not push every note off the screen.
    const MAX_WIDTH: usize = 72;
    let sources = &compilation.sources;
    let mut by_line = BTreeMap::new();
    for (span, note) in bodies.into_iter().flatten() {
        let span = sources.original(span);
        by_line.entry((span.file, sources[span.file].line_index(span.start))).or_insert(note);
    }
    let mut out = String::new();
    for (id, file) in sources.iter().filter(|(_, file)| file.origins().is_none()) {
        let count = file.line_count() - usize::from(file.line_text(file.line_count() - 1).is_empty());
        let lines: Vec<String> =
            (0..count).map(|line| printable(&file.line_text(line).replace('\t', "    ")).into()).collect();
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0).min(MAX_WIDTH);
        _ = writeln!(out, "{}", printable(file.name()));
        for (index, text) in lines.iter().enumerate() {
            let note = by_line.get(&(id, index)).map_or("", String::as_str);
            _ = writeln!(out, "{}", format!("{:>4}  {text:width$}  {note}", index + 1).trim_end());
        }
    }
    out
}
