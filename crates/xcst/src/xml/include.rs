//! XInclude of local files: `xi:include` gives way to a file's root element, or to its text.

use whet_diagnostics::{Code, FileId, Span};

use super::{Element, read::Reader};
use crate::{Checked, Host, fail, fragment::Fragment, package::beside};

pub(super) const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

// A few files that each include the next twice would otherwise fill the memory.
const MAX_INCLUSIONS: usize = 1000;
const MAX_INCLUDED_BYTES: usize = 16 << 20;

/// What one module has included so far.
pub(super) struct Inclusions<'a> {
    host: &'a mut dyn Host,
    /// The files being read, to find a cycle.
    open: Vec<FileId>,
    count: usize,
    bytes: usize,
}

impl<'a> Inclusions<'a> {
    pub(super) fn new(host: &'a mut dyn Host, module: FileId) -> Self {
        Self { host, open: vec![module], count: 0, bytes: 0 }
    }

    fn admit(&mut self, text: &str, span: Span) -> Checked<()> {
        (self.count, self.bytes) = (self.count + 1, self.bytes + text.len());
        if self.count <= MAX_INCLUSIONS && self.bytes <= MAX_INCLUDED_BYTES {
            return Ok(());
        }
        let limit = format!("{MAX_INCLUSIONS} files or {} MiB", MAX_INCLUDED_BYTES >> 20);
        fail(Code::WH0002, span, format!("the module includes more than {limit}, which is whet's limit"))
    }
}

impl Reader<'_> {
    /// Adds what `node`, an element of XInclude, stands for to `parent`.
    pub(super) fn include(
        self,
        node: roxmltree::Node<'_, '_>,
        parent: &mut Element,
        depth: usize,
        inclusions: &mut Inclusions<'_>,
    ) -> Checked<()> {
        let span = self.span(node.range()).first(1);
        let path = beside(self.path, local_href(node, span)?);
        let is_text = match node.attribute("parse") {
            None | Some("xml") => false,
            Some("text") => true,
            Some(_) => return fail(Code::XTSE0020, span, "`parse` must be `xml` or `text`"),
        };
        let fallback = node.children().find(|child| child.has_tag_name((XINCLUDE, "fallback")));
        let (file, text) = match (inclusions.host.load(&path), fallback) {
            (Ok(loaded), _) => loaded,
            (Err(_), Some(fallback)) => return self.add_children(fallback, parent, depth, inclusions),
            (Err(reason), None) => return fail(Code::XTSE0165, span, reason),
        };
        inclusions.admit(&text, span)?;
        let included = Reader { file, text: &text, path: &path };
        if is_text {
            let mut fragment = Fragment::default();
            fragment.push_from(&text, included.span(0..text.len()));
            if !text.is_empty() {
                parent.add_text(fragment);
            }
            return Ok(());
        }
        if inclusions.open.contains(&file) {
            return fail(Code::XTSE0210, span, "this inclusion leads back to the file itself");
        }
        inclusions.open.push(file);
        included.add_children(included.document()?.root(), parent, depth, inclusions)?;
        inclusions.open.pop();
        Ok(())
    }
}

/// The `href` of an `xi:include` that whet can honour in full.
fn local_href<'a>(node: roxmltree::Node<'a, '_>, span: Span) -> Checked<&'a str> {
    if node.tag_name().name() != "include" {
        return fail(Code::XTSE0010, span, format!("XInclude's `{}` cannot stand here", node.tag_name().name()));
    }
    let is_other_encoding = node.attribute("encoding").is_some_and(|name| !name.eq_ignore_ascii_case("utf-8"));
    match node.attribute("href").map(str::trim) {
        _ if node.has_attribute("xpointer") => fail(Code::WH0001, span, "`xpointer` is not supported"),
        _ if is_other_encoding => fail(Code::WH0001, span, "an `encoding` other than UTF-8 is not supported"),
        None | Some("") => fail(Code::XTSE0010, span, "`include` needs the attribute `href`"),
        Some(href) if href.contains("://") => {
            fail(Code::WH0001, span, "including a URL is not supported; give the path of a local file")
        }
        Some(href) => Ok(href),
    }
}
