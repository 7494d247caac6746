//! `cargo xtask api RUNTIME_FOLDER`: merges the public signatures of a .NET runtime into the embedded API.

mod copy;
mod runtime;
mod select;

use std::path::Path;

use anyhow::{Context, Result};

use self::runtime::Runtime;
use self::select::Selection;

/// Regenerates `crates/metadata/data/net8.0.metadata` from a `shared/Microsoft.NETCore.App/VERSION` folder.
pub(crate) fn regenerate(runtime_folder: &Path) -> Result<()> {
    let images = runtime::open_assemblies(runtime_folder)?;
    let runtime = Runtime::index(&images);
    let bytes = copy::merge(&runtime, &Selection::of(&runtime))?;
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/metadata/data/net8.0.metadata");
    std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))
}
