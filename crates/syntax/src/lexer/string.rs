//! Character literals, and regular and verbatim strings.

use whet_diagnostics::Code;

use super::{Kind, Lexer, interpolation::Quoting, is_line_break};
use crate::ast::Literal;

impl Lexer<'_, '_> {
    pub(super) fn character(&mut self, start: usize) {
        let mut units = Vec::new();
        if !self.escaped_text('\'', &mut units) {
            self.error(Code::CS1010, start..self.position, "this character literal is not closed on its line");
        }
        match units.len() {
            0 => self.error(Code::CS1011, start..self.position, "this character literal is empty"),
            1 => {}
            _ => self.error(Code::CS1012, start..self.position, "a `char` holds one UTF-16 unit; use a string"),
        }
        self.push_literal(Kind::Literal, start, Literal::Char(units.first().copied().unwrap_or(0)));
    }

    /// Finishes a string of any form, whose prefix and first quote are consumed.
    pub(super) fn string(&mut self, start: usize) {
        let prefix = &self.text[start..self.position - 1];
        let dollars = prefix.bytes().filter(|&byte| byte == b'$').count();
        let quoting = match self.run_length(b'"') {
            _ if prefix.contains('@') => Quoting::Verbatim,
            more @ 2.. => {
                self.position += more;
                Quoting::Raw { quotes: more + 1 }
            }
            _ => Quoting::Regular,
        };
        let mut units = Vec::new();
        match quoting {
            _ if dollars > 0 => return self.interpolated_string(start, quoting, dollars),
            Quoting::Raw { quotes } => units = self.raw_string(start, quotes),
            Quoting::Verbatim => self.verbatim_text(start, &mut units),
            Quoting::Regular => {
                if !self.escaped_text('"', &mut units) {
                    self.error(Code::CS1010, start..self.position, "this string is not closed on its line");
                }
            }
        }
        let is_utf8 = self.eat("u8") || self.eat("U8");
        let literal = if is_utf8 { Literal::Utf8String(units.into()) } else { Literal::String(units.into()) };
        self.push_literal(Kind::Literal, start, literal);
    }

    /// Decodes up to and including `quote`; false if the line ends first.
    fn escaped_text(&mut self, quote: char, units: &mut Vec<u16>) -> bool {
        while let Some(character) = self.peek().filter(|&character| !is_line_break(character)) {
            self.position += character.len_utf8();
            match character {
                '\\' => self.escape(units),
                _ if character == quote => return true,
                _ => push_character(units, character),
            }
        }
        false
    }

    fn verbatim_text(&mut self, start: usize, units: &mut Vec<u16>) {
        while let Some(character) = self.bump() {
            if character == '"' && !self.eat("\"") {
                return;
            }
            push_character(units, character);
        }
        self.error(Code::CS1039, start..start + 2, "this string has no closing quote");
    }

    /// Decodes the escape whose backslash is consumed.
    pub(super) fn escape(&mut self, units: &mut Vec<u16>) {
        let start = self.position - 1;
        let letter = self.peek().filter(|&letter| !is_line_break(letter));
        self.position += letter.map_or(0, char::len_utf8);
        let value = match letter {
            Some(quoted @ ('\'' | '"' | '\\')) => Some(quoted as u32),
            Some('0') => Some(0),
            Some('a') => Some(7),
            Some('b') => Some(8),
            Some('t') => Some(9),
            Some('n') => Some(10),
            Some('v') => Some(11),
            Some('f') => Some(12),
            Some('r') => Some(13),
            Some('x') => self.hex_digits(1, 4),
            Some('u') => self.hex_digits(4, 4),
            Some('U') => self.hex_digits(8, 8).filter(|&value| value <= char::MAX as u32),
            _ => None,
        };
        if value.is_none() {
            let message = match letter {
                Some('e') => "the escape `\\e` needs C# 13, and whet compiles C# 12; write `\\u001b`",
                _ => "unknown escape sequence",
            };
            self.error(Code::CS1009, start..self.position, message);
        }
        let value = value.unwrap_or(0);
        match char::from_u32(value) {
            Some(character) => push_character(units, character),
            None => units.push(value as u16),
        }
    }

    fn hex_digits(&mut self, least: usize, most: usize) -> Option<u32> {
        let rest = self.rest();
        let count = rest.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        self.position += count;
        u32::from_str_radix(&rest[..count], 16).ok().filter(|_| count >= least)
    }
}

pub(super) fn push_character(units: &mut Vec<u16>, character: char) {
    units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
}
