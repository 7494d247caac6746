//! The limits of docs/limits.md on generated input, and large code that is within them.

use whet_driver::Compiler;

fn errors(name: &str, source: &str) -> Vec<&'static str> {
    let mut compilation = Compiler::default().add_source(name, source).build();
    assert_eq!(compilation.assembly().is_none(), compilation.has_errors());
    let mut codes: Vec<_> =
        compilation.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()).collect();
    codes.dedup();
    codes
}

/// `template` for each number below `count`, with `#` for the number and `^` for the next.
fn steps(count: usize, template: &str) -> String {
    (0..count).map(|n| template.replace('#', &n.to_string()).replace('^', &(n + 1).to_string())).collect()
}

#[test]
fn a_type_that_doubles_at_each_step_is_refused() {
    let pair = "class P<A, B> { public P<P<A, B>, P<A, B>> Next; }";
    for source in [
        format!("var a0 = 1; {} System.Console.Write(a40);", steps(40, "var a^ = (a#, a#);")),
        format!("var a0 = 1; {} System.Console.Write(a40);", steps(40, "var a^ = new { A = a#, B = a# };")),
        format!("object o = new P<int, int>(){}; {pair}", ".Next".repeat(40)),
        format!("class X<A, B> {{ class Y : X<Y, Y> {{ public Y{} y; }} }}", ".Y".repeat(40)),
        format!("class A<T> {{ }} interface I0<T> {{ }} {}", steps(11, "interface I^<T> : I#<A<T>>, I#<T[]> { }")),
    ] {
        assert_eq!(errors("a.cs", &source), ["WH0002"], "{source}");
    }
}

#[test]
fn a_string_that_doubles_at_each_step_is_refused() {
    for step in ["const string S^ = S# + S#;", r#"const string S^ = $"{S#}{S#}";"#, "const string S^ = null + S# + S#;"]
    {
        assert_eq!(errors("a.cs", &format!(r#"class C {{ const string S0 = "x"; {} }}"#, steps(40, step))), ["CS8095"]);
    }
}

#[test]
fn lambdas_with_too_many_possible_types_get_one_error() {
    let overloads =
        ["int", "long", "double"].map(|ty| format!("static int F(System.Func<{ty}, int> f) => 0;")).concat();
    // The blanks make each try count for more, which keeps the test quick.
    let body = steps(20, "(int)x# + ") + &" ".repeat(20_000);
    let source = format!("class C {{ {overloads} int M() => {}{body}1{}; }}", steps(20, "F(x# => "), ")".repeat(20));
    assert_eq!(errors("a.cs", &source), ["WH0002"]);
}

#[test]
fn overlong_parameter_lists_and_queries_are_refused() {
    for source in [
        format!("delegate void D({} int last);", steps(10_000, "int a#,")),
        format!("class C<{} Last> {{ }}", steps(10_000, "T#,")),
        format!("using System.Linq; _ = from a in args {} select a;", steps(300, "let b# = 1 ")),
    ] {
        assert_eq!(errors("a.cs", &source), ["WH0002"]);
    }
}

#[test]
fn an_overlong_chain_of_patterns_is_refused() {
    assert_eq!(errors("a.cs", &format!("_ = args.Length is {} > 0;", steps(100_000, "> # and "))), ["WH0002"]);
}

#[test]
fn xml_depth_is_not_hidden_by_what_looks_like_a_closing_tag() {
    for level in ["<a b='/>'>", "<a><!-- </a> -->", "<a><![CDATA[</a>]]>"] {
        assert_eq!(errors("a.xcst", &level.repeat(100_000)), ["WH0002"], "{level}");
    }
}

#[test]
fn long_generated_code_compiles() {
    for source in [
        format!("int x = args.Length; return x{};", " + x".repeat(100_000)),
        format!("int x = args.Length; {} return -1;", steps(5000, "if (x == #) return #; else ")),
        format!("int[] all = {{ {} }}; return all.Length;", steps(200_000, "#,")),
        format!("int x = args.Length; return {}x{};", "-(".repeat(1000), ")".repeat(1000)),
    ] {
        assert_eq!(errors("a.cs", &source), [""; 0]);
    }
}
