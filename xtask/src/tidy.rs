//! `cargo xtask tidy`: the rules of the house that no compiler lint checks. None has exemptions.

use std::{collections::HashSet, fs, path::PathBuf};

use anyhow::{Result, ensure};

use crate::shell::{self, has_extension};

/// A file this long has more than one job.
const MAX_LINES: usize = 700;

pub(crate) fn run() -> Result<()> {
    let mut sources = Vec::new();
    for path in shell::files_below(&shell::root().join("crates"))?.into_iter().filter(|path| has_extension(path, "rs"))
    {
        sources.push((path.strip_prefix(shell::root())?.to_owned(), fs::read_to_string(&path)?));
    }
    let mut problems = layering()?;
    problems.extend(codes(&sources)?);
    let long = sources.iter().filter(|(_, text)| text.lines().count() > MAX_LINES);
    problems.extend(long.map(|(path, _)| format!("{} has more than {MAX_LINES} lines", path.display())));
    ensure!(problems.is_empty(), "{} problems:\n{}", problems.len(), problems.join("\n"));
    Ok(())
}

fn layering() -> Result<Vec<String>> {
    let architecture = fs::read_to_string(shell::root().join("docs/architecture.md"))?;
    let mut problems = Vec::new();
    for entry in fs::read_dir(shell::root().join("crates"))? {
        let folder = entry?.path();
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
        let forbidden = forbidden_dependencies(&architecture, &name, &manifest);
        problems.extend(forbidden.iter().map(|other| format!("the crate {name} must not depend on {other}")));
    }
    Ok(problems)
}

/// The crates in `manifest` that the table in `architecture` does not list for the crate `name`.
fn forbidden_dependencies<'a>(architecture: &str, name: &str, manifest: &'a str) -> Vec<&'a str> {
    let row = architecture.lines().find(|line| line.starts_with(&format!("| `{name}`")));
    let allowed = row.and_then(|row| row.split('|').nth(3)).unwrap_or_default();
    let lines = manifest.lines().take_while(|&line| line != "[dev-dependencies]");
    let dependencies = lines.filter_map(|line| line.strip_prefix("whet-")?.split(['.', ' ']).next());
    dependencies.filter(|&dependency| words(allowed).all(|word| word != dependency)).collect()
}

/// Every code is emitted by the compiler, and expected by a test.
fn codes(sources: &[(PathBuf, String)]) -> Result<Vec<String>> {
    let (mut declared, mut emitted, mut tested) = (Vec::new(), HashSet::new(), String::new());
    for (path, text) in sources {
        let (code, unit_tests) = text.split_once("#[cfg(test)]").unwrap_or((text, ""));
        if path.components().any(|part| part.as_os_str() == "tests") {
            tested.extend([text, "\n"]);
        } else if let Some((_, table)) = code.split_once("\ncodes! {") {
            declared.extend(
                table.lines().filter(|line| line.ends_with("\";")).filter_map(|line| line.split_whitespace().next()),
            );
        } else {
            emitted.extend(code.split("Code::").skip(1).filter_map(|rest| words(rest).next()));
            tested.push_str(unit_tests);
        }
    }
    for path in shell::files_below(&shell::root().join("tests"))?.iter().filter(|path| has_extension(path, "stderr")) {
        tested.push_str(&fs::read_to_string(path)?);
    }
    let tested: HashSet<&str> = words(&tested).collect();
    let never = |found: &HashSet<&str>, what: &str| {
        let missing: Vec<&str> = declared.iter().copied().filter(|code| !found.contains(code)).collect();
        (!missing.is_empty()).then(|| format!("never {what}: {}", missing.join(" ")))
    };
    Ok(never(&emitted, "emitted").into_iter().chain(never(&tested, "tested")).collect())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dependency_against_the_table_is_found() {
        let table = "| `flow` | Graphs | `diagnostics`, `hir` | `syntax` |";
        let manifest = "whet-hir.workspace = true\nwhet-syntax.workspace = true\n[dev-dependencies]\nwhet-driver = 1";
        assert_eq!(forbidden_dependencies(table, "flow", manifest), ["syntax"]);
        assert_eq!(forbidden_dependencies(table, "unlisted", manifest), ["hir", "syntax"]);
    }

    #[test]
    fn a_code_that_is_never_emitted_or_tested_is_found() {
        let sources = [
            ("codes.rs", "\ncodes! {\n ZZ1 Error \"a\";\n ZZ2 Error \"b\";\n ZZ3 Error \"c\";\n}"),
            ("phase.rs", "report(Code::ZZ1); report(Code::ZZ2);"),
            ("tests/phase.rs", "ZZ1 ZZ3"),
        ];
        let sources = sources.map(|(path, text)| (path.into(), text.to_owned()));
        assert_eq!(codes(&sources).unwrap(), ["never emitted: ZZ3", "never tested: ZZ2"]);
    }
}
