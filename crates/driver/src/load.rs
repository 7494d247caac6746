//! Reading the inputs.

use std::{collections::HashSet, fs, io, path::Path};

use rayon::prelude::*;
use whet_codegen::il;
use whet_diagnostics::{Code, Diagnostic, SourceFile, SourceMap, decode_text};
use whet_hir::shared::schedule;
use whet_metadata::Image;

use crate::compiler::{Reference, Resource, Source};

/// The size of the largest source file, in bytes.
const MAX_SOURCE_SIZE: u64 = 64 << 20;

/// The size of the largest reference or resource. The format's offsets have 32 bits, and no real assembly comes near.
const MAX_ASSEMBLY_SIZE: u64 = 1 << 30;

/// Reads a text file in any encoding that whet takes.
#[doc(hidden)]
pub fn read_text(path: &Path) -> Result<String, Box<Diagnostic>> {
    let shown = path.display();
    let fail = |code, message| Box::new(Diagnostic::global(code, message));
    let bytes = read_up_to(path, MAX_SOURCE_SIZE).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => fail(Code::CS2001, format!("`{shown}` does not exist")),
        io::ErrorKind::FileTooLarge => fail(Code::WH0002, format!("cannot read `{shown}`: {error}")),
        _ => fail(Code::CS1504, format!("cannot read `{shown}`: {error}")),
    })?;
    decode_text(bytes).ok_or_else(|| fail(Code::CS2015, format!("`{shown}` is a binary file, not text")))
}

fn read_up_to(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let too_large = |limit: u64| {
        let message = format!("it is larger than {} MiB, which is whet's limit", limit >> 20);
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    let file = fs::File::open(path)?;
    let metadata = file.metadata()?;
    // A pipe or a device shows its size only by being read.
    let limit = if metadata.is_file() { limit } else { MAX_SOURCE_SIZE };
    if metadata.len() > limit {
        return Err(too_large(limit));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize + 1)?;
    io::Read::read_to_end(&mut io::Read::take(file, limit + 1), &mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

/// What two paths to one file have in common.
#[cfg(unix)]
pub(crate) fn identity(path: &Path) -> Option<impl std::hash::Hash + Eq + Send + use<>> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
pub(crate) fn identity(path: &Path) -> Option<impl std::hash::Hash + Eq + Send + use<>> {
    fs::canonicalize(path).ok()
}

/// Reads the sources; a file that is given twice counts once.
pub(crate) fn sources(inputs: &[Source], diagnostics: &mut Vec<Diagnostic>) -> SourceMap {
    let read = |source: &Source| match source {
        Source::File(path) => {
            (identity(path), read_text(path).map(|text| SourceFile::new(path.to_string_lossy(), text)))
        }
        Source::Text { name, text } => (None, Ok(SourceFile::new(name, text.strip_prefix('\u{feff}').unwrap_or(text)))),
    };
    let (mut sources, mut seen) = (SourceMap::default(), HashSet::new());
    for (identity, file) in schedule::largest_first(inputs, |_| 1, read) {
        match file {
            Ok(file) if identity.is_none_or(|identity| seen.insert(identity)) => _ = sources.add(file),
            Ok(file) => {
                diagnostics
                    .push(Diagnostic::global(Code::CS2002, format!("`{}` is given more than once", file.name())));
            }
            Err(error) => diagnostics.push(*error),
        }
    }
    sources
}

pub(crate) fn references(inputs: &[Reference], diagnostics: &mut Vec<Diagnostic>) -> Vec<whet_hir::Reference> {
    let opened: Vec<_> = inputs.par_iter().map(reference).collect();
    opened.into_iter().filter_map(|result| result.map_err(|error| diagnostics.push(*error)).ok()).collect()
}

fn reference(input: &Reference) -> Result<whet_hir::Reference, Box<Diagnostic>> {
    let shown = input.path.display();
    let unreadable = |reason: &dyn std::fmt::Display| {
        Box::new(Diagnostic::global(Code::CS0009, format!("cannot use `{shown}` as a reference: {reason}")))
    };
    let bytes = match &input.bytes {
        Some(bytes) => bytes.to_vec(),
        None => read_up_to(&input.path, MAX_ASSEMBLY_SIZE).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Diagnostic::global(Code::CS0006, format!("`{shown}` does not exist")).into(),
            _ => unreadable(&error),
        })?,
    };
    let mut reference = whet_hir::Reference::new(Image::open(bytes).map_err(|error| unreadable(&error))?);
    reference.aliases.clone_from(&input.aliases);
    Ok(reference)
}

pub(crate) fn resources(inputs: &[Resource], diagnostics: &mut Vec<Diagnostic>) -> Vec<il::Resource> {
    let mut names = HashSet::new();
    let mut resources = Vec::new();
    for Resource { path, name, is_public } in inputs {
        match read_up_to(path, MAX_ASSEMBLY_SIZE) {
            Ok(data) if names.insert(name) => resources.push(il::Resource::new(name.clone(), *is_public, data)),
            Ok(_) => diagnostics.push(Diagnostic::global(Code::CS1508, format!("two resources are called `{name}`"))),
            Err(error) => {
                let message = format!("cannot read the resource `{}`: {error}", path.display());
                diagnostics.push(Diagnostic::global(Code::CS1566, message));
            }
        }
    }
    resources
}
