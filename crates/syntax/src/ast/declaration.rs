//! Namespaces, types and their members.

use whet_diagnostics::Span;

use super::{
    Argument, Arguments, ConstraintClause, Declarator, ExprId, Function, FunctionBody, Ident, MemberId, Modifiers,
    OverloadedOp, Params, RefType, TypeDeclId, TypeId, TypeParam,
};

/// The contents of a file or of a namespace declaration.
#[derive(Clone, Debug, Default)]
pub struct NamespaceBody {
    pub extern_aliases: Vec<Ident>,
    pub usings: Vec<UsingDirective>,
    pub members: Vec<NamespaceMember>,
}

/// What a namespace holds.
#[derive(Clone, Debug)]
pub enum NamespaceMember {
    Namespace(Box<NamespaceDecl>),
    Type(TypeDeclId),
}

/// `namespace A.B { ... }`, or `namespace A.B;` with the rest of the file as its body.
#[derive(Clone, Debug)]
pub struct NamespaceDecl {
    pub path: Box<[Ident]>,
    pub is_file_scoped: bool,
    pub body: NamespaceBody,
    pub span: Span,
}

/// `global using static unsafe Alias = Target;`.
#[derive(Clone, Copy, Debug)]
pub struct UsingDirective {
    pub is_global: bool,
    pub is_static: bool,
    pub unsafe_keyword: Option<Span>,
    pub alias: Option<Ident>,
    pub target: TypeId,
    pub span: Span,
}

/// One attribute. `[return: A, B]` is two, each with the target.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub target: Option<Ident>,
    pub name: TypeId,
    /// The constructor's arguments, `name: value` included.
    pub args: Box<[Argument]>,
    /// `Name = value`.
    pub named_args: Box<[(Ident, ExprId)]>,
    /// From the name to the `)`.
    pub span: Span,
}

/// A class, struct, interface, record, enum or delegate.
#[derive(Clone, Debug)]
pub struct TypeDecl {
    pub attributes: Box<[Attribute]>,
    pub modifiers: Modifiers,
    pub kind: TypeDeclKind,
    pub name: Ident,
    pub type_params: Box<[TypeParam]>,
    /// Of the primary constructor, or of the delegate.
    pub params: Option<Params>,
    /// The base class and interfaces, or an enum's underlying type.
    pub bases: Box<[TypeId]>,
    /// The arguments after the first base type.
    pub base_args: Option<Arguments>,
    pub constraints: Box<[ConstraintClause]>,
    pub members: Box<[MemberId]>,
    pub span: Span,
}

/// The keyword of a [`TypeDecl`].
#[derive(Clone, Copy, Debug)]
pub enum TypeDeclKind {
    Class,
    Struct,
    Interface,
    RecordClass,
    RecordStruct,
    Enum,
    Delegate { return_type: RefType },
}

/// A member of a type.
#[derive(Clone, Debug)]
pub struct Member {
    /// Empty for a nested type, which has its own; so are the modifiers.
    pub attributes: Box<[Attribute]>,
    pub modifiers: Modifiers,
    pub kind: MemberKind,
    pub span: Span,
}

/// The forms of a [`Member`].
#[derive(Clone, Debug)]
pub enum MemberKind {
    Type(TypeDeclId),
    /// Also a constant or a fixed-size buffer, by its modifiers.
    Field {
        ty: RefType,
        declarators: Box<[Declarator]>,
    },
    EnumMember {
        name: Ident,
        value: Option<ExprId>,
    },
    Method(Box<MethodDecl>),
    /// Any `Name(...)` without a return type, whatever the name.
    Constructor(Box<ConstructorDecl>),
    Destructor {
        name: Ident,
        body: Option<FunctionBody>,
    },
    Operator(Box<OperatorDecl>),
    /// Also an indexer.
    Property(Box<PropertyDecl>),
    /// `event T A, B;`.
    EventField {
        ty: TypeId,
        declarators: Box<[Declarator]>,
    },
    /// An event with accessors.
    Event(Box<EventDecl>),
}

/// A method.
#[derive(Clone, Debug)]
pub struct MethodDecl {
    pub explicit_interface: Option<TypeId>,
    pub name: Ident,
    pub function: Function,
}

/// An instance or static constructor.
#[derive(Clone, Debug)]
pub struct ConstructorDecl {
    pub name: Ident,
    pub params: Params,
    pub initializer: Option<ConstructorInitializer>,
    pub body: Option<FunctionBody>,
}

/// `: this(...)` or `: base(...)`.
#[derive(Clone, Debug)]
pub struct ConstructorInitializer {
    pub is_base: bool,
    pub keyword: Span,
    pub args: Arguments,
    /// From the colon to the `)`.
    pub span: Span,
}

/// An operator or a conversion, whose target is the function's return type.
#[derive(Clone, Debug)]
pub struct OperatorDecl {
    pub explicit_interface: Option<TypeId>,
    pub op: OverloadedOp,
    /// The operator's token, or a conversion's target type.
    pub op_span: Span,
    pub checked_keyword: Option<Span>,
    pub function: Function,
}

/// A property or an indexer.
#[derive(Clone, Debug)]
pub struct PropertyDecl {
    pub ty: RefType,
    pub explicit_interface: Option<TypeId>,
    /// `this` for an indexer.
    pub name: Ident,
    /// An indexer's.
    pub params: Option<Params>,
    /// Empty when there is an expression body.
    pub accessors: Box<[Accessor]>,
    pub expression_body: Option<ExprId>,
    pub initializer: Option<ExprId>,
}

/// An event with accessors.
#[derive(Clone, Debug)]
pub struct EventDecl {
    pub ty: TypeId,
    pub explicit_interface: Option<TypeId>,
    pub name: Ident,
    pub accessors: Box<[Accessor]>,
}

/// An accessor of a property, an indexer or an event.
#[derive(Clone, Debug)]
pub struct Accessor {
    pub attributes: Box<[Attribute]>,
    pub modifiers: Modifiers,
    pub kind: AccessorKind,
    pub keyword: Span,
    pub body: Option<FunctionBody>,
    pub span: Span,
}

/// The keyword of an [`Accessor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessorKind {
    Get,
    Set,
    Init,
    Add,
    Remove,
}
