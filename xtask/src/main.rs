//! Repository chores.

#![expect(clippy::print_stdout, clippy::print_stderr, reason = "a command-line tool")]

mod api;
mod bench;
mod dist;
mod setup;
mod shell;
mod test;
mod tidy;

use std::process::ExitCode;

use anyhow::{Result, bail};

const USAGE: &str = "usage: cargo xtask COMMAND
  test [--bless] [FILTER]   run the tests; with FILTER only the cases under tests/ whose path holds it
  tidy                      check the layering of crates, the table of codes and the size of files
  bench [PATH...]           time whet and its peers on response files or folders
  bench --emitted           time programs built by whet and by Roslyn
  dist                      package a release under target/dist
  api RUNTIME_FOLDER        regenerate the embedded .NET API";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = run(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["test", arguments @ ..] => test::run(arguments),
        ["tidy"] => tidy::run(),
        ["bench", paths @ ..] => bench::run(paths),
        ["dist"] => dist::run(),
        ["api", runtime_folder] => api::regenerate(runtime_folder.as_ref()),
        _ => bail!(USAGE),
    }
}
