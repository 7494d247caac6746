//! What a package takes from those that it uses, and what it may override in them.

use whet_diagnostics::Code;

use super::{Component, Key, Kind, Package, Used, Visibility};
use crate::{Checked, fail, xml::Element};

pub(super) fn check(package: &Package) -> Checked<()> {
    for component in &package.components {
        let Some(used) = component.overrides else { continue };
        let original = overridden(&package.used[used], &component.key, &component.element)?;
        if component.key.kind == Kind::Template {
            check_parameters(&component.element, &original.element)?;
        }
    }
    for rule in &package.rules {
        match (rule.overrides, rule.modes.as_deref()) {
            (None, _) => {}
            (Some(used), Some([mode])) => {
                _ = overridden(&package.used[used], &Key::new(Kind::Mode, mode), &rule.element)?;
            }
            _ => return fail(Code::XTSE3440, rule.element.span, "a rule inside `override` must name exactly one mode"),
        }
    }
    for (index, used) in package.used.iter().enumerate() {
        let mut abstracts =
            used.package.components.iter().filter(|it| it.is_exposed() && it.visibility == Visibility::Abstract);
        if let Some(missing) = abstracts.find(|it| !is_overridden(package, index, &it.key)) {
            let message = format!("`{}` is abstract in this package, and must be overridden", missing.key.name);
            return fail(Code::XTSE3080, used.declarations[0].0.span, message);
        }
    }
    Ok(())
}

fn is_overridden(package: &Package, used: usize, key: &Key) -> bool {
    package.components.iter().any(|component| component.overrides == Some(used) && component.key == *key)
}

fn overridden<'a>(used: &'a Used, key: &Key, overriding: &Element) -> Checked<&'a Component> {
    match used.package.exposed(key) {
        None => fail(
            Code::XTSE3058,
            overriding.span,
            format!("the used package has no public `{}` of this kind to override", key.name),
        ),
        Some(original) if original.visibility == Visibility::Final => {
            fail(Code::XTSE3060, overriding.span, format!("`{}` is final, and cannot be overridden", key.name))
        }
        Some(original) => Ok(original),
    }
}

/// Every call of the original must be a valid call of the override.
fn check_parameters(overriding: &Element, original: &Element) -> Checked<()> {
    let ordinary =
        |template| Element::elements_of(template, "param").filter(|param| param.flag("tunnel") != Some(true));
    let is_required = |param: &Element| param.flag("required") == Some(true);
    let find = |template, wanted: &Element| {
        ordinary(template).find(|param| *param.required("name") == *wanted.required("name"))
    };
    let lost = ordinary(original)
        .find(|param| find(overriding, param).is_none_or(|own| is_required(own) != is_required(param)));
    let added =
        ordinary(overriding).find(|param| find(original, param).is_none() && param.flag("required") != Some(false));
    let (param, problem) = match (lost, added) {
        (Some(param), _) => (param, "must be declared as in the overridden template"),
        (None, Some(param)) => (param, "is new, so it must say `required='no'`"),
        (None, None) => return Ok(()),
    };
    fail(Code::XTSE3070, overriding.span, format!("the parameter `{}` {problem}", &*param.required("name")))
}

/// A `c:use-package` without `c:accept` takes every public component.
pub(super) fn accept(package: &mut Package) -> Checked<()> {
    for index in 0..package.used.len() {
        let used = &package.used[index];
        let components = &used.package.components;
        let exposed = || (0..components.len()).filter(|&it| components[it].is_exposed());
        let mut accepted: Vec<usize> = Vec::new();
        for (declaration, _) in &used.declarations {
            if declaration.elements_of("accept").next().is_none() {
                accepted.extend(exposed());
            }
            for accept in declaration.elements_of("accept") {
                let kind = component_kind(&accept.required("component"));
                for name in accept.required("names").split_whitespace() {
                    let expanded = if name == "*" { None } else { Some(accept.expand(name.trim_start_matches('@'))?) };
                    let before = accepted.len();
                    accepted.extend(exposed().filter(|&it| {
                        components[it].key.kind == kind
                            && expanded.as_ref().is_none_or(|name| components[it].key.name == *name)
                    }));
                    if expanded.is_some() && accepted.len() == before {
                        return fail(
                            Code::XTSE3030,
                            accept.span,
                            format!("the used package has no public `{name}` of this kind"),
                        );
                    }
                }
            }
        }
        // A rule inside `c:override` adds to its mode, which the package can then name.
        let modes = package
            .rules
            .iter()
            .filter(|rule| rule.overrides == Some(index))
            .flat_map(|rule| rule.modes.iter().flatten());
        accepted
            .extend(modes.filter_map(|mode| exposed().find(|&it| components[it].key == Key::new(Kind::Mode, mode))));
        accepted.retain(|&it| !is_overridden(package, index, &components[it].key));
        accepted.sort_unstable();
        accepted.dedup();
        package.used[index].accepted = accepted;
    }
    Ok(())
}

fn component_kind(name: &str) -> Kind {
    match name {
        "attribute-set" => Kind::AttributeSet,
        "function" => Kind::Function,
        "mode" => Kind::Mode,
        "template" => Kind::Template,
        "type" => Kind::Type,
        _ => Kind::Variable,
    }
}
