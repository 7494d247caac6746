//! The declarations that each attribute with a meaning to the compiler can be on (§22.5).

use whet_diagnostics::{Code, Span};

use super::Checker;
use super::attribute_targets::AttributeTarget;
use crate::convert::standard_implicit;
use crate::{
    Accessibility, Member, MethodId, MethodKind, Param, RefKind, Report, SymbolFlags, Ty, TypeDefId, TypeDefKind,
    WellKnown as W,
};

impl Checker<'_> {
    /// `span` is the attribute's name.
    pub(super) fn attribute_placement(&mut self, class: W, span: Span, target: AttributeTarget<'_>) {
        let is_reserved = matches!(
            class,
            W::IsReadOnlyAttribute
                | W::IsByRefLikeAttribute
                | W::IsUnmanagedAttribute
                | W::NullableContextAttribute
                | W::NativeIntegerAttribute
                | W::RefSafetyRulesAttribute
                | W::RequiresLocationAttribute
                | W::CompilerFeatureRequiredAttribute
        );
        self.first(
            span,
            &[
                (class == W::ParamArrayAttribute, Code::CS0674, "write `params` instead of this attribute"),
                (
                    class == W::ExtensionAttribute,
                    Code::CS1112,
                    "write `this` on the first parameter instead of this attribute",
                ),
                (class == W::DynamicAttribute, Code::CS1970, "write `dynamic` instead of this attribute"),
                (
                    class == W::TupleElementNamesAttribute,
                    Code::CS8138,
                    "write a tuple type with names instead of this attribute",
                ),
                (class == W::NullableAttribute, Code::CS8623, "write `?` instead of this attribute"),
                (class == W::RequiredMemberAttribute, Code::CS9033, "write `required` instead of this attribute"),
                (class == W::ScopedRefAttribute, Code::CS9065, "write `scoped` instead of this attribute"),
                (class == W::FixedBufferAttribute, Code::CS1716, "write `fixed` instead of this attribute"),
                (is_reserved, Code::CS8335, "this attribute is reserved for the compiler"),
            ],
        );
        match target {
            AttributeTarget::Member(Member::Type(def)) => self.on_type(class, span, def),
            AttributeTarget::Member(Member::Method(id)) => self.on_method(class, span, id),
            AttributeTarget::Member(Member::Property(id)) => {
                let property = &self.db[id];
                let is_named_indexer = property.is_indexer() && property.explicit_interface.is_none();
                self.each(
                    span,
                    &[(
                        class == W::IndexerNameAttribute && !is_named_indexer,
                        Code::CS0415,
                        "`IndexerName` is for indexers that are not explicit implementations",
                    )],
                );
                if class == W::UnscopedRefAttribute {
                    self.unscoped_member(id.into(), span);
                }
            }
            AttributeTarget::Param(param, _) => self.on_param(class, span, param),
            _ => {}
        }
    }

    fn on_type(&mut self, class: W, span: Span, def: TypeDefId) {
        let db = self.db;
        let is_attribute = db.is_or_derives_from(db[def].self_ty, W::Attribute);
        self.first(
            span,
            &[
                (
                    class == W::AttributeUsageAttribute && !is_attribute,
                    Code::CS0641,
                    "`AttributeUsage` is for attribute classes",
                ),
                (
                    class == W::ConditionalAttribute && !is_attribute,
                    Code::CS1689,
                    "`Conditional` is for methods and attribute classes",
                ),
                (
                    class == W::DefaultMemberAttribute && !db.indexers(def).is_empty(),
                    Code::CS0646,
                    "a type with an indexer cannot have `DefaultMember`",
                ),
                (
                    class == W::ComImportAttribute && !db.has_attribute(&db[def].attributes, W::GuidAttribute),
                    Code::CS0596,
                    "`ComImport` needs `Guid` beside it",
                ),
            ],
        );
        if class == W::ComImportAttribute && db[def].kind == TypeDefKind::Class {
            self.each(
                self.span(def),
                &[(
                    db.bases(def).class != Some(Ty::OBJECT),
                    Code::CS0424,
                    "a `ComImport` class cannot have a base class",
                )],
            );
            for id in db.members(def).iter().filter_map(|member| member.as_method()).filter(|&id| !db[id].is_implicit())
            {
                self.first(
                    self.span(id),
                    &[
                        (
                            db[id].kind == MethodKind::Constructor,
                            Code::CS0669,
                            "a `ComImport` class cannot declare constructors",
                        ),
                        (
                            !db[id].is_extern() && !db[id].is_abstract(),
                            Code::CS0423,
                            "a member of a `ComImport` class must be `extern` or `abstract`",
                        ),
                    ],
                );
            }
        }
    }

    fn on_method(&mut self, class: W, span: Span, id: MethodId) {
        let db = self.db;
        let method = &db[id];
        let is_generic = !method.type_params.is_empty() || !db[method.owner].type_params.is_empty();
        let is_plain_static = method.is_static() && !method.flags.intersects(SymbolFlags::DISPATCHED);
        match class {
            W::ConditionalAttribute => self.conditional_method(span, id),
            W::DllImportAttribute => self.each(
                span,
                &[
                    (
                        !method.is_static() || !method.is_extern(),
                        Code::CS0601,
                        "`DllImport` is for `static extern` methods",
                    ),
                    (is_generic, Code::CS7042, "a `DllImport` method cannot be generic or in a generic type"),
                ],
            ),
            W::ObsoleteAttribute if matches!(method.kind, MethodKind::Adder | MethodKind::Remover) => {
                self.diags.report(Code::CS8423, span, "put `Obsolete` on the event, not on its accessor");
            }
            W::ModuleInitializerAttribute if method.kind != MethodKind::Ordinary => {
                self.diags.report(Code::CS8813, span, "a module initializer must be an ordinary method");
            }
            W::ModuleInitializerAttribute => self.each(
                span,
                &[
                    (
                        !db.is_accessible(id, None, None) || method.accessibility == Accessibility::Private,
                        Code::CS8814,
                        "a module initializer must be accessible throughout the assembly",
                    ),
                    (
                        !is_plain_static || !method.params.is_empty() || method.return_ty != Ty::VOID,
                        Code::CS8815,
                        "a module initializer must be static, take nothing and return `void`",
                    ),
                    (is_generic, Code::CS8816, "a module initializer cannot be generic or in a generic type"),
                ],
            ),
            W::UnmanagedCallersOnlyAttribute => {
                let is_function = matches!(method.kind, MethodKind::Ordinary | MethodKind::LocalFunction);
                self.first(
                    span,
                    &[
                        (
                            !is_plain_static || !is_function,
                            Code::CS8896,
                            "`UnmanagedCallersOnly` is for ordinary static methods",
                        ),
                        (
                            is_generic,
                            Code::CS8895,
                            "an `UnmanagedCallersOnly` method cannot be generic or in a generic type",
                        ),
                    ],
                );
            }
            W::UnscopedRefAttribute => self.unscoped_member(id.into(), span),
            W::SecurityCriticalAttribute | W::SecuritySafeCriticalAttribute if method.is_async() => {
                self.diags.report(Code::CS4030, span, "an `async` function cannot have this security attribute");
            }
            _ => {}
        }
    }

    fn conditional_method(&mut self, span: Span, id: MethodId) {
        let db = self.db;
        let method = &db[id];
        let is_plain = matches!(method.kind, MethodKind::Ordinary | MethodKind::LocalFunction)
            && method.explicit_interface.is_none();
        self.first(
            span,
            &[
                (method.is_accessor(), Code::CS1667, "an accessor cannot be `Conditional`"),
                (
                    db[method.owner].is_interface() && !method.is_local_function(),
                    Code::CS0582,
                    "a member of an interface cannot be `Conditional`",
                ),
                (
                    method.is_override(),
                    Code::CS0243,
                    "an override cannot be `Conditional`; it is as conditional as what it overrides",
                ),
                (!is_plain, Code::CS0577, "only an ordinary method can be `Conditional`"),
                (method.return_ty != Ty::VOID, Code::CS0578, "a `Conditional` method must return `void`"),
                (
                    method.params.iter().any(|param| param.ref_kind == RefKind::Out),
                    Code::CS0685,
                    "a `Conditional` method cannot have `out` parameters",
                ),
                (
                    method.is_local_function() && !method.is_static(),
                    Code::CS8783,
                    "a `Conditional` local function must be static",
                ),
            ],
        );
    }

    fn unscoped_member(&mut self, member: Member, span: Span) {
        let db = self.db;
        let is_in_struct = member.owner(db).is_some_and(|owner| db[owner].kind == TypeDefKind::Struct);
        let is_initializer = |id: MethodId| {
            db[id].kind == MethodKind::Constructor || db[id].is_init_only() || db[id].is_local_function()
        };
        let is_valid = is_in_struct
            && !member.is_static(db)
            && !member.as_method().or(member.accessors(db)[1]).is_some_and(is_initializer);
        self.each(
            span,
            &[(!is_valid, Code::CS9101, "`UnscopedRef` is for the instance methods and properties of structs")],
        );
    }

    fn on_param(&mut self, class: W, span: Span, param: &Param) {
        let db = self.db;
        let takes = |ty| param.ty == Ty::ERROR || standard_implicit(db, ty, param.ty).is_some();
        let has = |class| db.has_attribute(&param.attributes, class);
        let (wrong_type, no_default, passed) = match class {
            W::CallerLineNumberAttribute => (Code::CS4017, Code::CS4020, Ty::INT),
            W::CallerFilePathAttribute => (Code::CS4018, Code::CS4021, Ty::STRING),
            W::CallerMemberNameAttribute => (Code::CS4019, Code::CS4022, Ty::STRING),
            W::CallerArgumentExpressionAttribute => (Code::CS8959, Code::CS8964, Ty::STRING),
            _ => {
                let (is_in, is_out, name) =
                    (class == W::InAttribute, class == W::OutAttribute, param.span.unwrap_or(span));
                self.first(
                    name,
                    &[
                        (
                            is_out && param.ref_kind == RefKind::Ref && !has(W::InAttribute),
                            Code::CS0662,
                            "a `ref` parameter with `Out` also needs `In`",
                        ),
                        (is_in && param.ref_kind == RefKind::Out, Code::CS0036, "an `out` parameter cannot have `In`"),
                        (is_out && param.ref_kind == RefKind::In, Code::CS8355, "an `in` parameter cannot have `Out`"),
                        (
                            is_out && param.ref_kind == RefKind::RefReadonly,
                            Code::CS9199,
                            "a `ref readonly` parameter cannot have `Out`",
                        ),
                    ],
                );
                let is_unscoped = class == W::UnscopedRefAttribute;
                self.first(
                    span,
                    &[
                        (
                            is_unscoped && !param.ref_kind.is_by_ref(),
                            Code::CS9063,
                            "`UnscopedRef` is for parameters passed by reference",
                        ),
                        (
                            is_unscoped && param.is_scoped,
                            Code::CS9066,
                            "a `scoped` parameter cannot have `UnscopedRef`",
                        ),
                    ],
                );
                return;
            }
        };
        self.first(
            span,
            &[
                (!takes(passed), wrong_type, "the parameter's type cannot take what this attribute passes"),
                (!param.is_optional, no_default, "this attribute needs a parameter with a default value"),
            ],
        );
    }
}
