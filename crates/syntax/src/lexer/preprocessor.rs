//! Preprocessor directives, and skipping the sections that they exclude.

use whet_diagnostics::Code;

use super::{
    Lexer,
    condition::{self, Fault},
    identifier::{decode_identifier, identifier_length},
    is_line_break, is_space,
};
use crate::{
    Name,
    ast::{Directives, LineDirective, NullableDirective, WarningDirective},
};

pub(super) struct Preprocessor {
    pub(super) directives: Directives,
    open: Vec<Section>,
}

#[derive(Clone, Copy)]
struct Section {
    kind: SectionKind,
    is_active: bool,
    /// Whether no later branch of the same `#if` can be taken.
    is_settled: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SectionKind {
    If,
    Else,
    Region,
}

impl Preprocessor {
    pub(super) fn new(defines: &[Name]) -> Self {
        Self { directives: Directives { defined: defines.to_vec(), ..Directives::default() }, open: Vec::new() }
    }

    fn is_active(&self) -> bool {
        self.open.last().is_none_or(|section| section.is_active)
    }
}

impl<'a> Lexer<'a, '_> {
    /// Handles the directive whose `#` is consumed, and skips whatever it excludes.
    pub(super) fn directive(&mut self, start: usize) {
        let before = self.text[..start].trim_end_matches(is_space);
        if self.hole_depth > 0 {
            return self.error(Code::CS1056, start..self.position, "unexpected character `#`");
        }
        if !before.is_empty() && !before.ends_with(is_line_break) {
            self.error(Code::CS1040, start..self.position, "a preprocessor directive must be first on its line");
            self.position = self.line_end();
            return;
        }
        self.directive_line(start);
        while !self.preprocessor.is_active() && self.bump().is_some() {
            self.skip_blanks();
            if self.eat("#") {
                self.directive_line(self.position - 1);
            }
            self.position = self.line_end();
        }
    }

    pub(super) fn finish_directives(&mut self) {
        if let Some(&section) = self.preprocessor.open.last() {
            self.unclosed(section, self.position);
        }
    }

    fn unclosed(&mut self, section: Section, at: usize) {
        match section.kind {
            SectionKind::Region => self.error(Code::CS1038, at..at, "expected `#endregion`"),
            SectionKind::If | SectionKind::Else => self.error(Code::CS1027, at..at, "expected `#endif`"),
        }
    }

    fn directive_line(&mut self, start: usize) {
        let is_active = self.preprocessor.is_active();
        let (name_start, name) = self.directive_word();
        match name {
            "if" => {
                let holds = self.condition();
                let (is_active, is_settled) = (is_active && holds, !is_active || holds);
                self.preprocessor.open.push(Section { kind: SectionKind::If, is_active, is_settled });
            }
            "elif" => self.next_branch(start, SectionKind::If),
            "else" => self.next_branch(start, SectionKind::Else),
            "region" => self.preprocessor.open.push(Section { kind: SectionKind::Region, is_active, is_settled: true }),
            "endif" | "endregion" => self.end_section(start, name == "endregion"),
            "define" | "undef" | "error" | "warning" | "line" | "nullable" | "pragma" if !is_active => {}
            "define" | "undef" => self.define(name_start, name == "define"),
            "error" | "warning" => {
                self.skip_blanks();
                let range = self.position..self.line_end();
                let message = format!("#{name}: {}", &self.text[range.clone()]);
                self.error(if name == "error" { Code::CS1029 } else { Code::CS1030 }, range, message);
            }
            "line" => self.line_directive(),
            "nullable" => self.nullable_directive(start),
            "pragma" => self.pragma(start),
            "" if self.rest().starts_with([':', '!']) => {
                let message = "`#:` and `#!` directives need C# 14, and whet compiles C# 12";
                self.error(Code::CS1024, start..self.position, message);
            }
            "" => self.error(Code::CS1024, start..start + 1, "expected a preprocessor directive after `#`"),
            _ => self.error(Code::CS1024, name_start..self.position, format!("unknown directive `#{name}`")),
        }
        self.position = self.line_end();
    }

    fn skip_blanks(&mut self) {
        self.position = self.text.len() - self.rest().trim_start_matches(is_space).len();
    }

    /// The next identifier or number on the line, and where it starts; empty if there is none.
    fn directive_word(&mut self) -> (usize, &'a str) {
        self.skip_blanks();
        let (start, rest) = (self.position, self.rest());
        self.position += identifier_length(rest).max(rest.bytes().take_while(u8::is_ascii_digit).count());
        (start, &self.text[start..self.position])
    }

    fn end_of_directive(&mut self) {
        self.skip_blanks();
        if self.position < self.line_end() && !self.rest().starts_with("//") {
            self.error(Code::CS1025, self.position..self.line_end(), "only a `//` comment may follow this directive");
        }
    }

    fn condition(&mut self) -> bool {
        let end = self.line_end();
        let (value, rest) = condition::evaluate(&self.text[self.position..end], &self.preprocessor.directives);
        self.position = end - rest.len();
        match value {
            Ok(_) => self.end_of_directive(),
            Err(Fault::Operand) => self.error(Code::CS1517, self.position..end, "expected a symbol, `true` or `false`"),
            Err(Fault::Nesting) => self.error(Code::CS8078, self.position..end, crate::limits::too_deep()),
            Err(Fault::CloseParen) => self.error(Code::CS1026, self.position..end, "expected `)`"),
        }
        value.unwrap_or(false)
    }

    fn next_branch(&mut self, start: usize, kind: SectionKind) {
        let holds = if kind == SectionKind::If {
            self.condition()
        } else {
            self.end_of_directive();
            true
        };
        match self.preprocessor.open.last_mut() {
            Some(section) if section.kind == SectionKind::If => {
                let is_settled = section.is_settled;
                *section = Section { kind, is_active: !is_settled && holds, is_settled: is_settled || holds };
            }
            Some(&mut section) => self.unclosed(section, start),
            None => self.error(Code::CS1028, start..self.position, "this directive has no `#if`"),
        }
    }

    fn end_section(&mut self, start: usize, is_region: bool) {
        if !is_region {
            self.end_of_directive();
        }
        match self.preprocessor.open.last() {
            Some(section) if (section.kind == SectionKind::Region) == is_region => _ = self.preprocessor.open.pop(),
            Some(&section) => self.unclosed(section, start),
            None => self.error(Code::CS1028, start..self.position, "this directive has nothing to close"),
        }
    }

    fn define(&mut self, keyword_start: usize, is_define: bool) {
        if !self.tokens.kinds.is_empty() {
            let message = "symbols can only be defined and undefined before the first token of the file";
            self.error(Code::CS1032, keyword_start..self.position, message);
        }
        let (start, word) = self.directive_word();
        if identifier_length(word) == 0 || matches!(word, "true" | "false") {
            return self.error(Code::CS1001, start..self.position, "expected the name of a symbol");
        }
        self.end_of_directive();
        let symbol = Name::new(&decode_identifier(word));
        let defined = &mut self.preprocessor.directives.defined;
        defined.retain(|&name| name != symbol);
        defined.extend(is_define.then_some(symbol));
    }

    fn line_directive(&mut self) {
        const MAX_LINE: u32 = 16_707_565;
        self.skip_blanks();
        // `#line (1, 2) - (3, 4) 5 "file"`: of the mapped range, only its first line is kept.
        let is_range = self.eat("(");
        let (start, word) = self.directive_word();
        let line = match (word, word.parse::<u32>()) {
            ("hidden", _) => return self.end_of_directive(),
            ("default", _) => None,
            (_, Ok(line @ 1..=MAX_LINE)) => Some(line),
            (_, Ok(1..)) => return,
            _ => {
                return self.error(Code::CS1576, start..self.position, "expected a line number, `default` or `hidden`");
            }
        };
        let end = self.line_end();
        if is_range {
            self.position += self.text[self.position..end].find('"').unwrap_or(0);
        }
        self.skip_blanks();
        let quoted = self.text[self.position..end].strip_prefix('"').and_then(|rest| rest.split_once('"'));
        self.position += quoted.map_or(0, |(path, _)| path.len() + 2);
        self.end_of_directive();
        let lines = &mut self.preprocessor.directives.lines;
        let path = line.and_then(|_| quoted.map(|(path, _)| path.to_owned()).or_else(|| lines.last()?.path.clone()));
        lines.push(LineDirective { offset: end as u32, line, path });
    }

    fn nullable_directive(&mut self, offset: usize) {
        let enable = match self.directive_word() {
            (_, "enable") => Some(true),
            (_, "disable") => Some(false),
            (_, "restore") => None,
            (start, _) => {
                return self.error(Code::CS8637, start..self.position, "expected `enable`, `disable` or `restore`");
            }
        };
        let (start, target) = self.directive_word();
        if !matches!(target, "" | "annotations" | "warnings") {
            return self.error(Code::CS8651, start..self.position, "expected `annotations` or `warnings`");
        }
        self.end_of_directive();
        self.preprocessor.directives.nullable.push(NullableDirective {
            offset: offset as u32,
            enable,
            sets_annotations: target != "warnings",
            sets_warnings: target != "annotations",
        });
    }

    fn pragma(&mut self, offset: usize) {
        match self.directive_word() {
            (_, "warning") => {}
            (_, "checksum") => return,
            (start, _) => return self.error(Code::CS1633, start..self.position, "unknown `#pragma`"),
        }
        let (start, action) = self.directive_word();
        if !matches!(action, "disable" | "restore") {
            return self.error(Code::CS1634, start..self.position, "expected `disable` or `restore`");
        }
        let mut codes = Vec::new();
        while let (_, code) = self.directive_word()
            && !code.is_empty()
        {
            let is_number = code.starts_with(|first: char| first.is_ascii_digit());
            codes.push(if is_number { Code::canonical_name(code) } else { code.to_owned() });
            self.skip_blanks();
            if !self.eat(",") {
                break;
            }
        }
        let directive = WarningDirective { offset: offset as u32, is_disable: action == "disable", codes };
        self.preprocessor.directives.warnings.push(directive);
    }
}
