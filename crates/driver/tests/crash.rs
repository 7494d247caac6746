//! A bug unwinds with the name of what was being compiled.

use std::{panic, sync::Arc};

use whet_driver::{BodyContext, Compiler, Crash, Pass, diagnostics::Diagnostic};

struct Faulty;

impl Pass for Faulty {
    fn check_body(&self, _: &BodyContext<'_>, _: &mut Vec<Diagnostic>) {
        panic!("a bug");
    }
}

#[test]
fn a_panic_names_the_member_and_its_file() {
    let source = "static class A {\nstatic void M() { } }";
    let check = || drop(Compiler::default().add_source("a.cs", source).add_pass(Arc::new(Faulty)).check());
    let payload = panic::catch_unwind(check).unwrap_err();
    assert_eq!(payload.downcast_ref::<Crash>().unwrap().task, "compiling `A.M()` at a.cs:2");
}
