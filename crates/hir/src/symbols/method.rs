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
#[non_exhaustive]
pub struct Method {
    /// Its name in metadata, such as `.ctor`, `get_Length`, `op_Addition` or `System.IDisposable.Dispose`.
    pub name: Name,
    /// For a local function or a lambda, the type around it.
    pub owner: TypeDefId,
    /// What sort of function it is.
    pub kind: MethodKind,
    /// Written or implied.
    pub accessibility: Accessibility,
    #[doc(hidden)]
    pub flags: SymbolFlags,
    /// Its own, without those of its owner.
    pub type_params: Box<[TypeParamId]>,
    /// Those of a setter, adder or remover end with `value`.
    pub params: Box<[Param]>,
    /// As declared; [`Program::return_type`](crate::Program::return_type) applies the type arguments of a call.
    pub return_ty: Ty,
    /// `Value`, `Ref` or `RefReadonly`.
    pub return_ref: RefKind,
    /// The property or event of an accessor.
    pub associated: Option<Member>,
    /// The interface that it names, if it is an explicit implementation.
    pub explicit_interface: Option<Ty>,
    #[doc(hidden)]
    pub implementation: MethodImplementation,
    /// Its name, or an accessor's keyword. For what the compiler makes, the name of the declaration that causes it.
    pub span: Option<Span>,
    /// Read them with [`Program::attributes`](crate::Program::attributes).
    pub attributes: Attributes,
    /// Those with the target `return`.
    pub return_attributes: Attributes,
    #[doc(hidden)]
    pub return_nullability: Nullability,
    /// Its row in its owner's assembly, if it is imported.
    #[doc(hidden)]
    pub row: Option<MethodDefRow>,
    pub(crate) overridden: OnceLock<Option<MethodRef>>,
}

/// The form of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum MethodKind {
    /// A method that is called by its name.
    Ordinary,
    /// An instance constructor.
    Constructor,
    /// The initializer of a type.
    StaticConstructor,
    /// `~T()`.
    Destructor,
    /// A user-defined unary or binary operator.
    Operator,
    /// An `implicit` or `explicit` operator.
    Conversion,
    /// A `get` accessor.
    Getter,
    /// A `set` or `init` accessor.
    Setter,
    /// The `add` accessor of an event.
    Adder,
    /// The `remove` accessor of an event.
    Remover,
    /// A function that is declared among statements.
    LocalFunction,
    /// A lambda with attributes, defaults or `params`.
    Lambda,
}

/// Where a method's code comes from.
#[doc(hidden)]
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
#[doc(hidden)]
pub struct MethodBody {
    pub scope: Scope,
    pub syntax: BodySyntax,
    /// The parameters as the body names them, where a partial method's two parts differ; else empty.
    pub param_names: Box<[ast::Ident]>,
    /// The whole declaration.
    pub span: Span,
}

/// What is written for a body. Constructors also run [`Program::initializers`](crate::Program::initializers).
#[doc(hidden)]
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
#[doc(hidden)]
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
#[doc(hidden)]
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
    pub(crate) fn is_local_function(&self) -> bool {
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
    #[doc(hidden)]
    pub fn is_omitted_partial(&self) -> bool {
        self.is_partial() && !self.is_extern() && matches!(self.implementation, MethodImplementation::None)
    }

    /// Its code, if the binder makes it.
    #[doc(hidden)]
    pub fn body(&self) -> Option<&MethodBody> {
        match &self.implementation {
            MethodImplementation::Source(body) => Some(body),
            _ => None,
        }
    }
}
