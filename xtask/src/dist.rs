//! `cargo xtask dist`: an archive of the binary and what goes with it, and its checksum.

use std::{fs, process::Command};

use anyhow::{Context, Result};

use crate::shell;

const COMPLETIONS: [(&str, &str); 4] =
    [("bash", "whet.bash"), ("zsh", "_whet"), ("fish", "whet.fish"), ("powershell", "_whet.ps1")];

pub(crate) fn run() -> Result<()> {
    let whet = shell::build_release()?;
    let compiler = shell::read(Command::new("rustc").arg("-vV"))?;
    let host = compiler.lines().find_map(|line| line.strip_prefix("host: ")).context("rustc names no host")?;
    let name = format!("whet-{}-{host}", env!("CARGO_PKG_VERSION"));
    let dist = shell::fresh_folder(shell::target().join("dist"))?;
    let folder = dist.join(&name);

    fs::create_dir_all(folder.join("completions"))?;
    fs::copy(&whet, folder.join(shell::executable("whet")))?;
    for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(shell::root().join(file), folder.join(file))?;
    }
    for (kind, file) in COMPLETIONS {
        fs::write(
            folder.join("completions").join(file),
            shell::read(Command::new(&whet).args(["completions", kind]))?,
        )?;
    }
    fs::write(folder.join("whet.1"), shell::read(Command::new(&whet).arg("manual"))?)?;

    // Windows' own tar writes zip files.
    let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    shell::run(Command::new("tar").current_dir(&dist).args(["-a", "-c", "-f", &archive, &name]))?;
    fs::remove_dir_all(folder)?;
    fs::write(
        dist.join(format!("{archive}.sha256")),
        format!("{}  {archive}\n", shell::sha256(&dist.join(&archive))?),
    )?;
    println!("{}", dist.join(archive).display());
    Ok(())
}
