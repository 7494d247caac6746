//! What the fuzz targets share. Any input may be refused; none may panic or hang.

use std::num::NonZeroUsize;

use whet_driver::Compiler;

/// Runs the whole pipeline, through both outputs.
pub fn compile(file_name: &str, source: &str, reference: Option<&[u8]>) {
    let mut compiler = Compiler::default();
    compiler.options.threads = Some(NonZeroUsize::MIN);
    compiler.options.language.allow_unsafe = true;
    "Use".clone_into(&mut compiler.options.language.assembly_name);
    compiler.add_source(file_name, source);
    if let Some(bytes) = reference {
        compiler.add_reference_bytes("reference.dll", bytes);
    }
    let mut compilation = compiler.build();
    compilation.il_text();
    compilation.assembly();
}
