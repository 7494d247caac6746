//! `c:function`: a method.

use super::{Generator, Returns, Scope, identifier, value::Shape};
use crate::{
    Checked,
    fragment::Fragment,
    package::{Component, Package, Visibility},
    xml::Element,
};

/// A function's C# signature, in pieces.
pub(super) struct Signature {
    pub(super) return_type: Fragment,
    /// In parentheses, with types and defaults.
    pub(super) parameters: Fragment,
    /// In parentheses.
    pub(super) arguments: Fragment,
}

impl Generator<'_> {
    pub(super) fn function(&self, component: &Component, scope: &Scope<'_>) -> Checked<Fragment> {
        let element = &component.element;
        let Signature { return_type, parameters, .. } = self.signature(self.package, component)?;
        let name = if component.is_visible() { identifier(element) } else { code!(component.member) };
        let header = code!(self.modifiers(component), return_type, " ", name, parameters);
        if component.visibility == Visibility::Abstract {
            return Ok(if component.is_shadowed { code!() } else { code!(header, ";\n") });
        }
        let scope = Scope { returns: Returns::FromFunction(element.get("as")), ..scope.clone() };
        Ok(code!(header, " ", self.block(element, &scope)?))
    }

    /// The signature of a function of `package`.
    pub(super) fn signature(&self, package: &Package, component: &Component) -> Checked<Signature> {
        let scope = Scope::new(component.module, None);
        let params = || component.element.elements_of("param");
        let declaration = |param: &Element| {
            let ty = Shape::of(package, param, &scope)?.parameter_type(param).unwrap_or_else(|| code!("object"));
            let default = self.value(param, &scope)?.map(|value| code!(" = ", value));
            Ok(code!(ty, " ", identifier(param), default).near(param.span))
        };
        let declarations = params().map(|param| declaration(param)).collect::<Checked<Vec<_>>>()?;
        Ok(Signature {
            return_type: component.element.get("as").unwrap_or_else(|| code!("void")),
            parameters: code!("(", Fragment::join(declarations, ", "), ")"),
            arguments: code!("(", Fragment::join(params().map(|param| identifier(param)), ", "), ")"),
        })
    }
}
