//! `whet explain`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use whet_diagnostics::{Code, LineColumn};

use crate::{
    arguments::ExplainArguments,
    console::{self, Failure},
};

/// A section for each code about variables or flow, under a heading of its name.
const PAGES: &str = include_str!("../../../docs/codes.md");

pub(crate) fn explain(arguments: &ExplainArguments) -> Result<ExitCode, Failure> {
    if let Some((file, at)) = position(&arguments.subject) {
        return explain_variable(arguments, Path::new(file), at);
    }
    let Some(code) = Code::find(&arguments.subject) else {
        return Err(Failure::Usage(format!(
            "`{}` is neither a code that whet reports nor FILE:LINE:COL",
            arguments.subject
        )));
    };
    let page = PAGES.split("\n## ").find_map(|section| section.strip_prefix(code.name())).unwrap_or_default();
    console::print(format!("{} {code}: {}{}\n", code.severity(), code.meaning(), page.trim_end()))?;
    Ok(ExitCode::SUCCESS)
}

fn position(text: &str) -> Option<(&str, LineColumn)> {
    let (rest, column) = text.rsplit_once(':')?;
    let (file, line) = rest.rsplit_once(':')?;
    Some((file, LineColumn { line: line.parse().ok()?, column: column.parse().ok()? }))
}

fn explain_variable(arguments: &ExplainArguments, file: &Path, at: LineColumn) -> Result<ExitCode, Failure> {
    let mut compiler = arguments.flags.compiler(&arguments.paths)?;
    let is_same =
        |input: &&Path| input.canonicalize().is_ok_and(|input| file.canonicalize().is_ok_and(|file| input == file));
    let known = compiler.input_paths().find(is_same).map(PathBuf::from);
    if known.is_none() {
        compiler.add_file(file);
    }
    let (text, compilation) = compiler.explain_variable(&known.as_deref().unwrap_or(file).to_string_lossy(), at);
    match text {
        Some(text) => Ok(console::print(text).map(|()| ExitCode::SUCCESS)?),
        None if compilation.program.is_none() => arguments.flags.console().finish(compilation),
        None => Err(Failure::Input(format!("no variable is named at {}", arguments.subject))),
    }
}
