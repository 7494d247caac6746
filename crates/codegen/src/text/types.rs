//! Type definitions and the declarations of their members.

use rustc_hash::FxHashMap;
use whet_metadata::AccessorKind;

use super::names::{self, Quoted, comma_separated};
use super::{Printer, flags};
use crate::il::{Attribute, FieldDef, GenericParamDef, Method, MethodDef, Scope, TypeDef};

type Nesting<'a> = FxHashMap<Scope, Vec<&'a TypeDef>>;

impl<'a> Printer<'a> {
    pub(super) fn types(&mut self) {
        let mut nesting = Nesting::default();
        for def in &self.module.types {
            nesting.entry(self.module.symbols[def.name].scope).or_default().push(def);
        }
        self.types_in(Scope::ThisModule, &nesting);
    }

    fn types_in(&mut self, scope: Scope, nesting: &Nesting<'a>) {
        for def in nesting.get(&scope).into_iter().flatten() {
            self.type_def(def);
            crate::with_stack(|| self.types_in(Scope::NestedIn(def.name), nesting));
            self.close();
        }
    }

    /// Leaves the type's block open for its nested types.
    fn type_def(&mut self, def: &'a TypeDef) {
        let names = self.names;
        self.blank_line();
        let generic_params = self.generic_params(&def.generic_params);
        self.line(format_args!(".class {}{}{generic_params}", flags::of_type(def.flags), names.own_name(def.name)));
        if let Some(base) = def.base {
            self.line(format_args!("  extends {}", names.type_token(base)));
        }
        if !def.interfaces.is_empty() {
            let interfaces = comma_separated(def.interfaces.iter().map(|it| names.type_token(it.ty)));
            self.line(format_args!("  implements {interfaces}"));
        }
        self.open_block();
        self.attributes(&def.attributes);
        self.generic_param_attributes(&def.generic_params);
        if let Some(layout) = def.layout {
            self.line(format_args!(".pack {}", layout.packing));
            self.line(format_args!(".size {}", layout.size));
        }
        for field in &def.fields {
            self.field(field);
        }
        for method in &def.methods {
            self.method(method);
        }
        for property in &def.properties {
            let header = names.with_signature(property.signature, &format!(" {}", names.identifier(property.name)));
            self.accessors(&format!(".property {header}"), &property.attributes, &property.accessors);
        }
        for event in &def.events {
            let header = format!(".event {} {}", names.type_token(event.ty), names.identifier(event.name));
            self.accessors(&header, &event.attributes, &event.accessors);
        }
    }

    fn generic_params(&self, params: &[GenericParamDef]) -> String {
        let spell = |param: &GenericParamDef| {
            // Mono's ilasm writes a corrupt row for the modifier of `unmanaged`, which only compilers read.
            let constraints =
                param.constraints.iter().map(|it| self.names.type_token(self.module.symbols.unmodified(it.ty)));
            let constraints = comma_separated(constraints);
            let constraints = if constraints.is_empty() { constraints } else { format!("({constraints}) ") };
            format!("{}{constraints}{}", flags::of_generic_param(param.flags), self.names.identifier(param.name))
        };
        if params.is_empty() { String::new() } else { format!("<{}>", comma_separated(params.iter().map(spell))) }
    }

    fn generic_param_attributes(&mut self, params: &[GenericParamDef]) {
        for param in params.iter().filter(|param| !param.attributes.is_empty()) {
            self.line(format_args!(".param type {}", self.names.identifier(param.name)));
            self.attributes(&param.attributes);
        }
    }

    fn field(&mut self, def: &'a FieldDef) {
        let data = self.module.symbols[def.field];
        let offset = def.offset.map(|offset| format!("[{offset}] ")).unwrap_or_default();
        let modifiers = flags::of_field(def.flags) + &flags::of_marshalling(def.marshalling.as_ref());
        let initializer = match (&def.constant, &def.data) {
            (Some(value), _) => format!(" = {}", names::constant(value)),
            (_, Some(bytes)) => {
                self.data.push(bytes);
                format!(" at D_{}", self.data.len() - 1)
            }
            _ => String::new(),
        };
        let (ty, name) = (self.names.ty(data.ty), self.names.identifier(data.name));
        self.line(format_args!(".field {offset}{modifiers}{ty} {name}{initializer}"));
        self.attributes(&def.attributes);
    }

    pub(super) fn method(&mut self, def: &MethodDef) {
        self.blank_line();
        self.open(self.method_header(def).trim_end());
        if self.module.entry_point == Some(def.method) {
            self.line(".entrypoint");
        }
        self.attributes(&def.attributes);
        for &overridden in &def.overrides {
            self.line(format_args!(".override method {}", self.names.method(overridden)));
        }
        for param in def.params.iter().filter(|param| param.default.is_some() || !param.attributes.is_empty()) {
            let default = param.default.as_ref().map(|value| format!(" = {}", names::constant(value)));
            self.line(format_args!(".param [{}]{}", param.sequence, default.unwrap_or_default()));
            self.attributes(&param.attributes);
        }
        self.generic_param_attributes(&def.generic_params);
        if let Some(code) = &def.code {
            self.code(def, code);
        }
        self.close();
    }

    fn method_header(&self, def: &MethodDef) -> String {
        let (names, symbols) = (self.names, &self.module.symbols);
        let signature = symbols.signature_of(def.method);
        let param = |sequence| def.params.iter().find(|param| param.sequence == sequence);
        let parameters = comma_separated(signature.parameters.iter().zip(1..).map(|(&ty, sequence)| {
            let Some(param) = param(sequence) else { return names.ty(ty) };
            let marshalling = flags::of_marshalling(param.marshalling.as_ref());
            format!("{}{} {marshalling}{}", flags::of_param(param.flags), names.ty(ty), Quoted::new(param.name))
        }));
        let import = def.native_import.as_ref().map(|import| {
            let text = |text: &str| names::string(&text.encode_utf16().collect::<Vec<_>>());
            let options = flags::of_native_import(import.flags);
            format!("pinvokeimpl({} as {} {options}) ", text(&import.library), text(&import.entry_point))
        });
        format!(
            ".method {}{}{} {}{}{}({parameters}) {}",
            flags::of_method(def.flags),
            import.unwrap_or_default(),
            names.signature_start(signature),
            flags::of_marshalling(param(0).and_then(|result| result.marshalling.as_ref())),
            names.identifier(symbols[def.method].name),
            self.generic_params(&def.generic_params),
            flags::of_implementation(def.impl_flags),
        )
    }

    fn accessors(&mut self, header: &str, attributes: &[Attribute], accessors: &[(AccessorKind, Method)]) {
        self.blank_line();
        self.open(header);
        self.attributes(attributes);
        for &(kind, method) in accessors {
            let directive = match kind {
                AccessorKind::Getter => ".get",
                AccessorKind::Setter => ".set",
                AccessorKind::Adder => ".addon",
                AccessorKind::Remover => ".removeon",
            };
            self.line(format_args!("{directive} {}", self.names.method(method)));
        }
        self.close();
    }
}
