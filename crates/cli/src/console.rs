//! Everything that whet prints.

use std::{
    env,
    ffi::OsStr,
    io::{self, BufWriter, IsTerminal, Write},
    process::ExitCode,
    time::Duration,
};

use clap::{ColorChoice, error::ErrorKind};
use whet_diagnostics::{Color, Format, printable, render};
use whet_driver::Compilation;

/// Why a command ended early.
pub(crate) enum Failure {
    /// A fault of the inputs or the environment.
    Input(String),
    Usage(String),
    /// clap's own output, which includes `--help`.
    Arguments(clap::Error),
    Output(io::Error),
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        if matches!(
            error.kind(),
            ErrorKind::DisplayHelp | ErrorKind::DisplayVersion | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        ) {
            return Self::Arguments(error);
        }
        let text = error.to_string();
        let lines = text.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        let lines = lines.map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"));
        Self::Usage(lines.collect::<Vec<_>>().join(" ").trim_start_matches("error: ").replace(" tip:", ";"))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    /// Prints the failure on one line, and gives its exit code.
    pub(crate) fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Input(message) => (message, 1),
            Self::Usage(message) => (format!("{message} (see `whet --help`)"), 2),
            Self::Output(error) => (format!("cannot write the output: {error}"), 1),
            Self::Arguments(error) => {
                _ = error.print();
                return ExitCode::from(error.exit_code() as u8);
            }
        };
        _ = writeln!(io::stderr(), "error: {}", printable(&message));
        ExitCode::from(code)
    }
}

/// Prints a command's result.
pub(crate) fn print(output: impl AsRef<[u8]>) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    unless_closed(stdout.write_all(output.as_ref()).and_then(|()| stdout.flush()))
}

/// A reader that has seen enough, such as `head`, is no failure.
fn unless_closed(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Where and how diagnostics are printed.
pub(crate) struct Console {
    format: Format,
    color: Color,
    /// Formats for tools go to standard output, unless the command's own result is there.
    pub(crate) uses_stdout: bool,
    pub(crate) shows_timings: bool,
}

impl Console {
    pub(crate) fn new(format: Option<Format>, color: ColorChoice) -> Self {
        let is_terminal = io::stderr().is_terminal();
        let format = format.unwrap_or(if is_terminal { Format::Human } else { Format::Plain });
        let color = choose_color(color, is_terminal, env::var_os("NO_COLOR").as_deref());
        let uses_stdout = matches!(format, Format::MsBuild | Format::Json | Format::Sarif);
        Self { format, color, uses_stdout, shows_timings: false }
    }

    /// Keeps standard output free for the command's result.
    pub(crate) fn on_stderr(self) -> Self {
        Self { uses_stdout: false, ..self }
    }

    /// Prints the diagnostics and timings, and gives the exit code.
    pub(crate) fn finish(&self, compilation: Compilation) -> Result<ExitCode, Failure> {
        let stream: Box<dyn Write> = if self.uses_stdout { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
        let mut out = BufWriter::new(stream);
        let rendered = render(&compilation.diagnostics, &compilation.sources, self.format, self.color, &mut out);
        unless_closed(rendered.and_then(|()| out.flush()))?;
        if self.shows_timings {
            let total = compilation.timings.iter().map(|timing| timing.duration).sum::<Duration>();
            let phases = compilation.timings.iter().map(|timing| (timing.phase, timing.duration));
            for (phase, duration) in phases.chain([("total", total)]) {
                unless_closed(writeln!(io::stderr(), "{phase:>8} {:8.2} ms", duration.as_secs_f64() * 1e3))?;
            }
        }
        let code = ExitCode::from(u8::from(compilation.has_errors()));
        // The process is about to end, which frees everything at once.
        std::mem::forget(compilation);
        Ok(code)
    }
}

fn choose_color(choice: ColorChoice, is_terminal: bool, no_color: Option<&OsStr>) -> Color {
    match choice {
        ColorChoice::Always => Color::Always,
        ColorChoice::Auto if is_terminal && no_color.is_none_or(OsStr::is_empty) => Color::Always,
        ColorChoice::Auto | ColorChoice::Never => Color::Never,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_colour_unless_no_color_is_set() {
        assert_eq!(choose_color(ColorChoice::Auto, true, None), Color::Always);
        assert_eq!(choose_color(ColorChoice::Auto, true, Some("".as_ref())), Color::Always);
        assert_eq!(choose_color(ColorChoice::Auto, true, Some("1".as_ref())), Color::Never);
        assert_eq!(choose_color(ColorChoice::Auto, false, None), Color::Never);
        assert_eq!(choose_color(ColorChoice::Always, false, Some("1".as_ref())), Color::Always);
    }
}
