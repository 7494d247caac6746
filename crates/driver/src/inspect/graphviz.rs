//! Control-flow graphs in Graphviz's language.
//!
//! Blocks that only pass control on are left out, and so is dead code that holds no statement.

use std::{collections::HashSet, fmt::Write};

use whet_diagnostics::printable;
use whet_flow::{BlockId, Detour, Edge, EdgeId, EdgeKind, Graph, Reason, Step, StepKind};
use whet_hir::FunctionKind;

use super::{excerpt, position};
use crate::BodyContext;

const HIGHLIGHT: &str = ", color=red, fontcolor=red, penwidth=2";

/// Stands for the number of the cluster in node names, until the clusters are in order.
const CLUSTER: char = '\0';

pub(super) fn document(clusters: &[String]) -> String {
    let mut out = "digraph {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
    for (index, cluster) in clusters.iter().enumerate() {
        _ = writeln!(out, "  subgraph cluster_{index} {{\n{}  }}", cluster.replace(CLUSTER, &format!("m{index}")));
    }
    out + "}\n"
}

pub(super) fn cluster(context: &BodyContext<'_>) -> String {
    let BodyContext { program, body, flow } = *context;
    let graph = &flow.graph;
    let failing_edges: HashSet<EdgeId> =
        flow.faults.iter().flat_map(|fault| fault.path.iter().flatten()).copied().collect();
    let on_paths = failing_edges.iter().map(|&edge| graph[edge].from);
    let failing_blocks: HashSet<BlockId> =
        on_paths.chain(flow.faults.iter().map(|fault| graph.block_of(fault.step))).collect();
    let labels: Vec<String> = graph.blocks().map(|(block, _)| block_label(context, block)).collect();
    let is_passage = |block: BlockId| labels[number(block)].is_empty() && only_way_on(graph, block).is_some();

    let mut out = format!("    label=\"{}\";\n", escape(&program.display_member(body.owner)));
    let entries = graph.functions().map(|(_, function)| function.entry);
    let labelled = graph.blocks().map(|(block, _)| block).filter(|&block| !labels[number(block)].is_empty());
    let mut pending: Vec<BlockId> = entries.chain(labelled).collect();
    pending.reverse();
    let mut drawn = HashSet::new();
    while let Some(block) = pending.pop() {
        if !drawn.insert(block) {
            continue;
        }
        let label = &labels[number(block)];
        let shape = if label.is_empty() { ", shape=point" } else { "" };
        let highlight = if failing_blocks.contains(&block) { HIGHLIGHT } else { "" };
        _ = writeln!(out, "    {CLUSTER}b{} [label=\"{label}\"{shape}{highlight}];", number(block));
        for (id, edge) in graph.successors(block).filter(|(_, edge)| edge.is_possible()) {
            let onward = std::iter::successors(Some(edge.to), |&at| only_way_on(graph, at).filter(|_| is_passage(at)));
            let target = onward.take(labels.len()).last().unwrap_or(edge.to);
            let highlight = if failing_edges.contains(&id) { HIGHLIGHT } else { "" };
            let label = escape(&edge_label(context, edge));
            _ = writeln!(
                out,
                "    {CLUSTER}b{} -> {CLUSTER}b{} [label=\"{label}\"{highlight}];",
                number(block),
                number(target)
            );
            pending.push(target);
        }
    }
    out
}

fn number(block: BlockId) -> usize {
    block.into_raw().into_u32() as usize
}

fn only_way_on(graph: &Graph, block: BlockId) -> Option<BlockId> {
    let mut edges = graph.successors(block).map(|(_, edge)| edge).filter(|edge| edge.is_possible());
    edges.next().filter(|only| only.kind == EdgeKind::Normal && edges.next().is_none()).map(|only| only.to)
}

fn block_label(context: &BodyContext<'_>, block: BlockId) -> String {
    let BodyContext { program, body, flow } = *context;
    let graph = &flow.graph;
    let function = graph[block].function;
    let name = match body[function].symbol {
        Some(symbol) if body[function].kind == FunctionKind::Local => format!(" {}", program[symbol].name),
        _ if body[function].kind == FunctionKind::Lambda => " lambda".to_owned(),
        _ => String::new(),
    };
    let ends = graph.function(function).into_iter().flat_map(|it| [(it.entry, "enter"), (it.exit, "exit")]);
    let heading = ends.filter(|&(end, _)| end == block).map(|(_, word)| format!("{word}{name}"));
    let lines = heading.chain(graph.steps(block).filter_map(|(_, step)| step_label(context, step)));
    lines.map(|line| escape(&line) + "\\l").collect()
}

fn step_label(&BodyContext { program, body, flow }: &BodyContext<'_>, step: &Step) -> Option<String> {
    let (verb, place) = match step.kind {
        StepKind::Statement(_) => {
            return Some(format!(
                "{}  {}",
                position(&program.sources, step.span),
                excerpt(&program.sources, step.span)
            ));
        }
        StepKind::Assign(place) => ("assign", place),
        StepKind::Read(place) => ("read", place),
        StepKind::Leave(place) => ("hand back", place),
        _ => return None,
    };
    Some(format!("    {verb} {}", flow.graph.place_name(program, body, place)))
}

fn edge_label(context: &BodyContext<'_>, edge: &Edge) -> String {
    let subject = || excerpt(&context.program.sources, edge.span);
    match (edge.kind, edge.reason) {
        (EdgeKind::After(Detour::Call(_)), _) => format!("after {}", subject()),
        (EdgeKind::After(_), _) => "after what must run first".to_owned(),
        (_, Reason::Condition(outcome) | Reason::ShortCircuit(outcome)) => format!("{}: {outcome}", subject()),
        (_, Reason::LoopEnds) => "loop ends".to_owned(),
        (_, Reason::IsNull) => format!("{}: null", subject()),
        (_, Reason::IsNotNull) => format!("{}: not null", subject()),
        (_, Reason::CaseMatches) => subject(),
        (_, Reason::NoCaseMatches) => "no case matches".to_owned(),
        (_, Reason::Caught | Reason::Unwinds) => "exception".to_owned(),
        _ => String::new(),
    }
}

fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
