//! How deep XML nests. The XML parser recurses, so this is measured before it runs.

/// How deep elements may nest. In a module, each level costs a few levels of C#, which has a limit of its own.
pub const MAX_XML_DEPTH: usize = 500;

/// The offset of the name of the first element that is nested too deeply.
pub fn too_deep_at(text: &str) -> Option<usize> {
    let (mut depth, mut rest) = (0_usize, text);
    loop {
        let tag = rest.split_once('<')?.1;
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|it| tag.starts_with(it.0));
        if let Some((opening, closing)) = skipped {
            rest = tag[opening.len()..].split_once(closing)?.1;
            continue;
        }
        if tag.starts_with('!') {
            // A declaration is no element, but the value of an entity may hold some.
            rest = tag;
            continue;
        }
        let end = end_of_tag(tag)?;
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if depth > MAX_XML_DEPTH {
            return Some(text.len() - tag.len());
        } else if !tag[..end].ends_with('/') {
            depth += 1;
        }
        rest = &tag[end..];
    }
}

/// The first `>` outside the quotes of attributes.
fn end_of_tag(tag: &str) -> Option<usize> {
    let mut quote = None;
    tag.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    })
}
