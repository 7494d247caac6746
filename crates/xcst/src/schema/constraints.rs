//! The rules of the grammar that tie one attribute or child to another.

use std::collections::HashSet;

use whet_diagnostics::Code;

use super::{is_expanded_name, misplaced};
use crate::{Checked, fail, xml::Element};

/// `parent` is the kind of the element's parent, or empty if the element is in a sequence constructor.
pub(super) fn check(element: &Element, parent: &str) -> Checked<()> {
    let kind = element.kind();
    if element.raw("value").is_some()
        && !element.content().is_empty()
        && !matches!(kind, "apply-templates" | "switch" | "member")
    {
        return invalid(element, "takes a `value` attribute or content, not both");
    }
    visibility(element, parent)?;
    match kind {
        "template" => template(element).and_then(|()| distinct(element, "param", Code::XTSE0580)),
        "function" | "delegate" => distinct(element, "param", Code::XTSE0580),
        "param" => parameter(element, parent),
        "call-template" | "next-template" | "apply-templates" | "next-match" | "invoke-delegate" => {
            distinct(element, "with-param", Code::XTSE0670)
        }
        "choose" | "switch" => last_of(element, "otherwise").and_then(|()| match element.elements_of("when").next() {
            Some(_) => Ok(()),
            None => invalid(element, "needs at least one `when`"),
        }),
        "try" if element.content().len() == element.children.len() => {
            invalid(element, "needs a `catch` or a `finally`")
        }
        "try" => last_of(element, "finally"),
        "for-each-group" if element.required("group-size").parse::<i32>().is_ok_and(|size| size < 1) => {
            invalid(element, "needs a `group-size` of 1 or more")
        }
        "for-each-group" => exclusive(element, &["group-by", "group-size"]),
        "object" if element.raw("value").is_none() && element.children.is_empty() => {
            invalid(element, "needs a `value` attribute or text")
        }
        "script" if element.raw("src").is_some() && !element.children.is_empty() => {
            invalid(element, "takes `src` or text, not both")
        }
        "result-document" if element.raw("href").or(element.raw("output")).is_none() => {
            invalid(element, "needs `href` or `output`")
        }
        "invoke-package" => exclusive(element, &["initial-template", "initial-mode"]),
        "type" | "member" => members(element),
        "accept" if &*element.required("component") == "template" => names(element, "names", &["*"]),
        _ => Ok(()),
    }
}

fn invalid<T>(element: &Element, problem: &str) -> Checked<T> {
    fail(Code::XTSE0010, element.span, format!("`{}` {problem}", element.name.written))
}

/// Checked first, since another language has other rules for names. The grammar reports a missing one.
pub(super) fn language(root: &Element) -> Checked<()> {
    let language = root.required("language");
    if ["c#", "csharp", ""].contains(&language.to_lowercase().as_str()) {
        return Ok(());
    }
    fail(
        Code::WH0001,
        root.span,
        format!("the expression language `{}` is not supported; whet compiles C#", &*language),
    )
}

fn visibility(element: &Element, parent: &str) -> Checked<()> {
    let Some(attribute) = element.attribute("", "visibility") else { return Ok(()) };
    let has_value =
        element.raw("value").or(element.raw("use-attribute-sets")).is_some() || !element.content().is_empty();
    match attribute.value.trim() {
        _ if parent.is_empty() && element.kind() == "variable" => {
            fail(Code::XTSE0090, attribute.span, "a local variable has no `visibility`")
        }
        "hidden" if parent != "override" => invalid(element, "can only be `hidden` inside `override`"),
        "abstract" if has_value => invalid(element, "is abstract, so it cannot have a value or content"),
        "public" | "final" if element.kind() == "mode" && element.raw("name").is_none() => {
            invalid(element, "without a name is always private")
        }
        _ => Ok(()),
    }
}

fn template(element: &Element) -> Checked<()> {
    let has = |name| element.raw(name).is_some();
    if has("name") == has("match") {
        return invalid(element, "takes either `name` or `match`");
    }
    exclusive(element, &["name", "mode"])?;
    exclusive(element, &["match", "visibility"])?;
    let modes = element.get("mode");
    let modes: Vec<&str> = modes.iter().flat_map(|modes| modes.split_whitespace()).collect();
    let has_repeats = modes.iter().collect::<HashSet<_>>().len() < modes.len();
    if has("mode") && (modes.is_empty() || has_repeats || (modes.contains(&"#all") && modes.len() > 1)) {
        return fail(Code::XTSE0020, element.span, "`mode` must be `#all`, or a list of distinct modes");
    }
    names(element, "mode", &["#all", "#default"])
}

fn names(element: &Element, attribute: &str, others: &[&str]) -> Checked<()> {
    let list = element.required(attribute);
    match list.split_whitespace().find(|name| !others.contains(name) && !is_expanded_name(name)) {
        Some(name) => fail(Code::XTSE0020, element.span, format!("`{name}` in `{attribute}` is not an XML name")),
        None => Ok(()),
    }
}

fn parameter(element: &Element, parent: &str) -> Checked<()> {
    let has_default = element.raw("value").is_some() || !element.children.is_empty();
    match element.flag("required") {
        Some(true) if has_default => invalid(element, "is required, so it cannot have a default"),
        Some(false) if parent == "function" && !has_default => {
            invalid(element, "is optional, so in a function it needs a default")
        }
        _ if element.flag("tunnel") == Some(true) && !matches!(parent, "template" | "delegate") => {
            fail(Code::XTSE0020, element.span, "only a parameter of a template or a delegate can be a tunnel parameter")
        }
        _ => Ok(()),
    }
}

fn members(element: &Element) -> Checked<()> {
    let mut after_members = element.elements().skip_while(|child| child.kind() == "meta");
    if let Some(late) = after_members.find(|child| child.kind() == "meta") {
        return misplaced(element, late);
    }
    if element.raw("as").is_some() && element.elements_of("member").next().is_some() {
        return invalid(element, "takes an `as` attribute or members of its own, not both");
    }
    let is_member = |name: &str| {
        element
            .elements_of("member")
            .any(|it| it.required("name").trim_start_matches('@') == name.trim_start_matches('@'))
    };
    if element.get("text-member").is_some_and(|name| !is_member(&name)) {
        return invalid(element, "has no member that `text-member` names");
    }
    exclusive(element, &["value", "expression", "auto-initialize"])
}

fn exclusive(element: &Element, attributes: &[&str]) -> Checked<()> {
    let present: Vec<&str> = attributes.iter().copied().filter(|name| element.raw(name).is_some()).collect();
    if present.len() > 1 {
        invalid(element, &format!("cannot have both `{}` and `{}`", present[0], present[1]))
    } else {
        Ok(())
    }
}

/// Nothing follows a child of this kind.
fn last_of(element: &Element, kind: &str) -> Checked<()> {
    element.elements().skip_while(|child| child.kind() != kind).nth(1).map_or(Ok(()), |late| misplaced(element, late))
}

fn distinct(element: &Element, kind: &str, code: Code) -> Checked<()> {
    let mut seen = HashSet::new();
    match element
        .elements_of(kind)
        .find(|child| !seen.insert(child.required("name").trim_start_matches('@').to_owned()))
    {
        Some(repeat) => {
            fail(code, repeat.span, format!("there is already a parameter called `{}`", &*repeat.required("name")))
        }
        None => Ok(()),
    }
}
