//! Which declaration each name of a package stands for.

use std::{collections::HashMap, rc::Rc};

use whet_diagnostics::{Code, Diagnostic};

use super::{Component, Key, Kind, Package, Rule, Visibility, check_not_reserved, default_mode, overrides, xcst_name};
use crate::{Checked, xml::Element};

/// Fills in the components and rules of a package whose modules and used packages are known.
pub(super) fn collect(package: &mut Package) -> Checked<()> {
    for (index, module) in package.modules.clone().iter().enumerate() {
        for element in module.elements() {
            let used =
                package.used.iter().position(|used| used.declarations.iter().any(|(it, _)| Rc::ptr_eq(it, element)));
            for overriding in element.elements_of("override").flat_map(|it| it.elements()).filter(|_| used.is_some()) {
                declare(package, overriding, index, used)?;
            }
            declare(package, element, index, None)?;
        }
    }
    resolve_precedence(package)?;
    overrides::check(package)?;
    overrides::accept(package)?;
    add_implicit_modes(package)?;
    check_conflicts(package)
}

fn declare(package: &mut Package, element: &Rc<Element>, module: usize, overrides: Option<usize>) -> Checked<()> {
    let name = element.required("name");
    let identifier = name.trim_start_matches('@');
    let key = match element.kind() {
        "template" if element.raw("match").is_some() => return add_rule(package, element, module, overrides),
        "template" => Key::new(Kind::Template, element.expand(&name)?),
        "attribute-set" => Key::new(Kind::AttributeSet, element.expand(&name)?),
        "mode" => Key::new(Kind::Mode, element.expand(&name)?),
        "function" => Key { arity: element.elements_of("param").count(), ..Key::new(Kind::Function, identifier) },
        "variable" | "param" => Key::new(Kind::Variable, identifier),
        "type" => Key::new(Kind::Type, identifier),
        _ => return Ok(()),
    };
    if key != Key::new(Kind::Template, xcst_name("initial-template")) {
        check_not_reserved(&key.name, element)?;
    }
    let visibility = match element.get("visibility").as_deref() {
        Some("public") => Visibility::Public,
        Some("final") => Visibility::Final,
        Some("abstract") => Visibility::Abstract,
        Some("hidden") => Visibility::Hidden,
        None if element.kind() == "param" => Visibility::Public,
        _ => Visibility::Private,
    };
    package.components.push(Component { overrides, ..component(key, element.clone(), module, visibility) });
    Ok(())
}

fn add_rule(package: &mut Package, element: &Rc<Element>, module: usize, overrides: Option<usize>) -> Checked<()> {
    let written = element.get("mode").map_or_else(|| "#default".to_owned(), |modes| modes.to_string());
    let expand = |mode| if mode == "#default" { default_mode(&package.modules[module]) } else { element.expand(mode) };
    let modes: Option<Vec<String>> =
        (written != "#all").then(|| written.split_whitespace().map(expand).collect()).transpose()?;
    modes.iter().flatten().try_for_each(|mode| check_not_reserved(mode, element))?;
    package.rules.push(Rule { element: element.clone(), module, modes, overrides });
    Ok(())
}

/// Of the declarations with one name, the last wins. A mode takes from earlier ones what it leaves unsaid.
fn resolve_precedence(package: &mut Package) -> Checked<()> {
    let components = &mut package.components;
    let mut latest = HashMap::new();
    for index in 0..components.len() {
        components[index].next = latest.insert((components[index].key.clone(), components[index].overrides), index);
        let Some(earlier) = components[index].next else { continue };
        components[earlier].is_shadowed = true;
        if components[index].key.kind == Kind::Mode && components[index].element.raw("visibility").is_none() {
            components[index].visibility = components[earlier].visibility;
        }
    }
    for component in components.iter().filter(|component| !component.is_shadowed) {
        let Some(other) = component.next.map(|next| &components[next]).filter(|it| it.module == component.module)
        else {
            continue;
        };

        let code = match component.key.kind {
            _ if component.overrides.is_some() => Code::XTSE3055,
            Kind::Mode => Code::XTSE0545,
            Kind::Variable => Code::XTSE0630,
            Kind::Template => Code::XTSE0660,
            Kind::Function | Kind::Type | Kind::AttributeSet => Code::XTSE0770,
        };
        return Err(clash(code, component, &other.element));
    }
    for (index, component) in components.iter_mut().enumerate().filter(|(_, component)| !component.is_visible()) {
        component.member = format!("__hidden{index}_{}", component.member.trim_start_matches(['@', '_']));
    }
    Ok(())
}

fn clash(code: Code, component: &Component, other: &Element) -> Box<Diagnostic> {
    let message = format!("`{}` is declared more than once", component.key.name);
    Box::new(Diagnostic::new(code, component.element.span, message).with_label(other.span, "the other declaration"))
}

/// A rule declares the modes that it names, and a module its default mode.
fn add_implicit_modes(package: &mut Package) -> Checked<()> {
    let own_rules = package.rules.iter().filter(|rule| rule.overrides.is_none());
    let mut named: Vec<_> = own_rules
        .flat_map(|it| it.modes.iter().flatten().map(|mode| (mode.clone(), it.element.clone(), it.module)))
        .collect();
    for (index, module) in package.modules.iter().enumerate() {
        let mode = default_mode(module)?;
        if package.find(&Key::new(Kind::Mode, &mode)).is_none() {
            named.push((mode, module.clone(), index));
        }
    }
    for (name, element, module) in named {
        let key = Key::new(Kind::Mode, name);
        if package.components.iter().all(|component| component.key != key) {
            package.components.push(component(key, element, module, Visibility::Private));
        }
    }
    Ok(())
}

/// A name means one thing, whether the package declares, overrides or accepts it.
fn check_conflicts(package: &Package) -> Checked<()> {
    let accepted =
        package.used.iter().flat_map(|used| used.accepted.iter().map(|&index| &used.package.components[index]));
    let mut seen = HashMap::new();
    for component in accepted.chain(package.components.iter().filter(|component| component.is_visible())) {
        if let Some(other) = seen.insert(&component.key, &component.element) {
            return Err(clash(Code::XTSE3050, component, other));
        }
    }
    Ok(())
}

fn component(key: Key, element: Rc<Element>, module: usize, visibility: Visibility) -> Component {
    let member = key.member();
    Component { key, element, module, visibility, member, overrides: None, next: None, is_shadowed: false }
}
