//! A lint on the HIR: a `catch` block that swallows its exception.

use std::{io, sync::Arc};

use whet_driver::{
    BodyContext, Compiler, Pass,
    diagnostics::{Code, CodeInfo, Color, Diagnostic, Format, Severity, render},
    hir::{Node, StmtKind},
};

const EMPTY_CATCH: Code = Code::new(&CodeInfo::new("MY0001", Severity::Warning(1), "a `catch` block is empty"));

struct EmptyCatch;

impl Pass for EmptyCatch {
    fn check_body(&self, context: &BodyContext<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let body = context.body;
        body.walk(Node::Function(body.root), |node| {
            if let Node::Stmt(statement) = node
                && let StmtKind::Try { catches, .. } = &body[statement].kind
            {
                for catch in catches {
                    if matches!(&body[catch.body].kind, StmtKind::Block(block) if block.statements.is_empty()) {
                        let message = format!("this swallows every `{}`", context.program.display(catch.ty));
                        diagnostics.push(Diagnostic::new(EMPTY_CATCH, catch.span, message));
                    }
                }
            }
            true
        });
    }
}

fn main() -> io::Result<()> {
    let source = "try { int.Parse(args[0]); } catch (System.FormatException) { }";
    let compilation = Compiler::default().add_source("a.cs", source).add_pass(Arc::new(EmptyCatch)).check();
    render(&compilation.diagnostics, &compilation.sources, Format::Plain, Color::Never, &mut io::stdout())?;
    assert_eq!(compilation.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(), [EMPTY_CATCH]);
    Ok(())
}
