//! `whet csc`: csc's flags, response files and message format, for build tools.

mod flags;
mod response;

use std::{ffi::OsString, process::ExitCode};

use clap::ColorChoice;
use whet_diagnostics::Format;

use self::flags::Invocation;
use crate::console::{self, Console, Failure};

const HELP: &str = "\
Usage: whet csc [FLAG | FILE | @RESPONSE_FILE]...

Flags start with - or /.
  -out:FILE  -target:exe|winexe|library  -main:TYPE
  -reference:[ALIAS=]FILE  -lib:FOLDER  -nostdlib
  -recurse:PATTERN  -resource:FILE[,NAME[,public|private]]
  -define:SYMBOLS  -unsafe  -checked  -nullable:MODE  -langversion:VERSION
  -warn:LEVEL  -nowarn:CODES  -warnaserror[+|-][:CODES]
  -parallel-  -timings

A flag that whet cannot honour gets a warning.

Examples:
  whet csc -target:library -out:Lib.dll -recurse:src/*.cs
  whet csc @build.rsp -warnaserror
";

pub(crate) fn execute(arguments: &[OsString]) -> Result<ExitCode, Failure> {
    let mut invocation = Invocation::new();
    let arguments = arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
    for argument in response::expand(arguments, &mut invocation.compiler) {
        match argument.to_ascii_lowercase().trim_start_matches(['-', '/']) {
            "help" | "?" if argument.starts_with(['-', '/']) => {
                return Ok(console::print(HELP).map(|()| ExitCode::SUCCESS)?);
            }
            "version" if argument.starts_with(['-', '/']) => {
                return Ok(console::print(concat!(env!("CARGO_PKG_VERSION"), "\n")).map(|()| ExitCode::SUCCESS)?);
            }
            _ => invocation.add(&argument),
        }
    }
    let mut console = Console::new(Some(Format::MsBuild), ColorChoice::Never);
    console.shows_timings = invocation.shows_timings;
    let (compiler, output) = invocation.finish();
    let mut compilation = compiler.build();
    compiler.write_assembly(&mut compilation, &output);
    console.finish(compilation)
}
