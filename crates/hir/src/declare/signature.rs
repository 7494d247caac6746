//! Type parameters, parameters and return types, for every kind of function.

use std::sync::Arc;

use whet_diagnostics::{Code, Diagnostic};
use whet_syntax::ast::{self, ModifierSet as M};

use super::attributes::{Location, Written};
use super::constraints::describe_type_param;
use crate::symbols::{ConstSource, LazyConst};
use crate::{
    BodySyntax, CallerInfo, ConstraintFlags, Method, MethodBody, MethodId, MethodImplementation, Nullability, Param,
    Program, Report, Scope, SymbolFlags, Ty, TypeParamOwner, WellKnown,
};

impl Program {
    /// A type in a signature, with its nullable annotations.
    pub(super) fn signature_part(
        &self,
        scope: &Scope,
        syntax: ast::TypeId,
        diags: &mut Vec<Diagnostic>,
    ) -> (Ty, Nullability) {
        let ty = self.resolve_type(&scope.in_signature(), syntax, diags);
        (ty, self.nullability(self.tree(scope.file), syntax, ty))
    }

    /// Gives a method its attributes and the facts that they state. Returns the scope, obsolete if the method is.
    pub(super) fn attach_attributes(&self, method: &mut Method, written: Written<'_>, scope: Scope) -> Scope {
        method.attributes = written.at(Location::Method, &scope);
        method.return_attributes = written.at(Location::Return, &scope);
        method.flags |= self.stated_flags(&method.attributes);
        scope.inside(method.flags)
    }

    /// Gives a method, whose flags are set, the signature and attributes that are written. Returns its body's scope.
    pub(super) fn declare_function(
        &self,
        (id, method): (MethodId, &mut Method),
        outer: &Scope,
        attributes: &[ast::Attribute],
        syntax: &ast::Function,
        diags: &mut Vec<Diagnostic>,
    ) -> Scope {
        let tree = self.tree(outer.file);
        let inherits = method.is_override() || method.explicit_interface.is_some();
        let type_params = syntax.type_params.iter().enumerate().map(|(index, written)| {
            self.add_type_param(written.name.name, TypeParamOwner::Method(id), index, |param| {
                param.declared_flags.set(ConstraintFlags::ASSUMED_STRUCT, inherits);
                param.inherits_constraints = inherits;
                describe_type_param(param, written, &syntax.constraints, tree, outer, diags);
            })
        });
        method.type_params = type_params.collect();
        let scope = outer.inside(method.flags).with_type_params(self, &method.type_params);
        let scope = self.attach_attributes(
            method,
            Written::new(attributes, &[Location::Method, Location::Return], diags),
            scope,
        );
        let may_constrain = !syntax.constraints.is_empty() || !syntax.type_params.is_empty();
        if may_constrain && (!inherits || syntax.type_params.is_empty()) {
            let stated = self.resolve_clauses(&scope.in_signature(), &method.type_params, &syntax.constraints, diags);
            self.set_constraints(&method.type_params, stated, diags);
        }
        (method.return_ty, method.return_nullability) = self.signature_part(&scope, syntax.return_type.ty, diags);
        method.return_ref = syntax.return_type.ref_kind.into();
        self.set_params(method, &scope, &syntax.params, diags);
        scope
    }

    pub(super) fn set_params(
        &self,
        method: &mut Method,
        scope: &Scope,
        syntax: &ast::Params,
        diags: &mut Vec<Diagnostic>,
    ) {
        method.params = self.resolve_params(scope, syntax, diags);
        method.flags.set(SymbolFlags::VARARG, syntax.arglist.is_some());
        method.flags.set(SymbolFlags::EXTENSION, method.params.first().is_some_and(|first| first.is_this));
    }

    /// The parameters as they are written. One without a type, as a lambda's may be, gets the error type.
    pub(crate) fn resolve_params(
        &self,
        scope: &Scope,
        syntax: &ast::Params,
        diags: &mut Vec<Diagnostic>,
    ) -> Box<[Param]> {
        syntax.list.iter().map(|param| self.resolve_param(scope, param, &[Location::Param], diags)).collect()
    }

    pub(super) fn resolve_param(
        &self,
        scope: &Scope,
        syntax: &ast::Param,
        locations: &[Location],
        diags: &mut Vec<Diagnostic>,
    ) -> Param {
        let (ty, nullability) =
            syntax.ty.map_or((Ty::ERROR, Nullability::new()), |ty| self.signature_part(scope, ty, diags));
        let mut param = Param {
            ref_kind: syntax.modifiers.ref_kind().into(),
            is_params: syntax.modifiers.has(M::PARAMS),
            is_this: syntax.modifiers.has(M::THIS),
            is_scoped: syntax.modifiers.has(M::SCOPED),
            is_optional: syntax.default.is_some(),
            span: Some(syntax.name.span),
            attributes: Written::new(&syntax.attributes, locations, diags).at(Location::Param, scope),
            nullability,
            default: syntax.default.map(|value| Arc::new(LazyConst::new(ConstSource::Expr(scope.in_body(), value)))),
            ..Param::new(syntax.name.name, ty)
        };
        for attribute in param.attributes.source() {
            match self.as_well_known(self.attribute_class(attribute)) {
                Some(WellKnown::OptionalAttribute | WellKnown::DefaultParameterValueAttribute)
                    if syntax.default.is_some() =>
                {
                    let span = self.tree(scope.file)[attribute.syntax.name].span;
                    diags.report(
                        Code::CS1745,
                        span,
                        "a parameter with a default value cannot also have this attribute",
                    );
                }
                Some(WellKnown::OptionalAttribute) => param.is_optional = true,
                Some(WellKnown::DefaultParameterValueAttribute | WellKnown::DecimalConstantAttribute) => {
                    param.default.get_or_insert_with(|| Arc::new(LazyConst::new(ConstSource::Attribute)));
                }
                Some(class) => param.caller_info = CallerInfo::strongest(param.caller_info, class),
                None => {}
            }
        }
        param
    }
}

impl MethodImplementation {
    /// Code that the binder makes.
    pub(super) fn source(scope: Scope, syntax: BodySyntax, span: whet_diagnostics::Span) -> Self {
        Self::Source(Box::new(MethodBody { scope: scope.in_body(), syntax, param_names: Box::default(), span }))
    }

    /// The code of a function, if it has a body.
    pub(super) fn of_function(scope: Scope, body: Option<ast::FunctionBody>, span: whet_diagnostics::Span) -> Self {
        body.map_or(Self::None, |body| Self::source(scope, BodySyntax::Function(body), span))
    }
}
