//! SDK-style `.csproj` files. They are evaluated as MSBuild would, but no target runs.
//!
//! Whatever could change the result and is not understood gets a warning that names it.

mod condition;
mod evaluate;
mod framework;
mod functions;
mod generated;
mod glob;
mod items;
mod packages;
mod properties;
mod references;
mod unsupported;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use whet_diagnostics::{Code, Diagnostic};
use whet_hir::Target;

use self::{evaluate::Project, references::Workspace};
use crate::{Compiler, InputError};

impl Compiler {
    /// Adds the sources, references and settings of a project, and builds the projects that it refers to.
    ///
    /// Set [`Options::project_properties`](crate::Options::project_properties) first. A compiler takes one project.
    pub fn add_project(&mut self, path: &Path) -> Result<&mut Self, InputError> {
        if let Some(first) = self.project.replace(path.to_owned()) {
            let (first, second) = (first.display(), path.display());
            return Err(InputError(format!("`{first}` and `{second}` are two projects; compile one at a time")));
        }
        self.add_project_in(path, &mut Workspace::default())?;
        Ok(self)
    }

    fn add_project_in(&mut self, path: &Path, workspace: &mut Workspace) -> Result<(), InputError> {
        let mut project = Project::evaluate(path, &self.options.project_properties)?;
        project.imported.iter().for_each(|file| self.protect_input(file));
        self.apply_settings(&mut project);
        self.add_project_files(&mut project);
        self.add_project_references(&mut project, workspace)?;
        for (name, text) in generated::sources(&mut project) {
            self.add_source(shown(&project.folder.join("obj").join(name)).to_string_lossy(), text);
        }
        unsupported::warn(&mut project);
        self.add_pass(Arc::new(unsupported::GeneratorUses));
        for warning in project.warnings {
            self.add_diagnostic(Diagnostic::global(Code::WH0003, format!("{}: {warning}", path.display())));
        }
        Ok(())
    }

    fn apply_settings(&mut self, project: &mut Project) {
        let output = project.setting("OutputType").to_ascii_lowercase();
        let language = &mut self.options.language;
        language.assembly_name = project.setting("AssemblyName");
        language.target = if output.ends_with("exe") { Target::Program } else { Target::Library };
        language.main_type = Some(project.setting("StartupObject")).filter(|name| !name.is_empty());
        language.allow_unsafe = project.is_on("AllowUnsafeBlocks");
        language.checked = project.is_on("CheckForOverflowUnderflow");
        language.nullable_annotations =
            ["enable", "annotations"].contains(&project.setting("Nullable").to_ascii_lowercase().as_str());
        self.options.is_windowed = output == "winexe";
        self.options.defines.extend(project.list("DefineConstants"));
        if !project.is_on("DisableImplicitConfigurationDefines") {
            self.options
                .defines
                .push(project.setting("Configuration").to_ascii_uppercase().replace(['-', '.', ' '], "_"));
        }
        if !project.is_on("DisableImplicitFrameworkDefines") {
            self.options.defines.extend(project.framework.iter().flat_map(|framework| framework.symbols()));
        }
        let warnings = &mut self.options.warnings;
        warnings.all_as_errors = project.is_on("TreatWarningsAsErrors");
        warnings.level = project.setting("WarningLevel").parse().unwrap_or(warnings.level);
        let mut codes = |name| project.list(name).into_iter().map(|code| Code::canonical_name(&code));
        warnings.suppressed.extend(codes("NoWarn"));
        warnings.as_errors.extend(codes("WarningsAsErrors"));
        warnings.not_as_errors.extend(codes("WarningsNotAsErrors"));
        if project.framework.is_some_and(|framework| !framework.is_net8()) {
            // The project's own framework may lack the type that a polyfill stands for, and .NET 8's obsoletions.
            warnings.suppressed.push(Code::CS0436.name().to_owned());
            warnings.not_as_errors.extend([Code::CS0612, Code::CS0618].map(|code| code.name().to_owned()));
        }
    }

    fn add_project_files(&mut self, project: &mut Project) {
        for item in project.items("Compile") {
            self.add_file(shown(&project.path_of(&item.include)));
        }
        for item in project.items("EmbeddedResource") {
            let path = project.path_of(&item.include);
            if crate::discover::has_extension(&path, "resx") {
                project.warn(format!(
                    "`{}` is not embedded, since whet cannot compile .resx files",
                    shown(&path).display()
                ));
                continue;
            }
            let name = item.metadata("LogicalName").map_or_else(|| resource_name(project, &item), str::to_owned);
            self.add_resource(shown(&path), name);
        }
    }
}

/// The root namespace, then the folders as identifiers, then the file's name.
fn resource_name(project: &mut Project, item: &items::Item) -> String {
    let path = project.path_of(item.metadata("Link").unwrap_or(&item.include));
    let relative =
        path.strip_prefix(&project.folder).unwrap_or_else(|_| Path::new(path.file_name().unwrap_or_default()));
    let folder = |part: &std::ffi::OsStr| {
        let name: String =
            part.to_string_lossy().chars().map(|it| if it.is_alphanumeric() || it == '.' { it } else { '_' }).collect();
        if name.starts_with(|first: char| first.is_ascii_digit()) { format!("_{name}") } else { name }
    };
    let mut parts = vec![project.setting("RootNamespace")];
    parts.extend(relative.parent().into_iter().flatten().map(folder));
    parts.push(relative.file_name().unwrap_or_default().to_string_lossy().into_owned());
    parts.retain(|part| !part.is_empty());
    parts.join(".")
}

/// A path as diagnostics show it: from the current folder, if it is below that.
fn shown(path: &Path) -> PathBuf {
    let current = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(current).unwrap_or(path).to_owned()
}
