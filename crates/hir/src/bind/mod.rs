//! The binder: from the syntax of one body to its HIR.
//!
//! The rules of the language that are functions of types live beside this module, in `convert`, `lookup`, `overload`,
//! `operators`, `constant` and `patterns`. The binder asks them, builds the nodes and reports the errors. After an
//! error it leaves an error node, and says nothing more about any expression that holds one.

mod attribute;
mod binder;
mod call;
mod context;
mod conversion;
mod expr;
mod function;
mod locals;
mod name_list;
mod pattern;
mod pending;
mod pointless;
mod stmt;
mod unawaited;

use whet_diagnostics::Diagnostic;
use whet_syntax::ast;

use self::binder::Binder;
use crate::{Attribute, Body, Const, Member, MethodId, MethodKind, Param, Program, Scope, Ty, TypeDefId};

/// Binds a method that [`Program::bodies`] lists.
#[doc(hidden)]
pub fn bind_body(db: &Program, method: MethodId, diagnostics: &mut Vec<Diagnostic>) -> Body {
    let source = db[method].body().expect("only a method with source code has a body to bind");
    let mut binder = Binder::new(db, &source.scope, Some(method));
    binder.reserve_for(source.span);
    let span = db[method].span.unwrap_or(source.span);
    let (root, too_large) = db.watching_type_sizes(span, || binder.bind_member_body(method, source));
    binder.diagnostics.extend(too_large);
    let has_errors = binder.diagnostics.iter().any(Diagnostic::is_error) || db.has_oversized_types();
    diagnostics.append(&mut binder.diagnostics);
    Body {
        owner: method,
        root,
        nodes: binder.nodes,
        mentioned_fields: binder.mentioned_fields,
        mentioned_functions: binder.mentioned_functions,
        has_errors,
    }
}

fn outside_bodies<T>(
    db: &Program,
    scope: &Scope,
    diagnostics: &mut Vec<Diagnostic>,
    bind: impl FnOnce(&mut Binder<'_>) -> T,
) -> T {
    let mut binder = Binder::new(db, scope, None);
    let result = bind(&mut binder);
    diagnostics.append(&mut binder.diagnostics);
    result
}

/// The value of a constant field or enum member, or the length of a fixed-size buffer.
pub(crate) fn bind_constant(
    db: &Program,
    scope: &Scope,
    expr: ast::ExprId,
    ty: Ty,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Const> {
    outside_bodies(db, scope, diagnostics, |binder| {
        let value = binder.bind_initializer_value(expr, ty);
        binder.require_constant(value, scope.member.map(|member| member.name(db)))
    })
}

pub(crate) fn bind_param_default(
    db: &Program,
    scope: &Scope,
    expr: ast::ExprId,
    param: &Param,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Const> {
    outside_bodies(db, scope, diagnostics, |binder| binder.bind_default_value(expr, param))
}

pub(crate) fn bind_attribute(
    db: &Program,
    scope: &Scope,
    syntax: &ast::Attribute,
    class: Ty,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Attribute> {
    outside_bodies(db, scope, diagnostics, |binder| binder.bind_attribute(syntax, class))
}

/// The positions of the primary constructor's parameters that the members of a type use.
pub(crate) fn captured_primary_parameters(db: &Program, def: TypeDefId) -> Vec<usize> {
    let params = db.primary_constructor(def).map_or(&[][..], |constructor| &db[constructor].params);
    let mut captured = Vec::new();
    for method in db.members(def).iter().copied().filter_map(Member::as_method) {
        let Some(source) =
            db[method].body().filter(|_| !db[method].is_static() && db[method].kind != MethodKind::Constructor)
        else {
            continue;
        };
        let text = db.sources.text(source.span);
        let is_open = |position: &usize| !captured.contains(position);
        // Only binding can tell a parameter from a local of its name, but most bodies do not even spell one.
        if (0..params.len()).filter(is_open).any(|it| text.contains(params[it].name.as_str()) || text.contains("\\u")) {
            let mut binder = Binder::new(db, &source.scope, Some(method));
            binder.bind_member_body(method, source);
            captured.append(&mut binder.captured_parameters);
        }
    }
    captured.sort_unstable();
    captured.dedup();
    captured
}
