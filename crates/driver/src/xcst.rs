//! XCST inputs: reading what they import, and adding the C# that they translate to.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use whet_diagnostics::{Code, Diagnostic, FileId, SourceFile, SourceMap};
use whet_hir::{EmptyProgram, Ty};
use whet_syntax::{Name, SyntaxTree, ast::MemberKind};
use whet_xcst::{Hints, Host, PROBE_VARIABLE, Packages, RUNTIME, Settings, Translation};

use crate::{
    Compiler,
    discover::{files_below, has_extension, is_skipped_folder},
    load, pipeline,
};

pub(crate) fn is_xcst(file: &SourceFile) -> bool {
    has_extension(Path::new(file.name()), "xcst")
}

/// The C# that the XCST inputs became.
#[derive(Default)]
pub(crate) struct Translated {
    pub(crate) files: Vec<FileId>,
    hints: Hints,
}

impl Translated {
    /// Puts a diagnostic about that C# in the terms of XCST.
    pub(crate) fn explain(&self, diagnostic: &mut Diagnostic, sources: &SourceMap) {
        if diagnostic.span.is_some_and(|span| self.files.contains(&span.file)) {
            self.hints.apply(diagnostic, sources);
        } else if diagnostic.code == Code::CS5001 && !self.files.is_empty() {
            diagnostic.help = Some("a module starts from its `<c:template name='c:initial-template'>`".to_owned());
        }
    }
}

/// Adds the C# for the XCST files among `sources`, whose C# files are parsed as `trees`.
pub(crate) fn translate(
    compiler: &Compiler,
    sources: &mut SourceMap,
    trees: &[SyntaxTree],
) -> Result<Translated, Box<Diagnostic>> {
    let inputs: Vec<PathBuf> = sources
        .iter()
        .filter(|(_, file)| is_xcst(file) && !compiler.is_foreign(file))
        .map(|(_, file)| file.name().into())
        .collect();
    if inputs.is_empty() {
        return Ok(Translated::default());
    }
    let csharp: Vec<FileId> = trees.iter().map(|tree| tree.file).collect();
    let packages = Packages::load(&inputs, &mut Files { compiler, sources, listings: HashMap::new() })?;
    let mut settings = Settings::default();
    settings.has_entry_point =
        compiler.options.language.target != whet_hir::Target::Library && !trees.iter().any(has_entry_point);
    let mut translation = packages.translate(&settings)?;
    while !translation.untyped_globals.is_empty() {
        let untyped = std::mem::take(&mut translation.untyped_globals);
        let mut inferred = infer_types(compiler, sources.clone(), &csharp, translation, &untyped);
        // What is left depends on itself, has an error, or has a type with no name.
        if inferred.is_empty() {
            inferred = untyped.into_iter().map(|probe| (probe, "object".to_owned())).collect();
        }
        settings.global_types.extend(inferred);
        translation = packages.translate(&settings)?;
    }
    let hints = std::mem::take(&mut translation.hints);
    Ok(Translated { files: add_files(sources, translation), hints })
}

fn add_files(sources: &mut SourceMap, translation: Translation) -> Vec<FileId> {
    let runtime = RUNTIME.iter().map(|&(name, text)| SourceFile::generated(name, text, Vec::new()));
    translation.files.into_iter().chain(runtime).map(|file| sources.add(file)).collect()
}

fn has_entry_point(tree: &SyntaxTree) -> bool {
    !tree.statements.is_empty()
        || tree.members.values().any(|it| matches!(&it.kind, MemberKind::Method(method) if method.name.name == "Main"))
}

/// Binds only the probes of a trial translation, and gives the types that they reveal.
fn infer_types(
    compiler: &Compiler,
    mut sources: SourceMap,
    csharp: &[FileId],
    trial: Translation,
    probes: &[String],
) -> Vec<(String, String)> {
    let files = [csharp, &add_files(&mut sources, trial)].concat();
    let trees = pipeline::trees_by_file(&sources, pipeline::parse_files(compiler, &sources, &files, &mut Vec::new()));
    if trees.iter().any(|tree| tree.has_syntax_errors) {
        return Vec::new();
    }
    let references = load::references(&compiler.references, &mut Vec::new());
    let (program, _) =
        EmptyProgram::new(references, compiler.options.language.clone()).declare(Arc::new(sources), trees, |_| ());
    let infer = |probe: &String| {
        let method = program.bodies().iter().find(|&&method| program[method].name == Name::new(probe))?;
        let body = whet_hir::bind_body(&program, *method, &mut Vec::new());
        let ty = body.variables.values().find(|variable| variable.name == PROBE_VARIABLE)?.ty;
        let is_unusable = program
            .any_part(ty, &mut |part| matches!(part, Ty::ERROR | Ty::DYNAMIC) || program.is_anonymous_type(part));
        (!is_unusable).then(|| (probe.clone(), program.display_qualified(ty)))
    };
    probes.iter().filter_map(infer).collect()
}

struct Files<'a> {
    compiler: &'a Compiler,
    sources: &'a mut SourceMap,
    listings: HashMap<PathBuf, Vec<PathBuf>>,
}

impl Host for Files<'_> {
    fn load(&mut self, path: &Path) -> Result<(FileId, String), String> {
        let identity = load::identity(path);
        let is_same = |other: &Path| {
            other == path
                || (identity.is_some() && other.file_name() == path.file_name() && load::identity(other) == identity)
        };
        if let Some((id, file)) = self.sources.iter().find(|(_, file)| is_same(Path::new(file.name()))) {
            return Ok((id, file.text().to_owned()));
        }
        let text = load::read_text(path).map_err(|error| error.message)?;
        self.compiler.protect_input(path);
        Ok((self.sources.add(SourceFile::new(path.to_string_lossy(), &text)), text))
    }

    fn modules_below(&mut self, folder: &Path) -> Vec<PathBuf> {
        let list = || {
            let files = files_below(&Path::new(".").join(folder), &is_skipped_folder).unwrap_or_default();
            files
                .iter()
                .filter(|file| has_extension(file, "xcst"))
                .map(|file| file.strip_prefix(".").unwrap_or(file).to_owned())
                .collect()
        };
        self.listings.entry(folder.to_owned()).or_insert_with(list).clone()
    }
}
