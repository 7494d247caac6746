//! The rules about a whole program: its entry point, its top-level statements and its options.

use whet_driver::{Compiler, hir::Options, hir::Target};

fn codes(files: &[&str], configure: impl FnOnce(&mut Options)) -> Vec<&'static str> {
    let mut compiler = Compiler::default();
    compiler.options.language.target = Target::Program;
    configure(&mut compiler.options.language);
    for (index, text) in files.iter().enumerate() {
        compiler.add_source(format!("{index}.cs"), *text);
    }
    compiler.check().diagnostics.iter().map(|it| it.code.name()).collect()
}

const MAIN: &str = "class A { static void Main() { } }";
const TASK: &str = "System.Threading.Tasks.Task";

#[test]
fn a_program_has_exactly_one_entry_point() {
    let task_main = format!("class B {{ static {TASK} Main() => null; }}");
    let cases: [(&[&str], &[&str]); 9] = [
        (&["class A { }"], &["CS5001"]),
        (&[MAIN, "class B { static int Main(string[] args) => 0; }"], &["CS0017"]),
        (&["class A { static void Main(int a) { } }"], &["CS5001", "CS0028"]),
        (&[MAIN, "class B<T> { static void Main() { } }"], &["CS0402"]),
        (&[&format!("class A {{ static async void Main() {{ await {TASK}.Yield(); }} }}")], &["CS5001", "CS4009"]),
        (&[MAIN, &task_main], &["CS8892"]),
        (&["return;", MAIN], &["CS7022"]),
        (&["return;", "return;"], &["CS8802"]),
        (&[";"], &["CS8937"]),
    ];
    for (files, expected) in cases {
        assert_eq!(codes(files, |_| {}), expected, "{files:?}");
    }
}

#[test]
fn the_main_type_must_hold_an_entry_point() {
    let others = "namespace N { class B { static void Main() { } } } enum E { } class Empty { }";
    for (name, expected) in [("N.B", &[][..]), ("None", &["CS1555"]), ("E", &["CS1556"]), ("Empty", &["CS1558"])] {
        assert_eq!(codes(&[MAIN, others], |options| options.main_type = Some(name.to_owned())), expected, "{name}");
    }
    assert_eq!(codes(&["return;"], |options| options.main_type = Some("Program".to_owned())), ["CS8804"]);
}

#[test]
fn options_rule_out_some_declarations() {
    assert_eq!(codes(&["return;"], |options| options.target = Target::Library), ["CS8805"]);
    assert_eq!(codes(&[MAIN, "unsafe class B { }"], |_| {}), ["CS0227"]);
    assert_eq!(codes(&[MAIN], |options| options.default_references = false), ["CS0518"]);
}

#[test]
fn a_file_scoped_namespace_stands_alone() {
    for (source, code) in [
        ("namespace N; namespace M;", "CS8954"),
        ("namespace N; namespace M { }", "CS8955"),
        ("class C { } namespace B;", "CS8956"),
    ] {
        assert_eq!(codes(&[MAIN, source], |_| {}), [code], "{source}");
    }
}
