//! The errors of declarations that do not change what they declare.

use whet_diagnostics::{Diagnostic, Span};
use whet_syntax::ast;

use crate::{Member, MethodId, MethodRef, Program, Scope, TypeDefId};

pub(crate) fn check_type(db: &Program, def: TypeDefId, _diags: &mut Vec<Diagnostic>) {
    for &member in db.members(def) {
        member.attributes(db).source().iter().for_each(|found| _ = db.bound_attribute(found));
        member.params(db).iter().for_each(|param| _ = db.param_default(param));
        if let Member::Field(field) = member {
            db.field_constant(field);
        }
    }
}

pub(crate) fn check_program(_db: &Program, _diags: &mut Vec<Diagnostic>) {}

pub(crate) fn check_local_function(
    _: &Program,
    _: MethodId,
    _: &Scope,
    _: &ast::LocalFunction,
    _: &mut Vec<Diagnostic>,
) {
}

pub(crate) fn check_implicit_implementation(
    _: &Program,
    _: TypeDefId,
    _: MethodRef,
    _: MethodRef,
    _: Span,
    _: &mut Vec<Diagnostic>,
) {
}

impl Program {
    /// Checks the attributes of a local function or a lambda, once they are bound.
    pub fn check_local_attributes(&self, _method: MethodId, _diags: &mut Vec<Diagnostic>) {}
}
