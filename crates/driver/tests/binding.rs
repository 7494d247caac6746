//! Binding where a source file alone cannot set up the case.

use whet_driver::Compiler;

fn error_codes(compiler: &Compiler) -> Vec<&'static str> {
    compiler.check().diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()).collect()
}

#[test]
fn a_member_with_an_unreadable_signature_cannot_be_used() {
    let mut library = Compiler::default();
    "Library".clone_into(&mut library.options.language.assembly_name);
    library.add_source("a.cs", "public static class Tools { public static ushort Run(long a, float b) => 0; }");
    let mut bytes = library.build().assembly().unwrap();
    let signature = [5, 0, 2, 0x07, 0x0A, 0x0C];
    let start = bytes.windows(signature.len()).position(|it| it == signature).unwrap();
    bytes[start + 3] = 0x7F;

    let mut user = Compiler::default();
    user.add_source("b.cs", "Tools.Run();");
    user.add_reference_bytes("Library.dll", &bytes[..]);
    assert_eq!(error_codes(&user), ["CS0570"]);
}

/// Binding each level once for each of the three overloads would take billions of steps.
#[test]
fn nested_lambdas_are_bound_once_for_each_list_of_parameter_types() {
    let nested = (0..20).fold("1".to_owned(), |inner, level| format!("F(x{level} => x{level} + {inner})"));
    let overloads = ["int", "long", "double"].map(|ty| format!("static {ty} F(System.Func<int, {ty}> f) => f(0);"));
    let mut compiler = Compiler::default();
    compiler.add_source("a.cs", format!("class C {{ {} static int M() => {nested}; }}", overloads.concat()));
    assert_eq!(error_codes(&compiler), [""; 0]);
}

const BY_PARAMETER: &str = "
    static int F(System.Func<int, int> f) => f(1);
    static int F(System.Func<string, int> f) => f(null);
    static int F(System.Func<object, int> f) => f(null);";

/// Trying each level anew for each binding of the one around it would take billions of steps.
#[test]
fn an_inner_lambda_is_tried_once_for_each_typing_of_the_variables_that_it_names() {
    for (innermost, expected) in [("0", &[][..]), ("missing", &["CS0103"])] {
        let nested = (0..20).fold(innermost.to_owned(), |inner, n| format!("F(x{n} => {inner} + x{n}.Length)"));
        let mut compiler = Compiler::default();
        compiler.add_source("a.cs", format!("class C {{ {BY_PARAMETER} static int M() => {nested}; }}"));
        assert_eq!(error_codes(&compiler), expected);
    }
}

/// Joining these pair by pair would copy twenty gigabytes.
#[test]
fn a_long_chain_of_strings_is_joined_at_once() {
    for term in [r#""ab""#, r#"$"a{Letter}""#] {
        let chain = vec![term; 100_000].join(" + ");
        let mut compiler = Compiler::default();
        compiler.add_source("a.cs", format!(r#"class C {{ const string Letter = "b", All = {chain}; }}"#));
        assert_eq!(error_codes(&compiler), [""; 0]);
    }
}
