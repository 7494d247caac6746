//! What a project refers to: assemblies, packages and other projects, which are built first.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use whet_diagnostics::{Code, Diagnostic};
use whet_metadata::EmbeddedApi;

use super::{evaluate::Project, items::Item, packages, shown};
use crate::{Compiler, InputError, compiler::Reference};

/// The projects that one build has met. Each has its output and then its own references, or `None` while it is open.
#[derive(Default)]
pub(super) struct Workspace(HashMap<PathBuf, Option<Vec<Reference>>>);

impl Compiler {
    pub(super) fn add_project_references(
        &mut self,
        project: &mut Project,
        workspace: &mut Workspace,
    ) -> Result<(), InputError> {
        for item in project.items("Reference") {
            let name = item.include.split(',').next().unwrap_or("");
            let path = project.path_of(item.metadata("HintPath").unwrap_or(&item.include));
            if path.is_file() {
                self.add_reference(shown(&path), aliases(&item));
            } else if !EmbeddedApi::get().has_assembly(name) {
                project.warn(format!("the reference `{name}` is left out, since its file was not found"));
            }
        }
        for item in project.items("FrameworkReference").iter().filter(|item| item.include != "Microsoft.NETCore.App") {
            project.warn(format!("the framework `{}` is left out; pass its assemblies with `-r`", item.include));
        }
        for path in packages::assemblies(project)? {
            self.add_reference(path, Vec::new());
        }
        for item in project.items("ProjectReference") {
            if item.is("OutputItemType", "Analyzer") {
                project.warn(format!("the analyzer or source generator `{}` is not run", item.include));
            }
            if !item.is("ReferenceOutputAssembly", "false") {
                let mut built = self.build_referenced(&project.path_of(&item.include), workspace)?;
                built.iter_mut().take(1).for_each(|output| output.aliases = aliases(&item));
                built.retain(|new| self.references.iter().all(|old| old.path.file_name() != new.path.file_name()));
                self.references.extend(built);
            }
        }
        Ok(())
    }

    fn build_referenced(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Vec<Reference>, InputError> {
        if let Some(known) = workspace.0.get(path) {
            return known.clone().ok_or_else(|| {
                InputError(format!("`{}` refers to itself through other projects", shown(path).display()))
            });
        }
        workspace.0.insert(path.to_owned(), None);
        let mut compiler = Self::default();
        compiler.options.threads = self.options.threads;
        let inherited =
            self.options.project_properties.iter().filter(|entry| !entry.0.eq_ignore_ascii_case("TargetFramework"));
        compiler.options.project_properties = inherited.cloned().collect();
        compiler.add_project_in(&shown(path), workspace)?;
        let mut compilation = compiler.build();
        let bytes = compilation.assembly();
        compiler.protected_paths().into_iter().for_each(|file| self.protect_input(file));
        // The other project's sources are not part of this compilation, so its positions go into the text.
        for diagnostic in &compilation.diagnostics {
            let place = diagnostic.span.map(|span| {
                let file = &compilation.sources[span.file];
                let position = file.line_column(span.start);
                format!("{}:{}:{}: ", file.name(), position.line, position.column)
            });
            if diagnostic.is_error() || place.is_none() || diagnostic.code == Code::WH0003 {
                let mut copy = Diagnostic::global(diagnostic.code, place.unwrap_or_default() + &diagnostic.message);
                copy.severity = diagnostic.severity;
                self.add_diagnostic(copy);
            }
        }
        let name = format!("{}.dll", compiler.options.language.assembly_name);
        let output = bytes.map(|bytes| Reference { path: name.into(), bytes: Some(bytes.into()), aliases: Vec::new() });
        let built: Vec<Reference> = output.into_iter().chain(compiler.references).collect();
        workspace.0.insert(path.to_owned(), Some(built.clone()));
        Ok(built)
    }
}

fn aliases(item: &Item) -> Vec<String> {
    item.metadata("Aliases")
        .into_iter()
        .flat_map(|list| list.split([',', ';']))
        .map(|alias| alias.trim().to_owned())
        .collect()
}
