//! Paths and wildcards as projects write them: with either slash, and with `**` for any folders.

use std::path::{Component, Path, PathBuf};

use crate::discover::{files_below, matches_wildcards};

/// `written` from `base`, with `.` and `..` taken out.
pub(super) fn resolve(base: &Path, written: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for component in base.join(written.replace('\\', "/")).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = path.pop(),
            other => path.push(other),
        }
    }
    path
}

/// The nearest file of this name in `folder` or above it.
pub(super) fn file_above(folder: &Path, name: &str) -> Option<PathBuf> {
    folder.ancestors().map(|folder| folder.join(name)).find(|path| path.is_file())
}

pub(super) fn has_wildcard(pattern: &str) -> bool {
    pattern.contains(['*', '?'])
}

/// The files that a pattern matches, in a fixed order. Without a wildcard it names its file, present or not.
pub(super) fn expand(base: &Path, pattern: &str) -> Vec<PathBuf> {
    let full = resolve(base, pattern);
    if !has_wildcard(pattern) {
        return if pattern.is_empty() { Vec::new() } else { vec![full] };
    }
    let root: PathBuf = full.iter().take_while(|part| !has_wildcard(&part.to_string_lossy())).collect();
    let is_flat = full.parent() == Some(&root) && !pattern.ends_with("**");
    let mut files = files_below(&root, &|name| is_flat || name == ".git").unwrap_or_default();
    files.retain(|file| matches(&full, file));
    files
}

/// Whether a path matches a resolved pattern.
pub(super) fn matches(pattern: &Path, path: &Path) -> bool {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    // Whether the pattern so far matches each prefix of the path.
    let mut matched: Vec<bool> = (0..=parts.len()).map(|length| length == 0).collect();
    for wanted in pattern.iter().map(|part| part.to_string_lossy()) {
        if wanted == "**" {
            (1..matched.len()).for_each(|length| matched[length] |= matched[length - 1]);
        } else {
            (0..parts.len())
                .rev()
                .for_each(|index| matched[index + 1] = matched[index] && matches_wildcards(&wanted, &parts[index]));
            matched[0] = false;
        }
    }
    matched[parts.len()]
}
