//! Applying the fixes that diagnostics offer.

use std::{collections::BTreeMap, fs, path::Path};

use whet_diagnostics::{Code, Diagnostic, Edit, FileId, encode_like};

use crate::{Compilation, Compiler, output::replace_source};

impl Compilation {
    /// The text of each file after the offered fixes. Of edits that overlap, the first wins.
    pub fn fixed_sources(&self) -> Vec<(FileId, String)> {
        let mut by_file: BTreeMap<FileId, Vec<&Edit>> = BTreeMap::new();
        for edit in self.diagnostics.iter().flat_map(|diagnostic| &diagnostic.fix).flat_map(|fix| &fix.edits) {
            by_file.entry(edit.span.file).or_default().push(edit);
        }
        by_file.into_iter().map(|(file, edits)| (file, apply(self.sources[file].text(), edits))).collect()
    }
}

fn apply(text: &str, mut edits: Vec<&Edit>) -> String {
    edits.sort();
    edits.dedup_by_key(|edit| edit.span);
    let (mut fixed, mut copied) = (String::new(), 0);
    for edit in edits {
        let range = edit.span.range();
        if range.start >= copied {
            fixed.push_str(&text[copied..range.start]);
            fixed.push_str(&edit.text);
            copied = range.end;
        }
    }
    fixed + &text[copied..]
}

impl Compiler {
    /// Checks, rewrites the source files with the offered fixes, and gives what is left to report.
    pub fn check_and_fix(&self) -> Compilation {
        /// Fixing a syntax error lets the later phases offer their fixes.
        const MAX_ROUNDS: usize = 4;
        let mut compilation = self.check();
        for _ in 0..MAX_ROUNDS {
            let mut has_changed = false;
            for (file, text) in compilation.fixed_sources() {
                let source = &compilation.sources[file];
                let path = Path::new(source.name());
                if !self.input_paths().any(|input| input == path) {
                    continue;
                }
                if let Err(reason) = rewrite(path, source.text(), &text) {
                    let message = format!("cannot fix `{}`: {reason}", path.display());
                    compilation.diagnostics.push(Diagnostic::global(Code::CS2012, message));
                    return compilation;
                }
                has_changed = true;
            }
            if !has_changed {
                break;
            }
            compilation = self.check();
        }
        compilation
    }
}

/// Saves `fixed` in the file's own encoding, provided that this reproduces the file from `checked`.
fn rewrite(path: &Path, checked: &str, fixed: &str) -> Result<(), String> {
    let saved = fs::read(path).map_err(|error| error.to_string())?;
    if encode_like(&saved, checked) != saved {
        return Err("it has changed, or has bytes that are not valid in its encoding".to_owned());
    }
    replace_source(path, &encode_like(&saved, fixed)).map_err(|error| error.to_string())
}
