//! Properties, and the expansion of `$(Name)`.

use std::{
    collections::HashMap,
    path::{MAIN_SEPARATOR, Path, PathBuf},
};

use super::functions;

/// Text after expansion.
#[derive(Clone, Default)]
pub(super) struct Value {
    pub(super) text: String,
    /// Something that it depends on and that whet cannot evaluate.
    pub(super) unknown: Option<String>,
}

/// Names ignore case.
pub(super) struct Properties {
    values: HashMap<String, Value>,
    /// Those from the command line, which a project cannot change.
    global: HashMap<String, String>,
    project: PathBuf,
    /// The file whose text is being expanded.
    pub(super) this_file: PathBuf,
}

impl Properties {
    pub(super) fn new(project: &Path, global: &[(String, String)]) -> Self {
        let global = global.iter().map(|(name, value)| (name.to_ascii_lowercase(), value.clone())).collect();
        Self { values: HashMap::new(), global, project: project.to_owned(), this_file: project.to_owned() }
    }

    pub(super) fn project_folder(&self) -> &Path {
        self.project.parent().unwrap_or(&self.project)
    }

    pub(super) fn get(&self, name: &str) -> Value {
        let key = name.to_ascii_lowercase();
        let known = |text| Value { text, unknown: None };
        let fixed = self.reserved(&key).or_else(|| self.global.get(&key).cloned());
        fixed
            .map(known)
            .or_else(|| self.values.get(&key).cloned())
            .unwrap_or_else(|| known(std::env::var(name).unwrap_or_default()))
    }

    fn reserved(&self, key: &str) -> Option<String> {
        let text = |path: Option<&std::ffi::OsStr>| path.unwrap_or_default().to_string_lossy().into_owned();
        Some(match key {
            "msbuildprojectfullpath" => text(Some(self.project.as_os_str())),
            "msbuildprojectdirectory" => text(Some(self.project_folder().as_os_str())),
            "msbuildprojectfile" => text(self.project.file_name()),
            "msbuildprojectname" => text(self.project.file_stem()),
            "msbuildprojectextension" => format!(".{}", text(self.project.extension())),
            "msbuildthisfilefullpath" => text(Some(self.this_file.as_os_str())),
            "msbuildthisfiledirectory" => {
                format!("{}{MAIN_SEPARATOR}", text(self.this_file.parent().map(Path::as_os_str)))
            }
            "msbuildthisfile" => text(self.this_file.file_name()),
            "msbuildthisfilename" => text(self.this_file.file_stem()),
            "os" => (if cfg!(windows) { "Windows_NT" } else { "Unix" }).to_owned(),
            _ => return None,
        })
    }

    pub(super) fn set(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_ascii_lowercase(), value);
    }

    pub(super) fn set_default(&mut self, name: &str, text: &str) {
        if self.get(name).text.is_empty() {
            self.set(name, Value { text: text.to_owned(), unknown: None });
        }
    }

    /// Replaces each `$(...)`. Item lists and metadata, `@(...)` and `%(...)`, are not understood.
    pub(super) fn expand(&self, written: &str) -> Value {
        /// A property that doubles itself line after line stops growing here.
        const MAX_LENGTH: usize = 1 << 20;
        let (mut value, mut rest) = (Value::default(), written);
        while let Some(start) =
            rest.match_indices('(').map(|(at, _)| at).find(|&at| rest[..at].ends_with(['$', '@', '%']))
        {
            let Some(end) = closing_parenthesis(&rest[start..]).map(|length| start + length) else { break };
            let found =
                rest[..start].ends_with('$').then(|| functions::evaluate(rest[start + 1..end].trim(), self)).flatten();
            let found = found.filter(|found| value.text.len() + found.text.len() < MAX_LENGTH);
            let found =
                found.unwrap_or_else(|| Value { text: String::new(), unknown: Some(rest[start - 1..=end].to_owned()) });
            value.text.extend([&rest[..start - 1], &found.text]);
            value.unknown = value.unknown.or(found.unknown);
            rest = &rest[end + 1..];
        }
        value.text.push_str(rest);
        value
    }
}

/// The position of the `)` that closes the `(` that `text` starts with; `None` also if they nest too deeply.
pub(super) fn closing_parenthesis(text: &str) -> Option<usize> {
    const MAX_DEPTH: usize = 32;
    let mut depth = 0_usize;
    for (at, symbol) in text.char_indices() {
        match symbol {
            '(' if depth == MAX_DEPTH => return None,
            '(' => depth += 1,
            ')' if depth == 1 => return Some(at),
            ')' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

/// Decodes MSBuild's `%3B` escapes.
pub(super) fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut plain = parts.next().unwrap_or("").to_owned();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => plain.extend([char::from(byte).to_string().as_str(), &part[2..]]),
            None => plain.extend(["%", part]),
        }
    }
    plain
}
