//! Parameter lists (§15.6.2).

use whet_diagnostics::{Code, Span};
use whet_syntax::ast::{self, ModifierSet as M};

use super::Checker;
use crate::{Param, RefKind, Report, Scope, Ty, TyKind};

/// What has the parameters, as far as that changes the rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ParamOwner {
    Method,
    Constructor,
    Delegate,
    Indexer,
    Operator,
    /// The binder checks its names and its types.
    Lambda,
}

impl Checker<'_> {
    pub(super) fn params(&mut self, owner: ParamOwner, scope: &Scope, syntax: &ast::Params, params: &[Param]) {
        let db = self.db;
        let tree = db.tree(scope.file);
        let is_in_interface = scope.ty.is_some_and(|def| db[def].is_interface());
        let mut has_default = false;
        for (index, (written, param)) in syntax.list.iter().zip(params).enumerate() {
            let name = written.name.name;
            if !written.modifiers.list.is_empty() {
                self.param_modifiers(owner, written, index);
                self.modified_param(written, param, index + 1 == params.len());
            }
            if let Some(span) = written.ty.map(|ty| tree[ty].span) {
                let is_static = db.is_static_class(param.ty);
                self.first(
                    span,
                    &[
                        (param.ty == Ty::VOID, Code::CS1536, "a parameter cannot be `void`"),
                        (
                            is_static && is_in_interface,
                            Code::CS8897,
                            "a static class should not be the type of a parameter",
                        ),
                        (is_static, Code::CS0721, "a static class cannot be the type of a parameter"),
                    ],
                );
            }
            if written.default.is_some() {
                self.default_value(written);
            } else if has_default && !param.is_params {
                self.diags.report(
                    Code::CS1737,
                    self.token_after(written.span),
                    "a required parameter cannot follow an optional one",
                );
            }
            has_default |= written.default.is_some();
            if owner != ParamOwner::Lambda {
                db.check_all_constraints(param.ty, written.name.span, self.diags);
                if syntax.list[..index].iter().any(|earlier| earlier.name.name == name) {
                    self.diags.report(Code::CS0100, written.name.span, format!("two parameters are named `{name}`"));
                }
            }
        }
        if let Some(span) = syntax.arglist.filter(|_| !matches!(owner, ParamOwner::Method | ParamOwner::Constructor)) {
            self.diags.report(Code::CS1669, span, "`__arglist` is not allowed here");
        }
    }

    /// The next character after `span` that is not white space.
    pub(super) fn token_after(&self, span: Span) -> Span {
        let rest = &self.db.sources[span.file].text()[span.end as usize..];
        let start = span.end + (rest.len() - rest.trim_start().len()) as u32;
        Span::new(span.file, start, start + rest.trim_start().chars().next().map_or(0, char::len_utf8) as u32)
    }

    fn param_modifiers(&mut self, owner: ParamOwner, written: &ast::Param, index: usize) {
        let by_ref = M::REF | M::OUT | M::IN;
        let (mut seen, mut previous) = (M::empty(), M::empty());
        for &ast::Modifier { kind, span } in &written.modifiers.list {
            let meets = |a: M, b: M| a.contains(kind) && seen.intersects(b) || b.contains(kind) && seen.intersects(a);
            self.first(
                span,
                &[
                    (seen.contains(kind), Code::CS1107, "this modifier is written twice on one parameter"),
                    (
                        kind == M::THIS && meets(M::THIS, M::PARAMS) || kind == M::PARAMS && seen.contains(M::THIS),
                        Code::CS1104,
                        "a `params` array cannot be the `this` of an extension method",
                    ),
                    (
                        by_ref.contains(kind) && seen.contains(M::PARAMS),
                        Code::CS1611,
                        "a `params` array cannot be passed by reference",
                    ),
                    (
                        meets(by_ref, by_ref) || meets(M::THIS, M::OUT) || meets(M::PARAMS, by_ref),
                        Code::CS8328,
                        "this modifier cannot go with an earlier one",
                    ),
                    (
                        kind == M::READONLY && previous != M::REF,
                        Code::CS9190,
                        "on a parameter, `readonly` must come right after `ref`",
                    ),
                    (kind == M::THIS && owner != ParamOwner::Method, Code::CS0027, "`this` is not available here"),
                    (kind == M::THIS && index > 0, Code::CS1100, "only the first parameter can be `this`"),
                    (kind == M::PARAMS && owner == ParamOwner::Operator, Code::CS1670, "`params` is not allowed here"),
                    (
                        (M::REF | M::OUT).contains(kind)
                            && owner == ParamOwner::Indexer
                            && !written.modifiers.has(M::READONLY),
                        Code::CS0631,
                        "`ref` and `out` are not allowed here",
                    ),
                    (
                        !(by_ref | M::THIS | M::PARAMS | M::SCOPED | M::READONLY).contains(kind),
                        Code::CS0106,
                        "this modifier is not allowed on a parameter",
                    ),
                ],
            );
            (seen, previous) = (seen | kind, kind);
        }
    }

    fn modified_param(&mut self, written: &ast::Param, param: &Param, is_last: bool) {
        let db = self.db;
        let is_vector = matches!(db.kind(param.ty), TyKind::Array { rank: 1, .. } | TyKind::Error);
        if let Some(keyword) = written.modifiers.span_of(M::PARAMS).filter(|_| !is_vector) {
            self.diags.report(Code::CS0225, keyword, "a `params` parameter must be an array of one dimension");
        }
        let cannot_be_scoped = param.ref_kind == RefKind::Value && !db.is_ref_struct(param.ty) && param.ty != Ty::ERROR;
        self.each(
            written.span,
            &[
                (param.is_params && !is_last, Code::CS0231, "the `params` parameter must be the last"),
                (
                    param.ref_kind.is_by_ref() && db.is_restricted(param.ty),
                    Code::CS1601,
                    "this stack-only type cannot be passed by reference",
                ),
                (
                    param.is_scoped && cannot_be_scoped,
                    Code::CS9048,
                    "only a reference or a `ref struct` can be `scoped`",
                ),
            ],
        );
    }

    fn default_value(&mut self, written: &ast::Param) {
        let modifiers = &written.modifiers;
        if let Some(span) = modifiers.span_of(M::REF | M::OUT).filter(|_| !modifiers.has(M::READONLY)) {
            self.diags.report(Code::CS1741, span, "a `ref` or `out` parameter cannot have a default value");
        } else if let Some(span) = modifiers.span_of(M::PARAMS) {
            self.diags.report(Code::CS1751, span, "a `params` array cannot have a default value");
        } else if let Some(span) = modifiers.span_of(M::THIS) {
            self.diags.report(Code::CS1743, span, "the `this` of an extension method cannot have a default value");
        }
    }
}
