//! The declaration of a type: its modifiers, its parts and its name (§14.7, §15.2).

use whet_diagnostics::Code;
use whet_syntax::ast::{self, ModifierSet as M};

use super::Checker;
use super::params::ParamOwner;
use crate::{Report, SymbolFlags, TypeDefId, TypeDefKind};

impl Checker<'_> {
    pub(super) fn type_declaration(&mut self, def: TypeDefId) {
        let db = self.db;
        let (symbol, span) = (&db[def], self.span(def));
        let Some(first) = symbol.parts().first() else { return };
        let decl = &db.tree(first.scope.file)[first.decl];
        let is_class = symbol.kind == TypeDefKind::Class;
        self.first(
            span,
            &[
                (
                    is_class && symbol.is_abstract() && (symbol.is_sealed() || symbol.is_static()),
                    Code::CS0418,
                    "an abstract class cannot be sealed or static",
                ),
                (
                    is_class && symbol.is_sealed() && symbol.is_static(),
                    Code::CS0441,
                    "a static class is sealed already",
                ),
            ],
        );
        let is_reserved = |word| decl.name.is_contextual(word);
        self.each(
            span,
            &[
                (symbol.is_file_local() && symbol.outer.is_some(), Code::CS9054, "a nested type cannot be `file`"),
                (
                    symbol.is_file_local() && decl.modifiers.has(M::PUBLIC | M::INTERNAL | M::PRIVATE | M::PROTECTED),
                    Code::CS9052,
                    "a `file` type cannot have an access modifier",
                ),
                (is_reserved("file"), Code::CS9056, "a type cannot be named `file`"),
                (is_reserved("required"), Code::CS9029, "a type cannot be named `required`"),
                (is_reserved("scoped"), Code::CS9062, "a type cannot be named `scoped`"),
                (is_reserved("record"), Code::CS8860, "a type should not be named `record`"),
            ],
        );
        self.placement(def.into());
        self.parts(def);
        self.namesakes(def);
        self.type_type_params(def);
        self.primary_constructor(def);
        if let (ast::TypeDeclKind::Delegate { return_type }, Some(params)) = (decl.kind, &decl.params)
            && let Some(invoke) = db.delegate_invoke(symbol.self_ty)
        {
            self.return_type(db[invoke.def].return_ty, return_type, span);

            self.params(ParamOwner::Delegate, &first.scope, params, &db[invoke.def].params);
            self.signature_variance(invoke.def, return_type, params);
        }
        self.type_variance(def);
    }

    /// Several declarations of one type must all be `partial`, and agree on its type parameters.
    fn parts(&mut self, def: TypeDefId) {
        let db = self.db;
        let symbol = &db[def];
        let decls = || symbol.parts().iter().map(|part| &db.tree(part.scope.file)[part.decl]);
        let holds_top_level = db.top_level_method().is_some_and(|main| db[main].owner == def);
        if symbol.parts().len() == 1 && !holds_top_level {
            return;
        }
        if !symbol.flags.contains(SymbolFlags::PARTIAL) {
            return decls().skip(1).for_each(|decl| self.duplicate_type(def, decl.name.span));
        }
        for decl in decls().filter(|decl| !decl.modifiers.has(M::PARTIAL)) {
            self.diags.report(Code::CS0260, decl.name.span, "this type has other parts, so this one must be `partial`");
        }
        let mut pairs =
            decls().flat_map(|decl| decl.type_params.iter().zip(decls().take(1).flat_map(|first| &first.type_params)));
        let variance = |param: &ast::TypeParam| param.variance.map(|variance| variance.0);
        if let Some((a, b)) = pairs.find(|(a, b)| a.name.name != b.name.name || variance(a) != variance(b)) {
            self.first(
                self.span(def),
                &[
                    (
                        variance(a) != variance(b),
                        Code::CS1067,
                        "the parts of this type give its type parameters different variance",
                    ),
                    (true, Code::CS0264, "the parts of this type name its type parameters differently"),
                ],
            );
        }
    }

    /// Other types, and namespaces, with the name of this type.
    fn namesakes(&mut self, def: TypeDefId) {
        let db = self.db;
        let (symbol, span) = (&db[def], self.span(def));
        let container = crate::Scope { ty: symbol.outer, ..symbol.parts()[0].scope };
        let file = (symbol.is_file_local() && symbol.outer.is_none()).then_some(span.file);
        let earlier = db
            .declared_namesakes(&container, symbol.name, symbol.arity as usize, file)
            .next()
            .filter(|&first| first != def);
        let is_partial = |def: TypeDefId| db[def].flags.contains(SymbolFlags::PARTIAL);
        let namespace = db
            .child_namespace(symbol.namespace, symbol.name)
            .filter(|_| symbol.outer.is_none() && symbol.arity == 0 && file.is_none());
        if earlier.is_some_and(|earlier| is_partial(earlier) && is_partial(def)) {
            self.diags.report(
                Code::CS0261,
                span,
                "the parts of a type must all be classes, all structs, all records or all interfaces",
            );
        } else if earlier.is_some() || namespace.is_some_and(|namespace| db[namespace].is_in_source) {
            self.duplicate_type(def, span);
        } else if let Some(other) =
            file.and_then(|_| db.declared_namesakes(&container, symbol.name, symbol.arity as usize, None).next())
            && db[other].parts().iter().any(|part| part.scope.file == span.file)
        {
            let later = span.max(self.span(other));
            self.diags.report(
                Code::CS9071,
                later,
                "this file declares both a `file` type and another type of this name",
            );
        }
    }

    fn duplicate_type(&mut self, def: TypeDefId, span: whet_diagnostics::Span) {
        let name = self.db[def].name;
        match self.db[def].outer {
            Some(_) => self.report_against(
                Code::CS0102,
                span,
                format!("this type already has a member named `{name}`"),
                def.into(),
            ),
            None => self.report_against(
                Code::CS0101,
                span,
                format!("this namespace already has a member named `{name}`"),
                def.into(),
            ),
        }
    }
}
