//! Identifiers beyond plain ASCII: `@` prefixes, Unicode letters and escapes.

use logos::Logos;

use super::{Kind, Lexer};

impl Lexer<'_, '_> {
    /// Finishes an ASCII word, which may turn out to go on.
    pub(super) fn word(&mut self, kind: Kind, start: usize) {
        let may_continue = self.text.as_bytes().get(self.position).is_some_and(|&byte| byte >= 0x80 || byte == b'\\');
        if may_continue && next_character(self.rest()).is_some_and(|(character, _)| is_identifier_part(character)) {
            self.position = start;
            self.unusual_identifier();
        } else {
            self.push(kind, start);
        }
    }

    /// Consumes an identifier of any form, if one starts here.
    pub(super) fn unusual_identifier(&mut self) -> bool {
        let start = self.position;
        let prefix = usize::from(self.rest().starts_with('@'));
        let length = identifier_length(&self.rest()[prefix..]);
        if length > 0 {
            self.position += prefix + length;
            self.push(Kind::UnusualIdentifier, start);
        }
        length > 0
    }
}

/// Whether `text` is one identifier or keyword, without `@`.
pub fn is_identifier(text: &str) -> bool {
    !text.is_empty() && identifier_length(text) == text.len()
}

/// Whether `text` is a reserved keyword, which needs `@` to be a name.
pub fn is_keyword(text: &str) -> bool {
    Kind::lexer(text)
        .next()
        .is_some_and(|kind| kind.is_ok_and(|kind| kind.is_reserved_keyword() && kind.text() == Some(text)))
}

/// The length in bytes of the identifier that opens `text`, or 0.
pub(super) fn identifier_length(text: &str) -> usize {
    let mut length = 0;
    while let Some((character, width)) = next_character(&text[length..])
        && if length == 0 { is_identifier_start(character) } else { is_identifier_part(character) }
    {
        length += width;
    }
    length
}

/// The name that an identifier token stands for.
pub(crate) fn decode_identifier(text: &str) -> String {
    let mut rest = text.strip_prefix('@').unwrap_or(text);
    let mut name = String::new();
    while let Some((character, width)) = next_character(rest) {
        name.extend((!is_formatting(character)).then_some(character));
        rest = &rest[width..];
    }
    name
}

/// The first character of `text`, a `\u` escape decoded, and its width.
fn next_character(text: &str) -> Option<(char, usize)> {
    let width = match text.as_bytes() {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return text.chars().next().map(|character| (character, character.len_utf8())),
    };
    let digits = text.get(2..width).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, width))
}

// Roslyn classifies UTF-16 units, so it takes no letter beyond the Basic Multilingual Plane.
fn is_identifier_start(character: char) -> bool {
    character == '_' || (character <= '\u{ffff}' && unicode_ident::is_xid_start(character))
}

fn is_identifier_part(character: char) -> bool {
    (character <= '\u{ffff}' && unicode_ident::is_xid_continue(character)) || is_formatting(character)
}

/// Unicode's category Cf, which names ignore.
fn is_formatting(character: char) -> bool {
    matches!(character as u32, 0xad | 0x600..=0x605 | 0x61c | 0x6dd | 0x70f | 0x8e2 | 0x180e | 0x200b..=0x200f)
        || matches!(character as u32, 0x202a..=0x202e | 0x2060..=0x2064 | 0x2066..=0x206f | 0xfeff | 0xfff9..=0xfffb)
}
