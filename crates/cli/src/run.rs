//! `whet run`.

use std::{
    env,
    path::PathBuf,
    process::{Command, ExitCode, ExitStatus},
};

use whet_driver::hir::Target;

use crate::{arguments::RunArguments, build::write_runnable, console::Failure};

pub(crate) fn run(arguments: &RunArguments) -> Result<ExitCode, Failure> {
    let mut compiler = arguments.inputs.compiler()?;
    compiler.options.language.target = Target::Program;
    let mut compilation = compiler.build();
    let folder = tempfile::Builder::new().prefix("whet-run-").tempdir()?;
    let program = folder.path().join(format!("{}.dll", compiler.options.language.assembly_name));
    write_runnable(&compiler, &mut compilation, &program);
    let has_errors = compilation.has_errors();
    let code = arguments.inputs.flags.console().on_stderr().finish(compilation)?;
    if has_errors {
        return Ok(code);
    }
    let dotnet = find_dotnet().ok_or_else(|| {
        Failure::Input(
            "running needs the .NET runtime, 8 or later, and there is no `dotnet` on PATH or in DOTNET_ROOT; \
             get it from https://dotnet.microsoft.com/download"
                .to_owned(),
        )
    })?;
    let parameters = arguments.parameters.iter().flat_map(|parameter| ["--param".as_ref(), parameter.as_os_str()]);
    let status = Command::new(&dotnet).arg(&program).args(parameters).args(&arguments.arguments).status();
    status.map(exit_code).map_err(|error| Failure::Input(format!("cannot start `{}`: {error}", dotnet.display())))
}

fn find_dotnet() -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(env::var_os("DOTNET_ROOT").map(PathBuf::from));
    folders.map(|folder| folder.join(format!("dotnet{}", env::consts::EXE_SUFFIX))).find(|dotnet| dotnet.is_file())
}

/// The program's own exit code; after a signal, the one that a shell would give.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().unwrap_or(1) as u8)
}
