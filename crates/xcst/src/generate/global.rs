//! Global variables and parameters: properties that run their initializer on the first read, unless assigned first.
//!
//! ```csharp
//! __R.Global<int> __global0;
//! int size { get => __global0.IsSet ? __global0.Value : __global0.Initialize(__initial0, "size"); set => __global0.Set(value); }
//! int __initial0() => ...;
//! ```

use super::{Generator, Scope, identifier, value::Shape};
use crate::{
    Checked, PROBE_VARIABLE,
    fragment::{Fragment, quoted},
    package::{Component, Package, Visibility},
};

/// The method that gives a global parameter the value that the host supplied.
pub(super) fn primer(component: &Component, number: usize) -> String {
    if component.is_visible() { format!("__prime_{}", component.key.name) } else { format!("__prime{number}") }
}

/// The method that reveals the type of a global, where only the binder can tell it.
fn probe(package: &Package, component: &Component) -> String {
    let number = package.components.iter().position(|other| std::ptr::eq(other, component)).unwrap_or_default();
    format!("__probe{}_{number}", package.number)
}

impl Generator<'_> {
    /// The type of a global of `package`; `None` while the binder has yet to tell it.
    pub(super) fn global_type(&self, package: &Package, component: &Component) -> Checked<Option<Fragment>> {
        let element = &component.element;
        if let Some(declared) = element.get("as") {
            return Ok(Some(declared));
        }
        let scope = Scope::new(component.module, Some(component));
        Ok(match Shape::of(package, element, &scope)? {
            Shape::Value | Shape::Empty => Some(code!("object")),
            Shape::Known(ty) => Some(ty.whole()),
            Shape::Objects { .. } | Shape::Calls { .. } => {
                self.settings.global_types.get(&probe(package, component)).map(|ty| code!(ty))
            }
        })
    }

    pub(super) fn global(&self, component: &Component, number: usize, scope: &Scope<'_>) -> Checked<Fragment> {
        let element = &component.element;
        let value = self.value(element, scope)?;
        if component.is_shadowed {
            return Ok(code!());
        }
        let name = if component.is_visible() { identifier(element) } else { code!(component.member) };
        let known_type = self.global_type(self.package, component)?;
        let ty = known_type.clone().unwrap_or_else(|| code!("dynamic"));
        let mut members = code!(self.modifiers(component), ty, " ", name);
        let (store, label) = (format!("__global{number}"), quoted(&component.key.name));
        match &value {
            _ if component.visibility == Visibility::Abstract => members.push(" { get; set; }\n"),
            None => members.push(" { get; set; }\n"),
            Some(value) => members.push(code!(
                format!(" {{ get => {store}.IsSet ? {store}.Value : {store}.Initialize(__initial{number}, {label}); set => {store}.Set(value); }}\n"),
                code!("__R.Global<", ty, "> ", store, ";\n"),
                code!(ty, format!(" __initial{number}() => "), value, ";\n"),
            )),
        }
        if element.raw("value").is_some() && element.raw("as").is_none() {
            self.hints.borrow_mut().object_globals.push((component.key.name.clone(), element.span));
        }
        if known_type.is_none() {
            let probe = probe(self.package, component);
            members.push(code!("void ", probe, "() { var ", PROBE_VARIABLE, " = ", value, "; }\n"));
            self.untyped_globals.borrow_mut().push(probe);
        }
        if element.kind() == "param" {
            let condition = (element.flag("required") != Some(true)).then(|| format!("if (__given.Has({label})) "));
            let assignment = code!(condition, "this.", name, " = __given.Get<", ty, ">(", label, ", \"XTDE0050\");");
            members.push(code!(
                "protected virtual void ",
                primer(component, number),
                "(__R.Parameters __given) { ",
                assignment,
                " }\n"
            ));
        }
        Ok(members)
    }
}
