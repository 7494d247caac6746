//! From the paths on a command line to source files.

use std::{
    collections::HashSet,
    fmt, fs,
    path::{Path, PathBuf},
};

use crate::{Compiler, load};

/// Files that belong with C# but are none, by extension. A file with any other is read as C#.
const OTHER_INPUTS: &[(&str, &str)] = &[
    ("csx", "a C# script, which whet does not compile"),
    ("fsproj", "an F# project, which whet does not compile"),
    ("sln", "a solution; name one of its projects"),
    ("slnx", "a solution; name one of its projects"),
    ("vbproj", "a Visual Basic project, which whet does not compile"),
];

/// Why a path cannot be compiled; it displays as one line.
#[derive(Debug)]
pub struct InputError(pub(crate) String);

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}

impl Compiler {
    /// Adds a source file or a project. For a folder it adds its one project; without one, the sources below it other
    /// than those in `bin`, `obj` and hidden folders.
    pub fn add_path(&mut self, path: &Path) -> Result<&mut Self, InputError> {
        if !path.is_dir() {
            if let Some((_, what)) = OTHER_INPUTS.iter().find(|(extension, _)| has_extension(path, extension)) {
                return Err(InputError(format!("`{}` is {what}", path.display())));
            }
            return if has_extension(path, "csproj") { self.add_project(path) } else { Ok(self.add_file(path)) };
        }
        let mut projects = files_below(path, &|_| true)?;
        projects.retain(|file| has_extension(file, "csproj"));
        match &projects[..] {
            [] => {}
            [only] => return self.add_project(only.strip_prefix(".").unwrap_or(only)),
            _ => {
                return Err(InputError(format!(
                    "`{}` holds several projects; name the one to compile",
                    path.display()
                )));
            }
        }
        let mut files = files_below(path, &is_skipped_folder)?;
        files.retain(|file| has_extension(file, "cs") || has_extension(file, "xcst"));
        if files.is_empty() {
            return Err(InputError(format!("`{}` holds no .cs or .xcst file", path.display())));
        }
        for file in files {
            self.add_file(file.strip_prefix(".").unwrap_or(&file));
        }
        Ok(self)
    }

    /// Adds the files in `folder` whose names match `pattern` with its `*` and `?`. It is an error if none does.
    #[doc(hidden)]
    pub fn add_matching_files(&mut self, folder: &Path, pattern: &str) -> Result<&mut Self, InputError> {
        let count = self.sources.len();
        if self.add_matches(files_below(folder, &|_| true)?, pattern).sources.len() == count {
            return Err(InputError(format!("no file in `{}` matches `{pattern}`", folder.display())));
        }
        Ok(self)
    }

    /// Adds the files below `folder`, at any depth, whose names match `pattern`.
    #[doc(hidden)]
    pub fn add_matching_files_below(&mut self, folder: &Path, pattern: &str) -> Result<&mut Self, InputError> {
        Ok(self.add_matches(files_below(folder, &|_| false)?, pattern))
    }

    fn add_matches(&mut self, files: Vec<PathBuf>, pattern: &str) -> &mut Self {
        for file in files {
            if file.file_name().is_some_and(|name| matches_wildcards(pattern, &name.to_string_lossy())) {
                self.add_file(file.strip_prefix(".").unwrap_or(&file));
            }
        }
        self
    }
}

/// Hidden folders and build output hold no sources.
pub(crate) fn is_skipped_folder(name: &str) -> bool {
    name.starts_with('.') || ["bin", "obj"].iter().any(|it| name.eq_ignore_ascii_case(it))
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The files below `root` in a fixed order. Links are followed, and each folder is entered once.
pub(crate) fn files_below(root: &Path, is_skipped: &dyn Fn(&str) -> bool) -> Result<Vec<PathBuf>, InputError> {
    let (mut files, mut pending, mut entered) = (Vec::new(), vec![root.to_owned()], HashSet::new());
    while let Some(folder) = pending.pop() {
        if !entered.insert(load::identity(&folder)) {
            continue;
        }
        let listing = fs::read_dir(&folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries =
            listing.map_err(|error| InputError(format!("cannot read `{}`: {error}", folder.display())))?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        let first_subfolder = pending.len();
        for entry in entries {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_file()) || path.is_file() {
                files.push(path);
            } else if path.is_dir() && !is_skipped(&entry.file_name().to_string_lossy()) {
                pending.push(path);
            }
        }
        pending[first_subfolder..].reverse();
    }
    Ok(files)
}

/// Whether `name` matches `pattern`, ignoring ASCII case.
pub(crate) fn matches_wildcards(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far matches each prefix of the name.
    let mut matched: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    for wanted in pattern.chars() {
        if wanted == '*' {
            (1..matched.len()).for_each(|length| matched[length] |= matched[length - 1]);
        } else {
            for (index, found) in name.iter().enumerate().rev() {
                matched[index + 1] = matched[index] && (wanted == '?' || wanted.eq_ignore_ascii_case(found));
            }
            matched[0] = false;
        }
    }
    matched[name.len()]
}
