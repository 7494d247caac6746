//! Which warnings are shown, and which become errors.

use whet_diagnostics::{Code, Diagnostic, Severity};
use whet_syntax::ast::Directives;

/// What happens to warnings. Codes are spelled as `CS0168`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WarningPolicy {
    /// Warnings above this level are dropped.
    pub level: u8,
    /// Warnings that are dropped.
    pub suppressed: Vec<String>,
    /// Every warning that is kept becomes an error, but for WH0003, which is not about the code.
    pub all_as_errors: bool,
    /// Warnings that become errors.
    pub as_errors: Vec<String>,
    /// Exceptions to `all_as_errors`.
    pub not_as_errors: Vec<String>,
}

impl Default for WarningPolicy {
    fn default() -> Self {
        let none = Vec::new;
        Self { level: u8::MAX, suppressed: none(), all_as_errors: false, as_errors: none(), not_as_errors: none() }
    }
}

impl WarningPolicy {
    /// Gives `diagnostic` its final severity, and says whether it is kept. `directives` are those of its file.
    pub(crate) fn apply(&self, diagnostic: &mut Diagnostic, directives: Option<&Directives>) -> bool {
        let Severity::Warning(level) = diagnostic.severity else { return true };
        let code = diagnostic.code.name();
        let is_in = |codes: &[String]| codes.iter().any(|listed| listed.eq_ignore_ascii_case(code));
        let is_disabled =
            directives.zip(diagnostic.span).is_some_and(|(it, span)| it.is_warning_disabled(code, span.start));
        // What whet cannot honour is no fault of the code.
        let is_exempt = diagnostic.code == Code::WH0003 || is_in(&self.not_as_errors);
        if is_in(&self.as_errors) || ((self.all_as_errors || diagnostic.is_error_unless_hidden) && !is_exempt) {
            diagnostic.severity = Severity::Error;
        }
        level <= self.level && !is_in(&self.suppressed) && !is_disabled
    }
}
