//! A back end on the IL model: straight-line integer methods as WebAssembly text.

use std::io::{self, Write};

use whet_driver::{
    Compiler,
    codegen::il::{Instruction, MethodDef, Module, Op},
};

/// `None` if the method needs an instruction that this back end lacks.
fn function(module: &Module, method: &MethodDef) -> Option<String> {
    let symbols = &module.symbols;
    let parameters = " (param i32)".repeat(symbols.signature_of(method.method).parameters.len());
    let mut lines = vec![format!("(func ${}{parameters} (result i32)", &symbols[symbols[method.method].name])];
    for instruction in &method.code.as_ref()?.instructions {
        lines.push(match *instruction {
            Instruction::Source(_) => continue,
            Instruction::Int(value) => format!("i32.const {value}"),
            Instruction::Variable(Op::Ldarg, index) => format!("local.get {index}"),
            Instruction::Plain(Op::Add) => "i32.add".to_owned(),
            Instruction::Plain(Op::Mul) => "i32.mul".to_owned(),
            Instruction::Plain(Op::Ret) => "return".to_owned(),
            _ => return None,
        });
    }
    Some(lines.join("\n  ") + ")")
}

fn main() -> io::Result<()> {
    let source = "public static class Line { public static int At(int x) => 3 * x + 1; }";
    let module = Compiler::default().add_source("a.cs", source).build().module.expect("the source has no errors");
    let methods = module.types.iter().flat_map(|ty| &ty.methods);
    let text = methods.filter_map(|method| function(&module, method)).collect::<Vec<_>>().join("\n");
    writeln!(io::stdout(), "{text}")?;
    assert!(text.contains("i32.const 3\n  local.get 0\n  i32.mul"));
    Ok(())
}
