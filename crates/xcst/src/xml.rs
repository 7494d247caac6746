//! An XML document as XCST sees it: elements and text, each knowing its place in the file.
//!
//! roxmltree does the parsing. It caps entity expansion, and never loads an external entity.

use std::{ops::Range, rc::Rc};

use whet_diagnostics::{Code, FileId, Span};

use crate::{
    Checked, MAX_XML_DEPTH, fail,
    fragment::{Fragment, is_xml_space},
    too_deep_at,
};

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

pub(crate) fn parse(file: FileId, text: &str) -> Checked<Rc<Element>> {
    let text = text.trim_end_matches('\u{1a}');
    let reader = Reader { file, text };
    if let Some(offset) = too_deep_at(text) {
        return reader.too_deep(offset);
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..roxmltree::ParsingOptions::default() };
    match roxmltree::Document::parse_with_options(text, options) {
        Ok(document) => reader.element(document.root_element(), &Inherited::default(), 0),
        Err(error) => {
            let is_at_end =
                matches!(error, roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream);
            let position = error.pos();
            let line_start: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            let column: usize = text[line_start..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
            let offset = if is_at_end { text.trim_end().len() } else { line_start + column };
            let reason = error.to_string().replace(&format!(" at {position}"), "");
            fail(Code::WH0200, reader.span(offset..offset), format!("this is not well-formed XML: {reason}"))
        }
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    file: FileId,
    text: &'a str,
}

impl Reader<'_> {
    fn span(self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start as u32, range.end as u32)
    }

    fn too_deep<T>(self, offset: usize) -> Checked<T> {
        let message = format!("elements nest more than {MAX_XML_DEPTH} deep, which is whet's limit");
        fail(Code::WH0002, self.span(offset..offset + 1), message)
    }

    fn element(self, node: roxmltree::Node<'_, '_>, outer: &Inherited, depth: usize) -> Checked<Rc<Element>> {
        let start = node.range().start + 1;
        // Entities can add levels that the text does not show.
        if depth > MAX_XML_DEPTH {
            return self.too_deep(start);
        }
        let written =
            self.text[start..].split(|next| is_xml_space(next) || matches!(next, '/' | '>')).next().unwrap_or_default();
        let name = |written: &str, namespace: Option<&str>| QName {
            written: written.to_owned(),
            namespace: namespace.unwrap_or_default().to_owned(),
        };
        let attribute = |it: roxmltree::Attribute<'_, '_>| {
            let whole = &self.text[it.range()];
            let written = whole.split(|next| is_xml_space(next) || next == '=').next().unwrap_or_default();
            let value_start = it.range().start + whole.find(['"', '\'']).map_or(0, |quote| quote + 1);
            let span = self.span(it.range()).first(written.len() as u32);
            Attribute { name: name(written, it.namespace()), value: self.aligned(it.value(), value_start), span }
        };
        let mut element = Element {
            name: name(written, node.tag_name().namespace()),
            span: self.span(start..start + written.len()),
            attributes: node.attributes().map(attribute).collect(),
            children: Vec::new(),
            namespaces: node
                .namespaces()
                .map(|it| (it.name().unwrap_or_default().to_owned(), it.uri().to_owned()))
                .collect(),
            inherited: outer.clone(),
        };
        inherit(&mut element);
        for child in node.children() {
            match (child.text().filter(|_| child.is_text()), element.children.last_mut()) {
                (Some(text), Some(Child::Text(before))) => before.push(self.aligned(text, child.range().start)),
                (Some(text), _) => element.children.push(Child::Text(self.aligned(text, child.range().start))),
                _ if child.is_element() => {
                    let child = self.element(child, &element.inherited, depth + 1)?;
                    element.children.push(Child::Element(child));
                }
                _ => {}
            }
        }
        strip_space(&mut element);
        Ok(Rc::new(element))
    }

    /// Pairs each character of `decoded` with the source that it was decoded from, which starts at `offset`.
    fn aligned(self, decoded: &str, mut offset: usize) -> Fragment {
        let mut fragment = Fragment::default();
        let mut in_cdata = false;
        for (index, character) in decoded.char_indices() {
            loop {
                let marker = if in_cdata { "]]>" } else { "<![CDATA[" };
                if !self.text[offset..].starts_with(marker) {
                    break;
                }
                (offset, in_cdata) = (offset + marker.len(), !in_cdata);
            }
            let rest = &self.text[offset..];
            let width = match rest.split_inclusive(';').next().filter(|_| !in_cdata && rest.starts_with('&')) {
                Some(reference) if is_character_reference(reference) => reference.len(),
                // What a declared entity stands for is not in this text, so the rest is placed at the reference.
                Some(reference) => {
                    fragment.push(code!(&decoded[index..]).near(self.span(offset..offset + reference.len())));
                    break;
                }
                None if rest.starts_with("\r\n") => 2,
                None => rest.chars().next().map_or(0, char::len_utf8),
            };
            fragment.push_from(character.encode_utf8(&mut [0; 4]), self.span(offset..offset + width));
            offset += width;
        }
        fragment
    }
}

fn is_character_reference(reference: &str) -> bool {
    reference.starts_with("&#") || matches!(reference, "&lt;" | "&gt;" | "&amp;" | "&quot;" | "&apos;")
}

fn inherit(element: &mut Element) {
    let mut inherited = std::mem::take(&mut element.inherited);
    let standard = |name| element.standard(name).map(|attribute| attribute.value.trim());
    inherited.expands_text = standard("expand-text").and_then(boolean).unwrap_or(inherited.expands_text);
    inherited.transform = match standard("transform-text") {
        Some("trim") => TextTransform::Trim,
        Some("normalize-space") => TextTransform::NormalizeSpace,
        Some(_) => TextTransform::None,
        None => inherited.transform,
    };
    let prefixes = standard("extension-element-prefixes").unwrap_or_default().split_whitespace();
    let namespaces = prefixes.filter_map(|prefix| element.namespace_of(if prefix == "#default" { "" } else { prefix }));
    inherited.extension_namespaces.extend(namespaces.map(str::to_owned));
    inherited.preserves_space =
        element.attribute(XML, "space").map_or(inherited.preserves_space, |it| it.value.trim() == "preserve");
    element.inherited = inherited;
}

/// Drops text that is only white space, unless it is in `c:text` or `xml:space` keeps it where text may stand.
fn strip_space(element: &mut Element) {
    if element.kind() == "text" {
        return;
    }
    let keeps_space = element.inherited.preserves_space && crate::schema::allows_text(element.kind());
    let is = |child: Option<&Child>, kinds: &[&str]| {
        child.and_then(Child::element).is_some_and(|it| kinds.contains(&it.kind()))
    };
    let mut children = std::mem::take(&mut element.children).into_iter().peekable();
    while let Some(child) = children.next() {
        let is_blank = matches!(&child, Child::Text(text) if text.chars().all(is_xml_space));
        let is_beside_structure =
            is(children.peek(), &["param", "sort"]) || is(element.children.last(), &["catch", "finally", "on-empty"]);
        if !is_blank || (keeps_space && !is_beside_structure) {
            element.children.push(child);
        }
    }
}
