//! The table of declared variables.

use std::fmt::Write;

use whet_diagnostics::{Span, printable};
use whet_flow::PlaceKind;
use whet_hir::{Category, ExprKind, FieldId, FieldKind, Node, Program, PropertyId, StmtKind, VariableId, VariableKind};

use super::position;
use crate::{BodyContext, Compilation};

pub(super) const GLOBAL: &str = "global variable";

pub(super) struct Row {
    span: Span,
    /// The name, the category, the type, and the member or type that declares it.
    cells: [String; 4],
}

pub(super) fn category_name(category: Category) -> &'static str {
    match category {
        Category::Static => "static variable",
        Category::Instance => "instance variable",
        Category::ArrayElement => "array element",
        Category::ValueParameter => "value parameter",
        Category::ReferenceParameter => "reference parameter",
        Category::OutputParameter => "output parameter",
        Category::InputParameter => "input parameter",
        _ => "local variable",
    }
}

pub(super) fn field_category(program: &Program, field: FieldId) -> Category {
    if program[field].is_static() { Category::Static } else { Category::Instance }
}

/// The variables that the source declares in a body. The arena also holds those of lambdas that were only tried.
pub(super) fn declared(&BodyContext { program, body, flow }: &BodyContext<'_>) -> Vec<VariableId> {
    let mut found: Vec<VariableId> =
        flow.graph.functions().flat_map(|(id, _)| body[id].parameters.iter().copied()).collect();
    found.extend(
        flow.graph.places().filter_map(|(_, it)| if let PlaceKind::Variable(id) = it.kind { Some(id) } else { None }),
    );
    body.walk(Node::Function(body.root), |node| {
        match node {
            Node::Stmt(id) if let StmtKind::Block(block) = &body[id].kind => found.extend(&block.variables),
            Node::Expr(id) if let ExprKind::Variable(variable) = body[id].kind => found.push(variable),
            _ => {}
        }
        true
    });
    found.retain(|&id| {
        let variable = &body[id];
        let is_written = program.sources.text(variable.span).trim_start_matches('@') == variable.name.as_str();
        !matches!(variable.kind, VariableKind::Temporary | VariableKind::Constant)
            && program.sources.is_written(variable.span)
            && (is_written || variable.name == "value")
    });
    found.sort_by_key(|&id| (body[id].span, id));
    found.dedup();
    found
}

/// The fields that the source declares.
pub(super) fn fields(program: &Program) -> impl Iterator<Item = (FieldId, Span)> {
    let members = program.source_types().iter().flat_map(|&def| program.members(def));
    let fields = members.filter_map(|member| member.as_field());
    let declared = fields.filter(|&id| {
        matches!(program[id].kind, FieldKind::Declared | FieldKind::FixedBuffer) && !program[id].is_const()
    });
    declared.filter_map(|id| Some((id, program[id].span?))).filter(|&(id, span)| {
        program.sources.is_written(span)
            && program.sources.text(span).trim_start_matches('@') == program[id].name.as_str()
    })
}

/// The global variables and parameters of XCST modules, which are the only properties that are written there.
pub(super) fn xcst_globals(program: &Program) -> impl Iterator<Item = (PropertyId, Span)> {
    let classes = program.source_types().iter().filter(|&&def| program[def].outer.is_none());
    let properties = classes.flat_map(|&def| program.members(def)).filter_map(|member| member.as_property());
    let sources = &program.sources;
    properties
        .filter_map(|id| Some((id, program[id].span?)))
        .filter(|&(_, span)| sources[span.file].origins().is_some() && sources.is_written(span))
}

pub(super) fn rows(context: &BodyContext<'_>) -> Vec<Row> {
    let BodyContext { program, body, .. } = *context;
    // The methods of an XCST module have made-up names.
    let is_named = program.sources.is_written(body[body.root].name_span);
    let owner =
        if is_named { program.display_member(body.owner) } else { program.display_member(program[body.owner].owner) };
    let row = |id: VariableId| {
        let variable = &body[id];
        let category = category_name(variable.category()).to_owned();
        let cells = [variable.name.to_string(), category, program.display(variable.ty), owner.clone()];
        Row { span: variable.span, cells }
    };
    declared(context).into_iter().map(row).collect()
}

pub(super) fn table(bodies: Vec<Vec<Row>>, compilation: &Compilation) -> String {
    let Some(program) = &compilation.program else { return String::new() };
    let field_rows = fields(program).map(|(id, span)| {
        let field = &program[id];
        let category = category_name(field_category(program, id)).to_owned();
        Row {
            span,
            cells: [field.name.to_string(), category, program.display(field.ty), program.display_member(field.owner)],
        }
    });
    let global_rows = xcst_globals(program).map(|(id, span)| {
        let global = &program[id];
        Row {
            span,
            cells: [
                global.name.to_string(),
                GLOBAL.to_owned(),
                program.display(global.ty),
                program.display_member(global.owner),
            ],
        }
    });
    let mut rows: Vec<Row> = bodies.into_iter().flatten().chain(field_rows).chain(global_rows).collect();
    for row in &mut rows {
        row.span = compilation.sources.original(row.span);
    }
    rows.sort_by_key(|row| row.span);
    rows.dedup_by(|a, b| a.span == b.span && a.cells[0] == b.cells[0]);
    let sources = &compilation.sources;
    let lines = rows.into_iter().map(|Row { span, cells: [name, category, ty, owner] }| {
        [format!("{}:{}", sources[span.file].name(), position(sources, span)), name, category, ty, owner]
    });
    aligned(
        &[["position", "name", "category", "type", "in"].map(str::to_owned)]
            .into_iter()
            .chain(lines)
            .collect::<Vec<_>>(),
    )
}

fn aligned<const COLUMNS: usize>(lines: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0));
    let mut out = String::new();
    for line in lines {
        for (cell, width) in line.iter().zip(widths) {
            _ = write!(out, "{:width$}  ", printable(cell));
        }
        out.truncate(out.trim_end().len());
        out.push('\n');
    }
    out
}
