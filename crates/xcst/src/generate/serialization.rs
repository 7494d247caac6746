//! `c:output`, `c:serialize` and `c:result-document`.

use std::collections::BTreeMap;

use whet_diagnostics::Code;

use super::{Generator, Scope, pascal_case, text};
use crate::{
    Checked, fail,
    fragment::{Fragment, quoted},
    package::check_not_reserved,
    schema::{SERIALIZATION, Value},
    xml::Element,
};

impl Generator<'_> {
    /// The `c:output` declarations by name, each with its module, from the lowest precedence up.
    fn outputs(&self) -> Checked<BTreeMap<String, Vec<(&Element, usize)>>> {
        let mut outputs: BTreeMap<String, Vec<_>> = BTreeMap::from([(String::new(), Vec::new())]);
        for (index, module) in self.package.modules.iter().enumerate() {
            for output in module.elements_of("output") {
                let name = output.expand(&output.required("name"))?;
                check_not_reserved(&name, output)?;
                let declarations = outputs.entry(name).or_default();
                if declarations.last().is_some_and(|&(_, module)| module == index) {
                    return fail(Code::XTSE1560, output.span, "this module already has an `output` of this name");
                }
                declarations.push((&**output, index));
            }
        }
        Ok(outputs)
    }

    /// The method from the name of an output definition to its parameters.
    pub(super) fn output_definitions(&self) -> Checked<Fragment> {
        let mut arms = code!();
        for (name, declarations) in self.outputs()? {
            arms.push(format!("{} => new global::Xcst.OutputParameters()", quoted(&name)));
            for (output, module) in declarations {
                arms.push(self.with_parameters(output, &Scope::new(module, None))?.near(output.span));
            }
            arms.push(",\n");
        }
        let unknown = "_ => throw new global::Xcst.RuntimeException($\"there is no output definition `{name}`\", \"XTDE1460\"),\n";
        Ok(code!("global::Xcst.OutputParameters __Output(string name) => name switch {\n", arms, unknown, "};\n"))
    }

    /// ` with { ... }` for the serialization parameters of `element`. On `c:output` they are not value templates.
    fn with_parameters(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let is_fixed = element.kind() == "output";
        let version = (if is_fixed { "version" } else { "output-version" }, Value::Token);
        let mut settings = Vec::new();
        for &(name, kind) in SERIALIZATION.iter().chain([&version]) {
            let Some(written) = element.raw(name) else { continue };
            let text = if is_fixed { code!(quoted(written)) } else { self.value_template(written, element, scope)? };
            let value = match kind {
                Value::Boolean => code!("__R.Values.Boolean(", text, ")"),
                Value::Integer => code!("__R.Values.Integer(", text, ")"),
                Value::ExpandedNames => code!(text::namespaces(element), ".ExpandAll(", text, ")"),
                _ => text,
            };
            settings.push(code!(pascal_case(name.trim_start_matches("output-")), " = ", value));
        }
        Ok(code!(" with { ", Fragment::join(settings, ", "), " }"))
    }

    /// The definition that `format` names, or `default`, with the element's own parameters.
    fn parameters(&self, element: &Element, default: &str, scope: &Scope<'_>) -> Checked<Fragment> {
        if let Some(name) = element.get("format").filter(|name| !name.contains('{'))
            && !self.outputs()?.contains_key(&element.expand(&name)?)
        {
            return fail(Code::XTDE1460, element.span, format!("there is no output definition `{}`", &*name));
        }
        let named = self.name_template(element, "format", scope)?.map(|name| code!("__Output(", name, ")"));
        Ok(code!(named.unwrap_or_else(|| code!(default)), self.with_parameters(element, scope)?))
    }

    pub(super) fn serialize(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let parameters = self.parameters(element, "new global::Xcst.OutputParameters()", scope)?;
        Ok(code!("__R.Serializer.ToText(", parameters, ", ", self.content_lambda(element, None, scope)?, ")"))
    }

    pub(super) fn result_document(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let parameters = self.parameters(element, "__Output(\"\")", scope)?;
        let href = self
            .attribute_template(element, "href", scope)?
            .map(|href| code!("__context.ResolveOutputUri(", href, ")"));
        let opening =
            code!("__R.Serializer.To(", self.expression(element, "output", scope).or(href), ", ", parameters, ")");
        self.container(element, &opening, &|_| Ok(code!()), scope)
    }
}
