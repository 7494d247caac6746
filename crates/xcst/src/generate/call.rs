//! Calls of templates, rules, delegates and packages, and the parameters that they pass.

use whet_diagnostics::Code;

use super::{Generator, Scope, parameter_name, used};
use crate::{
    Checked, did_you_mean, fail, fail_with_help,
    fragment::{Fragment, quoted},
    package::{Component, Key, Kind, Package, Visibility, default_mode, xcst_name},
    xml::Element,
};

/// The template that `c:call-template` or `c:next-template` calls.
pub(super) struct Callee<'a> {
    pub(super) declaration: &'a Element,
    method: String,
    /// The start of the names of the members that have its types.
    pub(super) witness: String,
}

pub(super) fn callee<'a>(package: &'a Package, call: &Element, scope: &Scope<'a>) -> Checked<Callee<'a>> {
    let own = scope.component.filter(|component| component.key.kind == Kind::Template);
    let name = call.get("name").map(|name| call.expand(&name)).transpose()?;
    let (found, wanted) = match &name {
        None => {
            let next = own.and_then(|own| own.next).map(|next| &package.components[next]);
            (
                next.filter(|it| it.visibility != Visibility::Abstract),
                "of this name with a lower import precedence".to_owned(),
            )
        }
        Some(name) if *name == xcst_name("original") => {
            if let Some((own, index)) = own.and_then(|own| Some((own, own.overrides?)))
                && package.used[index].package.exposed(&own.key).is_some_and(|it| it.visibility != Visibility::Abstract)
            {
                return Ok(Callee {
                    declaration: &own.element,
                    method: used::original(index, own),
                    witness: own.member.clone(),
                });
            }
            (None, "with a body that this one overrides".to_owned())
        }
        Some(name) => (package.find(&Key::new(Kind::Template, name)), format!("called `{name}`")),
    };
    let Some(template) = found else {
        let templates = package.components.iter().filter(|it| it.key.kind == Kind::Template).map(|it| &*it.key.name);
        let help = name.and_then(|name| did_you_mean(&name, templates));
        return fail_with_help(Code::XTSE0650, call.span, format!("there is no template {wanted}"), help);
    };
    Ok(Callee { declaration: &template.element, method: template.member.clone(), witness: template.member.clone() })
}

fn is_tunnel(parameter: &Element) -> bool {
    parameter.flag("tunnel") == Some(true)
}

impl Generator<'_> {
    pub(super) fn call_template(&self, call: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let (callee, sink) = (callee(self.package, call, scope)?, scope.sink(call)?);
        let declared = || callee.declaration.elements_of("param").filter(|it| !is_tunnel(it));
        let given = || call.elements_of("with-param").filter(|it| !is_tunnel(it));
        if let Some(unknown) = given().find(|it| declared().all(|param| parameter_name(param) != parameter_name(it))) {
            let (name, known) = (parameter_name(unknown), declared().map(|it| parameter_name(it)).collect::<Vec<_>>());
            let help = did_you_mean(&name, known.iter().map(String::as_str));
            return fail_with_help(
                Code::XTSE0680,
                unknown.span,
                format!("the template has no parameter `{name}`"),
                help,
            );
        }
        let mut required = declared().filter(|param| param.flag("required") == Some(true));
        if let Some(missing) = required.find(|param| given().all(|it| parameter_name(param) != parameter_name(it))) {
            return fail(
                Code::XTSE0690,
                call.span,
                format!("the template requires the parameter `{}`", parameter_name(missing)),
            );
        }
        let check = callee
            .declaration
            .get("as")
            .filter(|ty| !ty.starts_with("object"))
            .and_then(|_| sink.expect(&format!("{}__item", callee.witness)));
        Ok(code!(
            check,
            callee.method,
            "(",
            self.callee_context(call, Some(&callee.witness), scope)?,
            ", ",
            sink.variable,
            ");\n"
        ))
    }

    /// A call whose target is only known at run time.
    pub(super) fn dynamic_call(&self, call: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let sink = scope.sink(call)?;
        let (context, output) = (self.callee_context(call, None, scope)?, &sink.variable);
        Ok(match call.kind() {
            "invoke-delegate" => {
                code!("(", self.expression(call, "delegate", scope), ").Invoke(", context, ", ", output, ");\n")
            }
            "next-match" => code!("__R.Mode.NextMatch(", context, ", ", output, ");\n"),
            _ => {
                let separator = self.attribute_template(call, "separator", scope)?.unwrap_or_else(|| code!("null"));
                let items = code!("(object)(", self.expression(call, "value", scope), ")");
                code!(
                    call.raw("separator").and(sink.expect_text()),
                    self.applied_mode(call, scope)?,
                    ".Apply(",
                    items,
                    ", ",
                    context,
                    ", ",
                    output,
                    ", ",
                    separator,
                    ");\n"
                )
            }
        })
    }

    /// Without a `mode`, rules are applied in the current mode if there is one.
    fn applied_mode(&self, call: &Element, scope: &Scope<'_>) -> Checked<String> {
        let key = Key::new(Kind::Mode, default_mode(&self.package.modules[scope.module])?);
        let default = key.member();
        let is_bare = |mode: &Component| key.name.is_empty() && matches!(mode.element.kind(), "module" | "package");
        match call.get("mode").as_deref() {
            None | Some("#current") => Ok(format!("({}.Mode ?? {default})", scope.context)),
            Some("#default")
                if self.package.find(&key).is_some_and(is_bare) && self.rules_of("", None).next().is_none() =>
            {
                fail(Code::XTSE3085, call.span, "nothing declares the default mode, and no rule is in it")
            }
            Some("#default") => Ok(default),
            Some(name) => match self.package.find(&Key::new(Kind::Mode, call.expand(name)?)) {
                Some(mode) => Ok(mode.member.clone()),
                None => {
                    fail(Code::XTSE3085, call.span, format!("nothing declares the mode `{name}`, and no rule names it"))
                }
            },
        }
    }

    /// The `TemplateContext` for a call. With a `witness`, C# converts each argument to its parameter's type.
    fn callee_context(&self, call: &Element, witness: Option<&str>, scope: &Scope<'_>) -> Checked<Fragment> {
        let mut context = code!(scope.context, ".ForCall()");
        for argument in call.elements_of("with-param") {
            let (name, value) = (parameter_name(argument), self.value_or_default(argument, scope)?);
            let (method, conversion) = match witness {
                _ if is_tunnel(argument) => ("Tunnel", "(object)".to_owned()),
                Some(witness) => ("With", format!("{witness}__with_{name}")),
                None => ("With", "(object)".to_owned()),
            };
            context
                .push(code!(".", method, "(", quoted(&name), ", ", conversion, "(", value, "))").near(argument.span));
        }
        for (attribute, method) in
            [("with-params", "WithAll"), ("template-params", "WithAll"), ("tunnel-params", "TunnelAll")]
        {
            context
                .push(self.expression(call, attribute, scope).map(|all| code!(".", method, "((object)(", all, "))")));
        }
        Ok(context)
    }

    pub(super) fn invoke_package(&self, call: &Element, scope: &Scope<'_>) -> Checked<Fragment> {
        let or_null = |value: Option<Fragment>| value.unwrap_or_else(|| code!("null"));
        let object = |attribute| self.expression(call, attribute, scope).map(|value| code!("(object)(", value, ")"));
        let passes_tunnels = self.boolean_template(call, "tunnel-passthru", scope)?.unwrap_or_else(|| code!("false"));
        let caller = code!("(", passes_tunnels, " ? ", scope.context, " : __R.TemplateContext.Empty)");
        let context = self.callee_context(call, None, &Scope { context: String::new(), ..scope.clone() })?;
        let base = |attribute| Ok::<_, Box<_>>(or_null(self.attribute_template(call, attribute, scope)?));
        let package = code!(
            code!("__context.Start(", object("package"), ", ", or_null(object("package-params")), ", "),
            code!(base("base-uri")?, ", ", base("base-output-uri")?, ")"),
        );
        let (mode, selection) = (self.name_template(call, "initial-mode", scope)?, object("initial-match-selection"));
        let start = match self.name_template(call, "initial-template", scope)? {
            None if mode.is_some() || selection.is_some() => {
                code!(".ApplyTemplates(", or_null(selection), ", ", or_null(mode), ")")
            }
            Some(name) => code!(".CallTemplate(", name, ")"),
            None => code!(".CallInitialTemplate()"),
        };
        Ok(code!(package, start, ".Run(", caller, context, ", ", scope.sink(call)?.variable, ");\n"))
    }
}
