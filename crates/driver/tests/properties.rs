//! Seeded properties of the whole pipeline, on random methods and on damaged programs.

use std::{
    fmt::Write,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed},
};
use whet_driver::{
    BodyContext, Compiler, Pass,
    diagnostics::{Code, Color, Diagnostic, Format, render},
    flow::{PlaceId, PlaceKind, StepKind},
};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() }
}

fn condition() -> impl Strategy<Value = String> {
    let leaf = select(
        &["Coin()", "Coin()", "true", "false", "Fill(out a)", "a > 0", "(b = 1) > 0", "text?.Equals(p.X = 1) == true"]
            [..],
    );
    leaf.prop_map(str::to_owned).prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), select(&["&&", "||", "&", "&& !"][..]), inner)
            .prop_map(|(a, op, b)| format!("({a} {op} ({b}))"))
    })
}

fn statement() -> impl Strategy<Value = String> {
    let simple = select(
        &[
            "a = 1;",
            "b = a;",
            "p.X = 1;",
            "p.Y = b;",
            "o = 1;",
            "Use(a);",
            "Use(p);",
            "Use(o);",
            "Local();",
            "throw null;",
        ][..],
    );
    simple.prop_map(str::to_owned).prop_recursive(3, 12, 2, |inner| {
        (0..8, condition(), inner.clone(), inner).prop_map(|(form, test, first, second)| match form {
            0 => format!("if ({test}) {{ {first} }} {second}"),
            1 => format!("if ({test}) {{ {first} }} else {{ {second} }}"),
            2 => format!("while ({test}) {{ {first} if (Coin()) break; {second} }}"),
            3 => format!("do {{ {first} if (Coin()) continue; {second} }} while ({test});"),
            4 => format!("try {{ {first} }} catch when ({test}) {{ {second} }}"),
            5 => format!("while (Coin()) try {{ {first} if ({test}) break; }} finally {{ {second} }}"),
            6 => format!("switch (text) {{ case null when {test}: {first} break; case \"\": {second} break; }}"),
            _ => format!("{first} {second}"),
        })
    })
}

fn program() -> impl Strategy<Value = String> {
    (statement(), condition(), statement(), statement()).prop_map(|(first, test, second, third)| {
        format!(
            "class C {{ static bool Coin() => true; static void Use(object it) {{ }} static bool Fill(out int it) => (it = 1) > 0;
             void M(string text, out int o) {{ int a, b; (int X, int Y) p; {first} if ({test}) goto end; {second} end: {third}
             void Local() {{ if (Coin()) Use(b); p.Y = 1; }} }} }}"
        )
    })
}

/// Walks every reported path, and counts them.
#[derive(Default)]
struct PathWalker(AtomicUsize);

impl Pass for PathWalker {
    fn check_body(&self, context: &BodyContext<'_>, _: &mut Vec<Diagnostic>) {
        let graph = &context.flow.graph;
        let parent = |&place: &PlaceId| {
            if let PlaceKind::Field { parent, .. } = graph[place].kind { Some(parent) } else { None }
        };
        for fault in &context.flow.faults {
            let path = fault.path.as_ref().expect("every fault has a path");
            let last = graph.block_of(fault.step);
            let blocks: Vec<_> = path.iter().map(|&edge| graph[edge].from).chain([last]).collect();
            assert!(
                path.iter().zip(&blocks[1..]).all(|(&edge, &next)| graph[edge].is_possible() && graph[edge].to == next)
            );
            let steps = blocks.iter().flat_map(|&block| graph.steps(block)).take_while(|&(id, _)| id != fault.step);
            let declaration = StepKind::Declare(graph[fault.place].root);
            let kinds: Vec<_> = steps.map(|(_, step)| step.kind).skip_while(|&kind| kind != declaration).collect();
            assert!(!kinds.is_empty(), "the path starts at the declaration");
            assert!(
                std::iter::successors(Some(fault.missing[0]), parent)
                    .all(|place| !kinds.contains(&StepKind::Assign(place)))
            );
            self.0.fetch_add(1, Ordering::Relaxed);
        }
    }
}

fn is_unassigned(diagnostic: &Diagnostic) -> bool {
    [Code::CS0165, Code::CS0170, Code::CS0177, Code::CS0269].contains(&diagnostic.code)
}

const SAMPLES: [(&str, &str); 3] = [
    ("a.cs", include_str!("../../../examples/variables.cs")),
    ("a.cs", include_str!("../../../tests/dump/ambiguities.cs")),
    ("a.xcst", include_str!("../../../examples/report.xcst")),
];

/// Builds, and renders what it reports in every format.
fn compile_and_render(name: &str, text: &str) {
    let mut compilation = Compiler::default().add_source(name, text).build();
    assert_eq!(compilation.assembly().is_none(), compilation.has_errors());
    for format in [Format::Human, Format::Plain, Format::Short, Format::MsBuild, Format::Json, Format::Sarif] {
        let mut out = Vec::new();
        render(&compilation.diagnostics, &compilation.sources, format, Color::Never, &mut out).unwrap();
        assert!(
            !String::from_utf8(out).unwrap().contains(|it: char| it.is_control() && !matches!(it, '\n' | '\t' | '\r'))
        );
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_path_is_real_and_every_fix_removes_its_error(text in program()) {
        let walker = Arc::new(PathWalker::default());
        let before = Compiler::default().add_source("a.cs", &text).add_pass(walker.clone()).check();
        let errors: Vec<_> = before.diagnostics.iter().filter(|it| it.is_error()).collect();
        prop_assert!(errors.iter().all(|it| is_unassigned(it) && it.fix.is_some()), "{errors:?}");
        prop_assert_eq!(walker.0.load(Ordering::Relaxed), errors.len());
        for (_, fixed) in before.fixed_sources() {
            let after = Compiler::default().add_source("a.cs", fixed).check();
            prop_assert!(!after.has_errors(), "{:?}", after.diagnostics);
        }
    }

    #[test]
    fn a_damaged_program_never_crashes_the_compiler(sample in select(&SAMPLES[..]), damage in 0..3, at: Index, other: Index) {
        let (name, text) = sample;
        let mut pieces: Vec<&str> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
        let at = at.index(pieces.len());
        match damage {
            0 => pieces.truncate(at),
            1 => _ = pieces.remove(at),
            _ => pieces[at] = *other.get(&pieces),
        }
        compile_and_render(name, &pieces.concat());
    }

    #[test]
    fn no_jumble_of_characters_crashes_the_lexer(pieces in prop::collection::vec(select(&[
        "\"", "\"\"\"", "$", "@", "{", "}", "\\", "'", "\n", "\r", "#if ", "#endif", "/*", "//", ":", "(", "a", "1", ".", "e", " ", "é",
        "\u{2028}", "\u{1b}", "😀", "\\u0041",
    ][..]), 0..24)) {
        compile_and_render("a.cs", &pieces.concat());
    }
}

#[test]
fn the_output_is_the_same_for_any_number_of_threads() {
    let build = |threads: usize| {
        let mut compiler = Compiler::default();
        compiler.options.threads = threads.try_into().ok();
        for file in 0..8 {
            let methods = (0..8).fold(String::new(), |mut methods, n| {
                _ = write!(
                    methods,
                    "public object M{n}(int a) => new {{ F{n} = (System.Func<int>)(() => a + {file}) }};"
                );
                methods
            });
            compiler.add_source(format!("{file}.cs"), format!("public class C{file} {{ {methods} }}"));
        }
        compiler.build().assembly().expect("it compiles")
    };
    assert!(build(1) == build(4));
}
