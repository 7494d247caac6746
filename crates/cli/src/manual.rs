//! Shell completions and the man page, both made from the command line's definition.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{
    arguments::Arguments,
    console::{self, Failure},
};

pub(crate) fn completions(shell: Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "whet", &mut script);
    console::print(script)?;
    Ok(ExitCode::SUCCESS)
}

/// One page, with a section for each command.
pub(crate) fn man_page() -> Result<ExitCode, Failure> {
    let mut page = Vec::new();
    let whet = Arguments::command();
    let man = Man::new(whet.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    for command in whet.get_subcommands().filter(|command| !command.is_hide_set()) {
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let heading = format!(".SH WHET {}\n{about}", command.get_name().to_uppercase());
        page.extend(String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading).bytes());
    }
    man.render_extra_section(&mut page)?;
    console::print(page)?;
    Ok(ExitCode::SUCCESS)
}
