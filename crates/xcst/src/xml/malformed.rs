//! Errors for text that is not XML, with help for the slips that C# and HTML invite.

use roxmltree::Error;
use whet_diagnostics::Code;

use super::read::Reader;
use crate::{Checked, fail_with_help};

pub(super) fn report<T>(reader: Reader<'_>, error: &Error) -> Checked<T> {
    let (text, position) = (reader.text.trim_end_matches('\u{1a}'), error.pos());
    let line_start: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column: usize = text[line_start..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
    let is_at_end = matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream);
    let offset = if is_at_end { text.trim_end().len() } else { line_start + column };
    let (reason, help) = match error {
        Error::InvalidChar(b'"' | b'\'', b'<', _) => {
            ("an attribute's value cannot contain `<`".to_owned(), Some("write `&lt;`".to_owned()))
        }
        Error::InvalidName(_) if text[..offset].ends_with('<') => (
            "this `<` starts no tag".to_owned(),
            Some("write `&lt;`, or put the text between `<![CDATA[` and `]]>`".to_owned()),
        ),
        Error::MalformedEntityReference(_) => {
            ("this `&` starts no reference".to_owned(), Some("write `&amp;`".to_owned()))
        }
        Error::UnknownEntityReference(name, _) => (
            format!("the entity `&{name};` is not declared"),
            Some("XML lacks the entities of HTML; write the character, or its number as in `&#160;`".to_owned()),
        ),
        Error::UnexpectedCloseTag(open, _, _) => (
            format!("`<{open}>` is still open here"),
            Some(format!("close it with `</{open}>`, or write `<{open}/>` if it is empty")),
        ),
        _ => (error.to_string().replace(&format!(" at {position}"), ""), None),
    };
    fail_with_help(Code::WH0200, reader.span(offset..offset), format!("this is not well-formed XML: {reason}"), help)
}
