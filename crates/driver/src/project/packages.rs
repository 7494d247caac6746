//! The packages that `dotnet restore` has already listed in `obj/project.assets.json`.

use std::path::{Path, PathBuf};

use serde_json::Value;
use whet_metadata::EmbeddedApi;

use super::{evaluate::Project, shown};
use crate::{InputError, read_text};

/// The assemblies of the project's packages, direct and transitive.
pub(super) fn assemblies(project: &mut Project) -> Result<Vec<PathBuf>, InputError> {
    let intermediate = project.setting("BaseIntermediateOutputPath");
    let path = project.path_of(&intermediate).join("project.assets.json");
    let assets = if path.is_file() { read_assets(&shown(&path))? } else { Value::Null };
    let names = [project.setting("TargetFramework"), project.setting("TargetFrameworkMoniker")];
    let target = names.iter().find_map(|name| assets["targets"][name].as_object());
    let packages = || target.into_iter().flatten().filter(|(_, package)| package["type"] == "package");
    let is_restored =
        |name: &str| packages().any(|(id, _)| id.split('/').next().is_some_and(|id| id.eq_ignore_ascii_case(name)));
    let wanted = project.items("PackageReference").into_iter().map(|item| item.include);
    let missing: Vec<String> =
        wanted.filter(|name| !is_restored(name) && !EmbeddedApi::get().has_assembly(name)).collect();
    if !missing.is_empty() {
        project.warn(format!("these packages are left out until `dotnet restore` has run: {}", missing.join(", ")));
    }
    let mut found = Vec::new();
    for (id, package) in packages() {
        let library = &assets["libraries"][id];
        let mut files = library["files"].as_array().into_iter().flatten().filter_map(Value::as_str);
        if files.any(|file| file.starts_with("analyzers/") || file.starts_with("contentFiles/cs/")) {
            project.warn(format!("the analyzers, source generators and source files of the package {id} are left out"));
        }
        let has_files = |section: &str| keys(&package[section]).any(|file| !file.ends_with("_._"));
        // whet stands in for the targets that bring in a framework's reference assemblies.
        if has_files("build")
            && !["NETStandard.Library/", "Microsoft.NETFramework."].iter().any(|it| id.starts_with(it))
        {
            project.warn(format!("the MSBuild properties and targets of the package {id} are left out"));
        }
        if has_files("native") || has_files("runtimeTargets") {
            project.warn(format!("the files of the package {id} for particular platforms are not copied"));
        }
        let roots =
            keys(&assets["packageFolders"]).map(|root| Path::new(root).join(library["path"].as_str().unwrap_or(id)));
        let Some(folder) = roots.into_iter().find(|folder| folder.is_dir()) else {
            project.warn(format!("the package {id} is no longer where `dotnet restore` put it"));
            continue;
        };
        found.extend(package_assemblies(id, package).map(|file| folder.join(file)));
    }
    Ok(found)
}

fn read_assets(path: &Path) -> Result<Value, InputError> {
    let text = read_text(path).map_err(|error| InputError(error.message))?;
    serde_json::from_str(&text).map_err(|error| InputError(format!("cannot read `{}`: {error}", path.display())))
}

fn keys(object: &Value) -> impl Iterator<Item = &str> {
    object.as_object().into_iter().flatten().map(|(key, _)| key.as_str())
}

/// The assemblies that run, since those are also copied beside a program; else the ones meant for compiling.
fn package_assemblies<'a>(id: &str, package: &'a Value) -> impl Iterator<Item = &'a str> {
    let is_assembly = |file: &&str| crate::discover::has_extension(Path::new(file), "dll");
    let section = if keys(&package["runtime"]).any(|file| is_assembly(&file)) { "runtime" } else { "compile" };
    let major = id.split('/').nth(1).and_then(|version| version.split('.').next()?.parse::<u32>().ok());
    // .NET 8 has its own copy of many packages, and the newer copy wins.
    let is_superseded = move |file: &&str| {
        major.is_none_or(|major| major <= 8)
            && EmbeddedApi::get().has_assembly(&Path::new(file).file_stem().unwrap_or_default().to_string_lossy())
    };
    keys(&package[section]).filter(is_assembly).filter(move |file| !is_superseded(file))
}
