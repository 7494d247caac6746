//! A front end: a sheet of formulas, one `name: expression` to a line, as a C# class.

use std::io;

use whet_driver::{
    Compiler, GeneratedSource,
    diagnostics::{Code, CodeInfo, Color, Format, Severity, render},
};

const NO_FORMULA: Code = Code::new(&CodeInfo::new("MY0003", Severity::Error, "a line is not `name: expression`"));

fn translate(name: &str, sheet: &str) -> GeneratedSource {
    let mut source = GeneratedSource::new(name, sheet);
    source.write("public static class Sheet {", 0..0);
    let mut start = 0;
    for line in sheet.split_inclusive('\n') {
        let whole = start..start + line.trim_end().len();
        match line.find(':') {
            Some(colon) => source
                .write(" public static double ", whole.clone())
                .copy(start..start + colon)
                .write(" =>", whole.clone())
                .copy(start + colon + 1..whole.end)
                .write(";", whole),
            None => source.report(NO_FORMULA, whole, "expected `name: expression`"),
        };
        start += line.len();
    }
    source.write(" }", start..start);
    source
}

fn main() -> io::Result<()> {
    let sheet = "net: 40\ngross: net * (1 + tax)\ntotal\n";
    let compilation = Compiler::default().add_generated(translate("bill.sheet", sheet)).check();
    render(&compilation.diagnostics, &compilation.sources, Format::Plain, Color::Never, &mut io::stdout())?;
    let found = compilation.diagnostics.iter().filter_map(|it| Some((it.code, compilation.sources.text(it.span?))));
    assert_eq!(found.collect::<Vec<_>>(), [(Code::CS0103, "tax"), (NO_FORMULA, "total")]);

    let built = Compiler::default().add_generated(translate("bill.sheet", "net: 40\ngross: net * 1.2")).build();
    assert!(built.il_text().is_some_and(|il| il.contains("get_gross")));
    Ok(())
}
