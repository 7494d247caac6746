//! Restates what C# says of generated code in the terms of the XML that the user wrote.

use whet_diagnostics::{Code, Diagnostic, SourceMap, Span};

/// What the translation knows that explains a C# error.
#[derive(Default)]
pub struct Hints {
    /// Help for any error that lies within a span of the XML.
    pub(crate) help: Vec<(Span, String)>,
    /// The globals that are `object` for want of an `as`, by name.
    pub(crate) object_globals: Vec<(String, Span)>,
}

impl Hints {
    /// `diagnostic` must lie in a file of the translation, and not yet be mapped back into the XML.
    pub fn apply(&self, diagnostic: &mut Diagnostic, sources: &SourceMap) {
        let Some(span) = diagnostic.span.filter(|_| diagnostic.is_error()) else { return };
        restate_syntax_error(diagnostic, span, sources);
        restate_type_error(diagnostic, span, sources);
        if let Some(namespace) = diagnostic.help.as_deref().and_then(suggested_namespace) {
            diagnostic.help = Some(format!("add `<c:import-namespace ns='{namespace}'/>` at the top of the module"));
        }
        let place = sources.original(diagnostic.span.unwrap_or(span)).shrink_to_start();
        if let Some((_, help)) = self.help.iter().find(|(within, _)| within.contains(place)) {
            diagnostic.help = Some(help.clone());
        } else if let Some((name, declaration)) = self.object_global_in(diagnostic, span, sources) {
            let label = format!("`{name}` is `object`: a global does not take the type of its `value`");
            *diagnostic = diagnostic.clone().with_label(*declaration, label).with_help("give the global an `as`");
        }
    }

    /// A global that an error about `object` covers, or whose member it is about.
    fn object_global_in(&self, diagnostic: &Diagnostic, span: Span, sources: &SourceMap) -> Option<&(String, Span)> {
        let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
        let before = &sources[span.file].text()[..span.start as usize];
        let receiver = before.strip_suffix('.').and_then(|text| text.rsplit(|it| !is_in_name(it)).next());
        let mut names = sources.text(span).split(|it| !is_in_name(it)).chain(receiver);
        let is_about_object = diagnostic.message.contains("`object`") && sources.is_written(span);
        names.find_map(|name| self.object_globals.iter().find(|(global, _)| is_about_object && global == name))
    }
}

/// The user's C# is unfinished, and the parser ran on into what was generated around it.
fn restate_syntax_error(diagnostic: &mut Diagnostic, span: Span, sources: &SourceMap) {
    let Some((expected, _)) = diagnostic.message.split_once(", found ") else { return };
    let text = sources[span.file].text();
    let byte = |offset: usize| Span::new(span.file, offset as u32, offset as u32 + 1);
    if sources.is_written(byte(text.len() - text[span.start as usize..].trim_start().len())) {
        return;
    }
    let is_wrapping = |offset, it: char| it.is_whitespace() || (it == ')' && !sources.is_written(byte(offset)));
    let last = text[..span.start as usize].char_indices().rfind(|&(offset, it)| !is_wrapping(offset, it));
    diagnostic.labels.clear();
    if let Some((offset, character)) = last.filter(|&(offset, _)| sources.is_written(byte(offset))) {
        diagnostic.span = Some(Span::new(span.file, offset as u32, (offset + character.len_utf8()) as u32));
        diagnostic.message = format!("{expected} after this");
    } else {
        diagnostic.message = expected.to_owned();
        diagnostic.help = Some("look for a bracket too many or too few in the C# of this element".to_owned());
    }
}

/// A value does not fit the method of the support library that it is passed to.
fn restate_type_error(diagnostic: &mut Diagnostic, span: Span, sources: &SourceMap) {
    let is_ours = |note: &String| ["`Items<", "`Groups.", "`Sorting.", ".__"].iter().any(|it| note.contains(it));
    match diagnostic.code {
        Code::CS1503 if diagnostic.notes.iter().any(is_ours) => {
            diagnostic.notes.clear();
            if let Some((_, rest)) = diagnostic.message.split_once(" is ") {
                let rest = rest.replace("`NewElement`", "`XElement`").replace("`NewDocument`", "`XDocument`");
                diagnostic.message = format!("this is {rest}");
            }
        }
        Code::CS0311 | Code::CS0315 if !sources.is_written(span) => {
            "this is neither an item of the type that `as` asks for, nor a sequence of them"
                .clone_into(&mut diagnostic.message);
        }
        Code::CS0452 if !sources.is_written(span) => {
            "this cannot be of the value type that `as` asks for".clone_into(&mut diagnostic.message);
        }
        _ => {}
    }
}

/// The namespace in help that suggests a `using` directive.
fn suggested_namespace(help: &str) -> Option<&str> {
    Some(help.split_once("`using ")?.1.split_once(";`")?.0)
}
