//! Methods of every kind, and where their code comes from.

use std::sync::OnceLock;

use whet_diagnostics::Span;
use whet_metadata::MethodDefRow;
use whet_syntax::{Name, ast, name};

use crate::{
    Accessibility, Attributes, FieldId, Member, MethodId, MethodRef, Nullability, Param, RefKind, Scope, SymbolFlags,
    Ty, TypeDefId, TypeParamId, names,
};

/// A method, constructor, accessor, operator or local function.
pub struct Method {
    /// Its name in metadata, such as `.ctor`, `get_Length`, `op_Addition` or `System.IDisposable.Dispose`.
    pub name: Name,
    /// For a local function or a lambda, the type around it.
    pub owner: TypeDefId,
    pub kind: MethodKind,
    pub accessibility: Accessibility,
    pub flags: SymbolFlags,
    pub type_params: Box<[TypeParamId]>,
    /// Those of a setter, adder or remover end with `value`.
    pub params: Box<[Param]>,
    pub return_ty: Ty,
    /// `Value`, `Ref` or `RefReadonly`.
    pub return_ref: RefKind,
    /// The property or event of an accessor.
    pub associated: Option<Member>,
    /// The interface that it names, if it is an explicit implementation.
    pub explicit_interface: Option<Ty>,
    pub implementation: MethodImplementation,
    /// Its name, or an accessor's keyword. For what the compiler makes, the name of the declaration that causes it.
    pub span: Option<Span>,
    pub attributes: Attributes,
    pub return_attributes: Attributes,
    pub return_nullability: Nullability,
    /// Its row in its owner's assembly, if it is imported.
    pub row: Option<MethodDefRow>,
    pub(crate) overridden: OnceLock<Option<MethodRef>>,
}

/// The form of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Ordinary,
    Constructor,
    StaticConstructor,
    Destructor,
    Operator,
    Conversion,
    Getter,
    /// A `set` or `init` accessor.
    Setter,
    Adder,
    Remover,
    LocalFunction,
    Lambda,
}

/// Where a method's code comes from.
pub enum MethodImplementation {
    /// It is imported, abstract or `extern`, a partial method that nothing implements, or part of another's body.
    None,
    /// The runtime supplies it, as for the methods of a delegate.
    Runtime,
    /// The binder makes it from syntax.
    Source(Box<MethodBody>),
    /// Codegen makes it.
    Synthesized(Synthesized),
}

/// The code of a source method.
pub struct MethodBody {
    pub scope: Scope,
    pub syntax: BodySyntax,
    /// The parameters as the body names them, where a partial method's two parts differ; else empty.
    pub param_names: Box<[ast::Ident]>,
    /// The whole declaration.
    pub span: Span,
}

/// What is written for a body. Constructors also run [`Program::initializers`](crate::Program::initializers).
pub enum BodySyntax {
    /// A method, operator, accessor or destructor.
    Function(ast::FunctionBody),
    /// A declared constructor, instance or static.
    Constructor { initializer: Option<ast::ConstructorInitializer>, body: ast::FunctionBody },
    /// The default constructor, or a static constructor that exists only for initializers.
    ImplicitConstructor,
    /// With the base type as written and its arguments, if it has an argument list.
    PrimaryConstructor { base: Option<(Span, ast::Arguments)> },
    /// The top-level statements of the scope's file. The one parameter is `args`.
    TopLevel,
}

/// A body that codegen makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Synthesized {
    Getter(FieldId),
    Setter(FieldId),
    EventAdder(FieldId),
    EventRemover(FieldId),
    Record(RecordMember),
    /// Calls this `Main` with its own arguments, then `.GetAwaiter().GetResult()`.
    AsyncMain(MethodId),
    /// Implements an interface's method by passing its arguments, and its type parameters, to this one.
    Bridge(MethodRef),
    /// Stores each parameter in the field at the same position.
    AnonymousNew,
    AnonymousEquals,
    AnonymousGetHashCode,
    AnonymousToString,
}

/// The methods that a record gets unless it declares them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordMember {
    /// The getter of `EqualityContract`.
    EqualityContract,
    ToString,
    PrintMembers,
    OperatorNotEquals,
    OperatorEquals,
    GetHashCode,
    /// `Equals(object)`.
    EqualsObject,
    /// The sealed override of the base record's `Equals(Base)`.
    EqualsBase,
    /// `Equals(R)`.
    Equals,
    Clone,
    CopyConstructor,
    Deconstruct,
}

impl Method {
    /// A private ordinary method with no parameters and no code.
    pub(crate) fn new(name: Name, owner: TypeDefId, return_ty: Ty) -> Self {
        Self {
            name,
            owner,
            kind: MethodKind::Ordinary,
            accessibility: Accessibility::Private,
            flags: SymbolFlags::empty(),
            type_params: Box::default(),
            params: Box::default(),
            return_ty,
            return_ref: RefKind::Value,
            associated: None,
            explicit_interface: None,
            implementation: MethodImplementation::None,
            span: None,
            attributes: Attributes::default(),
            return_attributes: Attributes::default(),
            return_nullability: Nullability::new(),
            row: None,
            overridden: OnceLock::new(),
        }
    }

    pub(crate) fn delegate_constructor(owner: TypeDefId) -> Self {
        Self {
            kind: MethodKind::Constructor,
            flags: SymbolFlags::IMPLICIT,
            params: [Param::new(name!("object"), Ty::OBJECT), Param::new(name!("method"), Ty::NINT)].into(),
            ..Self::new(*names::CONSTRUCTOR, owner, Ty::VOID).into_delegate_method()
        }
    }

    pub(crate) fn into_delegate_method(self) -> Self {
        Self {
            accessibility: Accessibility::Public,
            flags: SymbolFlags::VIRTUAL | SymbolFlags::IMPLICIT,
            implementation: MethodImplementation::Runtime,
            ..self
        }
    }

    /// Whether it is declared inside a body.
    pub fn is_local_function(&self) -> bool {
        self.kind == MethodKind::LocalFunction
    }

    /// Whether source code can refer to it by its name, as it cannot to an accessor or an operator.
    pub(crate) fn can_be_named(&self) -> bool {
        matches!(self.kind, MethodKind::Ordinary | MethodKind::Destructor)
    }

    /// Whether it belongs to a property or an event.
    pub fn is_accessor(&self) -> bool {
        self.associated.is_some()
    }

    /// Whether it is a partial method that nothing implements, so that it and its calls are left out.
    pub fn is_omitted_partial(&self) -> bool {
        self.is_partial() && !self.is_extern() && matches!(self.implementation, MethodImplementation::None)
    }

    /// Its code, if the binder makes it.
    pub fn body(&self) -> Option<&MethodBody> {
        match &self.implementation {
            MethodImplementation::Source(body) => Some(body),
            _ => None,
        }
    }
}
