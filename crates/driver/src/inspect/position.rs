//! Everything about the variable at one position.

use std::fmt::Write;

use whet_diagnostics::{LineColumn, SourceMap, Span, printable};
use whet_flow::{PlaceKind, PlaceState, StepKind, place_state};
use whet_hir::{Category, ExprId, ExprKind, FieldId, FunctionId, Node, Program, PropertyId, Ty, VariableId};

use super::{
    excerpt, position,
    variables::{self, category_name, field_category},
};
use crate::BodyContext;

/// The byte at a position.
pub(super) fn locate(sources: &SourceMap, name: &str, at: LineColumn) -> Option<Span> {
    let (id, file) = sources.iter().find(|(_, file)| file.name() == name)?;
    file.offset(at).map(|offset| Span::new(id, offset, offset + 1)).map(|span| sources.copy_of(span).unwrap_or(span))
}

pub(super) fn declared_field(program: &Program, at: Span) -> Option<String> {
    if let Some((global, _)) = variables::xcst_globals(program).find(|(_, span)| span.contains(at)) {
        return Some(describe_global(program, global));
    }
    let (field, _) = variables::fields(program).find(|(_, span)| span.contains(at))?;
    Some(describe_field(program, field, program[field].ty, None))
}

pub(super) fn in_body(context: &BodyContext<'_>, at: Span) -> Option<String> {
    let BodyContext { program, body, .. } = *context;
    let declared = variables::declared(context);
    if let Some(&variable) = declared.iter().find(|&&variable| body[variable].span.contains(at)) {
        return Some(describe_variable(context, variable, None));
    }
    let global_of = |expr: ExprId| match &body[expr].kind {
        ExprKind::Property(access) => {
            variables::xcst_globals(program).map(|(id, _)| id).find(|&id| id == access.property.def)
        }
        _ => None,
    };
    let mut innermost: Option<ExprId> = None;
    body.walk(Node::Function(body.root), |node| {
        if let Node::Expr(expr) = node
            && body[expr].span.contains(at)
            && (body.category(expr).is_some() || global_of(expr).is_some())
            && !matches!(body[expr].kind, ExprKind::Variable(variable) if !declared.contains(&variable))
        {
            innermost = Some(expr);
        }
        true
    });
    if let Some(global) = global_of(innermost?) {
        return Some(describe_global(program, global));
    }
    let expr = &body[innermost?];
    Some(match expr.kind {
        ExprKind::Variable(variable) => describe_variable(context, variable, Some(expr.span)),
        ExprKind::Field { field, .. } => describe_field(program, field.def, expr.ty, state_at(context, expr.span)),
        _ => {
            let facts = [
                ("type", program.display(expr.ty)),
                ("lifetime", "that of its array".to_owned()),
                ("default value", default_value(program, expr.ty)),
                ("state here", "assigned, as every array element is from the start".to_owned()),
            ];
            card(&excerpt(&program.sources, expr.span), category_name(Category::ArrayElement), &facts)
        }
    })
}

fn card(name: &str, category: &str, facts: &[(&str, String)]) -> String {
    let mut out = format!("`{}`\n  {:<15}{}\n", printable(name), "category", category);
    for (label, text) in facts {
        let lines: Vec<_> = text.lines().map(printable).collect();
        _ = writeln!(out, "  {label:<15}{}", lines.join(&format!("\n{:17}", "")));
    }
    out
}

fn describe_global(program: &Program, id: PropertyId) -> String {
    let global = &program[id];
    let facts = [
        ("type", program.display(global.ty)),
        ("scope", "the whole package".to_owned()),
        ("default value", default_value(program, global.ty)),
        (
            "state here",
            "assigned; its initializer, if it has one, runs at the first read unless it is set before".to_owned(),
        ),
    ];
    card(global.name.as_str(), variables::GLOBAL, &facts)
}

fn describe_field(program: &Program, id: FieldId, ty: Ty, state: Option<String>) -> String {
    let field = &program[id];
    let owner = program.display_member(field.owner);
    let is_in_struct = !field.is_static() && program[field.owner].is_value_type();
    let (lifetime, initially) = match (field.is_static(), is_in_struct) {
        (true, _) => (
            "from before its type is first used until the program ends",
            "assigned, as every static variable is from the start",
        ),
        (_, true) => ("that of the variable that holds the struct", "that of the variable that holds the struct"),
        _ => ("that of its object", "assigned, as every field of a class is from the start"),
    };
    let facts = [
        ("type", program.display(ty)),
        ("scope", format!("all of `{owner}`; it is {}", field.accessibility.keywords())),
        ("lifetime", lifetime.to_owned()),
        ("default value", default_value(program, ty)),
        ("state here", state.unwrap_or_else(|| initially.to_owned())),
    ];
    card(field.name.as_str(), category_name(field_category(program, id)), &facts)
}

fn describe_variable(context: &BodyContext<'_>, id: VariableId, used_at: Option<Span>) -> String {
    let (program, variable) = (context.program, &context.body[id]);
    let sources = &program.sources;
    let starts_unassigned = matches!(variable.category(), Category::Local | Category::OutputParameter);
    let graph = &context.flow.graph;
    let is_tracked = graph.places().any(|(_, place)| place.kind == PlaceKind::Variable(id));
    let steps = || graph.blocks().flat_map(|(block, _)| graph.steps(block));
    let state = match used_at.and_then(|span| state_at(context, span).or_else(|| state_of_receiver(context, id, span)))
    {
        Some(state) => state,
        None if !starts_unassigned => "assigned, by the caller".to_owned(),
        None if !is_tracked => "assigned, since its type has no field to assign".to_owned(),
        None if steps().any(|(_, it)| it.span == variable.span && matches!(it.kind, StepKind::Assign(_))) => {
            "assigned by its declaration".to_owned()
        }
        None => "unassigned, since it is declared without a value".to_owned(),
    };
    let capturers: Vec<String> =
        capturers(context, id).map(|it| position(sources, context.body[it].name_span)).collect();
    let facts = [
        ("type", program.display(variable.ty)),
        ("declared", position(sources, variable.span)),
        ("scope", format!("{} to {}", position(sources, variable.scope), position(sources, variable.scope.last(1)))),
        (
            "default value",
            if starts_unassigned {
                "none; it must be assigned before it is read"
            } else {
                "none; it starts with its argument"
            }
            .to_owned(),
        ),
        (
            "captured",
            if capturers.is_empty() {
                "no".to_owned()
            } else {
                format!("yes, by the function at {}", capturers.join(" and "))
            },
        ),
        ("state here", state),
    ];
    card(variable.name.as_str(), category_name(variable.category()), &facts)
}

/// The lambdas and local functions that use a variable declared outside them.
fn capturers<'a>(context: &BodyContext<'a>, id: VariableId) -> impl Iterator<Item = FunctionId> + use<'a> {
    let body = context.body;
    context.flow.graph.functions().map(|(function, _)| function).filter(move |&function| {
        let mut is_used = false;
        body.walk(Node::Function(function), |node| {
            is_used |=
                matches!(node, Node::Expr(expr) if matches!(body[expr].kind, ExprKind::Variable(it) if it == id));
            !is_used
        });
        is_used
            && function != body.root
            && !body[function].span.contains(body[id].span)
            && !body[function].parameters.contains(&id)
    })
}

/// The state of the place that is read or assigned at `span`.
fn state_at(context: &BodyContext<'_>, span: Span) -> Option<String> {
    state_before(context, |step_span| step_span == span, None)
}

/// The state of a struct variable one of whose fields is used at `span`.
fn state_of_receiver(context: &BodyContext<'_>, variable: VariableId, span: Span) -> Option<String> {
    state_before(context, |step_span| step_span.start == span.start && step_span.contains(span), Some(variable))
}

fn state_before(
    context: &BodyContext<'_>,
    is_here: impl Fn(Span) -> bool,
    whole: Option<VariableId>,
) -> Option<String> {
    let BodyContext { program, body, flow } = *context;
    let (graph, sources) = (&flow.graph, &program.sources);
    let (step, place) =
        graph.blocks().flat_map(|(block, _)| graph.steps(block)).find_map(|(id, step)| match step.kind {
            StepKind::Read(place) | StepKind::Assign(place) if is_here(step.span) => Some((id, place)),
            _ => None,
        })?;
    let place = if whole.is_some() { graph[place].root } else { place };
    Some(match place_state(program, body, graph, step, place) {
        PlaceState::Assigned(spans) => {
            let places: Vec<String> = spans.iter().map(|&span| position(sources, span)).collect();
            format!("definitely assigned\nevery path assigns it, at {}", places.join(" or "))
        }
        PlaceState::Unassigned(path) if path.is_empty() => {
            "not definitely assigned\nno assignment comes before this point".to_owned()
        }
        PlaceState::Unassigned(path) => {
            path.iter().fold("not definitely assigned, because of this path".to_owned(), |text, step| {
                format!("{text}\n{}: {}", position(sources, step.span), step.text)
            })
        }
        PlaceState::UpToCallers => {
            "up to the callers\nit must be assigned wherever this local function is used".to_owned()
        }
        PlaceState::Unreachable => {
            "definitely assigned\nthis code is unreachable, and there every variable is".to_owned()
        }
    })
}

fn default_value(program: &Program, ty: Ty) -> String {
    match ty {
        Ty::BOOL => "`false`".to_owned(),
        Ty::CHAR => "`'\\0'`".to_owned(),
        _ if ty.is_numeric() || program.is_enum(ty) => "`0`".to_owned(),
        _ if program.is_reference_type(ty) || program.is_pointer(ty) || program.nullable_underlying(ty).is_some() => {
            "`null`".to_owned()
        }
        _ => format!("`default({})`", program.display(ty)),
    }
}
