//! `whet dump`.

use std::process::ExitCode;

use crate::{
    arguments::{Dump, DumpArguments},
    console::{self, Failure},
};

pub(crate) fn dump(arguments: &DumpArguments) -> Result<ExitCode, Failure> {
    let (text, compilation) = arguments.inputs.compiler()?.dump(match arguments.what {
        Dump::Tokens => whet_driver::Dump::Tokens,
        Dump::Syntax => whet_driver::Dump::Syntax,
        Dump::Hir => whet_driver::Dump::Hir,
        Dump::Variables => whet_driver::Dump::Variables,
        Dump::Cfg => whet_driver::Dump::Cfg,
        Dump::Flow => whet_driver::Dump::Flow,
    });
    console::print(text)?;
    arguments.inputs.flags.console().on_stderr().finish(compilation)
}
