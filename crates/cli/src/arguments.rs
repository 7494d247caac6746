//! The command line, other than that of `whet csc`.

use std::{
    ffi::OsString,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use whet_diagnostics::{Code, Format};
use whet_driver::{Compiler, hir};

use crate::console::{Console, Failure};

const EXAMPLES: &str = "\
Examples:
  whet run hello.cs -- first second      Build and run a program
  whet check src                         Report the errors of a folder or a project
  whet build App.csproj -o out/App.dll   Write an assembly
  whet build hello.cs --emit il -o -     Print the IL
  whet explain hello.cs:12:9             Describe the variable at a position";

const CHECK_EXAMPLES: &str = "\
Examples:
  whet check src                               Check a folder, or the one project in it
  whet check --fix a.cs                        Apply the safe fixes, then report what is left
  whet check App.csproj --error-format sarif   Print a SARIF log";

const BUILD_EXAMPLES: &str = "\
Examples:
  whet build App.csproj -p Configuration=Release -o out/   Build a project into a folder
  whet build a.cs b.cs -r Lib.dll                          Write a.dll
  whet build a.cs --emit il -o -                           Print the IL";

const RUN_EXAMPLES: &str = "\
Examples:
  whet run hello.cs -- first second            Run a program with two arguments
  whet run report.xcst --param title=Showers   Run an XCST module";

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  whet explain CS0165              Show a wrong and a right example
  whet explain src/a.cs:12:9 src   Describe a variable of a program with several files";

const DUMP_EXAMPLES: &str = "\
Examples:
  whet dump variables a.cs                 List every variable
  whet dump cfg a.cs | dot -Tsvg > a.svg   Draw the control flow";

/// A C# 12 compiler in one native binary.
#[derive(Parser)]
#[command(name = "whet", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report errors and warnings
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArguments),
    /// Write an assembly, or its IL as text
    #[command(after_help = BUILD_EXAMPLES)]
    Build(BuildArguments),
    /// Build a program and run it on .NET
    #[command(after_help = RUN_EXAMPLES)]
    Run(RunArguments),
    /// Explain a diagnostic code, or the variable at a position
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(ExplainArguments),
    /// Print what a phase of the compiler makes
    #[command(after_help = DUMP_EXAMPLES)]
    Dump(DumpArguments),
    /// Compile with csc's flags, @files and message format
    Csc {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(hide = true)]
    Manual,
}

#[derive(Args)]
pub(crate) struct CheckArguments {
    #[command(flatten)]
    pub(crate) inputs: Inputs,
    /// Apply the safe fixes to the source files
    #[arg(long)]
    pub(crate) fix: bool,
}

#[derive(Args)]
pub(crate) struct BuildArguments {
    #[command(flatten)]
    pub(crate) inputs: Inputs,
    /// The file or folder to write to, or - for standard output [default: the first input's name]
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// What to write
    #[arg(long, default_value = "dll")]
    pub(crate) emit: Emit,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Emit {
    /// An assembly
    Dll,
    /// ILAsm text
    Il,
}

#[derive(Args)]
pub(crate) struct RunArguments {
    #[command(flatten)]
    pub(crate) inputs: Inputs,
    /// Set a global parameter of an XCST module
    #[arg(long = "param", value_name = "NAME=VALUE")]
    pub(crate) parameters: Vec<OsString>,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub(crate) arguments: Vec<OsString>,
}

#[derive(Args)]
pub(crate) struct ExplainArguments {
    /// A code such as CS0165, or FILE:LINE:COL
    pub(crate) subject: String,
    /// The rest of the file's program: sources, a folder or a project
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) flags: Flags,
}

#[derive(Args)]
pub(crate) struct DumpArguments {
    /// What to print
    pub(crate) what: Dump,
    #[command(flatten)]
    pub(crate) inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Dump {
    /// The tokens, after preprocessing
    Tokens,
    /// The syntax tree
    Syntax,
    /// Each body after binding, with its types
    Hir,
    /// Every variable and its category
    Variables,
    /// The control-flow graphs in Graphviz, with failing paths highlighted
    Cfg,
    /// The source, with the assigned variables beside each line
    Flow,
}

#[derive(Args)]
pub(crate) struct Inputs {
    /// .cs, .xcst or .csproj files, or folders
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) flags: Flags,
}

#[derive(Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of the command line")]
pub(crate) struct Flags {
    /// Refer to an assembly
    #[arg(short, long = "reference", value_name = "DLL")]
    references: Vec<PathBuf>,
    /// Do not refer to the embedded .NET 8 API
    #[arg(long)]
    no_default_references: bool,
    /// Define a preprocessor symbol
    #[arg(short, long = "define", value_name = "SYMBOL", value_delimiter = ',')]
    defines: Vec<String>,
    /// Set a property of a project, such as Configuration=Release
    #[arg(short, long = "property", value_name = "NAME=VALUE", value_parser = parse_property)]
    properties: Vec<(String, String)>,
    /// What to build [default: a program if there is an entry point]
    #[arg(long)]
    target: Option<Target>,
    /// The type whose Main starts the program
    #[arg(long, value_name = "TYPE")]
    main: Option<String>,
    /// Allow unsafe code
    #[arg(long = "unsafe")]
    allow_unsafe: bool,
    /// Check arithmetic for overflow by default
    #[arg(long)]
    checked: bool,
    /// Turn nullable annotations on by default
    #[arg(long)]
    nullable: bool,
    /// Also report values that are never read, and unassigned reads that C# lets through
    #[arg(long)]
    lint: bool,
    /// Hide a warning
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    no_warn: Vec<String>,
    /// Treat warnings as errors
    #[arg(long)]
    warnings_as_errors: bool,
    /// How to print diagnostics [default: human on a terminal, else plain]
    #[arg(long, value_name = "FORMAT")]
    error_format: Option<ErrorFormat>,
    /// When to use colour; auto follows NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print how long each phase takes
    #[arg(long)]
    timings: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    #[value(alias = "exe")]
    Program,
    Library,
}

#[derive(Clone, Copy, ValueEnum)]
enum ErrorFormat {
    Human,
    Plain,
    Short,
    Msbuild,
    Json,
    Sarif,
}

impl Inputs {
    /// A compiler for the paths, whose assembly is named after the first unless a project names it.
    pub(crate) fn compiler(&self) -> Result<Compiler, Failure> {
        self.flags.compiler(&self.paths)
    }
}

impl Flags {
    pub(crate) fn compiler(&self, paths: &[PathBuf]) -> Result<Compiler, Failure> {
        let mut compiler = Compiler::default();
        if let Some(name) = paths.first().and_then(|path| default_name(path)) {
            compiler.options.language.assembly_name = name;
        }
        compiler.options.project_properties.clone_from(&self.properties);
        for path in paths {
            compiler.add_path(path).map_err(|error| Failure::Input(error.to_string()))?;
        }
        for reference in &self.references {
            compiler.add_reference(reference, Vec::new());
        }
        let options = &mut compiler.options;
        options.defines.extend(self.defines.iter().flat_map(|list| list.split(';')).map(str::to_owned));
        options.lint = self.lint;
        options.threads = self.jobs;
        options.warnings.suppressed.extend(self.no_warn.iter().map(|code| Code::canonical_name(code)));
        options.warnings.all_as_errors |= self.warnings_as_errors;
        let language = &mut options.language;
        language.default_references &= !self.no_default_references;
        language.allow_unsafe |= self.allow_unsafe;
        language.checked |= self.checked;
        language.nullable_annotations |= self.nullable;
        language.main_type = self.main.clone().or(language.main_type.take());
        language.target = match self.target {
            Some(Target::Program) => hir::Target::Program,
            Some(Target::Library) => hir::Target::Library,
            None => language.target,
        };
        Ok(compiler)
    }

    pub(crate) fn console(&self) -> Console {
        let format = self.error_format.map(|format| match format {
            ErrorFormat::Human => Format::Human,
            ErrorFormat::Plain => Format::Plain,
            ErrorFormat::Short => Format::Short,
            ErrorFormat::Msbuild => Format::MsBuild,
            ErrorFormat::Json => Format::Json,
            ErrorFormat::Sarif => Format::Sarif,
        });
        let mut console = Console::new(format, self.color);
        console.shows_timings = self.timings;
        console
    }
}

fn parse_property(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or("expected NAME=VALUE")
}

fn default_name(path: &Path) -> Option<String> {
    let name =
        if path.is_dir() { path.canonicalize().ok()?.file_name()?.to_owned() } else { path.file_stem()?.to_owned() };
    Some(name.to_string_lossy().into_owned())
}
