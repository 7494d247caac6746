//! Sequence constructors: which instruction becomes what, and the simple ones.

use whet_diagnostics::Code;

use super::{Generator, Scope, Sink};
use crate::{
    Checked, fail,
    fragment::Fragment,
    xml::{Child, Element},
};

impl Scope<'_> {
    /// Where `element` writes its items.
    pub(super) fn sink(&self, element: &Element) -> Checked<&Sink> {
        let message = "a function has no output to write this to; give it to `return` or to a variable";
        self.output.as_ref().map_or_else(|| fail(Code::XTSE0010, element.span, message), Ok)
    }
}

impl Sink {
    /// Has C# check that the output takes an item like `witness`.
    pub(super) fn expect(&self, witness: &str) -> Option<Fragment> {
        self.narrow_item().map(|item| code!("__R.Items<", item, ">.Expect(", witness, ");\n"))
    }

    pub(super) fn expect_text(&self) -> Option<Fragment> {
        self.expect("\"\"")
    }

    /// Has C# check that the output could take a node, a map or an array.
    pub(super) fn expect_reference(&self) -> Option<Fragment> {
        self.narrow_item().map(|item| code!("__R.Items.ExpectReference<", item, ">();\n"))
    }

    /// The type of the items, unless every item is of it.
    fn narrow_item(&self) -> Option<&Fragment> {
        self.item.as_ref().filter(|item| &***item != "object")
    }

    /// Writes a value, or each item of one that C# knows to be a sequence.
    pub(super) fn write(&self, value: &Fragment) -> Fragment {
        let item = self.item.clone().unwrap_or_else(|| code!("object"));
        // A bare `null` is one item, and not a missing sequence.
        let name = (&**value == "null").then_some("item: ");
        code!("__R.Items<", item, ">.Write(", self.variable, ", ", name, value, ");\n")
    }

    fn text(&self, method: &str, text: &Fragment) -> Fragment {
        code!(self.expect_text(), self.variable, ".", method, "(", text, ");\n")
    }
}

impl Generator<'_> {
    /// The `value` or the content of `element`, in braces.
    pub(super) fn block(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let statements = match self.expression(element, "value", scope) {
            Some(value) => scope.sink(element)?.write(&value),
            None => self.sequence(element, scope)?,
        };
        Ok(code!("{\n", statements, "}\n").near(element.span))
    }

    /// The statements for the content of `parent`.
    pub(super) fn sequence(&self, parent: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let mut statements = code!();
        for child in parent.content() {
            match child {
                Child::Text(text) => {
                    let span = text.trimmed().span_at(0).unwrap_or(parent.span);
                    statements.push(scope.sink(parent)?.text("Text", &self.text(text, parent, scope)?).near(span));
                }
                Child::Element(element) if element.kind() == "on-empty" => {
                    let (count, before) = (format!("{}.Count", scope.sink(element)?.variable), self.fresh("count"));
                    let fallback = code!(format!("if ({count} == {before}) "), self.block(element, scope)?);
                    statements = code!(format!("var {before} = {count};\n"), statements, fallback);
                }
                Child::Element(element) => statements.push(self.instruction(element, scope)?),
            }
        }
        Ok(statements)
    }

    pub(super) fn instruction(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let statements = match element.kind() {
            "" if element.inherited.extension_namespaces.contains(&element.name.namespace) => {
                self.extension(element, scope)
            }
            "" => self.literal_element(element, scope),
            "variable" => self.variable(element, scope),
            "set" => self.set(element, scope),
            "script" => Ok(self.script(element, scope)),
            "void" => self.void(element, scope),
            "fallback" => Ok(code!()),
            "assert" => self.assert(element, scope),
            "message" => self.message(element, scope),
            "if" | "while" | "choose" | "switch" | "try" | "for-each" | "for-each-group" | "break" | "continue"
            | "return" => self.control(element, scope),
            "call-template" | "next-template" => self.call_template(element, scope),
            "apply-templates" | "next-match" | "invoke-delegate" => self.dynamic_call(element, scope),
            "invoke-package" => self.invoke_package(element, scope),
            "result-document" => self.result_document(element, scope),
            kind => match self.as_expression(element, scope)? {
                Some(value) if matches!(kind, "object" | "delegate") => Ok(scope.sink(element)?.write(&value)),
                Some(text) => {
                    let method =
                        if element.flag("disable-output-escaping") == Some(true) { "UnescapedText" } else { "Text" };
                    Ok(scope.sink(element)?.text(method, &text))
                }
                None => self.node(element, scope),
            },
        };
        Ok(statements?.near(element.span))
    }

    /// whet loads no compiler extension, so an extension instruction is its fallbacks.
    fn extension(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let fallbacks = element.elements_of("fallback").map(|it| self.block(it, scope)).collect::<Checked<Vec<_>>>()?;
        if fallbacks.is_empty() {
            let message =
                format!("the extension instruction `{}` is not supported, and has no `fallback`", element.name.written);
            return fail(Code::WH0001, element.span, message);
        }
        Ok(code!(fallbacks))
    }

    fn script(&self, element: &Element, scope: &Scope<'_>) -> Fragment {
        let inline =
            element.children.iter().find_map(|child| if let Child::Text(text) = child { Some(text) } else { None });
        code!(self.package.scripts.get(&element.span).or(inline).map(|text| self.user_code(text, scope)), "\n")
    }

    fn void(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        if let Some(statement) = self.expression(element, "value", scope) {
            return Ok(code!(statement, ";\n"));
        }
        let output = self.fresh("output");
        Ok(code!(
            format!("__R.Output {output} = new __R.VoidOutput();\n"),
            self.block(element, &scope.writing_to(&output, None))?
        ))
    }

    fn assert(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let (test, message) = (self.expression(element, "test", scope), self.simple_content(element, " ", scope)?);
        Ok(code!("global::System.Diagnostics.Debug.Assert(", test, ", ", message, ");\n"))
    }

    fn message(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let null = || code!("null");
        let arguments = [
            self.simple_content(element, " ", scope)?,
            self.name_template(element, "error-code", scope)?.unwrap_or_else(null),
            self.expression(element, "error-data", scope).map_or_else(null, |data| code!("(object)(", data, ")")),
        ];
        let arguments = Fragment::join(arguments, ", ");
        // As a `throw`, a message that always terminates ends its path for flow analysis.
        Ok(match self.boolean_template(element, "terminate", scope)? {
            Some(terminates) if &*terminates == "true" => code!("throw __context.Termination(", arguments, ");\n"),
            terminates => {
                code!("__context.Message(", arguments, ", ", terminates.unwrap_or_else(|| code!("false")), ");\n")
            }
        })
    }
}
