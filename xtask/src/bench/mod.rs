//! `cargo xtask bench`: whet beside each peer on PATH, taking turns within one run.
//!
//! whet and mcs are timed as whole cold processes. Roslyn is timed warm, inside one process, through a `csc` that
//! takes `--repeat N`; a cold Roslyn would mostly measure its own just-in-time compilation.

mod contest;
mod emitted;
mod generate;
mod measure;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use self::contest::Contest;
use crate::shell::{self, has_extension};

/// Each round ends with one process of Roslyn for each input, and each turn in it with one of mcs.
const ROUNDS: usize = 2;
const TURNS_PER_ROUND: usize = 6;

struct Subject {
    name: String,
    /// Where the compilers run, so that a response file's paths are relative to it.
    folder: PathBuf,
    arguments: Vec<String>,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Comparison,
    /// It shows how whet's own time grows; the peers would take many minutes.
    Growth,
}

pub(crate) fn run(paths: &[&str]) -> Result<()> {
    let whet = shell::build_release()?;
    let scratch = shell::fresh_folder(shell::target().join("bench"))?;
    if paths == ["--emitted"] {
        return emitted::run(&whet, &scratch);
    }
    let subjects = paths.iter().map(|path| subject(Path::new(path))).collect::<Result<Vec<_>>>()?;

    println!("{:<18}{:<14}{:>10}{:>10}{:>10}{:>11}", "input", "compiler", "wall ms", "CPU ms", "peak MB", "wall/whet");
    if subjects.is_empty() {
        for (name, text, purpose) in generate::PROGRAMS {
            fs::write(scratch.join(name), text())?;
            compare(&[Subject { purpose, ..subject(&scratch.join(name))? }], &whet, &scratch)?;
        }
    }
    compare(&subjects, &whet, &scratch)
}

/// The inputs take turns too, so that a slow minute of the machine does not fall on one of them alone.
fn compare(subjects: &[Subject], whet: &Path, scratch: &Path) -> Result<()> {
    let mut contests: Vec<_> = subjects.iter().map(|subject| Contest::new(subject, whet, scratch)).collect();
    for _ in 0..ROUNDS {
        for _ in 0..TURNS_PER_ROUND {
            contests.iter_mut().try_for_each(Contest::take_turn)?;
        }
        contests.iter_mut().for_each(Contest::time_roslyn);
    }
    contests.iter().for_each(Contest::print);
    Ok(())
}

/// A response file, a source file, or a folder with a `build.rsp` or else with sources.
fn subject(path: &Path) -> Result<Subject> {
    let path = path.canonicalize().with_context(|| format!("cannot find {}", path.display()))?;
    let response = if path.is_dir() { path.join("build.rsp") } else { path.clone() };
    let folder = response.parent().unwrap_or(&path).to_owned();
    let named = if response.ends_with("build.rsp") { &folder } else { &path };
    let arguments = if has_extension(&response, "rsp") && response.exists() {
        vec![format!("@{}", response.display())]
    } else {
        let files = if path.is_dir() { shell::files_below(&path)? } else { vec![path.clone()] };
        let sources = files.iter().filter(|file| has_extension(file, "cs")).map(|file| file.display().to_string());
        ["-unsafe".to_owned(), "-target:library".to_owned()].into_iter().chain(sources).collect()
    };
    let name = named.file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(Subject { name, arguments, folder, purpose: Purpose::Comparison })
}
