//! The members of the framework that generated code calls, each found by its type, name and parameters.

use whet_hir::{MethodId, Name, Program, Ty, TypeDefId, WellKnown};

/// What a parameter's type must be. Whether it is passed by reference is not compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Is(Ty),
    /// The type, or any construction of it.
    Known(WellKnown),
    ArrayOf(&'static Shape),
    TypeParameter,
    Pointer,
    Any,
}

/// A method that the compiler knows by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuntimeMethod {
    pub(crate) owner: WellKnown,
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    pub(crate) parameters: &'static [Shape],
}

impl Shape {
    fn matches(self, db: &Program, ty: Ty) -> bool {
        match self {
            Self::Is(expected) => ty == expected,
            Self::Known(expected) => db.is_well_known(ty, expected),
            Self::ArrayOf(element) => db.array_element(ty).is_some_and(|it| element.matches(db, it)),
            Self::TypeParameter => db.type_param(ty).is_some(),
            Self::Pointer => db.is_pointer(ty),
            Self::Any => true,
        }
    }
}

impl RuntimeMethod {
    pub(crate) const fn new(owner: WellKnown, name: &'static str, parameters: &'static [Shape]) -> Self {
        Self { owner, name, arity: 0, parameters }
    }

    pub(crate) const fn generic(self, arity: usize) -> Self {
        Self { arity, ..self }
    }

    /// The method with this name and signature in a type, which need not be `self.owner`.
    pub(crate) fn find_in(&self, db: &Program, owner: TypeDefId) -> Option<MethodId> {
        db.members_named(owner, Name::new(self.name)).iter().filter_map(|member| member.as_method()).find(|&id| {
            let method = &db[id];
            method.type_params.len() == self.arity
                && method.params.len() == self.parameters.len()
                && method.params.iter().zip(self.parameters).all(|(param, shape)| shape.matches(db, param.ty))
        })
    }
}

pub(crate) const BOOL: Shape = Shape::Is(Ty::BOOL);
pub(crate) const BYTE: Shape = Shape::Is(Ty::BYTE);
pub(crate) const INT: Shape = Shape::Is(Ty::INT);
pub(crate) const OBJECT: Shape = Shape::Is(Ty::OBJECT);
pub(crate) const STRING: Shape = Shape::Is(Ty::STRING);
pub(crate) const TYPE: Shape = Shape::Known(WellKnown::Type);
pub(crate) const ANY: Shape = Shape::Any;
const UINT: Shape = Shape::Is(Ty::UINT);
const T: Shape = Shape::TypeParameter;

/// Declares constants of [`RuntimeMethod`], as `NAME = Owner "Method" <arity> (parameters);`.
macro_rules! runtime_methods {
    ($($constant:ident = $owner:ident $name:literal $(<$arity:literal>)? ($($parameter:expr),*);)*) => {$(
        pub(crate) const $constant: $crate::translate::RuntimeMethod =
            $crate::translate::RuntimeMethod::new(whet_hir::WellKnown::$owner, $name, &[$($parameter),*])
                $(.generic($arity))?;
    )*};
}

runtime_methods! {
    OBJECT_NEW = Object ".ctor" ();
    OBJECT_TO_STRING = Object "ToString" ();
    STRING_CONCAT_2 = String "Concat" (STRING, STRING);
    STRING_CONCAT_3 = String "Concat" (STRING, STRING, STRING);
    STRING_CONCAT_4 = String "Concat" (STRING, STRING, STRING, STRING);
    STRING_CONCAT_ARRAY = String "Concat" (Shape::ArrayOf(&STRING));
    STRING_EQUALITY = String "op_Equality" (STRING, STRING);
    STRING_LENGTH = String "get_Length" ();
    STRING_CHAR = String "get_Chars" (INT);
    STRING_PINNABLE_REFERENCE = String "GetPinnableReference" ();
    DECIMAL_FROM_INT = Decimal ".ctor" (INT);
    DECIMAL_FROM_PARTS = Decimal ".ctor" (INT, INT, INT, BOOL, BYTE);
    ARRAY_LOWER_BOUND = Array "GetLowerBound" (INT);
    ARRAY_UPPER_BOUND = Array "GetUpperBound" (INT);
    ARRAY_LENGTH = Array "get_Length" ();
    DELEGATE_COMBINE = Delegate "Combine" (ANY, ANY);
    DELEGATE_REMOVE = Delegate "Remove" (ANY, ANY);
    NULLABLE_NEW = NullableT ".ctor" (T);
    NULLABLE_HAS_VALUE = NullableT "get_HasValue" ();
    NULLABLE_VALUE = NullableT "get_Value" ();
    NULLABLE_VALUE_OR_DEFAULT = NullableT "GetValueOrDefault" ();
    TYPE_FROM_HANDLE = Type "GetTypeFromHandle" (ANY);
    TYPE_EQUALITY = Type "op_Equality" (TYPE, TYPE);
    CREATE_INSTANCE = Activator "CreateInstance" <1> ();
    CURRENT_THREAD_ID = Environment "get_CurrentManagedThreadId" ();
    INVALID_OPERATION_NEW = InvalidOperationException ".ctor" ();
    NOT_SUPPORTED_NEW = NotSupportedException ".ctor" ();
    NO_MATCH_NEW = SwitchExpressionException ".ctor" ();
    NO_MATCH_NEW_WITH_VALUE = SwitchExpressionException ".ctor" (OBJECT);
    DISPATCH_INFO_CAPTURE = ExceptionDispatchInfo "Capture" (ANY);
    DISPATCH_INFO_THROW = ExceptionDispatchInfo "Throw" ();
    MONITOR_ENTER = Monitor "Enter" (OBJECT, BOOL);
    MONITOR_EXIT = Monitor "Exit" (OBJECT);
    COMPARE_EXCHANGE = Interlocked "CompareExchange" <1> (T, T, T);
    STRING_BUILDER_NEW = StringBuilder ".ctor" ();
    APPEND_STRING = StringBuilder "Append" (STRING);
    COMPARER_DEFAULT = EqualityComparerT "get_Default" ();
    COMPARER_EQUALS = EqualityComparerT "Equals" (T, T);
    COMPARER_HASH = EqualityComparerT "GetHashCode" (T);

    SPAN_FROM_POINTER = SpanT ".ctor" (Shape::Pointer, INT);
    SPAN_LENGTH = SpanT "get_Length" ();
    SPAN_ELEMENT = SpanT "get_Item" (INT);
    READ_ONLY_SPAN_LENGTH = ReadOnlySpanT "get_Length" ();
    READ_ONLY_SPAN_ELEMENT = ReadOnlySpanT "get_Item" (INT);
    READ_ONLY_SPAN_FROM_POINTER = ReadOnlySpanT ".ctor" (Shape::Pointer, INT);
    CREATE_SPAN = MemoryMarshal "CreateSpan" <1> (T, INT);
    CREATE_READ_ONLY_SPAN = MemoryMarshal "CreateReadOnlySpan" <1> (T, INT);
    UNSAFE_AS = Unsafe "As" <2> (T);
    UNSAFE_ADD = Unsafe "Add" <1> (T, INT);
    INITIALIZE_ARRAY = RuntimeHelpers "InitializeArray" (ANY, ANY);
    SPAN_OVER_DATA = RuntimeHelpers "CreateSpan" <1> (ANY);
    OFFSET_TO_STRING_DATA = RuntimeHelpers "get_OffsetToStringData" ();
    ENSURE_STACK = RuntimeHelpers "EnsureSufficientExecutionStack" ();

    DISPOSE = IDisposable "Dispose" ();
    GET_ENUMERATOR = IEnumerable "GetEnumerator" ();
    GET_TYPED_ENUMERATOR = IEnumerableT "GetEnumerator" ();
    MOVE_NEXT = IEnumerator "MoveNext" ();
    RESET = IEnumerator "Reset" ();
    CURRENT = IEnumerator "get_Current" ();
    TYPED_CURRENT = IEnumeratorT "get_Current" ();

    MACHINE_MOVE_NEXT = IAsyncStateMachine "MoveNext" ();
    MACHINE_SET = IAsyncStateMachine "SetStateMachine" (ANY);
    BUILDER_CREATE = AsyncTaskMethodBuilder "Create" ();
    BUILDER_START = AsyncTaskMethodBuilder "Start" <1> (T);
    BUILDER_TASK = AsyncTaskMethodBuilder "get_Task" ();
    BUILDER_SET_MACHINE = AsyncTaskMethodBuilder "SetStateMachine" (ANY);
    BUILDER_FINISH = AsyncTaskMethodBuilder "SetResult" ();
    BUILDER_SET_RESULT = AsyncTaskMethodBuilderT "SetResult" (ANY);
    BUILDER_SET_EXCEPTION = AsyncTaskMethodBuilder "SetException" (ANY);
    BUILDER_AWAIT = AsyncTaskMethodBuilder "AwaitOnCompleted" <2> (T, T);
    BUILDER_AWAIT_UNSAFE = AsyncTaskMethodBuilder "AwaitUnsafeOnCompleted" <2> (T, T);
    STREAM_BUILDER_MOVE_NEXT = AsyncIteratorMethodBuilder "MoveNext" <1> (T);
    STREAM_BUILDER_COMPLETE = AsyncIteratorMethodBuilder "Complete" ();
    DISPOSE_ASYNC = IAsyncDisposable "DisposeAsync" ();
    GET_ASYNC_ENUMERATOR = IAsyncEnumerableT "GetAsyncEnumerator" (ANY);
    MOVE_NEXT_ASYNC = IAsyncEnumeratorT "MoveNextAsync" ();
    ASYNC_CURRENT = IAsyncEnumeratorT "get_Current" ();
    VALUE_TASK_FROM_SOURCE = ValueTask ".ctor" (ANY, ANY);
    TYPED_VALUE_TASK_FROM_SOURCE = ValueTaskT ".ctor" (ANY, ANY);
    VALUE_TASK_FROM_RESULT = ValueTaskT ".ctor" (T);
    SOURCE_GET_RESULT = IValueTaskSource "GetResult" (ANY);
    SOURCE_GET_STATUS = IValueTaskSource "GetStatus" (ANY);
    SOURCE_ON_COMPLETED = IValueTaskSource "OnCompleted" (ANY, ANY, ANY, ANY);
    PROMISE_RESET = ManualResetValueTaskSourceCoreT "Reset" ();
    PROMISE_VERSION = ManualResetValueTaskSourceCoreT "get_Version" ();
    PROMISE_SET_RESULT = ManualResetValueTaskSourceCoreT "SetResult" (T);
    PROMISE_SET_EXCEPTION = ManualResetValueTaskSourceCoreT "SetException" (ANY);
    TOKEN_EQUALS = CancellationToken "Equals" (Shape::Known(WellKnown::CancellationToken));
    LINK_TOKENS = CancellationTokenSource "CreateLinkedTokenSource" (ANY, ANY);
    TOKEN_SOURCE_TOKEN = CancellationTokenSource "get_Token" ();
    TOKEN_SOURCE_DISPOSE = CancellationTokenSource "Dispose" ();

    DECIMAL_CONSTANT_NEW = DecimalConstantAttribute ".ctor" (BYTE, BYTE, UINT, UINT, UINT);
}
