//! `whet check` and `whet build`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use whet_driver::{Compilation, Compiler};

use crate::{
    arguments::{BuildArguments, CheckArguments, Emit},
    console::{self, Failure},
};

pub(crate) fn check(arguments: &CheckArguments) -> Result<ExitCode, Failure> {
    let compiler = arguments.inputs.compiler()?;
    let compilation = if arguments.fix { compiler.check_and_fix() } else { compiler.check() };
    arguments.inputs.flags.console().finish(compilation)
}

pub(crate) fn build(arguments: &BuildArguments) -> Result<ExitCode, Failure> {
    let mut compiler = arguments.inputs.compiler()?;
    let console = arguments.inputs.flags.console();
    if arguments.output.as_deref() == Some(Path::new("-")) {
        let mut compilation = compiler.build();
        let output = match arguments.emit {
            Emit::Dll => compilation.assembly(),
            Emit::Il => compilation.il_text().map(String::into_bytes),
        };
        console::print(output.unwrap_or_default())?;
        return console.on_stderr().finish(compilation);
    }
    let path = output_path(arguments, &mut compiler);
    let mut compilation = compiler.build();
    if let Some(folder) = path.parent().filter(|_| !compilation.has_errors()) {
        // If this fails so does the write, with the better message.
        _ = fs::create_dir_all(folder);
    }
    match arguments.emit {
        Emit::Dll => write_runnable(&compiler, &mut compilation, &path),
        Emit::Il => {
            let written = compilation.il_text().map(|text| compiler.write_output(&path, text.as_bytes()));
            compilation.diagnostics.extend(written.and_then(Result::err).map(|error| *error));
        }
    }
    console.finish(compilation)
}

/// Where the output goes. An assembly is named after its file, or the runtime would not find it.
fn output_path(arguments: &BuildArguments, compiler: &mut Compiler) -> PathBuf {
    let name = &mut compiler.options.language.assembly_name;
    let file_name = format!("{name}.{}", if arguments.emit == Emit::Il { "il" } else { "dll" });
    match &arguments.output {
        None => file_name.into(),
        Some(folder) if folder.is_dir() || folder.to_string_lossy().ends_with(std::path::is_separator) => {
            folder.join(file_name)
        }
        Some(path) => {
            *name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            path.clone()
        }
    }
}

/// Writes the assembly, and beside a program the references that it needs.
pub(crate) fn write_runnable(compiler: &Compiler, compilation: &mut Compilation, path: &Path) {
    compiler.write_assembly(compilation, path);
    if compilation.is_program() && !compilation.has_errors() && path.is_file() {
        let copied = compiler.copy_references(path.parent().unwrap_or(Path::new("")));
        compilation.diagnostics.extend(copied.err().map(|error| *error));
    }
}
