//! Repository chores.

mod api;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["api", runtime_folder] => api::regenerate(runtime_folder.as_ref()),
        _ => bail!("usage: cargo xtask api RUNTIME_FOLDER"),
    }
}
