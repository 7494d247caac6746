//! `whet dump`.

use std::process::ExitCode;

use whet_diagnostics::printable;
use whet_driver::syntax::{self, Name};

use crate::{
    arguments::{Dump, DumpArguments},
    console::{self, Failure},
};

pub(crate) fn dump(arguments: &DumpArguments) -> Result<ExitCode, Failure> {
    let compiler = arguments.inputs.compiler()?;
    let compilation = compiler.parse();
    let defines: Vec<Name> = compiler.options.defines.iter().map(|symbol| Name::new(symbol)).collect();
    for tree in compilation.trees() {
        let file = &compilation.sources[tree.file];
        let text = match arguments.what {
            Dump::Tokens => syntax::dump_tokens(file, &defines),
            Dump::Syntax => syntax::dump_tree(tree, file),
        };
        console::print(format!("{}\n{text}", printable(file.name())))?;
    }
    arguments.inputs.flags.console().on_stderr().finish(compilation)
}
