//! What only code generation can refuse, and code for a framework other than the embedded one.

use std::{fmt::Write, path::Path, process::Command};

use whet_driver::Compiler;

/// Where Debian's `mono-devel`, which `cargo xtask test` installs, and other Unix packages put the class library.
const MONO_LIBRARIES: [&str; 3] = ["/usr/lib/mono/4.5", "/usr/local/lib/mono/4.5", "/opt/homebrew/lib/mono/4.5"];

fn errors(mut compiler: Compiler, source: &str) -> Vec<&'static str> {
    let mut compilation = compiler.add_source("a.cs", source).build();
    assert_eq!(compilation.assembly(), None);
    compilation.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()).collect()
}

#[test]
fn what_cannot_live_in_a_state_machine_is_refused() {
    let prelude = "using System; using System.Threading.Tasks;
        class C { static int x; static ref int Cell() => ref x;
        [System.Runtime.CompilerServices.InlineArray(4)] struct Four { int first; } Four four;
        static Span<int> Cells() => default;";
    for (member, code) in [
        ("async Task F(Task<int> t) { Cell() = await t; }", "CS8178"),
        ("async Task F(Task<int> t) { four[x] += await t; }", "CS8178"),
        ("async Task F(Task<int> t) { four[0] += await t; }", "CS8178"),
        ("async Task F(Task<int> t) { x = Cells()[await t]; }", "CS4007"),
        ("System.Collections.IEnumerable F() { var s = Cells(); yield return 1; x = s[0]; }", "CS4013"),
    ] {
        assert_eq!(errors(Compiler::default(), &format!("{prelude} {member} }}")), [code], "{member}");
    }
}

#[test]
fn the_limits_of_the_format_are_errors() {
    let blocks = "{ int a = 0, b = a, c = b, d = c, e = d, f = e, g = f, h = g; last = h; }".repeat(8200);
    assert_eq!(errors(Compiler::default(), &format!("int last; {blocks} return last;")), ["CS0204"]);
    let mut strings = String::new();
    for number in 0..10 {
        write!(strings, "System.Console.Write(\"{number}{}\");", "x".repeat(1 << 20)).unwrap();
    }
    assert_eq!(errors(Compiler::default(), &strings), ["CS8103"]);
}

#[test]
fn a_missing_framework_member_is_named() {
    let mut compiler = Compiler::default();
    let source = "namespace System.Threading { static class Monitor { } } class C { void F() { lock (this) { } } }";
    let compilation = compiler.add_source("a.cs", source).build();
    let error = compilation.diagnostics.iter().find(|it| it.is_error()).unwrap();
    assert_eq!(error.code.name(), "CS0656");
    assert!(error.message.contains("System.Threading.Monitor.Enter"), "{}", error.message);
}

#[test]
#[cfg_attr(not(unix), ignore = "needs Mono's class library at its Unix location")]
fn safe_code_for_mono_verifies_and_runs() {
    let libraries = MONO_LIBRARIES.map(Path::new).into_iter().find(|it| it.exists()).expect("Mono is installed");
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/run/codegen");
    let folder = tempfile::tempdir().unwrap();
    for name in ["closures", "iterators", "async-spilling", "lifted-operators"] {
        let mut compiler = Compiler::default();
        compiler.options.language.default_references = false;
        for library in ["mscorlib.dll", "System.Core.dll"] {
            compiler.add_reference(libraries.join(library), Vec::new());
        }
        let mut compilation = compiler.add_file(cases.join(name).with_extension("cs")).build();
        let program = folder.path().join(name).with_extension("exe");
        std::fs::write(&program, compilation.assembly().unwrap()).unwrap();
        let output = |tool| Command::new(tool).arg(&program).output().unwrap();
        let verdict = output("peverify");
        assert!(verdict.status.success(), "{name}: {}", String::from_utf8_lossy(&verdict.stdout));
        let expected = std::fs::read_to_string(cases.join(name).with_extension("stdout")).unwrap();
        assert_eq!(String::from_utf8_lossy(&output("mono").stdout), expected, "{name}");
    }
}

#[test]
fn implementations_repeat_the_optional_modifiers_of_other_languages() {
    let library = ".assembly extern mscorlib { } .assembly other { }
        .class public interface abstract I {
          .method public newslot abstract virtual instance int32 modopt([mscorlib]System.Byte) F() { } }
        .class public abstract B extends [mscorlib]System.Object {
          .method public specialname rtspecialname instance void .ctor() { ret }
          .method public newslot abstract virtual instance int32 modopt([mscorlib]System.Char) G() { } }";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("other.il"), library).unwrap();
    assert!(Command::new("ilasm").current_dir(&folder).args(["/dll", "other.il"]).output().unwrap().status.success());
    let mut compiler = Compiler::default();
    compiler.add_reference(folder.path().join("other.dll"), Vec::new());
    let source =
        "class C : B, I { public int F() => 1; public override int G() => 2; } class E : I { int I.F() => 3; }";
    let text = compiler.add_source("a.cs", source).build().il_text().unwrap();
    let headers = |modifier| text.lines().filter(|line| line.contains(".method") && line.contains(modifier)).count();
    assert_eq!((headers("System.Byte)"), headers("System.Char)")), (2, 1), "{text}");
}
