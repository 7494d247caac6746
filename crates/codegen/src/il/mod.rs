//! The IL model: a module as ILAsm sees it, with no trace of C#.
//!
//! Types and members are named by value, as in ILAsm, and interned in [`Symbols`]. A definition is tied to its uses
//! by having the same interned name, so bodies compiled on different threads need no shared numbering.

mod definition;
mod instruction;
mod opcode;
mod substitute;
mod symbols;

pub use definition::{
    Attribute, EventDef, FieldDef, GenericParamDef, Layout, MethodDef, Module, NativeImport, ParamDef, PropertyDef,
    Resource, Supertype, TypeDef,
};
pub use instruction::{Code, Instruction, Label, LocalDef};
pub use opcode::Op;
pub(crate) use substitute::Substitution;
pub use symbols::{
    Assembly, AssemblyData, Field, FieldData, Literal, Method, MethodData, Scope, Signature, SignatureData, Symbols,
    Text, Type, TypeData, TypeList, TypeName, TypeNameData,
};
pub use whet_metadata::{
    Access, AccessorKind, CallingConvention, FieldFlags, GenericParamFlags, MethodFlags, MethodImplFlags, ParamFlags,
    Primitive, TypeFlags, Value,
};
