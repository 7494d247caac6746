//! Prints an IL module as ILAsm. `docs/il.md` lists what Mono's `ilasm` cannot take back.

mod code;
mod flags;
mod names;
mod regions;
mod types;

use std::fmt::{Display, Write};

use whet_diagnostics::SourceMap;

use self::names::{Bytes, Names, Quoted};
use crate::il::{AssemblyData, Attribute, Module, Scope};

impl Module {
    /// The module as ILAsm, with each line of `sources` as a comment before its code.
    pub fn to_ilasm(&self, sources: &SourceMap) -> String {
        let names = Names::new(self);
        let mut printer =
            Printer { module: self, names: &names, sources, out: String::new(), indent: 0, data: Vec::new() };
        printer.assembly();
        // Only now is it known which assemblies the text names, and they must come first.
        let rest = std::mem::take(&mut printer.out);
        for assembly in names.mentioned_assemblies() {
            let data = &self.symbols[assembly];
            printer.open(format_args!(".assembly extern {}", Quoted::dotted(&data.name)));
            if let Some(token) = data.identity().public_key_token() {
                printer.line(format_args!(".publickeytoken = {}", Bytes(&token)));
            }
            printer.version(data);
            printer.close();
        }
        printer.mention_classes_first();
        printer.out + &rest
    }
}

struct Printer<'a> {
    module: &'a Module,
    names: &'a Names<'a>,
    sources: &'a SourceMap,
    out: String,
    indent: usize,
    /// The bytes that fields are mapped onto, by number.
    data: Vec<&'a [u8]>,
}

impl Printer<'_> {
    fn line(&mut self, text: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.out, "{:width$}{text}", "", width = self.indent * 2);
    }

    fn blank_line(&mut self) {
        if !self.out.ends_with("{\n") {
            self.out.push('\n');
        }
    }

    fn open(&mut self, header: impl Display) {
        self.line(header);
        self.open_block();
    }

    fn open_block(&mut self) {
        self.line('{');
        self.indent += 1;
    }

    fn close(&mut self) {
        self.indent -= 1;
        self.line('}');
    }

    fn assembly(&mut self) {
        let (module, names) = (self.module, self.names);
        self.open(format_args!(".assembly {}", Quoted::dotted(&module.assembly.name)));
        self.attributes(&module.assembly_attributes);
        if !module.assembly.public_key.is_empty() {
            self.line(format_args!(".publickey = {}", Bytes(&module.assembly.public_key)));
        }
        self.version(&module.assembly);
        self.close();
        for &name in &module.forwarded_types {
            if let Scope::Assembly(assembly) = module.symbols[name].scope {
                self.open(format_args!(".class extern forwarder {}", names.own_name(name)));
                self.line(format_args!(".assembly extern {}", names.assembly(assembly)));
                self.close();
            }
        }
        for resource in &module.resources {
            let access = if resource.is_public { "public" } else { "private" };
            self.line(format_args!(".mresource {access} {} {{ }}", Quoted::dotted(&resource.name)));
        }
        self.line(format_args!(".module {}", Quoted::dotted(&module.file_name)));
        self.attributes(&module.module_attributes);
        for method in &module.global_methods {
            self.method(method);
        }
        self.types();
        for (number, bytes) in std::mem::take(&mut self.data).into_iter().enumerate() {
            // Mono's ilasm packs the blocks with no padding, and a span over one needs it aligned.
            let mut bytes = bytes.to_vec();
            bytes.resize(bytes.len().next_multiple_of(8), 0);
            self.blank_line();
            self.line(format_args!(".data D_{number} = bytearray {}", Bytes(&bytes)));
        }
    }

    /// Mono's ilasm takes a class for a struct if the text names a struct nested in it first.
    fn mention_classes_first(&mut self) {
        let classes = self.names.classes_named_late();
        if classes.is_empty() {
            return;
        }
        self.line(
            "// Not part of the program: Mono's ilasm must meet these classes before the structs nested in them.",
        );
        self.open(".class private abstract sealed '<ClassesForIlasm>'");
        for (number, class) in classes.iter().enumerate() {
            self.line(format_args!(".field private static object modopt({class}) class{number}"));
        }
        self.close();
    }

    fn version(&mut self, assembly: &AssemblyData) {
        let [major, minor, build, revision] = assembly.version;
        self.line(format_args!(".ver {major}:{minor}:{build}:{revision}"));
        if !assembly.culture.is_empty() {
            self.line(format_args!(".locale {}", names::string(&assembly.culture.encode_utf16().collect::<Vec<_>>())));
        }
    }

    fn attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes {
            self.line(format_args!(
                ".custom {} = {}",
                self.names.method(attribute.constructor),
                Bytes(&attribute.arguments)
            ));
        }
    }
}
