//! Identifiers, literals, types and members in ILAsm's syntax. Users' text is always quoted or escaped.

use std::cell::RefCell;
use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashMap;
use whet_metadata::{CallingConvention, Primitive, Value};

use crate::il::{
    Assembly, Field, Method, Module, Scope, Signature, SignatureData, Symbols, Text, Type, TypeData, TypeName,
};

/// The words of ILAsm that a C# identifier could spell, between spaces.
const KEYWORDS: &str = " abstract add aggressiveinlining algorithm alignment and ansi any arglist array as assembly \
    assert at auto autochar beforefieldinit beq bestfit bge bgt ble blob blob_object blt bool box br break brfalse \
    brinst brnull brtrue brzero bstr bytearray byvalstr call calli callmostderived callvirt carray castclass catch \
    cdecl ceq cf cgt char charmaperror cil ckfinite class clsid clt compilercontrolled constrained cpblk cpobj \
    currency custom date decimal default demand deny div dup endfault endfilter endfinally enum error explicit \
    extends extern false famandassem family famorassem fastcall fault field filetime filter final finally fixed flags \
    float float32 float64 forwarder forwardref fromunmanaged fullorigin handler hidebysig hresult idispatch il illegal \
    implements implicitcom implicitres import in inheritcheck init initblk initobj initonly instance int int16 int32 \
    int64 int8 interface internalcall is isinst iunknown jmp lasterr lcid ldarg ldarga ldelem ldelema ldfld ldflda \
    ldftn ldlen ldloc ldloca ldnull ldobj ldsfld ldsflda ldstr ldtoken ldvirtftn leave legacy library linkcheck \
    literal localloc lpstr lpstruct lptstr lpvoid lpwstr managed marshal method mkrefany modopt modreq mul native neg \
    nested newarr newobj newslot noappdomain noinlining nomachine nomangle nometadata noncasdemand noncasinheritance \
    noncaslinkdemand nooptimization nop noprocess not not_in_gc_heap notremotable notserialized null nullref object \
    objectref off ole on opt optil or out permitonly pinned pinvokeimpl pop prejitdeny prejitgrant preservesig \
    private privatescope property protected public readonly record refany refanytype refanyval rem reqmin reqopt \
    reqrefuse reqsecobj request ret retargetable rethrow retval rtspecialname runtime safearray sealed sequential \
    serializable shl shr sizeof special specialname starg static stdcall stelem stfld stloc stobj storage \
    stored_object stream streamed_object strict string struct stsfld sub switch synchronized syschar sysstring tail \
    tbstr thiscall throw tls to true type typedref uint uint16 uint32 uint64 uint8 unaligned unbox unicode unmanaged \
    unmanagedexp unsigned unused userdefined value valuetype vararg variant vbbyrefstr vector virtual void volatile \
    wchar winapi with wrapper xor ";

/// A name, in quotes if ILAsm would read it as anything else.
pub(super) struct Quoted<'a> {
    text: &'a str,
    is_plain: bool,
}

impl<'a> Quoted<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, is_plain: is_plain_word(text) || matches!(text, ".ctor" | ".cctor") }
    }

    pub(super) fn dotted(text: &'a str) -> Self {
        Self { text, is_plain: text.split('.').all(is_plain_word) }
    }
}

fn is_plain_word(word: &str) -> bool {
    let is_keyword = || word.starts_with(|c: char| c.is_ascii_lowercase()) && KEYWORDS.contains(&format!(" {word} "));
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'`'))
        && !is_keyword()
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_plain {
            return f.write_str(self.text);
        }
        f.write_char('\'')?;
        for c in self.text.chars() {
            match c {
                '\'' | '\\' => write!(f, "\\{c}")?,
                _ if c.is_control() => write!(f, "\\{:03o}", c as u32)?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('\'')
    }
}

/// Bytes in parentheses.
pub(super) struct Bytes<'a>(pub(super) &'a [u8]);

impl Display for Bytes<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('(')?;
        for (index, byte) in self.0.iter().enumerate() {
            let separator = if index == 0 {
                ""
            } else if index % 32 == 0 {
                "\n      "
            } else {
                " "
            };
            write!(f, "{separator}{byte:02X}")?;
        }
        f.write_char(')')
    }
}

/// A string literal, as bytes if it has a character with no portable spelling.
pub(super) fn string(units: &[u16]) -> String {
    let mut text = String::from('"');
    for &unit in units {
        match u8::try_from(unit) {
            Ok(byte @ (b'"' | b'\\')) => text.extend(['\\', byte.into()]),
            Ok(b'\n') => text.push_str("\\n"),
            Ok(b'\r') => text.push_str("\\r"),
            Ok(b'\t') => text.push_str("\\t"),
            Ok(byte @ b' '..=b'~') => text.push(byte.into()),
            _ => {
                return format!(
                    "bytearray {}",
                    Bytes(&units.iter().flat_map(|unit| unit.to_le_bytes()).collect::<Vec<_>>())
                );
            }
        }
    }
    text + "\""
}

/// The initializer of a constant field or a parameter.
pub(super) fn constant(value: &Value) -> String {
    match value {
        Value::Bool(value) => format!("bool({value})"),
        Value::Char(value) => format!("char({value})"),
        Value::I8(value) => format!("int8({value})"),
        Value::U8(value) => format!("uint8({value})"),
        Value::I16(value) => format!("int16({value})"),
        Value::U16(value) => format!("uint16({value})"),
        Value::I32(value) => format!("int32({value})"),
        Value::U32(value) => format!("uint32({value})"),
        Value::I64(value) => format!("int64({value})"),
        Value::U64(value) => format!("uint64(0x{value:X})"),
        Value::F32(value) => format!("float32(0x{:08X})", value.to_bits()),
        Value::F64(value) => format!("float64(0x{:016X})", value.to_bits()),
        Value::String(text) => string(&text.encode_utf16().collect::<Vec<_>>()),
        Value::Utf16(units) => string(units),
        Value::Null | Value::Type(_) | Value::Array(_) => "nullref".to_owned(),
    }
}

pub(super) fn comma_separated(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// Spells types and members, and notes the assemblies that it has named.
pub(super) struct Names<'a> {
    module: &'a Module,
    symbols: &'a Symbols,
    mentioned: RefCell<Vec<Assembly>>,
    /// For each referenced top-level type, whether its first mention was as the scope of a nested struct.
    first_mentions: RefCell<FxHashMap<TypeName, bool>>,
    named_late: RefCell<Vec<TypeName>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(module: &'a Module) -> Self {
        Self {
            module,
            symbols: &module.symbols,
            mentioned: RefCell::default(),
            first_mentions: RefCell::default(),
            named_late: RefCell::default(),
        }
    }

    pub(super) fn mentioned_assemblies(&self) -> Vec<Assembly> {
        self.mentioned.take()
    }

    /// The referenced classes that the text names only after a struct nested in them.
    pub(super) fn classes_named_late(&self) -> Vec<String> {
        self.named_late.take().into_iter().map(|name| self.type_name(name)).collect()
    }

    fn note_mention(&self, name: TypeName, is_value_type: bool) {
        let mut outermost = name;
        while let Scope::NestedIn(outer) = self.symbols[outermost].scope {
            outermost = outer;
        }
        if self.symbols[outermost].scope == Scope::ThisModule {
            return;
        }
        let mut mentions = self.first_mentions.borrow_mut();
        let is_mistaken = mentions.entry(outermost).or_insert(is_value_type && outermost != name);
        if outermost == name && !is_value_type && std::mem::take(is_mistaken) {
            self.named_late.borrow_mut().push(name);
        }
    }

    pub(super) fn identifier(&self, text: Text) -> Quoted<'a> {
        Quoted::new(&self.symbols[text])
    }

    pub(super) fn assembly(&self, assembly: Assembly) -> Quoted<'a> {
        let mut mentioned = self.mentioned.borrow_mut();
        if !mentioned.contains(&assembly) {
            mentioned.push(assembly);
        }
        Quoted::dotted(&self.symbols[assembly].name)
    }

    /// A type's name without its assembly or enclosing type.
    pub(super) fn own_name(&self, name: TypeName) -> String {
        let data = self.symbols[name];
        match &self.symbols[data.namespace] {
            "" => self.identifier(data.name).to_string(),
            namespace => Quoted::dotted(&format!("{namespace}.{}", &self.symbols[data.name])).to_string(),
        }
    }

    fn type_name(&self, name: TypeName) -> String {
        match self.symbols[name].scope {
            Scope::ThisModule => self.own_name(name),
            Scope::Assembly(assembly) => format!("[{}]{}", self.assembly(assembly), self.own_name(name)),
            Scope::NestedIn(outer) => format!("{}/{}", self.type_name(outer), self.own_name(name)),
        }
    }

    /// A type where a token names it.
    pub(super) fn type_token(&self, ty: Type) -> String {
        match &self.symbols[ty] {
            // Mono's ilasm takes a referenced type for a class unless a mention says otherwise.
            TypeData::Named { name, is_value_type: true, .. } if self.symbols[*name].scope != Scope::ThisModule => {
                self.ty(ty)
            }
            TypeData::Named { name, arguments, .. } if arguments.is_empty() => {
                self.note_mention(*name, false);
                self.type_name(*name)
            }
            _ => self
                .module
                .primitive_names
                .iter()
                .find(|it| it.0 == ty)
                .map_or_else(|| self.ty(ty), |it| self.type_name(it.1)),
        }
    }

    /// A type in a signature.
    pub(super) fn ty(&self, ty: Type) -> String {
        match self.symbols[ty] {
            TypeData::Primitive(primitive) => primitive_keyword(primitive).to_owned(),
            TypeData::Named { name, is_value_type, ref arguments } => {
                self.note_mention(name, is_value_type);
                let kind = if is_value_type { "valuetype" } else { "class" };
                format!("{kind} {}{}", self.type_name(name), self.type_arguments(arguments))
            }
            TypeData::Vector(element) => format!("{}[]", self.ty(element)),
            TypeData::Array { element, rank } => {
                format!("{}[{}]", self.ty(element), vec!["0..."; rank as usize].join(","))
            }
            TypeData::Pointer(inner) => format!("{}*", self.ty(inner)),
            TypeData::ByRef(inner) => format!("{}&", self.ty(inner)),
            TypeData::Pinned(inner) => format!("{} pinned", self.ty(inner)),
            TypeData::FunctionPointer(signature) => format!("method {}", self.with_signature(signature, " *")),
            TypeData::TypeParameter(index) => format!("!{index}"),
            TypeData::MethodParameter(index) => format!("!!{index}"),
            TypeData::Modified { is_required, modifier, inner } => {
                let keyword = if is_required { "modreq" } else { "modopt" };
                format!("{} {keyword}({})", self.ty(inner), self.type_token(modifier))
            }
        }
    }

    fn type_arguments(&self, arguments: &[Type]) -> String {
        if arguments.is_empty() { String::new() } else { format!("<{}>", self.types(arguments)) }
    }

    fn types(&self, types: &[Type]) -> String {
        comma_separated(types.iter().map(|&ty| self.ty(ty)))
    }

    /// The calling convention and the return type.
    pub(super) fn signature_start(&self, signature: &SignatureData) -> String {
        let convention = match signature.convention {
            CallingConvention::Managed => "",
            CallingConvention::Cdecl => "unmanaged cdecl ",
            CallingConvention::Stdcall => "unmanaged stdcall ",
            CallingConvention::Thiscall => "unmanaged thiscall ",
            CallingConvention::Fastcall => "unmanaged fastcall ",
            CallingConvention::VarArg => "vararg ",
            CallingConvention::Unmanaged => "unmanaged ",
        };
        format!("{}{convention}{}", if signature.has_this { "instance " } else { "" }, self.ty(signature.return_type))
    }

    /// A signature with `middle` between its return type and its parameters.
    pub(super) fn with_signature(&self, signature: Signature, middle: &str) -> String {
        let signature = &self.symbols[signature];
        format!("{}{middle}({})", self.signature_start(signature), self.types(&signature.parameters))
    }

    pub(super) fn method(&self, method: Method) -> String {
        let data = &self.symbols[method];
        let generic_part = match self.symbols[data.signature].generic_arity {
            arity @ 1.. if data.type_arguments.is_empty() => format!("<[{arity}]>"),
            _ => self.type_arguments(&data.type_arguments),
        };
        let name = format!(" {}::{}{generic_part}", self.type_token(data.owner), self.identifier(data.name));
        self.with_signature(data.signature, &name)
    }

    pub(super) fn field(&self, field: Field) -> String {
        let data = self.symbols[field];
        format!("{} {}::{}", self.ty(data.ty), self.type_token(data.owner), self.identifier(data.name))
    }
}

fn primitive_keyword(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Void => "void",
        Primitive::Bool => "bool",
        Primitive::Char => "char",
        Primitive::I8 => "int8",
        Primitive::U8 => "uint8",
        Primitive::I16 => "int16",
        Primitive::U16 => "uint16",
        Primitive::I32 => "int32",
        Primitive::U32 => "uint32",
        Primitive::I64 => "int64",
        Primitive::U64 => "uint64",
        Primitive::F32 => "float32",
        Primitive::F64 => "float64",
        Primitive::String => "string",
        Primitive::TypedReference => "typedref",
        Primitive::IntPtr => "native int",
        Primitive::UIntPtr => "native unsigned int",
        Primitive::Object => "object",
    }
}
