//! The class that an attribute names, with or without the `Attribute` suffix (§22.3).

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::Name;
use whet_syntax::ast::{self, TypeKind};

use super::last_name;
use crate::{LookupFailure, Program, Report, Scope, Ty, TypeLookup, TypeOrNamespace, WellKnown};

impl Program {
    pub(crate) fn resolve_attribute_class(&self, scope: &Scope, id: ast::TypeId, diags: &mut Vec<Diagnostic>) -> Ty {
        let syntax = &self.tree(scope.file)[id];
        let Some(name) = last_name(&syntax.kind) else { return Ty::ERROR };
        let container = match syntax.kind {
            TypeKind::Qualified { left, .. } => Some(self.resolve_type_or_namespace(scope, left, diags)),
            TypeKind::AliasQualified { alias, .. } => Some(self.resolve_alias(scope, alias, diags)),
            _ => None,
        };
        let lookup = |text| self.lookup_in(scope, container, text, name.type_args.len());
        let is_attribute = |found: TypeLookup| matches!(found, Ok(TypeOrNamespace::Type(ty)) if ty == Ty::ERROR || self.is_or_derives_from(ty, WellKnown::Attribute));
        let short = name.ident.name;
        let is_verbatim = self.sources.text(name.ident.span).starts_with('@');
        let plain = lookup(short);
        let suffixed =
            if is_verbatim { Err(LookupFailure::NotFound) } else { lookup(Name::new(&format!("{short}Attribute"))) };
        let found = match (plain, suffixed) {
            _ if is_attribute(plain) && is_attribute(suffixed) && plain != suffixed => {
                let error =
                    Diagnostic::new(Code::CS1614, syntax.span, format!("`{short}` could also mean `{short}Attribute`"));
                diags.push(error.with_help(format!("write `@{short}` or `{short}Attribute`")));
                return Ty::ERROR;
            }
            (Ok(found), _) if is_attribute(plain) => found,
            (_, Ok(found)) if is_attribute(suffixed) => found,
            (_, Ok(_)) | (Ok(_), _) => {
                diags.report(Code::CS0616, syntax.span, format!("`{short}` is not an attribute class"));
                return Ty::ERROR;
            }
            (Err(failure), Err(other)) => {
                diags.push(self.lookup_error(scope, container, name, failure.or(other)));
                return Ty::ERROR;
            }
        };
        let class = self.expect_type(self.finish_name(&scope.in_signature(), found, name, diags), syntax.span, diags);
        if self.is_abstract(class) {
            diags.report(Code::CS0653, syntax.span, format!("the attribute class `{short}` is abstract"));
            return Ty::ERROR;
        }
        class
    }
}
