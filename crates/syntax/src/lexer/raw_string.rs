//! Raw strings: their delimiters, and the indentation that the closing quotes remove.

use std::ops::Range;

use whet_diagnostics::Code;

use super::{Lexer, is_line_break, is_space};

/// What the opening quotes of a raw string decide.
#[derive(Clone, Copy)]
pub(super) struct RawDelimiter {
    start: usize,
    quotes: usize,
    is_multi_line: bool,
}

/// Why a stretch of raw text ended.
#[derive(PartialEq, Eq)]
pub(super) enum RawStop {
    Closed,
    Unclosed,
    /// At the braces that open an interpolation.
    Hole,
}

impl Lexer<'_, '_> {
    /// The value of a raw string without interpolations, whose opening quotes are consumed.
    pub(super) fn raw_string(&mut self, start: usize, quotes: usize) -> Vec<u16> {
        let delimiter = self.open_raw(start, quotes);
        let (range, stop) = self.raw_text(delimiter, 0);
        if stop == RawStop::Closed { self.raw_values(delimiter, &[range]).concat() } else { Vec::new() }
    }

    /// Skips the blanks after the opening quotes of a multi-line string, but not the line break.
    pub(super) fn open_raw(&mut self, start: usize, quotes: usize) -> RawDelimiter {
        let after_blanks = self.rest().trim_start_matches(is_space);
        let is_multi_line = after_blanks.starts_with(is_line_break);
        if is_multi_line {
            self.position = self.text.len() - after_blanks.len();
        }
        RawDelimiter { start, quotes, is_multi_line }
    }

    /// Scans to the next interpolation, if `dollars` allows any, or past the closing quotes.
    pub(super) fn raw_text(&mut self, delimiter: RawDelimiter, dollars: usize) -> (Range<usize>, RawStop) {
        let start = self.position;
        while let Some(character) = self.peek().filter(|&next| delimiter.is_multi_line || !is_line_break(next)) {
            let here = self.position;
            let run = if matches!(character, '"' | '{' | '}') { self.run_length(character as u8) } else { 1 };
            self.position += run * character.len_utf8();
            match character {
                '"' if run >= delimiter.quotes => {
                    if run > delimiter.quotes {
                        let message = "the string must open with more quotes than stand together inside it";
                        self.error(Code::CS8998, here + delimiter.quotes..self.position, message);
                    }
                    return (start..here, RawStop::Closed);
                }
                '{' if dollars > 0 && run >= dollars => {
                    self.position -= dollars;
                    if run >= 2 * dollars {
                        self.error(Code::CS9006, here..self.position, "this many `{` need more `$` before the string");
                    }
                    return (start..self.position, RawStop::Hole);
                }
                '}' if dollars > 0 && run >= dollars => {
                    self.error(Code::CS9007, here..self.position, "this many `}` need more `$` before the string");
                }
                _ => {}
            }
        }
        let at = if delimiter.is_multi_line || dollars == 0 { self.position } else { self.position - 1 };
        let at = self.text.floor_char_boundary(at).max(delimiter.start);
        self.error(Code::CS8997, at..at, format!("this raw string needs {} closing quotes", delimiter.quotes));
        (start..self.position, RawStop::Unclosed)
    }

    /// The value of each stretch of text of one closed raw string.
    pub(super) fn raw_values(&mut self, delimiter: RawDelimiter, stretches: &[Range<usize>]) -> Vec<Vec<u16>> {
        let text = self.text;
        if !delimiter.is_multi_line {
            return stretches.iter().map(|range| text[range.clone()].encode_utf16().collect()).collect();
        }
        let last = stretches[stretches.len() - 1].clone();
        let before_indent = text[..last.end].trim_end_matches(is_space);
        let indent = &text[before_indent.len()..last.end];
        let Some(content) = before_indent.strip_suffix("\r\n").or_else(|| before_indent.strip_suffix(is_line_break))
        else {
            self.error(Code::CS9000, last.end..self.position, "the closing quotes must stand on a line of their own");
            return Vec::new();
        };
        if content.len() == stretches[0].start {
            self.error(Code::CS9002, last.end..self.position, "a multi-line raw string needs a line of content");
            return Vec::new();
        }
        let mut values: Vec<Vec<u16>> = stretches
            .iter()
            .map(|range| self.without_indent(range.start..range.end.min(content.len()), indent))
            .collect();
        let opening_break = if text[stretches[0].start..].starts_with("\r\n") { 2 } else { 1 };
        let first = &mut values[0];
        first.drain(..opening_break.min(first.len()));
        values
    }

    fn without_indent(&mut self, range: Range<usize>, indent: &str) -> Vec<u16> {
        let mut units = Vec::new();
        let mut position = range.start;
        while position < range.end {
            let rest = &self.text[position..range.end];
            let line = rest.split_inclusive(is_line_break).next().unwrap_or(rest);
            units.extend(line.encode_utf16());
            position += line.len();
            if line.ends_with(is_line_break) {
                position += self.indent_length(position, indent);
            }
        }
        units
    }

    /// How much to drop from the line at `start`: the indent, or all of a blank line that is shorter.
    fn indent_length(&mut self, start: usize, indent: &str) -> usize {
        let line = &self.text[start..];
        let after_blanks = line.trim_start_matches(is_space);
        let blanks = &line[..line.len() - after_blanks.len()];
        if blanks.starts_with(indent) {
            return indent.len();
        }
        if !(after_blanks.starts_with(is_line_break) && indent.starts_with(blanks)) {
            let differs = !indent.starts_with(blanks);
            let message = "this line must start with the same white space as the line of the closing quotes";
            self.error(if differs { Code::CS9003 } else { Code::CS8999 }, start..start + blanks.len(), message);
        }
        blanks.len()
    }
}
