//! The sources that the SDK generates: global usings, and the attributes of the assembly.

use std::fmt::Write as _;

use super::{evaluate::Project, items::Item};

/// The namespaces of `ImplicitUsings`.
pub(super) const IMPLICIT_USINGS: [&str; 7] = [
    "System",
    "System.Collections.Generic",
    "System.IO",
    "System.Linq",
    "System.Net.Http",
    "System.Threading",
    "System.Threading.Tasks",
];

/// Each file's name and text.
pub(super) fn sources(project: &mut Project) -> Vec<(&'static str, String)> {
    let mut files = vec![("GlobalUsings.g.cs", global_usings(project))];
    if project.has_sdk && !project.is_off("GenerateAssemblyInfo") {
        files.push(("AssemblyInfo.g.cs", assembly_info(project)));
    }
    files.retain(|file| !file.1.is_empty());
    files
}

fn global_usings(project: &mut Project) -> String {
    let line = |item: Item| match item.metadata("Alias") {
        Some(alias) => format!("global using {alias} = global::{};\n", item.include),
        None => format!(
            "global using {}global::{};\n",
            if item.is("Static", "true") { "static " } else { "" },
            item.include
        ),
    };
    project.items("Using").into_iter().map(line).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn assembly_info(project: &mut Project) -> String {
    let mut setting_or = |name, default: &str| {
        Some(project.setting(name)).filter(|value| !value.is_empty()).unwrap_or_else(|| default.to_owned())
    };
    let name = setting_or("AssemblyName", "");
    let prefixed = [setting_or("VersionPrefix", "1.0.0"), setting_or("VersionSuffix", "")].join("-");
    let version = setting_or("Version", prefixed.trim_end_matches('-'));
    let numbers = version.split(['-', '+']).next().unwrap_or("").split('.').chain(["0"; 3]).take(4);
    let assembly_version = setting_or("AssemblyVersion", &numbers.collect::<Vec<_>>().join("."));
    let authors = setting_or("Authors", &name);
    let standard = [
        ("Company", setting_or("Company", &authors)),
        ("Configuration", setting_or("Configuration", "")),
        ("Copyright", setting_or("Copyright", "")),
        ("Description", setting_or("Description", "")),
        ("FileVersion", setting_or("FileVersion", &assembly_version)),
        ("InformationalVersion", setting_or("InformationalVersion", &version)),
        ("Product", setting_or("Product", &name)),
        ("Title", setting_or("AssemblyTitle", &name)),
        ("Version", assembly_version),
    ];
    let mut text = String::new();
    for (kind, value) in standard.iter().filter(|entry| !entry.1.is_empty()) {
        if !project.is_off(&format!("GenerateAssembly{kind}Attribute")) {
            write_attribute(&mut text, &format!("System.Reflection.Assembly{kind}Attribute"), &[quoted(value)]);
        }
    }
    let language = project.setting("NeutralLanguage");
    if !language.is_empty() && !project.is_off("GenerateNeutralResourcesLanguageAttribute") {
        write_attribute(&mut text, "System.Resources.NeutralResourcesLanguageAttribute", &[quoted(&language)]);
    }
    for item in project.items("InternalsVisibleTo") {
        let key = item.metadata("Key").or(item.metadata("PublicKey"));
        let friend = key.map_or_else(|| item.include.clone(), |key| format!("{}, PublicKey={key}", item.include));
        write_attribute(&mut text, "System.Runtime.CompilerServices.InternalsVisibleToAttribute", &[quoted(&friend)]);
    }
    for item in project.items("AssemblyMetadata") {
        let arguments = [quoted(&item.include), quoted(item.metadata("Value").unwrap_or(""))];
        write_attribute(&mut text, "System.Reflection.AssemblyMetadataAttribute", &arguments);
    }
    for item in project.items("AssemblyAttribute") {
        let argument = |position: usize| {
            let value = item.metadata(&format!("_Parameter{position}"))?;
            let is_literal =
                item.is(&format!("_Parameter{position}_IsLiteral"), "true") || ["true", "false"].contains(&value);
            Some(if is_literal { value.to_owned() } else { quoted(value) })
        };
        write_attribute(&mut text, &item.include, &(1..).map_while(argument).collect::<Vec<_>>());
    }
    text
}

fn write_attribute(text: &mut String, class: &str, arguments: &[String]) {
    _ = writeln!(text, "[assembly: global::{class}({})]", arguments.join(", "));
}

fn quoted(text: &str) -> String {
    format!("@\"{}\"", text.replace('"', "\"\""))
}
