//! Conditions, loops and jumps. Each becomes the C# statement of its name, so C#'s flow rules apply as they are.

use whet_diagnostics::Code;

use super::{Generator, Returns, Scope, identifier};
use crate::{Checked, fail, fragment::Fragment, xml::Element};

impl Generator<'_> {
    pub(super) fn control(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let test = || self.expression(element, "test", scope);
        match element.kind() {
            "if" => Ok(code!("if (", test(), ") ", self.block(element, scope)?)),
            "while" => {
                Ok(code!("while (", test(), ") ", self.block(element, &Scope { in_loop: true, ..scope.clone() })?))
            }
            "choose" => self.choose(element, scope),
            "switch" => self.switch(element, scope),
            "try" => self.try_catch(element, scope),
            "for-each" | "for-each-group" => self.for_each(element, scope),
            "return" => self.return_value(element, scope),
            jump if scope.in_loop => Ok(code!(jump, ";\n")),
            _ => {
                let message = format!(
                    "`{}` must be in a loop, and not in a `switch` or a computed value inside it",
                    element.name.written
                );
                fail(Code::XTSE0010, element.span, message)
            }
        }
    }

    fn choose(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let branch = |branch: &Element| {
            let condition = self.expression(branch, "test", scope).map(|test| code!("if (", test, ") "));
            Ok(code!(condition, self.block(branch, scope)?).near(branch.span))
        };
        Ok(Fragment::join(element.elements().map(|it| branch(it)).collect::<Checked<Vec<_>>>()?, "else "))
    }

    fn switch(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let inner = Scope { in_loop: false, ..scope.clone() };
        let section = |section: &Element| {
            let label =
                self.expression(section, "test", scope).map_or_else(|| code!("default"), |test| code!("case ", test));
            Ok(code!(label, ": ", self.block(section, &inner)?, "break;\n").near(section.span))
        };
        let sections = element.elements().map(|it| section(it)).collect::<Checked<Vec<_>>>()?;
        Ok(code!("switch (", self.expression(element, "value", scope), ") {\n", sections, "}\n"))
    }

    fn try_catch(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        if scope.output.is_some() && element.flag("rollback-output") != Some(false) {
            return fail(
                Code::WH0001,
                element.span,
                "rolling output back is not supported; write `rollback-output='no'`",
            );
        }
        let mut statement = code!("try ", self.block(element, scope)?);
        for handler in element.elements_of("catch").chain(element.elements_of("finally")) {
            let exception = self.expression(handler, "exception", scope).map(|it| code!("(", it, ") "));
            let filter = self.expression(handler, "when", scope).map(|it| code!("when (", it, ") "));
            statement
                .push(code!(handler.kind(), " ", exception, filter, self.block(handler, scope)?).near(handler.span));
        }
        Ok(statement)
    }

    fn for_each(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let mut items = code!(self.expression(element, "in", scope));
        if let Some(size) = self.attribute_template(element, "group-size", scope)? {
            items = code!("__R.Groups.BySize(", items, ", __R.Values.Integer(", size, "))");
        } else if element.kind() == "for-each-group" {
            items = code!("__R.Groups.By(", items, ", ", self.key_selector(element, "group-by", scope), ")");
        }
        for (index, sort) in element.elements_of("sort").enumerate() {
            let order = self.attribute_template(sort, "order", scope)?.unwrap_or_else(|| code!("\"ascending\""));
            let method = if index == 0 { "By" } else { "ThenBy" };
            items =
                code!("__R.Sorting.", method, "(", items, ", ", self.key_selector(sort, "by", scope), ", ", order, ")")
                    .near(sort.span);
        }
        let header = code!("foreach (var ", identifier(element), " in ", items, ") ");
        let body = self.block(element, &Scope { in_loop: true, ..scope.clone() })?;
        let Some(separator) = self.attribute_template(element, "separator", scope)? else {
            return Ok(code!(header, body));
        };
        let sink = scope.sink(element)?;
        let (output, is_later) = (&sink.variable, self.fresh("later"));
        Ok(code!(
            sink.expect_text(),
            format!("var {is_later} = false;\n"),
            header,
            code!(
                format!("{{\nif ({is_later}) {output}.Text("),
                separator,
                format!(");\n{is_later} = true;\n"),
                body,
                "}\n"
            ),
        ))
    }

    fn key_selector(&self, element: &Element, attribute: &str, scope: &Scope<'_>) -> Fragment {
        if let Some(key) = element.get(attribute).filter(|key| !key.contains("=>")) {
            self.hint(key.span(), format!("`{attribute}` takes a function of the item, such as `it => it.Name`"));
        }
        self.expression(element, attribute, scope).unwrap_or_else(|| code!("__item => __item"))
    }

    fn return_value(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        Ok(match &scope.returns {
            Returns::Forbidden => {
                return fail(
                    Code::XTSE0010,
                    element.span,
                    format!("`{}` cannot leave a computed value", element.name.written),
                );
            }
            Returns::FromTemplate => code!(self.block(element, &scope.detached())?, "return;\n"),
            Returns::FromFunction(ty) => {
                if ty.is_none() {
                    self.hint(Some(element.span), "to return a value, give the function an `as`");
                }
                let ty = ty.as_ref().filter(|_| element.raw("value").is_none());
                code!("return ", self.value_as(element, ty, scope)?, ";\n")
            }
        })
    }
}
