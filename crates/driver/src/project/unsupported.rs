//! What a project asks for that would change the result, and that whet does not do. Each gets a warning.

use whet_diagnostics::{Code, Diagnostic};
use whet_hir::{Member, Program};

use super::{evaluate::Project, shown};
use crate::{BodyContext, Pass, read_text};

/// Properties that ask for something when they are true, with what is then left undone.
const SWITCHES: &[(&str, &str)] = &[
    ("GenerateDocumentationFile", "no XML documentation is written"),
    ("InvariantGlobalization", "the runtime's configuration is left as it is"),
    ("ServerGarbageCollection", "the runtime's configuration is left as it is"),
    ("SignAssembly", "the assembly is not given a strong name"),
    ("UseWindowsForms", "the Windows Forms framework is left out"),
    ("UseWPF", "the WPF framework is left out"),
];

/// Properties that ask for something when they have any value.
const VALUES: &[(&str, &str)] = &[
    ("ApplicationIcon", "no Win32 resource is written"),
    ("ApplicationManifest", "no Win32 resource is written"),
    ("CodeAnalysisRuleSet", "the rule set is not read"),
    ("CodePage", "the encoding of each source is detected"),
    ("DocumentationFile", "no XML documentation is written"),
    ("PathMap", "paths are not mapped"),
    ("Win32Resource", "no Win32 resource is written"),
];

/// Kinds of item, with what is left undone for each one.
const ITEMS: &[(&str, &str)] = &[
    ("Analyzer", "is an analyzer or a source generator, and is not run"),
    ("COMReference", "is a COM reference, and is left out"),
    ("Protobuf", "is not compiled to C#"),
    ("RuntimeHostConfigurationOption", "is not written to the runtime's configuration"),
];

/// The attributes that start a source generator which comes with .NET, and so is named in no project.
const GENERATOR_ATTRIBUTES: &[(&str, &str)] = &[
    ("Microsoft.Extensions.Logging", "LoggerMessageAttribute"),
    ("System.Runtime.InteropServices", "LibraryImportAttribute"),
    ("System.Runtime.InteropServices.JavaScript", "JSImportAttribute"),
    ("System.Runtime.InteropServices.Marshalling", "GeneratedComClassAttribute"),
    ("System.Runtime.InteropServices.Marshalling", "GeneratedComInterfaceAttribute"),
    ("System.Text.Json.Serialization", "JsonSerializableAttribute"),
    ("System.Text.RegularExpressions", "GeneratedRegexAttribute"),
];

pub(super) fn warn(project: &mut Project) {
    for (name, undone) in SWITCHES {
        if project.is_on(name) {
            project.warn(format!("`{name}` is ignored: {undone}"));
        }
    }
    for (name, undone) in VALUES {
        if !project.setting(name).is_empty() {
            project.warn(format!("`{name}` is ignored: {undone}"));
        }
    }
    if !["", "anycpu"].contains(&project.setting("PlatformTarget").to_ascii_lowercase().as_str()) {
        project.warn("`PlatformTarget` is ignored: the assembly runs on any processor");
    }
    let version = project.setting("LangVersion").to_ascii_lowercase();
    if !["", "12", "12.0", "default", "latest", "latestmajor", "preview"].contains(&version.as_str()) {
        project.warn(format!("`LangVersion` is ignored: the code is compiled as C# 12, not {version}"));
    }
    for (kind, undone) in ITEMS {
        for item in project.items(kind) {
            project.warn(format!("`{}` {undone}", item.include));
        }
    }
    for files in super::items::copied_to_output(project) {
        project.warn(format!("`{files}` is not copied to the output folder"));
    }
    warn_of_configured_severities(project);
}

fn warn_of_configured_severities(project: &mut Project) {
    for folder in project.folder.clone().ancestors() {
        let mut is_root = false;
        for path in [".editorconfig", ".globalconfig"].map(|name| folder.join(name)) {
            let text = read_text(&path).unwrap_or_default().to_ascii_lowercase().replace([' ', '\t'], "");
            let mut codes = text.lines().filter_map(|line| line.strip_prefix("dotnet_diagnostic.cs"));
            if codes.any(|number| number.starts_with(|digit: char| digit.is_ascii_digit())) {
                project.warn(format!("the severities in `{}` are not applied", shown(&path).display()));
            }
            is_root |= text.lines().any(|line| line == "root=true");
        }
        if is_root {
            break;
        }
    }
}

/// Warns of each declaration that the SDK would complete with a source generator.
pub(super) struct GeneratorUses;

impl Pass for GeneratorUses {
    fn check_body(&self, _: &BodyContext<'_>, _: &mut Vec<Diagnostic>) {}

    fn finish(&self, program: &Program, diagnostics: &mut Vec<Diagnostic>) {
        for &def in program.source_types() {
            let is_open = |member: &Member| member.as_method().is_some_and(|method| program[method].is_partial());
            for member in program.members(def).iter().copied().filter(is_open).chain([Member::Type(def)]) {
                let mut classes = program
                    .attributes(member.attributes(program))
                    .map(|it| &program[program[it.constructor.def].owner]);
                let generator = classes.find(|class| {
                    GENERATOR_ATTRIBUTES.contains(&(&program[class.namespace].full_name, class.name.as_str()))
                });
                if let Some((class, span)) = generator.zip(member.span(program)) {
                    let name = class.name.as_str().trim_end_matches("Attribute");
                    let message = format!("`[{name}]` needs a source generator, and whet runs none");
                    diagnostics.push(Diagnostic::new(Code::WH0003, span, message));
                }
            }
        }
    }
}
