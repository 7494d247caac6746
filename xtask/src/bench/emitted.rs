//! `cargo xtask bench --emitted`: how fast whet's builds of CPU-bound programs run, beside Roslyn's optimized ones.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};

use super::measure;
use crate::shell;

const ROUNDS: usize = 9;
const PROGRAMS: [(&str, &str); 3] = [
    ("numeric", include_str!("programs/numeric.cs")),
    ("patterns", include_str!("programs/patterns.cs")),
    ("streams", include_str!("programs/streams.cs")),
];

/// Prints the least CPU time of each build, which other load on the machine disturbs least.
pub(super) fn run(whet: &Path, scratch: &Path) -> Result<()> {
    println!("{:<12}{:>14}{:>16}{:>14}", "program", "whet CPU ms", "Roslyn CPU ms", "whet/Roslyn");
    for (name, text) in PROGRAMS {
        let source = scratch.join(name).with_extension("cs");
        fs::write(&source, text)?;
        let [ours, theirs] = ["whet", "roslyn"].map(|compiler| scratch.join(format!("{name}-{compiler}.dll")));
        let out = |program: &Path| format!("-out:{}", program.display());
        shell::read(Command::new(whet).arg("csc").arg(out(&ours)).arg(&source))?;
        shell::read(Command::new("csc").arg("-optimize+").arg(out(&theirs)).arg(&source))?;
        fs::copy(ours.with_extension("runtimeconfig.json"), theirs.with_extension("runtimeconfig.json"))?;
        let output = |program| shell::read(Command::new("dotnet").arg(program));
        ensure!(output(&ours)? == output(&theirs)?, "the two builds of {name} print different results");
        let mut least = [f64::INFINITY; 2];
        for _ in 0..ROUNDS {
            for (least, program) in least.iter_mut().zip([&ours, &theirs]) {
                let sample = measure::process(Command::new("dotnet").arg(program))?;
                *least = least.min(sample.cpu.unwrap_or(sample.wall));
            }
        }
        println!("{name:<12}{:>14.0}{:>16.0}{:>14.2}", least[0], least[1], least[0] / least[1]);
    }
    Ok(())
}
