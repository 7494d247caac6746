//! User-defined operators and conversions (§15.10).

use whet_diagnostics::Code;
use whet_syntax::Name;
use whet_syntax::ast::{self, BinaryOp, OverloadedOp};

use super::Checker;
use super::params::ParamOwner;
use crate::declare::RefMatch;
use crate::{Accessibility, Method, MethodId, MethodKind, Report, Scope, SymbolFlags, Ty, TypeDefId, names};

/// The operators that must be declared together, by their names in metadata.
const PAIRS: [[(&str, &str); 2]; 4] = [
    [("op_Equality", "=="), ("op_Inequality", "!=")],
    [("op_LessThan", "<"), ("op_GreaterThan", ">")],
    [("op_LessThanOrEqual", "<="), ("op_GreaterThanOrEqual", ">=")],
    [("op_True", "true"), ("op_False", "false")],
];

impl Checker<'_> {
    pub(super) fn operator(&mut self, id: MethodId, scope: &Scope, syntax: &ast::Member, decl: &ast::OperatorDecl) {
        let db = self.db;
        let (method, span, has_body) = (&db[id], decl.op_span, decl.function.body.is_some());
        let owner = &db[method.owner];
        let is_explicit = method.explicit_interface.is_some();
        let needs_slot = method.kind == MethodKind::Conversion
            || matches!(decl.op, OverloadedOp::Binary(BinaryOp::Equal | BinaryOp::NotEqual));
        self.function(id, scope, ParamOwner::Operator, &decl.function);
        if let Some(keyword) = decl.checked_keyword.filter(|_| !method.name.as_str().contains("op_Checked")) {
            self.first(
                keyword,
                &[
                    (decl.op == OverloadedOp::Implicit, Code::CS9024, "an implicit conversion cannot be `checked`"),
                    (true, Code::CS9023, "this operator has no `checked` form"),
                ],
            );
        }
        self.each(
            span,
            &[
                (
                    owner.is_interface()
                        && needs_slot
                        && !is_explicit
                        && !method.flags.intersects(SymbolFlags::DISPATCHED),
                    Code::CS0567,
                    "in an interface, a conversion, `==` or `!=` must be abstract or virtual",
                ),
                (
                    method
                        .params
                        .iter()
                        .any(|param| param.ref_kind.is_by_ref() && param.ref_kind != crate::RefKind::In),
                    Code::CS0631,
                    "`ref` and `out` are not allowed here",
                ),
            ],
        );
        if self.first(span, &[(owner.is_static(), Code::CS0715, "a static class cannot have operators")]) {
            return;
        }
        self.first(
            span,
            &[
                (
                    is_explicit && !method.is_static(),
                    Code::CS8930,
                    "an explicit implementation of an operator must be static",
                ),
                (
                    !is_explicit && (!method.is_static() || method.accessibility != Accessibility::Public),
                    Code::CS0558,
                    "an operator must be `public` and `static`",
                ),
            ],
        );
        _ = self.modifier_combination(id.into(), syntax.modifiers.set) || self.missing_body(id, has_body);
        self.unwanted_body(id, has_body);
        self.static_return(id, db.tree(scope.file)[decl.function.return_type.ty].span);
        self.explicit_implementation(id.into(), scope, decl.explicit_interface);
        self.method_variance(id, &decl.function);
        let has_error = std::iter::once(method.return_ty)
            .chain(method.params.iter().map(|param| param.ty))
            .any(|ty| db.contains_error(ty));
        if !self.operand_count(method, decl) && !is_explicit && !has_error {
            if method.kind == MethodKind::Conversion { self.conversion(id) } else { self.operand_types(id, decl.op) }
        }
    }

    /// Returns whether the count is wrong.
    fn operand_count(&mut self, method: &Method, decl: &ast::OperatorDecl) -> bool {
        let count = method.params.len();
        let is_binary = matches!(decl.op, OverloadedOp::Binary(_));
        let is_unary = !is_binary || matches!(decl.op, OverloadedOp::Binary(BinaryOp::Add | BinaryOp::Subtract));
        let span = if method.kind == MethodKind::Conversion { decl.function.params.span } else { decl.op_span };
        self.first(
            span,
            &[
                (
                    !is_unary && count == 1 || method.kind == MethodKind::Conversion && count != 1,
                    Code::CS1019,
                    "this operator cannot be declared with this many operands as a unary one",
                ),
                (!is_binary && count == 2, Code::CS1020, "this operator cannot be declared with two operands"),
                (is_binary && !matches!(count, 1 | 2), Code::CS1534, "a binary operator takes two parameters"),
                (!is_binary && count != 1, Code::CS1535, "a unary operator takes one parameter"),
            ],
        )
    }

    /// Whether a type stands for the one that declares the operator: itself or, for an abstract or virtual operator,
    /// a type parameter of the interface that is constrained to it.
    fn is_own_type(&self, method: &Method, ty: Ty) -> bool {
        let db = self.db;
        let (owner, ty) = (&db[method.owner], db.strip_nullable(ty));
        db.is_identical(ty, owner.self_ty)
            || method.flags.intersects(SymbolFlags::DISPATCHED) && self.is_self_constrained(method.owner, ty)
    }

    fn is_self_constrained(&self, owner: TypeDefId, ty: Ty) -> bool {
        let db = self.db;
        let param = db.type_param(ty).filter(|param| db[owner].own_type_params().contains(param));
        param.is_some_and(|param| {
            db[db.constraint_types(param)].iter().any(|&bound| db.is_identical(bound, db[owner].self_ty))
        })
    }

    fn operand_types(&mut self, id: MethodId, op: OverloadedOp) {
        use BinaryOp::{Equal, NotEqual, ShiftLeft, ShiftRight, UnsignedShiftRight};
        let db = self.db;
        let (method, span) = (&db[id], self.span(id));
        let is_slot = method.flags.intersects(SymbolFlags::DISPATCHED);
        let first = method.params[0].ty;
        let is_first_own = self.is_own_type(method, first);
        let pick = |plain, slot| if is_slot { slot } else { plain };
        let returns_void = (method.return_ty == Ty::VOID, Code::CS0590, "an operator cannot return `void`");
        match op {
            OverloadedOp::Increment | OverloadedOp::Decrement => {
                let (operand, result) = (db.strip_nullable(first), method.return_ty);
                let is_derived = db.is_identical(result, first)
                    || db.derives_from(result, first)
                    || db.type_param(operand).is_none() && db.implements(result, first);
                self.first(
                    span,
                    &[
                        (
                            !is_first_own,
                            pick(Code::CS0559, Code::CS8922),
                            "the operand of `++` or `--` must be of the declaring type",
                        ),
                        (
                            !is_derived,
                            pick(Code::CS0448, Code::CS8923),
                            "`++` or `--` must return its operand's type, or one derived from it",
                        ),
                    ],
                );
            }
            OverloadedOp::Binary(ShiftLeft | ShiftRight | UnsignedShiftRight) => {
                self.each(
                    span,
                    &[
                        (
                            !is_first_own,
                            pick(Code::CS0564, Code::CS8925),
                            "the first operand of a shift must be of the declaring type",
                        ),
                        returns_void,
                    ],
                );
            }
            OverloadedOp::Binary(Equal | NotEqual) if is_slot => {
                let has_self = method
                    .params
                    .iter()
                    .any(|param| self.is_self_constrained(method.owner, db.strip_nullable(param.ty)));
                self.each(
                    span,
                    &[
                        (
                            !has_self,
                            Code::CS9046,
                            "one operand of an interface's `==` or `!=` must be a type parameter constrained to it",
                        ),
                        returns_void,
                    ],
                );
            }
            _ if method.params.len() == 2 => {
                let has_own = is_first_own || self.is_own_type(method, method.params[1].ty);
                self.each(
                    span,
                    &[
                        (
                            !has_own,
                            pick(Code::CS0563, Code::CS8924),
                            "one operand of a binary operator must be of the declaring type",
                        ),
                        returns_void,
                    ],
                );
            }
            _ => {
                let is_test = matches!(op, OverloadedOp::True | OverloadedOp::False);
                self.each(
                    span,
                    &[(
                        !is_first_own,
                        pick(Code::CS0562, Code::CS8921),
                        "the operand of a unary operator must be of the declaring type",
                    )],
                );
                self.first(
                    span,
                    &[
                        (
                            is_test && method.return_ty != Ty::BOOL,
                            Code::CS0215,
                            "`operator true` and `operator false` must return `bool`",
                        ),
                        returns_void,
                    ],
                );
            }
        }
    }

    fn conversion(&mut self, id: MethodId) {
        let db = self.db;
        let method = &db[id];
        let (source, target) = (method.params[0].ty, method.return_ty);
        let (from, to) = (db.strip_nullable(source), db.strip_nullable(target));
        let is_slot = method.flags.intersects(SymbolFlags::DISPATCHED);
        let (is_from_own, is_to_own) = (self.is_own_type(method, source), self.is_own_type(method, target));
        let (own, other) = if is_from_own { (from, to) } else { (to, from) };
        let is_concrete = db.type_param(other).is_none() && db.type_param(own).is_none();
        self.first(
            self.span(id),
            &[
                (target == Ty::VOID, Code::CS0590, "an operator cannot return `void`"),
                (
                    db.is_interface(from) || db.is_interface(to),
                    Code::CS0552,
                    "a conversion cannot be to or from an interface",
                ),
                (
                    !is_from_own && !is_to_own && is_slot,
                    Code::CS8931,
                    "an interface's conversion must be to or from a type parameter constrained to it",
                ),
                (!is_from_own && !is_to_own, Code::CS0556, "a conversion must be to or from the declaring type"),
                (is_from_own && is_to_own, Code::CS0555, "a conversion cannot be from a type to itself"),
                (other == Ty::DYNAMIC, Code::CS1964, "a conversion cannot be to or from `dynamic`"),
                (
                    is_concrete && db.derives_from(own, other),
                    Code::CS0553,
                    "a conversion cannot be to or from a base class",
                ),
                (
                    is_concrete && db.derives_from(other, own),
                    Code::CS0554,
                    "a conversion cannot be to or from a derived class",
                ),
            ],
        );
    }

    /// Operators that need a partner, and the overrides that should go with `==`.
    pub(super) fn operator_pairs(&mut self, def: TypeDefId) {
        let db = self.db;
        let own = db[def].self_ty;
        let methods = db.members(def).iter().filter_map(|member| member.as_method());
        let mut has_equality = false;
        for id in methods
            .filter(|&id| matches!(db[id].kind, MethodKind::Operator | MethodKind::Conversion) && !db[id].is_implicit())
        {
            let name = db[id].name.as_str();
            let is_declared = |partner: &str| {
                db.members_named(def, Name::new(partner)).iter().any(|&other| {
                    db.same_signature((id.into(), own), (other, own), RefMatch::ByRef)
                        && db.same_result((id.into(), own), (other, own))
                })
            };
            let partner = PAIRS.iter().find_map(|[a, b]| (a.0 == name).then_some(b).or((b.0 == name).then_some(a)));
            if let Some((_, operator)) = partner.filter(|partner| !is_declared(partner.0)) {
                self.diags.report(
                    Code::CS0216,
                    self.span(id),
                    format!("this operator needs a matching `operator` `{operator}`"),
                );
            } else if name.strip_prefix("op_Checked").is_some_and(|plain| !is_declared(&format!("op_{plain}"))) {
                self.diags.report(
                    Code::CS9025,
                    self.span(id),
                    "a `checked` operator needs a matching one that is not checked",
                );
            }
            has_equality |= PAIRS[0].iter().any(|entry| entry.0 == name);
        }
        let overrides = |name| {
            db.methods_named(own, name).any(|found| {
                db[found.def].is_override() && db[db.least_overridden(found).def].owner.index() == Ty::OBJECT.index()
            })
        };
        let (has_equals, has_hash) = (overrides(*names::EQUALS), overrides(*names::GET_HASH_CODE));
        has_equality &= !db[def].is_interface();
        self.each(
            self.span(def),
            &[
                (has_equals && !has_hash, Code::CS0659, "this type overrides `Equals` but not `GetHashCode`"),
                (
                    has_equality && !has_equals,
                    Code::CS0660,
                    "this type has `==` or `!=` but does not override `Equals`",
                ),
                (
                    has_equality && !has_hash,
                    Code::CS0661,
                    "this type has `==` or `!=` but does not override `GetHashCode`",
                ),
            ],
        );
    }
}
