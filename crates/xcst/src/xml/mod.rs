//! An XML document as XCST sees it: elements and text, each knowing its place in the file.

mod include;
mod malformed;
mod read;

use std::rc::Rc;

use whet_diagnostics::{Code, Span};

pub(crate) use self::read::parse;
use crate::{Checked, fail, fragment::Fragment};

pub(crate) const XCST: &str = "http://maxtoroq.github.io/XCST";
const XML: &str = "http://www.w3.org/XML/1998/namespace";

#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) name: QName,
    /// The name in the start tag.
    pub(crate) span: Span,
    pub(crate) attributes: Vec<Attribute>,
    /// Without comments, and without the white space that XCST strips.
    pub(crate) children: Vec<Child>,
    /// The prefixes in scope, with their namespaces; the default namespace has the empty prefix.
    pub(crate) namespaces: Vec<(String, String)>,
    pub(crate) inherited: Inherited,
}

#[derive(Clone, Debug)]
pub(crate) struct QName {
    /// As written, with any prefix.
    pub(crate) written: String,
    pub(crate) namespace: String,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) name: QName,
    pub(crate) value: Fragment,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Child {
    Element(Rc<Element>),
    Text(Fragment),
}

/// What the standard attributes of an element and its ancestors decide.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inherited {
    pub(crate) expands_text: bool,
    pub(crate) transform: TextTransform,
    pub(crate) extension_namespaces: Vec<String>,
    preserves_space: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TextTransform {
    #[default]
    None,
    Trim,
    NormalizeSpace,
}

impl QName {
    pub(crate) fn local(&self) -> &str {
        self.written.rsplit(':').next().unwrap_or_default()
    }
}

impl Child {
    pub(crate) fn element(&self) -> Option<&Rc<Element>> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }
}

impl Element {
    /// Its local name if it is an element of XCST, else the empty string.
    pub(crate) fn kind(&self) -> &str {
        if self.name.namespace == XCST { self.name.local() } else { "" }
    }

    pub(crate) fn attribute(&self, namespace: &str, local: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|it| it.name.namespace == namespace && it.name.local() == local)
    }

    /// The value of an attribute in no namespace, as it is written.
    pub(crate) fn raw(&self, name: &str) -> Option<&Fragment> {
        self.attribute("", name).map(|attribute| &attribute.value)
    }

    /// Like `raw`, but trimmed.
    pub(crate) fn get(&self, name: &str) -> Option<Fragment> {
        self.raw(name).map(Fragment::trimmed)
    }

    /// An attribute that validation has found to be present.
    pub(crate) fn required(&self, name: &str) -> Fragment {
        self.get(name).unwrap_or_default()
    }

    /// An attribute that XCST's elements have without a prefix, and all others with one.
    pub(crate) fn standard(&self, name: &str) -> Option<&Attribute> {
        self.attribute(if self.name.namespace == XCST { "" } else { XCST }, name)
    }

    pub(crate) fn flag(&self, name: &str) -> Option<bool> {
        boolean(self.raw(name)?)
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &Rc<Element>> {
        self.children.iter().filter_map(Child::element)
    }

    pub(crate) fn elements_of<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Rc<Element>> {
        self.elements().filter(move |element| element.kind() == kind)
    }

    /// Its children without the parameters, sort keys and handlers around them.
    pub(crate) fn content(&self) -> &[Child] {
        let is = |child: &Child, kinds: &[&str]| child.element().is_some_and(|it| kinds.contains(&it.kind()));
        let start = self.children.iter().take_while(|child| is(child, &["param", "sort"])).count();
        let trailing = self.children[start..].iter().rev().take_while(|child| is(child, &["catch", "finally"])).count();
        &self.children[start..self.children.len() - trailing]
    }

    fn add_text(&mut self, text: Fragment) {
        match self.children.last_mut() {
            Some(Child::Text(before)) => before.push(text),
            _ => self.children.push(Child::Text(text)),
        }
    }

    pub(crate) fn namespace_of(&self, prefix: &str) -> Option<&str> {
        let declared = self.namespaces.iter().find(|(declared, _)| declared == prefix).map(|(_, it)| it.as_str());
        declared.or((prefix == "xml").then_some(XML))
    }

    /// `prefix:local` or `Q{namespace}local` as `{namespace}local`. A name without a prefix has no namespace.
    pub(crate) fn expand(&self, name: &str) -> Checked<String> {
        let (namespace, local) =
            match (name.strip_prefix("Q{").and_then(|rest| rest.split_once('}')), name.split_once(':')) {
                (Some(expanded), _) => expanded,
                (None, Some((prefix, local))) => match self.namespace_of(prefix) {
                    Some(namespace) => (namespace, local),
                    None => return fail(Code::XTSE0280, self.span, format!("the prefix `{prefix}` is not declared")),
                },
                (None, None) => ("", name),
            };
        Ok(if namespace.is_empty() { local.to_owned() } else { format!("{{{namespace}}}{local}") })
    }
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    match text.trim() {
        "yes" | "true" | "1" => Some(true),
        "no" | "false" | "0" => Some(false),
        _ => None,
    }
}
