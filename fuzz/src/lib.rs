//! What the fuzz targets share. Any input may be refused; none may panic or hang.

mod mutator;

use std::{io, num::NonZeroUsize};

use whet_driver::{
    Compiler,
    diagnostics::{Color, Format, render},
};

pub use crate::mutator::{mutate_image, mutate_text};

/// Runs the whole pipeline, through both outputs and the renderers that quote source.
pub fn compile(file_name: &str, source: &str, reference: Option<&[u8]>) {
    let mut compiler = Compiler::default();
    compiler.options.threads = Some(NonZeroUsize::MIN);
    compiler.options.lint = true;
    compiler.options.language.allow_unsafe = true;
    "Use".clone_into(&mut compiler.options.language.assembly_name);
    compiler.add_source(file_name, source);
    if let Some(bytes) = reference {
        compiler.add_reference_bytes("reference.dll", bytes);
    }
    let mut compilation = compiler.build();
    compilation.il_text();
    assert_eq!(compilation.assembly().is_none(), compilation.has_errors());
    let first = &compilation.diagnostics[..compilation.diagnostics.len().min(4)];
    for format in [Format::Human, Format::Plain, Format::Sarif] {
        render(first, &compilation.sources, format, Color::Never, &mut io::sink()).expect("every span can be quoted");
    }
}
