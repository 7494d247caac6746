//! The phases in order.
//!
//! Files are parsed in parallel and their declarations frozen. Then each body goes through binding, flow analysis,
//! the passes and code generation on one worker, and is dropped.

use std::{fs, num::NonZeroUsize, sync::Arc, time::Instant};

use whet_codegen::{Codegen, ModuleOptions, Tables};
use whet_diagnostics::{Code, Diagnostic, FileId, LineMapping, SourceMap};
use whet_hir::{EmptyProgram, shared::schedule};
use whet_syntax::{Name, SyntaxTree};

use crate::{
    Compilation, Compiler, Timing, bodies::Bodies, compiler::Source, crash, discover::has_extension, load, xcst,
};

/// The last phase to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Parse,
    Check,
    Build,
}

pub(crate) fn run(compiler: &Compiler, goal: Goal) -> Compilation {
    /// Only touched pages cost memory, and dropping a deep tree recurses with no check.
    const STACK_SIZE: usize = 64 << 20;
    let threads = compiler.options.threads.map_or(usize::from(is_tiny(&compiler.sources)), NonZeroUsize::get);
    let pipeline = Pipeline {
        compiler,
        goal,
        xcst: xcst::Translated::default(),
        result: Compilation::default(),
        phase_start: Instant::now(),
    };
    match rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build() {
        Ok(pool) => {
            let compilation = pool.install(|| pipeline.run());
            Compilation { pool: Some(pool), ..compilation }
        }
        Err(error) => {
            let diagnostic = Diagnostic::global(Code::WH0002, format!("cannot start the compiler's threads: {error}"));
            Compilation { diagnostics: vec![diagnostic], ..Compilation::default() }
        }
    }
}

/// Whether starting a thread for each core would take longer than it saves.
fn is_tiny(sources: &[Source]) -> bool {
    const TINY: u64 = 8 << 10;
    match sources {
        [Source::File(path)] if !has_extension(path, "xcst") => {
            fs::metadata(path).is_ok_and(|metadata| metadata.len() < TINY)
        }
        [Source::Text { text, .. }] => (text.len() as u64) < TINY,
        _ => false,
    }
}

fn is_sound(diagnostics: &[Diagnostic]) -> bool {
    !diagnostics.iter().any(Diagnostic::is_error)
}

struct Pipeline<'a> {
    compiler: &'a Compiler,
    goal: Goal,
    xcst: xcst::Translated,
    result: Compilation,
    phase_start: Instant,
}

impl Pipeline<'_> {
    fn run(mut self) -> Compilation {
        let compiler = self.compiler;
        let mut diagnostics = compiler.diagnostics.clone();
        let mut sources = load::sources(&compiler.sources, &mut diagnostics);
        let references = load::references(&compiler.references, &mut diagnostics);
        let resources = load::resources(&compiler.resources, &mut diagnostics);
        let declares = self.goal != Goal::Parse && is_sound(&diagnostics);
        self.end_phase("read");

        let enter_references = || {
            let enter = || EmptyProgram::new(references, compiler.options.language.clone());
            crash::during(|| "reading the references".to_owned(), enter)
        };
        let (trees, program) =
            rayon::join(|| self.parse(&mut sources, &mut diagnostics), || declares.then(enter_references));
        self.result.sources = Arc::new(sources);
        self.end_phase("parse");
        let Some(program) = program.filter(|_| !trees.iter().any(|tree| tree.has_syntax_errors)) else {
            self.result.trees = trees;
            self.report(diagnostics);
            return self.result;
        };

        let mut tables = None;
        let make_tables = |census| tables = (self.goal == Goal::Build).then(|| Tables::new(census));
        let declare = || program.declare(self.result.sources.clone(), trees, make_tables);
        let (program, found) = crash::during(|| "declaring the types and members".to_owned(), declare);
        diagnostics.extend(found);
        self.end_phase("declare");

        let codegen = tables.filter(|_| is_sound(&diagnostics)).map(|tables| Codegen::new(&program, tables));
        let code = Bodies { compiler, program: &program, codegen: codegen.as_ref() }.compile(&mut diagnostics);
        self.end_phase("bodies");

        if let Some(codegen) = codegen.filter(|_| is_sound(&diagnostics)) {
            let name = &program.options.assembly_name;
            let mut options = ModuleOptions::new(name, format!("{name}.dll"));
            options.resources = resources;
            options.is_windowed = compiler.options.is_windowed;
            let assemble = || codegen.assemble(code, options, &mut diagnostics);
            self.result.module = Some(crash::during(|| "assembling the module".to_owned(), assemble));
            self.end_phase("assemble");
        }
        self.result.program = Some(program);
        self.report(diagnostics);
        self.result
    }

    fn end_phase(&mut self, phase: &'static str) {
        let start = std::mem::replace(&mut self.phase_start, Instant::now());
        self.result.timings.push(Timing { phase, duration: self.phase_start - start });
    }

    fn parse(&mut self, sources: &mut SourceMap, diagnostics: &mut Vec<Diagnostic>) -> Vec<SyntaxTree> {
        let mut csharp: Vec<FileId> =
            sources.iter().filter(|(_, file)| !xcst::is_xcst(file)).map(|(id, _)| id).collect();
        csharp.extend(self.compiler.generated.iter().map(|source| source.add_to(sources, diagnostics)));
        let mut parsed = parse_files(self.compiler, sources, &csharp, diagnostics);
        let translated =
            crash::during(|| "translating XCST".to_owned(), || xcst::translate(self.compiler, sources, &parsed));
        let translated = translated.map(|translated| self.xcst = translated);
        parsed.extend(parse_files(self.compiler, sources, &self.xcst.files, diagnostics));
        for tree in &parsed {
            let lines = tree.directives.lines.iter();
            let mappings = lines.map(|it| LineMapping { offset: it.offset, line: it.line, path: it.path.clone() });
            sources.set_line_mappings(tree.file, mappings.collect());
        }
        let mut trees = trees_by_file(sources, parsed);
        if let Err(error) = translated {
            trees[error.span.unwrap_or_default().file.index()].has_syntax_errors = true;
            diagnostics.push(*error);
        }
        trees
    }

    /// Filters and sorts the diagnostics. A field initializer is bound once for each constructor, so some repeat.
    fn report(&mut self, mut diagnostics: Vec<Diagnostic>) {
        let trees: Vec<&SyntaxTree> = self.result.trees().collect();
        diagnostics.retain_mut(|diagnostic| {
            let tree = diagnostic.span.and_then(|span| trees.get(span.file.index()));
            let is_about_input =
                diagnostic.is_error() || diagnostic.span.is_none_or(|span| self.result.sources.is_written(span));
            let is_kept =
                is_about_input && self.compiler.options.warnings.apply(diagnostic, tree.map(|tree| &tree.directives));
            self.xcst.explain(diagnostic, &self.result.sources);
            diagnostic.map_to_originals(&self.result.sources);
            is_kept
        });
        let key =
            |diagnostic: &Diagnostic| (diagnostic.span.map(|span| (span.file, span.start)), diagnostic.code.name());
        diagnostics.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message)));
        diagnostics.dedup_by(|a, b| key(a) == key(b) && a.message == b.message);
        self.result.diagnostics = diagnostics;
        if self.result.has_errors() {
            self.result.module = None;
        }
    }
}

/// A tree for every file; it is empty unless it is among `parsed`.
pub(crate) fn trees_by_file(sources: &SourceMap, parsed: Vec<SyntaxTree>) -> Vec<SyntaxTree> {
    let mut trees: Vec<SyntaxTree> = sources.iter().map(|(id, _)| SyntaxTree::new(id)).collect();
    for tree in parsed {
        let index = tree.file.index();
        trees[index] = tree;
    }
    trees
}

pub(crate) fn parse_files(
    compiler: &Compiler,
    sources: &SourceMap,
    files: &[FileId],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SyntaxTree> {
    let defines: Vec<Name> = compiler.options.defines.iter().map(|symbol| Name::new(symbol)).collect();
    let parse = |&id: &FileId| {
        let (file, mut found) = (&sources[id], Vec::new());
        let parse = || whet_syntax::parse(id, file.text(), &defines, &mut found);
        (crash::during(|| format!("parsing {}", file.name()), parse), found)
    };
    let (trees, found): (Vec<_>, Vec<_>) =
        schedule::largest_first(files, |&id| sources[id].text().len(), parse).into_iter().unzip();
    diagnostics.extend(found.into_iter().flatten());
    trees
}
