//! Templates, rules, modes, delegates and attribute sets: methods that write to an `Output`.

use whet_diagnostics::Code;

use super::{
    Generator, Returns, Scope, identifier, parameter_name, pascal_case,
    value::{Cardinality, SequenceType, Shape},
};
use crate::{
    Checked, fail,
    fragment::{Fragment, quoted},
    package::{Component, Package, Rule, Visibility},
    xml::Element,
};

pub(super) const TEMPLATE_PARAMETERS: &str = "(__R.TemplateContext __caller, __R.Output __output)";

impl Generator<'_> {
    pub(super) fn named_template(&self, component: &Component, scope: &Scope<'_>) -> Checked<Fragment> {
        let header = code!(self.modifiers(component), "void ", component.member, TEMPLATE_PARAMETERS);
        let method = match component.visibility {
            Visibility::Abstract if component.is_shadowed => code!(),
            Visibility::Abstract => code!(header, ";\n"),
            _ => code!(header, " ", self.template_body(&component.element, "__caller", "__output", scope)?),
        };
        Ok(code!(method, type_witnesses(self.package, component)?))
    }

    pub(super) fn rule(&self, rule: &Rule, number: usize) -> Checked<Fragment> {
        let scope = Scope::new(rule.module, None);
        let pattern = self.user_code(&rule.element.required("match"), &scope);
        let body = self.template_body(&rule.element, "__caller", "__output", &scope)?;
        Ok(code!(
            format!("void __rule{number}{TEMPLATE_PARAMETERS} {{\nif (__caller.Input is "),
            pattern,
            ") ",
            body,
            "else __caller.Decline();\n}\n"
        ))
    }

    /// The rules that this package gives to a mode of its own or of a used package, the first to be tried first.
    pub(super) fn rules_of(&self, mode: &str, overrides: Option<usize>) -> impl Iterator<Item = String> {
        let rules = self.package.rules.iter().enumerate().rev().filter(move |(_, rule)| {
            rule.overrides == overrides && rule.modes.as_ref().is_none_or(|modes| modes.iter().any(|it| it == mode))
        });
        rules.map(|(number, _)| format!("__rule{number}"))
    }

    pub(super) fn mode(&self, component: &Component) -> Fragment {
        let mut declarations =
            std::iter::successors(Some(component), |it| it.next.map(|next| &self.package.components[next]));
        let built_in =
            declarations.find_map(|it| it.element.get("on-no-match")).map_or("Fail".to_owned(), |it| pascal_case(&it));
        let (member, rules) = (&component.member, Fragment::join(self.rules_of(&component.key.name, None), ", "));
        code!(
            format!(
                "__R.Mode {member}__cached;\n{}__R.Mode {member} => {member}__cached ??= ",
                self.modifiers(component)
            ),
            code!("new __R.Mode(__R.BuiltInRule.", built_in, ").With(", rules, ");\n"),
        )
    }

    pub(super) fn delegate(&self, element: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let (context, output) = (self.fresh("caller"), self.fresh("output"));
        let body = self.template_body(element, &context, &output, scope)?;
        Ok(code!("new ", delegate_type(element), format!("(({context}, {output}) => "), body, ")"))
    }

    /// A block that binds the parameters and runs the content. An `as` has the items checked, and counted if it is for one.
    fn template_body(&self, element: &Element, context: &str, output: &str, scope: &Scope<'_>) -> Checked<Fragment> {
        let ty = element.get("as").map(|ty| SequenceType::parse(&ty));
        let counter = match ty.as_ref().map(|ty| ty.cardinality) {
            Some(Cardinality::One) => Some("One"),
            Some(Cardinality::Optional) => Some("Optional"),
            Some(Cardinality::Many) | None => None,
        };
        if counter == Some("One") && element.content().is_empty() {
            return fail(Code::XTSE0010, element.span, "`as` asks for one item, but there is no content to make it");
        }
        let typed = ty.as_ref().map(|ty| code!("__R.Items<", ty.item, ">.Only(", output, ")"));
        let inner = if typed.is_some() { self.fresh("output") } else { output.to_owned() };
        let scope = Scope {
            context: context.to_owned(),
            returns: Returns::FromTemplate,
            in_loop: false,
            ..scope.writing_to(&inner, ty.map(|ty| ty.item))
        };
        let parameters =
            element.elements_of("param").map(|param| self.parameter(param, &scope)).collect::<Checked<Vec<_>>>()?;
        let body = code!("{\n", parameters, self.sequence(element, &scope)?, "}\n");
        Ok(match (typed, counter) {
            (Some(typed), Some(counter)) => code!("{\n", typed, format!(".{counter}({inner} => "), body, ");\n}\n"),
            (Some(typed), None) => code!("{\nvar ", inner, " = ", typed, ";\n", body, "}\n"),
            (None, _) => body,
        })
    }

    fn parameter(&self, param: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let given =
            format!("{}.{}", scope.context, if param.flag("tunnel") == Some(true) { "Tunnels" } else { "Parameters" });
        let (name, label) = (identifier(param), quoted(&parameter_name(param)));
        let shape = Shape::of(self.package, param, scope)?;
        let default = self.value(param, scope)?;
        let declaration = match (&shape, default) {
            (Shape::Value | Shape::Objects { .. } | Shape::Calls { .. }, Some(default))
                if param.raw("as").is_none() =>
            {
                code!("var ", name, format!(" = {given}.GetOr({label}, () => "), default, ");\n")
            }
            (_, default) => {
                let ty = shape.parameter_type(param).unwrap_or_else(|| code!("object"));
                let read = code!(given, ".Get<", ty, ">(", label, ", \"XTDE0700\")");
                let value = if let Some(true) = param.flag("required") {
                    read
                } else {
                    code!(format!("{given}.Has({label}) ? "), read, " : ", default.unwrap_or_else(|| code!("default")))
                };
                code!(ty, " ", name, " = ", value, ";\n")
            }
        };
        Ok(declaration.near(param.span))
    }

    pub(super) fn attribute_set(&self, component: &Component, scope: &Scope<'_>) -> Checked<Fragment> {
        let header = code!(self.modifiers(component), "void ", component.member, "(__R.Output __output)");
        if component.visibility == Visibility::Abstract {
            return Ok(if component.is_shadowed { code!() } else { code!(header, ";\n") });
        }
        self.check_acyclic(component)?;
        let scope = scope.writing_to("__output", None);

        let used = self.attribute_sets(&component.element, "__output", &scope)?;
        Ok(code!(header, " {\n", used, self.sequence(&component.element, &scope)?, "}\n"))
    }
}

pub(super) fn delegate_type(element: &Element) -> Fragment {
    code!(
        "global::Xcst.XcstDelegate<",
        element.get("as").map_or_else(|| code!("object"), |ty| SequenceType::parse(&ty).item),
        ">"
    )
}

/// Members that let a caller use a template's types without naming them, since it may lack the `using` directives.
pub(super) fn type_witnesses(package: &Package, template: &Component) -> Checked<Fragment> {
    let (element, member) = (&template.element, &template.member);
    let mut members = code!(element.get("as").map(|ty| code!(
        "static ",
        SequenceType::parse(&ty).item,
        " ",
        member,
        "__item => default;\n"
    )));
    for param in element.elements_of("param") {
        let ty = Shape::of(package, param, &Scope::new(template.module, Some(template)))?.parameter_type(param);
        let ty = ty.unwrap_or_else(|| code!("object"));
        members.push(
            code!("static object ", member, "__with_", parameter_name(param), "(", ty, " value) => value;\n")
                .near(param.span),
        );
    }
    Ok(members)
}
