//! Instructions that make nodes, maps and arrays.
//!
//! One with content gets an `Output` of its own, which a `finally` closes so that a jump can leave it:
//!
//! ```csharp
//! var __output1 = __output.Element(name);
//! try { ...content... } finally { __output1.End(); }
//! ```

use whet_diagnostics::Code;

use super::{Generator, Scope, text, used};
use crate::{
    Checked, fail,
    fragment::{Fragment, quoted},
    package::{Component, Key, Kind, Visibility, xcst_name},
    xml::{Element, QName, XCST},
};

const NEW_ELEMENT: &str = "default(__R.NewElement)";
const NEW_DOCUMENT: &str = "default(__R.NewDocument)";

impl Generator<'_> {
    pub(super) fn node(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let sink = scope.sink(element)?;
        let output = &sink.variable;
        let container =
            |opening: Fragment| self.container(element, &code!(output, ".", opening), &|_| Ok(code!()), scope);
        let pair =
            |method: &str, name: Fragment| self.name_and_text(element, &format!("{output}.{method}"), &name, scope);
        let content = || self.simple_content(element, " ", scope);
        let name = || self.attribute_template(element, "name", scope);
        Ok(match element.kind() {
            "element" => {
                let opening = code!(output, ".Element(", self.computed_name(element, scope)?, ")");
                let sets = |inner: &str| self.attribute_sets(element, inner, scope);
                code!(sink.expect(NEW_ELEMENT), self.container(element, &opening, &sets, scope)?)
            }
            "document" => code!(sink.expect(NEW_DOCUMENT), container(code!("Document()"))?),
            "array" => code!(sink.expect_reference(), container(code!("Array()"))?),
            "map" => code!(sink.expect_reference(), container(code!("Map()"))?),
            "map-entry" => container(code!("Entry(", self.expression(element, "key", scope), ")"))?,
            "attribute" => code!(sink.expect_reference(), pair("Attribute", self.computed_name(element, scope)?)?),
            "namespace" => code!(sink.expect_reference(), pair("Namespace", code!(name()?))?),
            "comment" => code!(output, ".Comment(", content()?, ");\n"),
            "processing-instruction" => {
                code!(sink.expect_reference(), output, ".ProcessingInstruction(", name()?, ", ", content()?, ");\n")
            }
            _ => {
                let item = sink.item.clone().unwrap_or_else(|| code!("object"));
                code!(
                    "__R.Items<",
                    item,
                    ">.Copy(",
                    output,
                    ", (object)(",
                    self.expression(element, "value", scope),
                    "));\n"
                )
            }
        })
    }

    /// An attribute or a namespace, which `method` writes. A jump out of its content leaves the text so far.
    fn name_and_text(&self, element: &Element, method: &str, name: &Fragment, scope: &Scope<'_>) -> Checked<Fragment> {
        let separator = if element.kind() == "attribute" && element.raw("value").is_none() { "" } else { " " };
        if element.elements().next().is_none() {
            return Ok(code!(method, "(", name, ", ", self.simple_content(element, separator, scope)?, ");\n"));
        }
        let (inner, saved) = (self.fresh("output"), self.fresh("name"));
        Ok(code!(
            code!("var ", saved, " = ", name, ";\n"),
            code!("var ", inner, " = new __R.SimpleContent(", self.separator(element, separator, scope)?, ");\n"),
            code!("try ", self.block(element, &scope.writing_to(&inner, None))?),
            format!("finally {{ {method}({saved}, {inner}.ToString()); }}\n"),
        ))
    }

    pub(super) fn literal_element(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let sink = scope.sink(element)?;
        let name = |name: &QName| format!("new __R.Name({}, {})", quoted(&name.written), quoted(&name.namespace));
        let attributes = |inner: &str| {
            let mut statements = self.attribute_sets(element, inner, scope)?;
            for attribute in element.attributes.iter().filter(|attribute| attribute.name.namespace != XCST) {
                let value = self.value_template(&attribute.value, element, scope)?;
                statements
                    .push(code!(inner, ".Attribute(", name(&attribute.name), ", ", value, ");\n").near(attribute.span));
            }
            Ok(statements)
        };
        let opening = code!(sink.variable, ".Element(", name(&element.name), ")");
        Ok(code!(sink.expect(NEW_ELEMENT), self.container(element, &opening, &attributes, scope)?))
    }

    /// Runs `first`, then the `value` or content of `element`, on the output that `opening` gives.
    pub(super) fn container(
        &self,
        element: &Element,
        opening: &Fragment,
        first: &dyn Fn(&str) -> Checked<Fragment>,
        scope: &Scope<'_>,
    ) -> Checked<Fragment> {
        let inner = self.fresh("output");
        let inner_scope = scope.writing_to(&inner, None);
        // `value` is an ordinary attribute of a literal element.
        let content = if element.kind().is_empty() {
            self.sequence(element, &inner_scope)?
        } else {
            self.block(element, &inner_scope)?
        };
        Ok(code!(
            "var ",
            inner,
            " = ",
            opening,
            ";\n",
            first(&inner)?,
            "try {\n",
            content,
            format!("}} finally {{ {inner}.End(); }}\n")
        ))
    }

    /// The `name` and `namespace` of `c:element` or `c:attribute`.
    fn computed_name(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let written = element.required("name");
        let name = self.value_template(&written, element, scope)?;
        if let Some(namespace) = self.attribute_template(element, "namespace", scope)? {
            return Ok(code!("new __R.Name(", name, ", ", namespace, ")"));
        }
        if !written.contains('{') {
            element.expand(&written)?;
        }
        Ok(code!(text::namespaces(element), ".Resolve(", name, ")"))
    }

    /// The calls for `use-attribute-sets`.
    pub(super) fn attribute_sets(&self, element: &Element, output: &str, scope: &Scope<'_>) -> Checked<Fragment> {
        let call = |name: &String| {
            let original =
                scope.component.filter(|it| it.key.kind == Kind::AttributeSet && *name == xcst_name("original"));
            let member = match original.and_then(|own| Some((own, own.overrides?))) {
                Some((own, index)) => {
                    let overridden = self.package.used[index].package.exposed(&own.key);
                    overridden.filter(|it| it.visibility != Visibility::Abstract).map(|_| used::original(index, own))
                }
                None => self.package.find(&Key::new(Kind::AttributeSet, name)).map(|set| set.member.clone()),
            };
            let unknown = || fail(Code::XTSE0710, element.span, format!("there is no attribute set `{name}` to use"));
            member.map_or_else(unknown, |member| Ok(format!("{member}({output});\n")))
        };
        Ok(code!(set_names(element)?.iter().map(call).collect::<Checked<Vec<_>>>()?))
    }

    pub(super) fn check_acyclic(&self, set: &Component) -> Checked<()> {
        let (mut pending, mut seen) = (set_names(&set.element)?, Vec::new());
        while let Some(name) = pending.pop() {
            if name == set.key.name && set.is_visible() {
                return fail(Code::XTSE0720, set.element.span, format!("the attribute set `{name}` uses itself"));
            }
            for used in
                self.package.components.iter().filter(|it| {
                    it.is_visible() && it.key == Key::new(Kind::AttributeSet, &name) && !seen.contains(&name)
                })
            {
                pending.extend(set_names(&used.element)?);
            }
            seen.push(name);
        }
        Ok(())
    }
}

fn set_names(element: &Element) -> Checked<Vec<String>> {
    let names = element.standard("use-attribute-sets").into_iter().flat_map(|names| names.value.split_whitespace());
    names.map(|name| element.expand(name)).collect()
}
