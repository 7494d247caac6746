//! Compiling against assemblies: sound ones, missing ones and corrupt ones.

use whet_driver::{Compilation, Compiler};

const LIBRARY: &str = include_str!("references/library.cs");
const USER: &str = include_str!("references/user.cs");

fn compiler(name: &str, source: &str, references: &[&[u8]]) -> Compiler {
    let mut compiler = Compiler::default();
    name.clone_into(&mut compiler.options.language.assembly_name);
    compiler.options.language.allow_unsafe = true;
    compiler.add_source("a.cs", source);
    for &bytes in references {
        compiler.add_reference_bytes("reference.dll", bytes);
    }
    compiler
}

fn library(name: &str, source: &str, references: &[&[u8]]) -> Vec<u8> {
    let mut compilation = compiler(name, source, references).build();
    assert_eq!(errors(&compilation), [""; 0]);
    compilation.assembly().unwrap()
}

fn errors(compilation: &Compilation) -> Vec<&'static str> {
    compilation.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()).collect()
}

#[test]
fn every_kind_of_member_survives_metadata() {
    let compilation = compiler("Use", USER, &[&library("Lib", LIBRARY, &[])]).build();
    assert_eq!(errors(&compilation), [""; 0]);
    assert!(compilation.is_program());
}

#[test]
fn imported_facts_are_enforced() {
    let bytes = library("Lib", LIBRARY, &[]);
    for (statement, code) in [
        ("_ = L.K.Hidden;", "CS0122"),
        (r#"_ = new L.Person("a");"#, "CS9035"),
        ("new L.Cov().Init = 1;", "CS8852"),
        ("L.Base<int> b = null;", "CS0452"),
        ("L.K.Long().j.ToString();", "CS1061"),
    ] {
        assert_eq!(errors(&compiler("Stranger", statement, &[&bytes]).check()), [code], "{statement}");
    }
}

#[test]
fn a_missing_assembly_is_reported_only_where_it_is_needed() {
    let first = library("First", "public class Root { }", &[]);
    let source = "public class Leaf : Root { } public static class Tools { public static void Take(Root r) { } public static int Free() => 1; }";
    let second = library("Second", source, &[&first]);
    assert_eq!(errors(&compiler("A", "return Tools.Free();", &[&second]).check()), [""; 0]);
    for source in ["class Mine : Leaf { }", "Tools.Take(null);"] {
        assert_eq!(errors(&compiler("A", source, &[&second]).check()), ["CS0012"], "{source}");
    }
}

#[test]
fn one_name_in_two_assemblies_needs_an_alias() {
    let [first, second] = ["First", "Second"].map(|name| library(name, "public class Same { }", &[]));
    assert_eq!(errors(&compiler("A", "class Use : Same { }", &[&first, &second]).check()), ["CS0433"]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Second.dll");
    std::fs::write(&path, second).unwrap();
    let mut aliased = compiler("A", "extern alias other; class One : Same { } class Two : other::Same { }", &[&first]);
    aliased.add_reference(path, vec!["other".to_owned()]);
    assert_eq!(errors(&aliased.check()), [""; 0]);
}

#[test]
fn bases_that_form_a_cycle_across_assemblies_end() {
    let old_second = library("Second", "public class B { public virtual void M() { } }", &[]);
    let first = library("First", "public class A : B { public override void M() { } }", &[&old_second]);
    let old_first = library("First", "public class A { public virtual void M() { } }", &[]);
    let second = library("Second", "public class B : A { public override void M() { } }", &[&old_first]);
    assert_eq!(errors(&compiler("C", "B b = new A();", &[&first, &second]).check()), ["CS0029"]);
}

#[test]
fn forwarders_that_form_a_cycle_end() {
    let home = |name| library(name, "public class Moved { }", &[]);
    let forward = "[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Moved))]";
    let (first, second) =
        (library("First", forward, &[&home("Second")]), library("Second", forward, &[&home("First")]));
    let user = library("User", "public class Leaf : Moved { }", &[&home("First")]);
    assert_eq!(errors(&compiler("C", "class Mine : Leaf { }", &[&first, &second, &user]).check()), ["CS0012"]);
}

/// A mutant may compile or be refused; a panic or a hang fails the test.
#[test]
fn corrupt_references_never_crash() {
    let sound = library("Lib", LIBRARY, &[]);
    let metadata = sound.windows(4).position(|bytes| bytes == b"BSJB").unwrap();
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    let mut random = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % limit
    };
    let rounds = std::env::var("WHET_MUTANTS").map_or(60, |count| count.parse().unwrap());
    let mut refused = 0;
    for _ in 0..rounds {
        let mut bytes = sound.clone();
        for _ in 0..12 {
            bytes[metadata + random(sound.len() - metadata)] = random(32) as u8;
        }
        let mut compilation = compiler("Use", USER, &[&bytes]).build();
        refused += usize::from(compilation.assembly().is_none());
    }
    assert!(refused > 0, "the mutations reach what the user needs");
}
