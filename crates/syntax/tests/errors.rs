//! Each lexical and syntax error, with `»` where it is reported. One mistake gives one message.

use whet_diagnostics::FileId;

fn check(cases: &[(&str, &str)]) {
    for &(code, marked) in cases {
        let (offset, text) = (marked.find('»').expect("the case marks a place"), marked.replace('»', ""));
        let mut found = Vec::new();
        whet_syntax::parse(FileId(0), &text, &[], &mut found);
        let found: Vec<_> = found.iter().map(|it| (it.code.name(), it.span.unwrap().start as usize)).collect();
        assert_eq!(found, [(code, offset)], "{marked}");
    }
}

#[test]
fn literals() {
    check(&[
        ("CS0594", "var a = »1e999;"),
        ("CS0595", "var a = »1e;"),
        ("CS1009", r#"var a = "a»\q";"#),
        ("CS1010", "var a = »\"open\n;"),
        ("CS1011", "var a = »'';"),
        ("CS1012", "var a = »'ab';"),
        ("CS1013", "var a = »0x;"),
        ("CS1021", "var a = »18446744073709551616;"),
        ("CS1035", "»/* open"),
        ("CS1039", "var a = »@\"open"),
        ("CS1056", "var a = 1 »` ;"),
        ("CS1646", "var a = »@ 1;"),
        ("CS8635", "var a = b[»...];"),
    ]);
}

#[test]
fn interpolated_and_raw_strings() {
    check(&[
        ("CS8076", "var a = $\"»{b\";"),
        ("CS8086", "var a = $\"a»} \";"),
        ("CS8088", "var a = $\"{b»:x }\";"),
        ("CS8089", "var a = $\"{b»:}\";"),
        ("CS8361", "var a = $\"{»b ? 1 : 2}\";"),
        ("CS8997", "var a = \"\"\"open»\n;"),
        ("CS8998", "var a = \"\"\"a\"\"\"»\";"),
        ("CS8999", "var a = \"\"\"\n» a\n  \"\"\";"),
        ("CS9000", "var a = \"\"\"\n a»\"\"\";"),
        ("CS9002", "var a = \"\"\"\n»\"\"\";"),
        ("CS9003", "var a = \"\"\"\n»\ta\n \"\"\";"),
        ("CS9005", "var a = $$\"\"\"»{{b} \"\"\";"),
        ("CS9006", "var a = $\"\"\"»{{b}\"\"\";"),
        ("CS9007", "var a = $\"\"\"a»}\"\"\";"),
        ("CS9008", "var a = »$$\"a\";"),
    ]);
}

#[test]
fn directives() {
    check(&[
        ("CS1024", "#»include x"),
        ("CS1025", "#if A »B\n#endif"),
        ("CS1027", "#if A\n»"),
        ("CS1028", "»#endif"),
        ("CS1029", "#error »stop"),
        ("CS1030", "#warning »careful"),
        ("CS1032", "class A { }\n#»define B"),
        ("CS1038", "#region\n»"),
        ("CS1040", "class A { } »#region"),
        ("CS1517", "#if »&&\n#endif"),
        ("CS1576", "#line »x"),
        ("CS1633", "#pragma »once"),
        ("CS1634", "#pragma warning »off"),
        ("CS8637", "#nullable »on"),
        ("CS8651", "#nullable enable »all"),
    ]);
}

#[test]
fn expressions_and_statements() {
    check(&[
        ("CS0106", "void F() { »static int a; }"),
        ("CS0145", "const int »a;"),
        ("CS0178", "var a = new[»2] { 1 };"),
        ("CS0230", "foreach (a »in b) { }"),
        ("CS0443", "var a = b[»];"),
        ("CS0650", "int a»[];"),
        ("CS0742", "var a = from b in c»;"),
        ("CS0839", "F(», 1);"),
        ("CS1001", "a.»;"),
        ("CS1002", "F()»\nG();"),
        ("CS1003", "var a = b ? c »;"),
        ("CS1003", "delegate* »cdecl<int> a;"),
        ("CS1026", "F(1»;\nG();"),
        ("CS1031", "var a = typeof(»);"),
        ("CS1041", "int »class = 1;"),
        ("CS1515", "foreach (var a »b) { }"),
        ("CS1524", "try { »}"),
        ("CS1525", "var a = 1 + »;"),
        ("CS1526", "var a = new B»;"),
        ("CS1547", "»void a;"),
        ("CS1575", "var a = stackalloc »int;"),
        ("CS1627", "yield »return;"),
        ("CS1733", "var a = »"),
        ("CS7014", "»[A] int a;"),
        ("CS8124", "void F((int a») b) { }"),
        ("CS8504", "var a = b is »;"),
        ("CS8515", "switch »a { }"),
        ("CS8641", "{ »else F(); }"),
        ("CS8715", "var a = (»b!)!;"),
    ]);
}

#[test]
fn declarations() {
    check(&[
        ("CS0071", "class A { event B I».C; }"),
        ("CS0116", "namespace N { int »a; }"),
        ("CS0257", "class A { void F(»__arglist, int a) { } }"),
        ("CS0439", "using A; »extern alias B;"),
        ("CS1014", "class A { int P { »got; } }"),
        ("CS1016", "[A(B = 1, »2)] class C { }"),
        ("CS1018", "class A { A() : »B() { } }"),
        ("CS1019", "class A { public static A operator »*(A a) => a; }"),
        ("CS1020", "class A { public static A operator »!(A a, A b) => a; }"),
        ("CS1022", "class A { } »}"),
        ("CS1031", "struct A { fixed »public int a[2]; }"),
        ("CS1037", "class A { public static A operator »&&(A a, A b) => a; }"),
        ("CS1513", "class A { void F() { }»"),
        ("CS1514", "class A »int a; }"),
        ("CS1519", "class A { int »= 1; }"),
        ("CS1529", "class A { } »using B;"),
        ("CS1534", "class A { public static A operator »*() => null; }"),
        ("CS1535", "class A { public static A operator »!() => null; }"),
        ("CS1536", "class A { void F(»void a) { } }"),
        ("CS1585", "class A { int »static a; }"),
        ("CS1597", "class A { int P { get; }»; }"),
        ("CS1641", "struct A { fixed int »a; }"),
        ("CS1671", "»public namespace A { }"),
        ("CS1730", "class A { } [»assembly: B]"),
        ("CS8057", "class A { int F() { } »=> 1; }"),
        ("CS8803", "class A { } »F();"),
    ]);
}

#[test]
fn later_versions_are_named() {
    check(&[
        ("CS9058", "class A<T> where T : »allows ref struct { }"),
        ("CS9058", "static class A { »extension(int a) { public int B => a; } }"),
        ("CS9058", "class A { public void operator »+=(A a) { } }"),
        ("CS9058", "F((»out a) => a = 1);"),
        ("CS1009", r#"var a = "»\e";"#),
        ("CS1024", "»#:package A"),
    ]);
}

#[test]
fn nesting_is_refused_at_the_limit_and_chains_are_not_nesting() {
    let codes = |text: String| {
        let mut found = Vec::new();
        whet_syntax::parse(FileId(0), &text, &[], &mut found);
        found.iter().map(|it| it.code.name()).collect::<Vec<_>>()
    };
    let nested =
        |open: &str, inner: &str, close: &str, depth| format!("{}{inner}{}", open.repeat(depth), close.repeat(depth));
    for (open, inner, close) in
        [("(", "1", ")"), ("-(", "1", ")"), ("F(", "", ")"), ("[", "", "]"), ("a => ", "1", ""), ("$\"{", "1", "}\"")]
    {
        assert_eq!(codes(format!("var a = {};", nested(open, inner, close, 1000))), [""; 0], "{open}");
        assert_eq!(codes(format!("var a = {};", nested(open, inner, close, 10_000)))[0], "CS8078", "{open}");
    }
    assert_eq!(codes(format!("{} a;", nested("A<", "int", ">", 10_000))), ["CS8078"]);
    assert_eq!(codes(format!("#if {}\n#endif", nested("(", "A", ")", 10_000))), ["CS8078"]);
    assert_eq!(codes(nested("{", "", "}", 10_000)), ["CS8078"]);
    assert_eq!(codes(nested("class A {", "", "}", 10_000)), ["CS8078"]);
    assert_eq!(codes(format!("var a = 1{};", " + 1".repeat(100_000))), [""; 0]);
    assert_eq!(codes(format!("var a = b{};", " < b".repeat(20_000))), [""; 0]);
    assert_eq!(codes("if (a) F(); else ".repeat(5000) + "F();"), [""; 0]);
}

#[test]
fn a_nullable_type_in_an_earlier_declaration_is_no_conditional_that_awaits_a_colon() {
    for text in [
        "class C { int? M() { return 1; } int[] F(bool a, int b) => a?[b]:null; }",
        "int? M() { return 1; } x = a?[b]:null;",
        "x = c ? F(() => { y(); }) + a?[0] : d;",
    ] {
        let mut found = Vec::new();
        whet_syntax::parse(FileId(0), text, &[], &mut found);
        assert_eq!(found, [], "{text}");
    }
}
