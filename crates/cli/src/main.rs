//! The `whet` command: arguments, output and exit codes.

mod allocator;
mod arguments;
mod build;
mod console;
mod crash;
mod csc;
mod dump;
mod explain;
mod manual;
mod run;

use std::{env, ffi::OsString, process::ExitCode};

use clap::Parser;

use crate::{
    arguments::{Arguments, Command},
    console::Failure,
};

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> ExitCode {
    crash::guard(|| execute(&env::args_os().collect::<Vec<_>>()).unwrap_or_else(Failure::report))
}

fn execute(arguments: &[OsString]) -> Result<ExitCode, Failure> {
    // csc's flags follow none of clap's conventions.
    if arguments.get(1).is_some_and(|command| command == "csc") {
        return csc::execute(&arguments[2..]);
    }
    match Arguments::try_parse_from(arguments)?.command {
        Command::Check(arguments) => build::check(&arguments),
        Command::Build(arguments) => build::build(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Dump(arguments) => dump::dump(&arguments),
        Command::Explain(arguments) => explain::explain(&arguments),
        Command::Completions { shell } => manual::completions(shell),
        Command::Manual => manual::man_page(),
        Command::Csc { arguments } => csc::execute(&arguments),
    }
}
