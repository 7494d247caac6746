//! What each of csc's flags does.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use whet_diagnostics::{Code, Diagnostic};
use whet_driver::{Compiler, hir::Target, syntax::is_identifier};

use super::response::{split_outside_quotes, unquote};

/// Flags that ask for what whet does anyway, or that only concern csc's own console and processes.
const SATISFIED: &[&str] = &[
    "deterministic",
    "errorendlocation",
    "errorreport",
    "filealign",
    "fullpaths",
    "highentropyva",
    "keepalive",
    "noconfig",
    "nologo",
    "nosdkpath",
    "nowin32manifest",
    "o",
    "optimize",
    "preferreduilang",
    "checksumalgorithm",
    "shared",
    "sqmsessionguid",
    "utf8output",
];

/// Flags of csc that whet cannot honour. Switched off with `-`, they ask for nothing.
const UNSUPPORTED: &[&str] = &[
    "a",
    "additionalfile",
    "addmodule",
    "analyzer",
    "analyzerconfig",
    "appconfig",
    "baseaddress",
    "bugreport",
    "codepage",
    "debug",
    "delaysign",
    "doc",
    "embed",
    "errorlog",
    "features",
    "generatedfilesout",
    "instrument",
    "keycontainer",
    "keyfile",
    "l",
    "link",
    "linkres",
    "linkresource",
    "moduleassemblyname",
    "modulename",
    "pathmap",
    "pdb",
    "platform",
    "publicsign",
    "refonly",
    "refout",
    "reportanalyzer",
    "ruleset",
    "runtimemetadataversion",
    "sdkpath",
    "skipanalyzers",
    "sourcelink",
    "subsystemversion",
    "touchedfiles",
    "win32icon",
    "win32manifest",
    "win32res",
];

const UTF8_CODE_PAGE: &str = "65001";

/// A command line, as it is read.
pub(super) struct Invocation {
    pub(super) compiler: Compiler,
    pub(super) shows_timings: bool,
    output: Option<PathBuf>,
    references: Vec<(PathBuf, Vec<String>)>,
    library_folders: Vec<PathBuf>,
}

/// `-name+:value`.
struct Flag<'a> {
    text: &'a str,
    name: String,
    is_on: bool,
    value: &'a str,
}

impl<'a> Flag<'a> {
    /// `None` for a file; an absolute path starts with `/` too.
    fn parse(text: &'a str) -> Option<Self> {
        let body = text.strip_prefix("--").or_else(|| text.strip_prefix(['-', '/']))?;
        let (switch, value) = body.split_once(':').unwrap_or((body, ""));
        let name = switch.trim_end_matches(['+', '-']).to_ascii_lowercase();
        let is_path = text.starts_with('/') && switch.contains(['/', '.']);
        (!is_path).then_some(Self { text, name, is_on: !switch.ends_with('-'), value })
    }

    fn list(&self) -> impl Iterator<Item = String> {
        split_outside_quotes(self.value, |character| matches!(character, ',' | ';')).into_iter().map(unquote)
    }

    /// The items of a list that cannot hold blanks, so that quotes around the whole do not join them.
    fn words(&self) -> impl Iterator<Item = &'a str> {
        self.value.split([',', ';', ' ', '"']).filter(|word| !word.is_empty())
    }
}

impl Invocation {
    pub(super) fn new() -> Self {
        let mut compiler = Compiler::default();
        compiler.options.language.target = Target::Program;
        compiler.options.warnings.level = 4;
        Self { compiler, shows_timings: false, output: None, references: Vec::new(), library_folders: Vec::new() }
    }

    pub(super) fn add(&mut self, argument: &str) {
        let is_quoted = argument.starts_with("\"-") || argument.starts_with("\"/");
        match Flag::parse(if is_quoted { argument.trim_matches('"') } else { argument }) {
            Some(flag) => self.flag(&flag),
            None => self.source(Path::new(&unquote(argument))),
        }
    }

    /// A response file passes through no shell, so the wildcards in a file's name are expanded here.
    fn source(&mut self, path: &Path) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if !name.contains(['*', '?']) || path.exists() {
            self.compiler.add_file(path);
        } else if let Err(error) = self.compiler.add_matching_files(&folder_of(path), &name) {
            self.report(Code::CS2001, error.to_string());
        }
    }

    /// The compiler, and the path of its output.
    pub(super) fn finish(mut self) -> (Compiler, PathBuf) {
        let first_source = self.compiler.input_paths().next().and_then(Path::file_name).map(PathBuf::from);
        if first_source.is_none() {
            self.report(Code::CS2008, "no source files are given".to_owned());
        }
        let extension = if self.compiler.options.language.target == Target::Library { "dll" } else { "exe" };
        let output = self.output.take().or(first_source.map(|source| source.with_extension(extension)));
        let output = output.unwrap_or_else(|| {
            self.report(Code::CS1562, "without sources, `-out` must name the output".to_owned());
            PathBuf::new()
        });
        self.compiler.options.language.assembly_name = output.file_stem().unwrap_or_default().to_string_lossy().into();
        for (path, aliases) in self.references {
            let in_library = || self.library_folders.iter().map(|folder| folder.join(&path)).find(|path| path.exists());
            let found = (!path.exists()).then(in_library).flatten();
            self.compiler.add_reference(found.unwrap_or(path), aliases);
        }
        (self.compiler, output)
    }

    fn report(&mut self, code: Code, message: String) {
        self.compiler.add_diagnostic(Diagnostic::global(code, message));
    }

    fn flag(&mut self, flag: &Flag<'_>) {
        let value = unquote(flag.value);
        let options = &mut self.compiler.options;
        match flag.name.as_str() {
            "unsafe" | "checked" | "nostdlib" | "p" | "parallel" if !value.is_empty() => {
                self.report(Code::CS2007, format!("`-{}` takes `+` or `-`, not a value", flag.name));
            }
            "unsafe" => options.language.allow_unsafe = flag.is_on,
            "checked" => options.language.checked = flag.is_on,
            "nostdlib" => options.language.default_references = !flag.is_on,
            "nullable" => self.nullable(flag, &value),
            "p" | "parallel" => options.threads = NonZeroUsize::new(usize::from(!flag.is_on)),
            "d" | "define" => flag.words().for_each(|symbol| self.define(symbol)),
            "timings" => self.shows_timings = flag.is_on,
            "warnaserror" => self.warnings_as_errors(flag),
            "codepage" if value == UTF8_CODE_PAGE => {}
            "platform" if value.eq_ignore_ascii_case("anycpu") => {}
            name if SATISFIED.contains(&name) || (UNSUPPORTED.contains(&name) && !flag.is_on) => {}
            name if UNSUPPORTED.contains(&name) => self.ignore(flag),
            _ => self.flag_with_value(flag, &value),
        }
    }

    fn flag_with_value(&mut self, flag: &Flag<'_>, value: &str) {
        let options = &mut self.compiler.options;
        match flag.name.as_str() {
            "out" => self.output = Some(value.into()),
            "m" | "main" => options.language.main_type = Some(value.to_owned()),
            "t" | "target" => self.target(flag),
            "r" | "reference" => self.references.extend(flag.list().map(|reference| match reference.split_once('=') {
                Some((alias, path)) if is_identifier(alias) => (path.into(), vec![alias.to_owned()]),
                _ => (reference.into(), Vec::new()),
            })),
            "lib" => self.library_folders.extend(flag.list().map(PathBuf::from)),
            "nowarn" => options.warnings.suppressed.extend(flag.words().map(Code::canonical_name)),
            "w" | "warn" => match value.parse::<u32>() {
                Ok(level) => options.warnings.level = u8::try_from(level).unwrap_or(u8::MAX),
                Err(_) => self.report(Code::CS1900, format!("`{}` needs a level of 0 or more", flag.text)),
            },
            "langversion" => self.language_version(flag, value),
            "res" | "resource" => self.resource(flag),
            "recurse" => {
                let path = Path::new(value);
                let (folder, pattern) = match path.file_name() {
                    Some(pattern) if !path.is_dir() => (folder_of(path), pattern.to_string_lossy()),
                    _ => (path.to_owned(), "*.cs".into()),
                };
                if let Err(error) = self.compiler.add_matching_files_below(&folder, &pattern) {
                    self.report(Code::CS2001, error.to_string());
                }
            }
            _ => return self.report(Code::CS2007, format!("unknown flag `{}`", flag.text)),
        }
        if value.is_empty() {
            self.report(Code::CS2006, format!("`-{}` needs a value after `:`", flag.name));
        }
    }

    fn ignore(&mut self, flag: &Flag<'_>) {
        self.report(Code::WH0003, format!("whet cannot honour `{}`, and ignores it", flag.text));
    }

    fn target(&mut self, flag: &Flag<'_>) {
        let kind = unquote(flag.value).to_ascii_lowercase();
        self.compiler.options.is_windowed = kind == "winexe";
        self.compiler.options.language.target = match kind.as_str() {
            "exe" | "winexe" => Target::Program,
            "library" => Target::Library,
            _ => {
                return self.report(Code::CS2019, format!("`{}`: whet builds `exe`, `winexe` or `library`", flag.text));
            }
        };
    }

    fn nullable(&mut self, flag: &Flag<'_>, mode: &str) {
        let mode = mode.to_ascii_lowercase();
        self.compiler.options.language.nullable_annotations =
            flag.is_on && matches!(&*mode, "" | "enable" | "annotations");
        match &*mode {
            "" | "enable" | "annotations" | "disable" => {}
            "warnings" => self.ignore(flag),
            _ => {
                let message = format!("`-nullable` is `enable`, `disable`, `annotations` or `warnings`, not `{mode}`");
                self.report(Code::CS8636, message);
            }
        }
    }

    fn define(&mut self, symbol: &str) {
        if is_identifier(symbol) {
            self.compiler.options.defines.push(symbol.to_owned());
        } else {
            self.report(Code::CS2029, format!("`{symbol}` cannot be the name of a preprocessor symbol"));
        }
    }

    fn warnings_as_errors(&mut self, flag: &Flag<'_>) {
        let warnings = &mut self.compiler.options.warnings;
        let codes: Vec<String> = flag.words().map(Code::canonical_name).collect();
        if codes.is_empty() {
            warnings.all_as_errors = flag.is_on;
        }
        warnings.as_errors.retain(|code| !codes.is_empty() && !codes.contains(code));
        warnings.not_as_errors.retain(|code| !codes.is_empty() && !codes.contains(code));
        if flag.is_on { &mut warnings.as_errors } else { &mut warnings.not_as_errors }.extend(codes);
    }

    fn language_version(&mut self, flag: &Flag<'_>, version: &str) {
        let version = version.to_ascii_lowercase();
        match version.trim_start_matches("iso-").parse::<f32>() {
            _ if matches!(version.as_str(), "12" | "12.0" | "default" | "latest" | "latestmajor" | "preview") => {}
            Ok(1.0..=14.0) => self.report(Code::WH0003, format!("whet ignores `{}`, and compiles C# 12", flag.text)),
            _ => self.report(Code::CS1617, format!("`{version}` is not a version of C#")),
        }
    }

    fn resource(&mut self, flag: &Flag<'_>) {
        let mut parts = flag.list();
        let path = PathBuf::from(parts.next().unwrap_or_default());
        let name = parts.next().unwrap_or_else(|| path.file_name().unwrap_or_default().to_string_lossy().into());
        match parts.next().map(|access| access.to_ascii_lowercase()).as_deref() {
            None | Some("public") => _ = self.compiler.add_resource(path, name),
            Some("private") => _ = self.compiler.add_private_resource(path, name),
            Some(access) => self.report(Code::CS1906, format!("a resource is `public` or `private`, not `{access}`")),
        }
    }
}

fn folder_of(file: &Path) -> PathBuf {
    Path::new(".").join(file.parent().unwrap_or(file))
}
