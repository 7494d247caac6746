//! Folding repeats, so that one missing reference does not bury the reader.

use std::collections::HashMap;

use crate::{Code, Diagnostic, Span};

/// The errors that a missing reference or `using` causes at every use of a name.
const UNKNOWN_NAMES: [&str; 3] = ["CS0103", "CS0234", "CS0246"];

/// Keeps the first error about each unknown name, and the first of each group, with a note on the rest.
pub(super) fn fold_repeats(diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
    #[derive(PartialEq, Eq, Hash)]
    enum Key<'a> {
        Message(Code, &'a str),
        Group(Option<Span>, &'a str),
    }

    let mut kept: Vec<(Diagnostic, usize)> = Vec::new();
    let mut first_of = HashMap::new();
    for diagnostic in diagnostics {
        let key = match &diagnostic.summary {
            Some(summary) => Some(Key::Group(diagnostic.span, summary)),
            None => UNKNOWN_NAMES
                .contains(&diagnostic.code.name())
                .then_some(Key::Message(diagnostic.code, &diagnostic.message)),
        };
        let index = key.map_or(kept.len(), |key| *first_of.entry(key).or_insert(kept.len()));
        match kept.get_mut(index) {
            Some((_, repeats)) => *repeats += 1,
            None => kept.push((diagnostic.clone(), 0)),
        }
    }
    let finish = |(mut diagnostic, repeats): (Diagnostic, usize)| match (diagnostic.summary.take(), repeats) {
        (Some(message), _) => Diagnostic { message, ..diagnostic },
        (None, 0) => diagnostic,
        (None, 1) => diagnostic.with_note("the same error occurs once more; `--error-format short` lists both"),
        (None, _) => diagnostic
            .with_note(format!("the same error occurs {repeats} more times; `--error-format short` lists all")),
    };
    kept.into_iter().map(finish).collect()
}
