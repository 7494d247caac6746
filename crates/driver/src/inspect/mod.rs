//! Views of what the compiler knows, for `whet dump` and `whet explain`.

mod assigned;
mod graphviz;
mod hir;
mod position;
mod variables;

use std::sync::{Arc, Mutex, PoisonError};

use whet_diagnostics::{Diagnostic, LineColumn, SourceMap, Span, printable};
use whet_syntax::Name;

use crate::{BodyContext, Compilation, Compiler, Pass};

/// What [`Compiler::dump`] prints. The text is for people, and its layout may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dump {
    /// The tokens of each C# file, after preprocessing.
    Tokens,
    /// The outline of each syntax tree.
    Syntax,
    /// Each bound body, with its types.
    Hir,
    /// Every declared variable with its category.
    Variables,
    /// The control-flow graphs in Graphviz, with the path to each error highlighted.
    Cfg,
    /// The source, with the variables that are assigned before each line.
    Flow,
}

impl Compiler {
    /// Runs the phases that `what` needs, and prints it.
    pub fn dump(&self, what: Dump) -> (String, Compilation) {
        match what {
            Dump::Tokens | Dump::Syntax => self.dump_files(what),
            Dump::Hir => self.gather(hir::dump, |parts, _| parts.concat()),
            Dump::Variables => self.gather(variables::rows, variables::table),
            Dump::Cfg => self.gather(graphviz::cluster, |clusters, _| graphviz::document(&clusters)),
            Dump::Flow => self.gather(assigned::notes, assigned::listing),
        }
    }

    /// Describes the variable that is named at a position of the source called `file`, if one is.
    pub fn explain_variable(&self, file: &str, at: LineColumn) -> (Option<String>, Compilation) {
        let name = file.to_owned();
        self.gather(
            move |context| position::in_body(context, position::locate(&context.program.sources, &name, at)?),
            |found, compilation| {
                let declared = || {
                    position::declared_field(
                        compilation.program.as_ref()?,
                        position::locate(&compilation.sources, file, at)?,
                    )
                };
                found.into_iter().flatten().next().or_else(declared)
            },
        )
    }

    fn dump_files(&self, what: Dump) -> (String, Compilation) {
        let compilation = self.parse();
        let defines: Vec<Name> = self.options.defines.iter().map(|symbol| Name::new(symbol)).collect();
        let is_shown = |tree: &&whet_syntax::SyntaxTree| {
            let file = &compilation.sources[tree.file];
            !crate::xcst::is_xcst(file)
                && !self.is_foreign(file)
                && file.origins().is_none_or(|origins| !origins.is_empty())
        };
        let dump = |tree: &whet_syntax::SyntaxTree| {
            let file = &compilation.sources[tree.file];
            let text = if what == Dump::Tokens {
                whet_syntax::dump_tokens(file, &defines)
            } else {
                whet_syntax::dump_tree(tree, file)
            };
            format!("{}\n{text}", printable(file.name()))
        };
        (compilation.trees().filter(is_shown).map(dump).collect(), compilation)
    }

    /// Checks, and combines what `view` makes of each body, in source order.
    fn gather<T: Send + 'static, R>(
        &self,
        view: impl Fn(&BodyContext<'_>) -> T + Send + Sync + 'static,
        combine: impl FnOnce(Vec<T>, &Compilation) -> R,
    ) -> (R, Compilation) {
        let pass = Arc::new(Gather { view, found: Mutex::default() });
        let compilation = self.clone().add_pass(pass.clone()).check();
        let mut found = std::mem::take(&mut *pass.found.lock().unwrap_or_else(PoisonError::into_inner));
        found.sort_by_key(|&(order, _)| order);
        (combine(found.into_iter().map(|(_, part)| part).collect(), &compilation), compilation)
    }
}

/// A member's place, and its name for those that the compiler puts in one place.
type Order = (Span, &'static str);

struct Gather<F, T> {
    view: F,
    found: Mutex<Vec<(Order, T)>>,
}

impl<T: Send, F: Fn(&BodyContext<'_>) -> T + Send + Sync> Pass for Gather<F, T> {
    fn check_body(&self, context: &BodyContext<'_>, _: &mut Vec<Diagnostic>) {
        let body = context.body;
        let part = ((body[body.root].name_span, context.program[body.owner].name.as_str()), (self.view)(context));
        self.found.lock().unwrap_or_else(PoisonError::into_inner).push(part);
    }
}

/// `line:column`.
fn position(sources: &SourceMap, span: Span) -> String {
    let span = sources.original(span);
    let LineColumn { line, column } = sources[span.file].line_column(span.start);
    format!("{line}:{column}")
}

/// The start of the code at `span`, on one line.
fn excerpt(sources: &SourceMap, span: Span) -> String {
    const LONGEST: usize = 48;
    let text = sources.text(span);
    let line = text.split(['\r', '\n']).next().unwrap_or_default();
    let shown = &line[..line.floor_char_boundary(LONGEST)];
    format!("{}{}", printable(&shown.replace('\t', " ")), if shown.len() < text.len() { " ..." } else { "" })
}
