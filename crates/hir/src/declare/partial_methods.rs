//! Pairing the two parts of each partial method (§15.6.9) into one symbol.

use whet_diagnostics::Code;
use whet_syntax::ast::{self, ModifierSet as M};

use super::members::{DeclaredMember, Members};
use super::modifiers::ACCESS;
use crate::{Method, MethodId, MethodImplementation, Param, Report, Scope, Substitution, SymbolFlags, Ty};

/// A part whose id is not filled yet.
pub(super) struct PartialMethod {
    pub(super) id: MethodId,
    pub(super) method: Method,
    pub(super) scope: Scope,
    pub(super) syntax: ast::MemberId,
}

impl PartialMethod {
    fn is_implementation(&self) -> bool {
        self.method.is_extern() || self.method.body().is_some()
    }
}

impl Members<'_> {
    pub(super) fn merge_partial_methods(&mut self) {
        let mut pairs: Vec<[Option<PartialMethod>; 2]> = Vec::new();
        for part in std::mem::take(&mut self.partials) {
            let role = usize::from(part.is_implementation());
            let is_same = |other: &PartialMethod| self.is_same_method(&part, other);
            match pairs.iter_mut().find(|pair| pair.iter().flatten().any(is_same)) {
                Some(pair) if pair[role].is_none() => pair[role] = Some(part),
                found => {
                    let span = part.method.span.unwrap_or_default();
                    if found.is_some() && part.is_implementation() {
                        self.diags.report(Code::CS0757, span, "this partial method already has an implementation");
                        self.enter_part(part);
                        continue;
                    } else if found.is_some() {
                        self.diags.report(Code::CS0756, span, "this partial method is already declared");
                    }
                    let mut pair = [None, None];
                    pair[role] = Some(part);
                    pairs.push(pair);
                }
            }
        }
        for pair in pairs {
            let symbol = match pair {
                [Some(definition), Some(implementation)] => self.merge(definition, implementation),
                [Some(only), None] | [None, Some(only)] => {
                    self.check_lone_part(&only);
                    self.enter_part(only)
                }
                [None, None] => continue,
            };
            self.add(symbol);
        }
    }

    /// Fills a part's id and lists it for the checks; only the caller can make it a member.
    fn enter_part(&mut self, part: PartialMethod) -> MethodId {
        self.table.declared.push(DeclaredMember { symbol: part.id.into(), scope: part.scope, syntax: part.syntax });
        self.db.symbols.methods.fill(part.id, part.method)
    }

    /// A type from the signature of `from`, in terms of the type parameters of `to`.
    fn translate(&self, ty: Ty, from: &PartialMethod, to: &PartialMethod) -> Ty {
        let method_args = self.db.type_param_list(&to.method.type_params);
        self.db.substitute(ty, Substitution { method: Some(from.id), method_args, ..Substitution::default() })
    }

    fn is_same_method(&self, a: &PartialMethod, b: &PartialMethod) -> bool {
        let (left, right) = (&a.method, &b.method);
        let is_same = |(p, q): (&Param, &Param)| {
            p.ref_kind == q.ref_kind && self.db.is_identical(p.ty, self.translate(q.ty, b, a))
        };
        (left.name, left.type_params.len(), left.params.len())
            == (right.name, right.type_params.len(), right.params.len())
            && left.params.iter().zip(&right.params).all(is_same)
    }

    fn modifiers_of(&self, part: &PartialMethod) -> M {
        self.db.tree(part.scope.file)[part.syntax].modifiers.set
    }

    fn check_lone_part(&mut self, part: &PartialMethod) {
        let span = part.method.span.unwrap_or_default();
        if part.is_implementation() {
            self.diags.report(
                Code::CS0759,
                span,
                "no declaration of this partial method goes with this implementation",
            );
        } else if self.modifiers_of(part).intersects(ACCESS) {
            self.diags.report(
                Code::CS8795,
                span,
                "a partial method with an access modifier must have an implementation",
            );
        }
    }

    /// The implementation becomes the symbol, with the parameter names, defaults and attributes of the definition.
    fn merge(&mut self, definition: PartialMethod, mut implementation: PartialMethod) -> MethodId {
        self.check_parts_agree(&definition, &implementation);
        let (from, to) = (&definition.method, &mut implementation.method);
        let own_name = |param: &Param| ast::Ident { name: param.name, span: param.span.unwrap_or_default() };
        if let MethodImplementation::Source(body) = &mut to.implementation {
            body.param_names = to.params.iter().map(own_name).collect();
        }
        for (own, defined) in to.params.iter_mut().zip(&from.params) {
            *own = Param {
                ty: own.ty,
                span: own.span,
                attributes: defined.attributes.chain(&own.attributes),
                ..defined.clone()
            };
        }
        to.attributes = from.attributes.chain(&to.attributes);
        to.return_attributes = from.return_attributes.chain(&to.return_attributes);
        to.flags |= self.db.stated_flags(&from.attributes);
        self.enter_part(definition);
        self.enter_part(implementation)
    }

    fn check_parts_agree(&mut self, definition: &PartialMethod, implementation: &PartialMethod) {
        let db = self.db;
        let (a, b) = (&definition.method, &implementation.method);
        let modifiers = self.modifiers_of(definition) ^ self.modifiers_of(implementation);
        let translate = |ty| self.translate(ty, definition, implementation);
        let params = || a.params.iter().zip(&b.params);
        let has_same_constraints = a.type_params.iter().zip(&b.type_params).all(|(&defined, &own)| {
            db.constraints(own)
                .zip(db.constraints(defined))
                .is_none_or(|(own, defined)| db.same_constraints(own, defined, &translate))
        });
        let has_same_return = db.is_identical(translate(a.return_ty), b.return_ty);
        let renames_tuple = |defined: Ty, own: Ty| {
            translate(defined) != own && (db.contains_tuple_names(defined) || db.contains_tuple_names(own))
        };
        let differences = [
            (!has_same_return, Code::CS8817, "the parts of this partial method return different types"),
            (
                a.return_ref != b.return_ref,
                Code::CS8818,
                "the parts of this partial method must both return by value, or by the same kind of reference",
            ),
            (
                has_same_return && renames_tuple(a.return_ty, b.return_ty)
                    || params().any(|(p, q)| renames_tuple(p.ty, q.ty)),
                Code::CS8142,
                "the parts of this partial method name tuple elements differently",
            ),
            (modifiers.contains(M::STATIC), Code::CS0763, "both parts of a partial method must be static, or neither"),
            (
                modifiers.contains(M::READONLY),
                Code::CS8663,
                "both parts of a partial method must be `readonly`, or neither",
            ),
            (
                (a.flags ^ b.flags).contains(SymbolFlags::EXTENSION),
                Code::CS0755,
                "both parts of a partial method must be extension methods, or neither",
            ),
            (
                modifiers.contains(M::UNSAFE) && db.options.allow_unsafe,
                Code::CS0764,
                "both parts of a partial method must be `unsafe`, or neither",
            ),
            (
                params().any(|(p, q)| p.is_params != q.is_params),
                Code::CS0758,
                "both parts of a partial method must use `params`, or neither",
            ),
            (
                params().any(|(p, q)| p.is_scoped != q.is_scoped),
                Code::CS8988,
                "both parts of a partial method must have the same `scoped` parameters",
            ),
            (
                modifiers.intersects(ACCESS),
                Code::CS8799,
                "both parts of a partial method must have the same access modifiers",
            ),
            (
                modifiers.intersects(M::VIRTUAL | M::OVERRIDE | M::SEALED | M::NEW),
                Code::CS8800,
                "both parts of a partial method must agree on `virtual`, `override`, `sealed` and `new`",
            ),
            (!has_same_constraints, Code::CS0761, "the parts of this partial method have different constraints"),
            (
                params().any(|(p, q)| p.name != q.name),
                Code::CS8826,
                "the parts of this partial method name their parameters differently",
            ),
        ];
        for (_, code, message) in differences.into_iter().filter(|difference| difference.0) {
            self.diags.report(code, b.span.unwrap_or_default(), message);
        }
    }
}
