//! Interpolated strings, which become a bracketed run of tokens:
//!
//! ```text
//! $"a{b,3:x}"  InterpolationStart InterpolationText HoleStart b , 3 HoleFormat HoleEnd InterpolationEnd
//! ```

use whet_diagnostics::Code;

use super::{Kind, Lexer, is_line_break, is_space, raw_string::RawStop, string::push_character};
use crate::{ast::Literal, limits};

/// How a string treats quotes and backslashes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    Regular,
    Verbatim,
    Raw { quotes: usize },
}

impl Lexer<'_, '_> {
    /// Finishes an interpolated string whose opening quotes are consumed.
    pub(super) fn interpolated_string(&mut self, start: usize, quoting: Quoting, dollars: usize) {
        if self.hole_depth >= limits::MAX_NESTING {
            self.error(Code::CS8078, start..self.position, limits::too_deep());
            self.position = self.text.len();
            return;
        }
        self.open(Kind::InterpolationStart, start);
        self.hole_depth += 1;
        limits::with_stack(|| {
            if let Quoting::Raw { quotes } = quoting {
                self.raw_parts(start, quotes, dollars);
            } else {
                if dollars > 1 {
                    self.error(Code::CS9008, start..self.position, "only a raw string may have several `$`");
                }
                self.quoted_parts(start, quoting);
            }
        });
        self.hole_depth -= 1;
        self.close(Kind::InterpolationEnd, self.position);
    }

    fn quoted_parts(&mut self, start: usize, quoting: Quoting) {
        let mut units = Vec::new();
        let mut text_start = self.position;
        loop {
            let here = self.position;
            let Some(character) = self.peek().filter(|&next| quoting == Quoting::Verbatim || !is_line_break(next))
            else {
                let last = self.text.floor_char_boundary(here - 1).max(start);
                return self.error(Code::CS1039, last..here, "this interpolated string has no closing quote");
            };
            self.position += character.len_utf8();
            match character {
                '\\' if quoting == Quoting::Regular => self.escape(&mut units),
                '"' if quoting == Quoting::Verbatim && self.eat("\"") => push_character(&mut units, '"'),
                '{' if self.eat("{") => push_character(&mut units, '{'),
                '}' if self.eat("}") => push_character(&mut units, '}'),
                '}' => self.error(Code::CS8086, here..self.position, "write `}}` for a brace in this string"),
                '"' | '{' => {
                    self.position = here;
                    let text = Literal::String(std::mem::take(&mut units).into());
                    self.push_literal(Kind::InterpolationText, text_start, text);
                    if self.eat("\"") || !self.hole(quoting, 1) {
                        return;
                    }
                    text_start = self.position;
                }
                _ => push_character(&mut units, character),
            }
        }
    }

    fn raw_parts(&mut self, start: usize, quotes: usize, dollars: usize) {
        let delimiter = self.open_raw(start, quotes);
        let (mut stretches, mut literals) = (Vec::new(), Vec::new());
        loop {
            let (range, stop) = self.raw_text(delimiter, dollars);
            // The value waits for the closing quotes, which decide the indentation.
            literals.push(self.tokens.literals.len());
            self.push_literal(Kind::InterpolationText, range.start, Literal::String("".into()));
            stretches.push(range);
            match stop {
                RawStop::Closed => break,
                RawStop::Hole if self.hole(Quoting::Raw { quotes }, dollars) => {}
                RawStop::Hole | RawStop::Unclosed => return,
            }
        }
        for (index, value) in literals.into_iter().zip(self.raw_values(delimiter, &stretches)) {
            self.tokens.literals[index] = Literal::String(value.into());
        }
    }

    /// Lexes from the opening braces to the closing ones; false if the string ends first.
    fn hole(&mut self, quoting: Quoting, braces: usize) -> bool {
        let start = self.position;
        self.position += braces;
        self.push(Kind::HoleStart, start);
        let depth = self.open_brackets.len();
        loop {
            self.position = self.text.len() - self.rest().trim_start_matches(|c| is_space(c) || is_line_break(c)).len();
            let is_outermost = self.open_brackets.len() <= depth;
            let in_braces =
                || self.open_brackets[depth..].iter().any(|&at| self.tokens.kinds[at as usize] == Kind::LBrace);
            match self.peek() {
                Some(':') if is_outermost => break self.format(quoting),
                Some('}') if is_outermost || !in_braces() => break,
                Some('"') if self.ends_enclosing_string() => break,
                _ if self.step() => {}
                _ => break,
            }
        }
        let end = self.position;
        let closers = self.run_length(b'}').min(braces);
        self.position += closers;
        self.push(Kind::HoleEnd, end);
        if closers == 0 {
            // Each enclosing hole is unclosed too when the text has ended; one error is enough.
            if self.peek().is_some()
                || !self.diagnostics.last().is_some_and(|last| [Code::CS8076, Code::CS8078].contains(&last.code))
            {
                self.error(Code::CS8076, start..start + braces, "this interpolation has no closing `}`");
            }
            self.position += self.run_length(b'"');
        } else if closers < braces {
            self.error(Code::CS9005, start..start + braces, format!("this interpolation must end with {braces} `}}`"));
        }
        closers > 0
    }

    /// Whether a quote in a hole follows an operand, where no string can start: the hole lacks its `}`.
    fn ends_enclosing_string(&self) -> bool {
        let last = self.tokens.kinds.last().copied().unwrap_or(Kind::End);
        matches!(last, Kind::Identifier | Kind::Literal | Kind::RBracket)
    }

    fn format(&mut self, quoting: Quoting) {
        let start = self.position;
        self.position += 1;
        let mut units = Vec::new();
        while let Some(character) = self.peek() {
            match character {
                '"' if quoting == Quoting::Verbatim && self.eat("\"\"") => push_character(&mut units, '"'),
                '}' | '"' => break,
                '\\' if quoting == Quoting::Regular => {
                    self.position += 1;
                    self.escape(&mut units);
                }
                _ => {
                    self.position += character.len_utf8();
                    push_character(&mut units, character);
                }
            }
        }
        self.push_literal(Kind::HoleFormat, start, Literal::String(units.into()));
    }
}
