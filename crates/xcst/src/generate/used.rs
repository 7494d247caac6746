//! A used package: a nested subclass that overrides its members, and a forwarder for each accepted one.
//!
//! A signature of the used package is C# text that only its own module's `using` directives resolve. So whatever
//! repeats one goes in a part of the class that has those directives.

use super::{
    Generator, directives,
    function::Signature,
    template::{TEMPLATE_PARAMETERS, type_witnesses},
};
use crate::{
    Checked,
    fragment::Fragment,
    package::{Component, Kind, Package, Visibility},
};

/// The member of the using class through which an override runs the component that it overrides.
pub(super) fn original(used: usize, component: &Component) -> String {
    format!("__used{used}.{}", original_member(component))
}

/// Whether an override of `component` has anything to run as its original.
pub(super) fn has_original(component: &Component) -> bool {
    component.visibility != Visibility::Abstract && component.element.flag("required") != Some(true)
}

fn original_member(component: &Component) -> String {
    format!("__original_{}", component.key.member().trim_start_matches(['@', '_']))
}

impl Generator<'_> {
    /// The directives and the members of each part.
    pub(super) fn used_package(&self, index: usize) -> Checked<Vec<(Fragment, Fragment)>> {
        let used = &self.package.used[index];
        let (package, span) = (&*used.package, used.declarations[0].0.span);
        let (class, user) = (format!("__Used{index}"), self.package.full_name());
        let mut parts = vec![(
            code!(),
            code!(
                format!("{class} __used{index}__cached;\n{class} __used{index} => __used{index}__cached ??= new {class}(this);\n"),
                format!("sealed partial class {class}({user} __user) : {} {{\n{user} __outer => __user;\n}}\n", package.full_name()),
            )
            .near(span),
        )];
        for module in 0..package.modules.len() {
            let (mut forwarders, mut overrides) = (code!(), code!());
            for (number, component) in
                package.components.iter().enumerate().filter(|(_, it)| it.module == module && it.is_exposed())
            {
                if used.accepted.contains(&number) {
                    forwarders.push(self.forwarder(
                        package,
                        component,
                        &format!("__used{index}.{}", component.member),
                    )?);
                }
                overrides.push(self.overriding(index, component)?);
            }
            let namespaces = package
                .namespace
                .match_indices('.')
                .map(|(end, _)| &package.namespace[..end])
                .chain([&*package.namespace]);
            let namespaces: Vec<String> =
                namespaces.filter(|it| !it.is_empty()).map(|it| format!("using global::{it};\n")).collect();
            let directives =
                code!(directives(package, module), namespaces, "using static ", package.full_name(), ";\n");
            parts.push((
                directives.near(span),
                code!(forwarders, "partial class ", class, " {\n", overrides, "}\n").near(span),
            ));
        }
        Ok(parts)
    }

    /// A member like `component` of `package`, without modifiers, that passes everything on to `target`.
    fn relay(&self, package: &Package, component: &Component, name: &str, target: &str) -> Checked<Fragment> {
        Ok(match component.key.kind {
            Kind::Template => code!(format!("void {name}{TEMPLATE_PARAMETERS} => {target}(__caller, __output);\n")),
            Kind::AttributeSet => code!(format!("void {name}(__R.Output __output) => {target}(__output);\n")),
            Kind::Mode => code!(format!("__R.Mode {name} => {target};\n")),
            Kind::Function => {
                let Signature { return_type, parameters, arguments } = self.signature(package, component)?;
                code!(return_type, " ", name, parameters, " => ", target, arguments, ";\n")
            }
            Kind::Variable => {
                code!(
                    self.type_or_dynamic(package, component)?,
                    format!(" {name} {{ get => {target}; set => {target} = value; }}\n")
                )
            }
            Kind::Type => code!(),
        })
    }

    fn type_or_dynamic(&self, package: &Package, global: &Component) -> Checked<Fragment> {
        Ok(self.global_type(package, global)?.unwrap_or_else(|| code!("dynamic")))
    }

    fn forwarder(&self, package: &Package, component: &Component, target: &str) -> Checked<Fragment> {
        let witnesses =
            (component.key.kind == Kind::Template).then(|| type_witnesses(package, component)).transpose()?;
        Ok(code!(self.relay(package, component, &component.member, target)?, witnesses))
    }

    /// The members of the subclass for one component of the used package.
    fn overriding(&self, used: usize, component: &Component) -> Checked<Fragment> {
        let (package, member) = (&*self.package.used[used].package, &component.member);
        if component.key.kind == Kind::Mode {
            let rules = Fragment::join(
                self.rules_of(&component.key.name, Some(used)).map(|rule| format!("__outer.{rule}")),
                ", ",
            );
            let header = format!(
                "__R.Mode {member}__extended;\npublic override __R.Mode {member} => {member}__extended ??= base.{member}.With("
            );
            return Ok(if rules.is_empty() { rules } else { code!(header, rules, ");\n") });
        }
        let is_override = |it: &&Component| it.overrides == Some(used) && it.key == component.key && !it.is_shadowed;
        let Some(own) = self.package.components.iter().find(is_override) else { return Ok(code!()) };
        let mut members =
            code!("public override ", self.relay(package, component, member, &format!("__outer.{}", own.member))?);
        if component.element.kind() == "param" {
            members.push(format!(
                "protected override void __prime_{}(__R.Parameters __given) {{ }}\n",
                component.key.name
            ));
        }
        let (original, base) = (original_member(component), format!("base.{member}"));
        match component.key.kind {
            _ if !has_original(component) => {}
            Kind::Variable => members.push(code!(
                "public ",
                self.type_or_dynamic(package, component)?,
                format!(" {original}() => {base};\n")
            )),
            _ => members.push(code!("public ", self.relay(package, component, &original, &base)?)),
        }
        Ok(members.near(own.element.span))
    }
}
