//! From the text of a file to its elements.
//!
//! roxmltree does the parsing. It caps entity expansion, and never loads an external entity.

use std::{ops::Range, path::Path, rc::Rc};

use whet_diagnostics::{Code, FileId, Span};

use super::{
    Attribute, Child, Element, Inherited, QName, TextTransform, XML, boolean,
    include::{Inclusions, XINCLUDE},
    malformed,
};
use crate::{
    Checked, Host, MAX_XML_DEPTH, fail,
    fragment::{Fragment, is_xml_space},
    too_deep_at,
};

/// The root element of the file at `path`, with whatever it includes.
pub(crate) fn parse(file: FileId, text: &str, path: &Path, host: &mut dyn Host) -> Checked<Rc<Element>> {
    let reader = Reader { file, text, path };
    reader.element(reader.document()?.root_element(), &Inherited::default(), 0, &mut Inclusions::new(host, file))
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub(super) file: FileId,
    pub(super) text: &'a str,
    pub(super) path: &'a Path,
}

impl<'a> Reader<'a> {
    pub(super) fn document(self) -> Checked<roxmltree::Document<'a>> {
        if let Some(offset) = too_deep_at(self.text) {
            return self.too_deep(offset);
        }
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..roxmltree::ParsingOptions::default() };
        roxmltree::Document::parse_with_options(self.text.trim_end_matches('\u{1a}'), options)
            .or_else(|error| malformed::report(self, &error))
    }

    pub(super) fn span(self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start as u32, range.end as u32)
    }

    fn too_deep<T>(self, offset: usize) -> Checked<T> {
        let message = format!("elements nest more than {MAX_XML_DEPTH} deep, which is whet's limit");
        fail(Code::WH0002, self.span(offset..offset + 1), message)
    }

    fn element(
        self,
        node: roxmltree::Node<'_, '_>,
        outer: &Inherited,
        depth: usize,
        inclusions: &mut Inclusions<'_>,
    ) -> Checked<Rc<Element>> {
        let start = node.range().start + 1;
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
        self.add_children(node, &mut element, depth, inclusions)?;
        strip_space(&mut element);
        Ok(Rc::new(element))
    }

    /// Adds the children of `node`, which is at `depth`, to `element`.
    pub(super) fn add_children(
        self,
        node: roxmltree::Node<'_, '_>,
        element: &mut Element,
        depth: usize,
        inclusions: &mut Inclusions<'_>,
    ) -> Checked<()> {
        for child in node.children() {
            match child.text().filter(|_| child.is_text()) {
                Some(text) => element.add_text(self.aligned(text, child.range().start)),
                None if !child.is_element() => {}
                // Entities and inclusions can add levels that the text does not show.
                None if depth >= MAX_XML_DEPTH => return self.too_deep(child.range().start + 1),
                None if child.tag_name().namespace() == Some(XINCLUDE) => {
                    self.include(child, element, depth + 1, inclusions)?;
                }
                None => {
                    let child = self.element(child, &element.inherited, depth + 1, inclusions)?;
                    element.children.push(Child::Element(child));
                }
            }
        }
        Ok(())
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
