//! A type in source with the full name of a referenced one.

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast;

use crate::{Program, Report, TypeDefId};

impl Program {
    /// Warns if `name`, which was found to mean `def`, would otherwise mean a type of a reference.
    pub(super) fn report_shadowed_import(&self, def: TypeDefId, name: &ast::SimpleName, diags: &mut Vec<Diagnostic>) {
        let own = &self[def];
        if !own.is_source() || own.outer.is_some() || own.is_file_local() {
            return;
        }
        let is_shadowed = |&other: &TypeDefId| {
            !self[other].is_source() && self[other].arity == own.arity && self.is_accessible(other, None, None)
        };
        // An alias is warned of where it is declared.
        let is_alias = || !matches!(own.name.as_str().strip_prefix(name.ident.name.as_str()), Some("" | "Attribute"));
        if self.types_named(own.namespace, own.name).any(|other| is_shadowed(&other)) && !is_alias() {
            let message =
                format!("this is the `{}` in source, although a reference has one too", self.display_member(def));
            diags.report(Code::CS0436, name.span, message);
        }
    }
}
