//! From the bytes of a file, as people save it, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark or XML declaration; else as UTF-8, UTF-16 or Windows-1252. `None` for a binary file.
#[doc(hidden)]
pub fn decode_text(bytes: Vec<u8>) -> Option<String> {
    let text = match stated_encoding(&bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()),
    };
    // As in csc, it takes two NULs in a row: one may be in a string or a comment.
    memchr::memmem::find(text.as_bytes(), b"\0\0").is_none().then_some(text)
}

/// Encodes `text` as the file `saved` is encoded, byte-order mark included.
#[doc(hidden)]
pub fn encode_like(saved: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark) = match stated_encoding(saved) {
        Some(found) => found,
        None if str::from_utf8(saved).is_ok() => (UTF_8, 0),
        None => (WINDOWS_1252, 0),
    };
    let mut bytes = saved[..mark].to_vec();
    if encoding == UTF_16LE || encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(if encoding == UTF_16LE {
            u16::to_le_bytes
        } else {
            u16::to_be_bytes
        }));
    } else {
        bytes.extend_from_slice(&encoding.encode(text).0);
    }
    bytes
}

/// The encoding that a file shows, and the length of its byte-order mark.
fn stated_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes)).or_else(|| Some((xml_encoding(bytes)?, 0)))
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let value = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    // A declaration that reads as ASCII cannot be UTF-16, whatever it says.
    Encoding::for_label(value.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?)
        .filter(|it| it.is_ascii_compatible())
}

/// Source starts with ASCII, so in UTF-16 every other one of its first bytes is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..0x80, 0, 1..0x80, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..0x80, 0, 1..0x80, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::{decode_text, encode_like};

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "// café";
        let utf16 = |marked: &str, order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let marked = format!("\u{feff}{text}");
        let saved = [
            text.into(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            b"// caf\xe9".to_vec(),
        ];
        for bytes in saved {
            assert_eq!(encode_like(&bytes, text), bytes);
            assert_eq!(decode_text(bytes).as_deref(), Some(text));
        }
        assert_eq!(decode_text(b"MZ\x90\0\x03\0\0\0".to_vec()), None);
    }
}
