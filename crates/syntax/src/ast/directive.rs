//! The preprocessor directives that outlive lexing.

use crate::Name;

/// A file's directives, each list in source order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Directives {
    /// The symbols in force after the file's `#define` and `#undef`, those of the command line included.
    pub defined: Vec<Name>,
    pub nullable: Vec<NullableDirective>,
    pub warnings: Vec<WarningDirective>,
    pub lines: Vec<LineDirective>,
}

/// `#nullable`.
#[derive(Clone, Copy, Debug)]
pub struct NullableDirective {
    pub offset: u32,
    /// `None` for `restore`.
    pub enable: Option<bool>,
    pub sets_annotations: bool,
    pub sets_warnings: bool,
}

/// `#pragma warning`.
#[derive(Clone, Debug)]
pub struct WarningDirective {
    pub offset: u32,
    pub is_disable: bool,
    /// Spelled as `CS0168`; empty for all warnings.
    pub codes: Vec<String>,
}

/// `#line`, other than `#line hidden`.
#[derive(Clone, Debug)]
pub struct LineDirective {
    /// The end of the directive's line.
    pub offset: u32,
    /// The number of the next line; `None` for `#line default`.
    pub line: Option<u32>,
    /// The file that the following lines claim, carried over from an earlier directive if need be.
    pub path: Option<String>,
}

impl Directives {
    /// Whether `#if symbol` would be true at the end of the file.
    pub fn is_defined(&self, symbol: &str) -> bool {
        self.defined.iter().any(|name| *name == symbol)
    }

    /// Whether a directive turns nullable annotations on or off at `offset`; `None` leaves it to the project.
    pub fn nullable_annotations_at(&self, offset: u32) -> Option<bool> {
        let before = &self.nullable[..self.nullable.partition_point(|directive| directive.offset <= offset)];
        before.iter().rfind(|directive| directive.sets_annotations)?.enable
    }

    /// Whether `#pragma warning disable` covers `code` at `offset`.
    pub fn is_warning_disabled(&self, code: &str, offset: u32) -> bool {
        let before = &self.warnings[..self.warnings.partition_point(|directive| directive.offset <= offset)];
        before
            .iter()
            .rfind(|directive| {
                directive.codes.is_empty() || directive.codes.iter().any(|named| named.eq_ignore_ascii_case(code))
            })
            .is_some_and(|directive| directive.is_disable)
    }

    /// The `#line` directive that governs `offset`.
    pub fn line_directive_at(&self, offset: u32) -> Option<&LineDirective> {
        self.lines[..self.lines.partition_point(|directive| directive.offset < offset)].last()
    }
}
