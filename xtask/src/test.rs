//! `cargo xtask test`.

use std::{env, process::Command};

use anyhow::Result;

use crate::{setup, shell};

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let dotnet = setup::dotnet()?;
    setup::ilasm()?;
    let path = env::var_os("PATH").unwrap_or_default();
    let mut cargo = shell::cargo();
    cargo.arg("test").env("PATH", env::join_paths([dotnet].into_iter().chain(env::split_paths(&path)))?);
    // The runtime then needs no ICU library, and prints the same in every locale.
    cargo.env("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1");
    if arguments.is_empty() {
        cargo.args(["--workspace", "--no-fail-fast"]);
    } else {
        cargo.args(["--package", "whet", "--test", "cases", "--"]).args(arguments);
    }
    shell::run(&mut cargo)?;
    // Each example of docs/extending.md checks its own result.
    let examples = shell::files_below(&shell::root().join("crates/driver/examples"))?;
    for name in examples.iter().filter_map(|path| path.file_stem()).filter(|_| arguments.is_empty()) {
        shell::read(&mut Command::new(shell::target().join("debug/examples").join(name)))?;
    }
    Ok(())
}
