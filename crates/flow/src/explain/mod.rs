//! From a fault to a diagnostic that shows why: the declaration, the decisions on the path, and the use.

mod confusion;
mod decision;

use whet_diagnostics::{Code, Diagnostic, Span};
use whet_hir::{FieldKind, RefKind, Variable, VariableKind};

use crate::{Context, Fault, FaultKind, PlaceId, PlaceKind, StepKind, graph::has_tracked_fields};

/// A fault, with what every part of its explanation needs.
#[derive(Clone, Copy)]
struct Case<'a> {
    context: Context<'a>,
    fault: &'a Fault,
    variable: &'a Variable,
    /// The place that is used, as the source spells it.
    name: &'a str,
}

pub(crate) fn diagnostic(context: Context<'_>, fault: &Fault) -> Diagnostic {
    let Context { program, body, graph } = context;
    let name = &graph.place_name(program, body, fault.place);
    let span = graph[fault.step].span;
    let PlaceKind::Variable(variable) = graph[graph[fault.place].root].kind else {
        return Diagnostic::new(Code::CS0165, span, format!("`{name}` may be unassigned here"));
    };
    let case = Case { context, fault, variable: &body[variable], name };
    let mut diagnostic = case.headline(span);
    if case.variable.span != span {
        let how =
            if case.is_out_parameter() { "an `out` parameter starts unassigned" } else { case.declaration_label() };
        diagnostic = diagnostic.with_label(case.variable.span, how);
    }
    diagnostic = decision::add_steps(case, diagnostic);
    diagnostic = confusion::add_notes(case, diagnostic);
    diagnostic.notes.extend(case.missing_fields());
    case.add_remedy(diagnostic)
}

/// Source text in backticks, if it is short enough to read inside a sentence.
pub(crate) fn quote(context: Context<'_>, span: Span) -> Option<String> {
    const LONGEST: usize = 40;
    let text = context.program.sources.text(span);
    (!text.is_empty() && text.len() <= LONGEST && !text.contains(['\n', '\r'])).then(|| format!("`{text}`"))
}

impl Case<'_> {
    fn is_out_parameter(self) -> bool {
        self.variable.kind == VariableKind::Parameter && self.variable.ref_kind == RefKind::Out
    }

    fn declaration_label(self) -> &'static str {
        match self.variable.kind {
            VariableKind::Pattern => "assigned only when this pattern matches",
            VariableKind::Out => "assigned only when this call runs",
            _ if self.fault.declarator.is_some() => "declared here without a value",
            _ => "declared here",
        }
    }

    /// The code, the message and the label of the use.
    fn headline(self, span: Span) -> Diagnostic {
        let Self { context: Context { program, body, graph }, fault, name, .. } = self;
        let place = &graph[fault.place];
        let is_by_fields = matches!(fault.kind, FaultKind::ReadBy(_)) && has_tracked_fields(program, place.ty);
        let (code, subject) = match place.kind {
            _ if fault.kind == FaultKind::Leave => (Code::CS0177, "the `out` parameter "),
            _ if is_by_fields => (Code::CS0170, "the struct "),
            PlaceKind::Field { field, .. } if matches!(program[field].kind, FieldKind::Property(_)) => {
                (Code::CS8079, "the property ")
            }
            PlaceKind::Field { .. } => (Code::CS0170, "the field "),
            _ if self.is_out_parameter() => (Code::CS0269, "the `out` parameter "),
            _ => (Code::CS0165, ""),
        };
        let function = &body[graph[graph.block_of(fault.step)].function];
        let (message, label) = match fault.kind {
            FaultKind::Read => ("may be read before it is assigned", "read here".to_owned()),
            FaultKind::ReadBy(callee) => {
                let callee = body[callee].symbol.map_or("", |symbol| program[symbol].name.as_str());
                ("may be read before it is assigned", format!("`{callee}` reads `{name}`"))
            }
            FaultKind::Leave
                if span == function.name_span
                    || function.body.is_some_and(|block| {
                        body[block].span == span && program.sources.text(span).starts_with('{')
                    }) =>
            {
                ("may be unassigned when the function returns", "control can reach the end of this function".to_owned())
            }
            FaultKind::Leave => ("may be unassigned when the function returns", "returns here".to_owned()),
        };
        Diagnostic::new(code, span, format!("{subject}`{name}` {message}")).with_label(span, label)
    }

    fn missing_fields(self) -> Option<String> {
        const MOST: usize = 6;
        let Context { program, body, graph } = self.context;
        let missing = &self.fault.missing;
        let is_visible = |&&part: &&PlaceId| match graph[part].kind {
            PlaceKind::Field { field, .. } => program[field].row.is_none() || program.is_accessible(field, None, None),
            _ => false,
        };
        let names = missing
            .iter()
            .filter(is_visible)
            .take(MOST)
            .map(|&part| format!("`{}`", graph.place_name(program, body, part)));
        let names = names.collect::<Vec<_>>().join(", ");
        let more = if missing.len() > MOST { " and more" } else { "" };
        (missing[0] != self.fault.place && !names.is_empty()).then(|| format!("still unassigned: {names}{more}"))
    }

    /// Adds the help line, and a fix where giving the variable a default value cannot fail.
    fn add_remedy(self, diagnostic: Diagnostic) -> Diagnostic {
        let Context { program, body, graph } = self.context;
        let (name, span) = (self.variable.name, self.variable.span);
        let written = program.sources.text(span);
        if self.is_out_parameter() {
            let help = format!("assign `{name}` on this path, or start the function with `{name} = default;`");
            let declaration = StepKind::Declare(graph[self.fault.place].root);
            let declared = graph.steps.iter().find(|(_, step)| step.kind == declaration);
            let block = declared.and_then(|(step, _)| body[graph[graph.block_of(step)].function].body);
            let text = block.map_or("", |block| program.sources.text(body[block].span));
            let (Some(block), Some(inside)) = (block, text.strip_prefix('{')) else {
                return diagnostic.with_help(help);
            };
            let blanks = &inside[..inside.len() - inside.trim_start().len()];
            let edit = format!("{blanks}{written} = default;");
            return diagnostic.with_help(help).with_fix(
                format!("assign `{name}` first"),
                body[block].span.first(1).shrink_to_end(),
                edit,
            );
        }
        if self.fault.declarator.is_some() {
            let help = format!("assign `{name}` on this path, or give it a value where it is declared");
            return diagnostic.with_help(help).with_fix(
                format!("initialize `{name}`"),
                span.shrink_to_end(),
                " = default",
            );
        }
        let help = match self.variable.kind {
            VariableKind::Pattern => format!("use `{name}` only where the pattern is known to have matched"),
            VariableKind::Out => {
                format!("use `{name}` only where the call is known to have run, or declare it earlier with a value")
            }
            _ => format!("declare `{name}` earlier, with a value"),
        };
        if diagnostic.help.is_some() { diagnostic } else { diagnostic.with_help(help) }
    }

    /// Whether a step assigns the part of the place that the path misses.
    fn is_assignment(self, kind: StepKind) -> bool {
        let graph = self.context.graph;
        matches!(kind, StepKind::Assign(place) if graph[place].bits.contains(&graph[self.fault.missing[0]].bits.start))
    }
}
