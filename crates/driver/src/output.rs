//! Writing results so that a failure never leaves half a file.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;
use whet_diagnostics::{Code, Diagnostic};

use crate::{Compilation, Compiler, load};

/// The `runtimeconfig.json` of a program: .NET 8, or any later runtime.
const RUNTIME_CONFIG: &str = r#"{
  "runtimeOptions": {
    "tfm": "net8.0",
    "rollForward": "Major",
    "framework": { "name": "Microsoft.NETCore.App", "version": "8.0.0" }
  }
}
"#;

/// Whether a file could be made again after a power cut.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Source,
    Built,
}

/// Where new content for a path goes.
enum Destination {
    /// A temporary file beside the target, which stays whole until it is replaced.
    Beside { temporary: NamedTempFile, target: PathBuf },
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::Stream(path.to_owned()));
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let temporary = tempfile::Builder::new().prefix(".whet").make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Beside { temporary, target })
    }

    fn write(self, bytes: &[u8], content: Content) -> io::Result<()> {
        match self {
            Self::Beside { mut temporary, target } => {
                temporary.as_file_mut().write_all(bytes)?;
                if content == Content::Built && exchange(temporary.path(), &target).is_ok() {
                    // Dropping the temporary file removes what is now the previous output.
                    return Ok(());
                }
                temporary.persist(target).map(drop).map_err(|error| error.error)
            }
            Self::Stream(path) => fs::write(path, bytes),
        }
    }
}

/// Swaps two files in one step. Renaming one over the other would make ext4 wait for the disk.
#[cfg(target_os = "linux")]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(target_os = "linux"))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(crate) fn replace_source(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Destination::open(path)?.write(bytes, Content::Source)
}

fn cannot_write(path: &Path, reason: &dyn std::fmt::Display) -> Box<Diagnostic> {
    Box::new(Diagnostic::global(Code::CS2012, format!("cannot write `{}`: {reason}", path.display())))
}

impl Compiler {
    /// Writes the assembly of a build without errors, and beside a program its `runtimeconfig.json`.
    ///
    /// A failure is added to the diagnostics.
    pub fn write_assembly(&self, compilation: &mut Compilation, path: &Path) {
        let Some((bytes, output)) = compilation.assembly_beside(|| self.open_output(path)) else { return };
        let mut written =
            output.and_then(|output| output.write(&bytes, Content::Built).map_err(|error| cannot_write(path, &error)));
        if written.is_ok() && compilation.is_program() && path.is_file() {
            written = self.write_output(&path.with_extension("runtimeconfig.json"), RUNTIME_CONFIG.as_bytes());
        }
        compilation.diagnostics.extend(written.err().map(|error| *error));
    }

    /// Writes an output, unless that would replace one of the inputs.
    #[doc(hidden)]
    pub fn write_output(&self, path: &Path, bytes: &[u8]) -> Result<(), Box<Diagnostic>> {
        self.open_output(path)?.write(bytes, Content::Built).map_err(|error| cannot_write(path, &error))
    }

    fn open_output(&self, output: &Path) -> Result<Destination, Box<Diagnostic>> {
        let existing = load::identity(output);
        if existing.is_some() && self.protected_paths().iter().any(|input| load::identity(input) == existing) {
            return Err(cannot_write(output, &"it is one of the inputs"));
        }
        Destination::open(output).map_err(|error| cannot_write(output, &error))
    }

    /// Writes what a program in `folder` needs to run: each reference that is not part of .NET.
    #[doc(hidden)]
    pub fn copy_references(&self, folder: &Path) -> Result<(), Box<Diagnostic>> {
        for reference in &self.references {
            let copy = folder.join(reference.path.file_name().unwrap_or_default());
            let is_in_place = copy.exists() && load::identity(&copy) == load::identity(&reference.path);
            let name = reference.path.file_stem().unwrap_or_default().to_string_lossy();
            match &reference.bytes {
                Some(bytes) => self.write_output(&copy, bytes)?,
                None if is_in_place || whet_metadata::EmbeddedApi::get().has_assembly(&name) => {}
                None => {
                    let bytes = fs::read(&reference.path).map_err(|error| {
                        Diagnostic::global(Code::CS0009, format!("cannot read `{}`: {error}", reference.path.display()))
                    })?;
                    self.write_output(&copy, &bytes)?;
                }
            }
        }
        Ok(())
    }
}
