//! Stand-ins for `bind` and `convert`, until those modules land.

pub(crate) mod bind {
    use whet_diagnostics::Diagnostic;
    use whet_syntax::ast;

    use crate::{Attribute, Const, Program, Scope, Ty, TypeDefId};

    pub(crate) fn bind_constant(
        _: &Program,
        _: &Scope,
        _: ast::ExprId,
        _: Ty,
        _: &mut Vec<Diagnostic>,
    ) -> Option<Const> {
        None
    }
    pub(crate) fn bind_param_default(
        _: &Program,
        _: &Scope,
        _: ast::ExprId,
        _: Ty,
        _: &mut Vec<Diagnostic>,
    ) -> Option<Const> {
        None
    }
    pub(crate) fn bind_attribute(
        _: &Program,
        _: &Scope,
        _: &ast::Attribute,
        _: Ty,
        _: &mut Vec<Diagnostic>,
    ) -> Option<Attribute> {
        None
    }
    pub(crate) fn captured_primary_parameters(_: &Program, _: TypeDefId) -> Vec<usize> {
        Vec::new()
    }
}

pub(crate) mod convert {
    use crate::{Program, Ty};

    pub(crate) fn standard_implicit(_: &Program, _: Ty, _: Ty) -> Option<()> {
        Some(())
    }
    pub(crate) fn is_identity_or_reference(db: &Program, from: Ty, to: Ty) -> bool {
        db.is_identical(from, to) || is_boxing_or_reference(db, from, to)
    }
    pub(crate) fn is_boxing_or_reference(db: &Program, from: Ty, to: Ty) -> bool {
        to == Ty::OBJECT || db.derives_from(from, to) || db.implements(from, to)
    }
}
