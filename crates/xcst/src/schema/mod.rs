//! The grammar of XCST: which attributes and children each element takes.

mod constraints;
mod table;

use whet_diagnostics::{Code, Span};

use self::table::{Content, DECLARATIONS, INSTRUCTIONS, Rule, STANDARD};
pub(crate) use self::table::{SERIALIZATION, Value};
use crate::{
    Checked, did_you_mean, fail, fail_with_help,
    fragment::Fragment,
    xml::{self, Attribute, Child, Element, XCST},
};

pub(crate) fn allows_text(kind: &str) -> bool {
    table::rule(kind)
        .is_none_or(|rule| !matches!(rule.content, Content::Empty | Content::Only(_) | Content::Declarations))
}

/// Checks a whole module against the grammar.
pub(crate) fn validate(root: &Element) -> Checked<()> {
    if !matches!(root.kind(), "module" | "package") {
        let message = format!("the root element must be `module` or `package` in the namespace {XCST}");
        let help = match (root.name.local(), &*root.name.namespace) {
            ("module" | "package", "") => "it is in no namespace".to_owned(),
            ("module" | "package", other) => format!("it is in the namespace {other}"),
            _ => format!("start with `<c:module version='1.0' language='C#' xmlns:c='{XCST}'>`"),
        };
        return fail_with_help(Code::XTSE0010, root.span, message, Some(help));
    }
    constraints::language(root)?;
    element(root, "")
}

fn element(element: &Element, parent: &str) -> Checked<()> {
    let Some(rule) = table::rule(element.kind()) else { return foreign_element(element) };
    attributes(element, &rule)?;
    let children = &element.children[..];
    match rule.content {
        Content::Empty => only(element, children, &[]),
        Content::Text => element.elements().next().map_or(Ok(()), |child| misplaced(element, child)),
        Content::Sequence | Content::ValueOrSequence => sequence(element, children),
        Content::SequenceAfter(first) => {
            let count =
                children.iter().take_while(|child| child.element().is_some_and(|it| it.kind() == first)).count();
            only(element, &children[..count], &[first]).and_then(|()| sequence(element, &children[count..]))
        }
        Content::Try => {
            let is_handler = |child: &Child| child.element().is_some_and(|it| matches!(it.kind(), "catch" | "finally"));
            let (body, handlers) = children.split_at(children.iter().position(is_handler).unwrap_or(children.len()));
            sequence(element, body).and_then(|()| only(element, handlers, &["catch", "finally"]))
        }
        Content::Only(kinds) => only(element, children, kinds),
        Content::Declarations => declarations(element),
    }?;
    constraints::check(element, parent)
}

/// A literal result element, or an extension instruction.
fn foreign_element(element: &Element) -> Checked<()> {
    if element.inherited.extension_namespaces.contains(&element.name.namespace) {
        return element.elements_of("fallback").try_for_each(|fallback| self::element(fallback, ""));
    }
    for attribute in element.attributes.iter().filter(|attribute| attribute.name.namespace == XCST) {
        let known = STANDARD
            .iter()
            .chain(&[("use-attribute-sets", Value::ExpandedNames)])
            .find(|it| it.0 == attribute.name.local());
        check_attribute(element, attribute, known.map(|it| it.1))?;
    }
    sequence(element, &element.children)
}

fn attributes(element: &Element, rule: &Rule) -> Checked<()> {
    if let Some((name, _)) = rule.required.iter().find(|(name, _)| element.raw(name).is_none()) {
        let message = format!("`{}` needs the attribute `{name}`", element.name.written);
        return fail_with_help(Code::XTSE0010, element.span, message, attribute_list(element));
    }
    for attribute in &element.attributes {
        let known = rule.required.iter().chain(rule.optional.iter().copied().flatten()).chain(STANDARD);
        let mut known = known.filter(|_| attribute.name.namespace.is_empty());
        let value = known.find(|it| it.0 == attribute.name.local()).map(|it| it.1);
        if attribute.name.namespace.is_empty() || attribute.name.namespace == XCST {
            check_attribute(element, attribute, value)?;
        }
    }
    Ok(())
}

/// The attributes that an element of XCST takes besides the standard ones.
fn own_attributes(element: &Element) -> Vec<&'static str> {
    let groups =
        table::rule(element.kind()).map(|rule| std::iter::once(rule.required).chain(rule.optional.iter().copied()));
    groups.into_iter().flatten().flatten().map(|it| it.0).collect()
}

fn attribute_list(element: &Element) -> Option<String> {
    let names = own_attributes(element);
    (!names.is_empty()).then(|| format!("it takes `{}`", names.join("`, `")))
}

fn check_attribute(element: &Element, attribute: &Attribute, value: Option<Value>) -> Checked<()> {
    let (name, text) = (&attribute.name.written, attribute.value.trim());
    let Some(value) = value else {
        let known = own_attributes(element).into_iter().chain(STANDARD.iter().map(|it| it.0));
        let help = did_you_mean(attribute.name.local(), known).or_else(|| attribute_list(element));
        let message = format!("`{}` has no attribute `{name}`", element.name.written);
        return fail_with_help(Code::XTSE0090, attribute.span, message, help);
    };
    let is_declared = |prefix: &&str| element.namespace_of(if *prefix == "#default" { "" } else { prefix }).is_some();
    // The prefixes matter only where some element could be an extension.
    let has_reach = element.kind().is_empty() || element.elements().next().is_some();
    let mut prefixes =
        text.split_whitespace().filter(|_| has_reach && attribute.name.local() == "extension-element-prefixes");
    if let Some(prefix) = prefixes.find(|prefix| !is_declared(prefix)) {
        return fail(Code::XTSE0280, attribute.span, format!("the prefix `{prefix}` is not declared"));
    }
    let is_computed =
        matches!(element.kind(), "serialize" | "result-document") && SERIALIZATION.iter().any(|it| it.0 == name);
    match expectation(value, text) {
        Some(_) if is_computed && text.contains('{') => Ok(()),
        Some(expected) => fail(Code::XTSE0020, attribute.span, format!("`{name}` must be {expected}")),
        None => Ok(()),
    }
}

/// What `text` should have been, unless it is that.
fn expectation(value: Value, text: &str) -> Option<String> {
    let (is_valid, expected) = match value {
        Value::Any => return None,
        Value::Template(literal) => return expectation(*literal, text).filter(|_| !text.contains('{')),
        Value::OneOf(words) => return (!words.contains(&text)).then(|| format!("one of `{}`", words.join("`, `"))),
        Value::CSharp => (!text.is_empty(), "C#, and not empty"),
        Value::Identifier => {
            (whet_syntax::is_identifier(text.strip_prefix('@').unwrap_or(text)), "a C# identifier, without a prefix")
        }
        Value::Boolean => (xml::boolean(text).is_some(), "`yes` or `no`"),
        Value::Integer => (text.parse::<i32>().is_ok(), "an integer"),
        Value::Decimal => (text.parse::<f64>().is_ok_and(f64::is_finite), "a number such as `1.0`"),
        Value::NcName => (is_ncname(text), "an XML name without a prefix"),
        Value::QName => (is_qname(text), "an XML name"),
        Value::ExpandedName => (is_expanded_name(text), "an XML name"),
        Value::ExpandedNames => (text.split_whitespace().all(is_expanded_name), "a list of XML names"),
        Value::NameOr(words) => (words.contains(&text) || is_expanded_name(text), "an XML name"),
        Value::Token => (!text.is_empty(), "given a value"),
    };
    (!is_valid).then(|| expected.to_owned())
}

fn is_ncname(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text
            .chars()
            .all(|it| it.is_alphanumeric() || matches!(it, '_' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}'))
}

fn is_qname(text: &str) -> bool {
    text.splitn(2, ':').all(is_ncname)
}

pub(crate) fn is_expanded_name(text: &str) -> bool {
    text.strip_prefix("Q{")
        .and_then(|rest| rest.split_once('}'))
        .map_or_else(|| is_qname(text), |(_, local)| is_ncname(local))
}

fn misplaced<T>(parent: &Element, child: &Element) -> Checked<T> {
    let is_unknown = child.name.namespace == XCST && table::rule(child.kind()).is_none();
    let (child_name, parent_name) = (&child.name.written, &parent.name.written);
    let (message, help) = if is_unknown {
        let help = match child.kind() {
            "else" | "else-if" => Some("use `choose`, with `when` and `otherwise` inside it".to_owned()),
            kind => did_you_mean(kind, table::kinds()),
        };
        (format!("`{child_name}` is not an element of XCST"), help)
    } else {
        let homes = table::parents_of(child.kind());
        let help = match &homes[..] {
            _ if homes.contains(&parent.kind()) => Some("it is out of order among its siblings".to_owned()),
            [] => None,
            _ => Some(format!("it belongs directly in `{}`", homes.join("` or `"))),
        };
        (format!("`{child_name}` cannot stand here in `{parent_name}`"), help)
    };
    fail_with_help(Code::XTSE0010, child.span, message, help)
}

fn text_span(parent: &Element, text: &Fragment) -> Span {
    text.trimmed().span_at(0).unwrap_or(parent.span)
}

fn only(parent: &Element, children: &[Child], kinds: &[&str]) -> Checked<()> {
    children.iter().try_for_each(|child| match child {
        Child::Text(text) => fail(
            Code::XTSE0010,
            text_span(parent, text),
            format!("text cannot stand here in `{}`", parent.name.written),
        ),
        Child::Element(child) if kinds.contains(&child.kind()) => element(child, parent.kind()),
        Child::Element(child) => misplaced(parent, child),
    })
}

fn sequence(parent: &Element, children: &[Child]) -> Checked<()> {
    for (index, child) in children.iter().enumerate() {
        let Some(child) = child.element() else { continue };
        let is_instruction = child.name.namespace != XCST || INSTRUCTIONS.contains(&child.kind());
        let is_entry_in_node = child.kind() == "map-entry" && matches!(parent.kind(), "" | "element" | "document");
        if !is_instruction || is_entry_in_node || (child.kind() == "on-empty" && index + 1 < children.len()) {
            return misplaced(parent, child);
        }
        element(child, "")?;
    }
    Ok(())
}

fn declarations(root: &Element) -> Checked<()> {
    for child in &root.children {
        // An element in another namespace is the user's own data.
        if !child.element().is_some_and(|it| !it.name.namespace.is_empty() && it.name.namespace != XCST) {
            only(root, std::slice::from_ref(child), DECLARATIONS)?;
        }
    }
    let mut later = root.elements().skip_while(|child| child.kind() == "import-namespace");
    match later.find(|child| child.kind() == "import-namespace") {
        Some(late) => {
            fail(Code::XTSE0010, late.span, format!("`{}` must come before every other declaration", late.name.written))
        }
        None => Ok(()),
    }
}
