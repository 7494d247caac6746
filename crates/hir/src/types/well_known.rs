//! The framework types that the language and its lowerings mention.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use whet_syntax::Name;

use crate::{Program, Ty, TypeDefId};

macro_rules! well_known {
    ($($namespace:literal { $($variant:ident $(($name:ident $arity:literal))?),* })*) => {
        /// A type that the compiler knows by name. A final `T` marks one type parameter.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[doc(hidden)]
        pub enum WellKnown { $($($variant,)*)* }

        /// Each variant, in order, with its namespace, name and arity.
        const ALL: &[(WellKnown, &str, (&str, u32))] =
            &[$($((WellKnown::$variant, $namespace, well_known!(@name $variant $($name $arity)?)),)*)*];
    };
    (@name $variant:ident) => { (stringify!($variant), 0) };
    (@name $variant:ident $name:ident $arity:literal) => { (stringify!($name), $arity) };
}

well_known! {
    "System" {
        Void, Object, String, Boolean, Char, SByte, Byte, Int16, UInt16, Int32, UInt32, Int64, UInt64, IntPtr,
        UIntPtr, Single, Double, Decimal, ValueType, Enum, Array, Delegate, MulticastDelegate, NullableT(Nullable 1),
        TypedReference, ArgIterator, RuntimeArgumentHandle, RuntimeTypeHandle, RuntimeFieldHandle,
        RuntimeMethodHandle, Type, Activator, Attribute, DateTime, Environment, Math, Exception,
        ArgumentNullException, InvalidOperationException, NotSupportedException, NullReferenceException, IDisposable,
        IAsyncDisposable, IEquatableT(IEquatable 1), IFormattable, FormattableString, Index, Range, SpanT(Span 1),
        ReadOnlySpanT(ReadOnlySpan 1), MemoryT(Memory 1), ReadOnlyMemoryT(ReadOnlyMemory 1), MemoryExtensions,
        ValueTuple, ValueTuple1(ValueTuple 1), ValueTuple2(ValueTuple 2), ValueTuple3(ValueTuple 3),
        ValueTuple4(ValueTuple 4), ValueTuple5(ValueTuple 5), ValueTuple6(ValueTuple 6), ValueTuple7(ValueTuple 7),
        ValueTuple8(ValueTuple 8), AttributeTargets, AttributeUsageAttribute, CLSCompliantAttribute, FlagsAttribute,
        NonSerializedAttribute, ObsoleteAttribute, ParamArrayAttribute, SerializableAttribute, ThreadStaticAttribute
    }
    "System.Collections" {
        IEnumerable, IEnumerator, ICollection, IList
    }
    "System.Collections.Generic" {
        IEnumerableT(IEnumerable 1), IEnumeratorT(IEnumerator 1), ICollectionT(ICollection 1), IListT(IList 1),
        IReadOnlyCollectionT(IReadOnlyCollection 1), IReadOnlyListT(IReadOnlyList 1),
        IAsyncEnumerableT(IAsyncEnumerable 1), IAsyncEnumeratorT(IAsyncEnumerator 1), ListT(List 1),
        EqualityComparerT(EqualityComparer 1)
    }
    "System.Collections.Immutable" {
        ImmutableArrayT(ImmutableArray 1)
    }
    "System.Collections.ObjectModel" {
        ReadOnlyCollectionT(ReadOnlyCollection 1)
    }
    "System.Diagnostics" {
        ConditionalAttribute, DebuggableAttribute, DebuggerBrowsableAttribute, DebuggerBrowsableState,
        DebuggerHiddenAttribute, DebuggerStepThroughAttribute
    }
    "System.Diagnostics.CodeAnalysis" {
        DoesNotReturnAttribute, DoesNotReturnIfAttribute, ExperimentalAttribute, SetsRequiredMembersAttribute,
        UnscopedRefAttribute
    }
    "System.Linq" {
        Enumerable, IQueryable, IQueryableT(IQueryable 1)
    }
    "System.Linq.Expressions" {
        Expression, ExpressionT(Expression 1), LambdaExpression, ParameterExpression, NewExpression, MemberBinding,
        ElementInit, ExpressionType
    }
    "System.Reflection" {
        AssemblyCultureAttribute, AssemblyFileVersionAttribute, AssemblyFlagsAttribute, AssemblyAlgorithmIdAttribute,
        AssemblyKeyFileAttribute, AssemblyVersionAttribute, DefaultMemberAttribute, ConstructorInfo, FieldInfo,
        MemberInfo, MethodBase, MethodInfo, Missing
    }
    "System.Runtime.CompilerServices" {
        AsyncIteratorMethodBuilder, AsyncTaskMethodBuilder, AsyncTaskMethodBuilderT(AsyncTaskMethodBuilder 1),
        AsyncVoidMethodBuilder, IAsyncStateMachine, ICriticalNotifyCompletion, INotifyCompletion, CallSite,
        CallSiteT(CallSite 1), CallSiteBinder, DefaultInterpolatedStringHandler, FormattableStringFactory, ITuple,
        IsExternalInit, IsVolatile, RuntimeFeature, RuntimeHelpers, SwitchExpressionException, Unsafe,
        AsyncIteratorStateMachineAttribute, AsyncMethodBuilderAttribute, AsyncStateMachineAttribute,
        CallerArgumentExpressionAttribute, CallerFilePathAttribute, CallerLineNumberAttribute,
        CallerMemberNameAttribute, CollectionBuilderAttribute, CompilationRelaxationsAttribute,
        CompilerFeatureRequiredAttribute, CompilerGeneratedAttribute, DateTimeConstantAttribute,
        DecimalConstantAttribute, DynamicAttribute, EnumeratorCancellationAttribute, ExtensionAttribute,
        FixedBufferAttribute, IndexerNameAttribute, InlineArrayAttribute, InternalsVisibleToAttribute,
        InterpolatedStringHandlerArgumentAttribute, InterpolatedStringHandlerAttribute, IsByRefLikeAttribute,
        IsReadOnlyAttribute, IsUnmanagedAttribute, IteratorStateMachineAttribute, MethodImplAttribute,
        ModuleInitializerAttribute, NativeIntegerAttribute, NullableAttribute, NullableContextAttribute,
        PreserveBaseOverridesAttribute, RefSafetyRulesAttribute, RequiredMemberAttribute, RequiresLocationAttribute,
        RuntimeCompatibilityAttribute, ScopedRefAttribute, SkipLocalsInitAttribute, SpecialNameAttribute,
        TupleElementNamesAttribute, TypeForwardedToAttribute, UnsafeValueTypeAttribute
    }
    "System.Runtime.ExceptionServices" {
        ExceptionDispatchInfo
    }
    "System.Runtime.InteropServices" {
        CollectionsMarshal, ImmutableCollectionsMarshal, MemoryMarshal, CoClassAttribute, ComImportAttribute,
        DefaultCharSetAttribute, DefaultParameterValueAttribute, DllImportAttribute, FieldOffsetAttribute,
        GuidAttribute, InAttribute, MarshalAsAttribute, OptionalAttribute, OutAttribute, PreserveSigAttribute,
        StructLayoutAttribute, UnmanagedCallersOnlyAttribute, UnmanagedType
    }
    "System.Security" {
        SecurityCriticalAttribute, SecuritySafeCriticalAttribute, UnverifiableCodeAttribute
    }
    "System.Text" {
        StringBuilder
    }
    "System.Threading" {
        CancellationToken, CancellationTokenSource, Interlocked, Monitor
    }
    "System.Threading.Tasks" {
        Task, TaskT(Task 1), ValueTask, ValueTaskT(ValueTask 1)
    }
    "System.Threading.Tasks.Sources" {
        IValueTaskSource, IValueTaskSourceT(IValueTaskSource 1),
        ManualResetValueTaskSourceCoreT(ManualResetValueTaskSourceCore 1), ValueTaskSourceOnCompletedFlags,
        ValueTaskSourceStatus
    }
    "Microsoft.CSharp.RuntimeBinder" {
        Binder, CSharpArgumentInfo, CSharpArgumentInfoFlags, CSharpBinderFlags
    }
}

impl WellKnown {
    pub(crate) const COUNT: usize = ALL.len();

    /// `ValueTuple<T1>` to `ValueTuple<T1, ..., TRest>`.
    pub const VALUE_TUPLES: [Self; 8] = [
        Self::ValueTuple1,
        Self::ValueTuple2,
        Self::ValueTuple3,
        Self::ValueTuple4,
        Self::ValueTuple5,
        Self::ValueTuple6,
        Self::ValueTuple7,
        Self::ValueTuple8,
    ];

    /// The dotted name of its namespace.
    pub fn namespace(self) -> &'static str {
        ALL[self as usize].1
    }

    /// Its name, without type parameters.
    pub fn name(self) -> &'static str {
        ALL[self as usize].2.0
    }

    /// Whether only the core library can define it. A type of that name elsewhere is an ordinary one.
    pub(crate) fn is_core(self) -> bool {
        self as usize <= Self::RuntimeMethodHandle as usize
    }

    /// The well-known type with this name.
    pub(crate) fn find(namespace: &str, name: &str, arity: u32) -> Option<Self> {
        static BY_NAME: LazyLock<FxHashMap<(&str, u32), WellKnown>> =
            LazyLock::new(|| ALL.iter().map(|entry| (entry.2, entry.0)).collect());
        let by_name: &FxHashMap<(&str, u32), WellKnown> = &BY_NAME;
        by_name.get(&(name, arity)).copied().filter(|found| found.namespace() == namespace)
    }
}

impl Program {
    /// The definition of a well-known type; `None` if neither the sources nor a reference has it.
    #[doc(hidden)]
    pub fn well_known(&self, which: WellKnown) -> Option<TypeDefId> {
        *self.well_known[which as usize].get_or_init(|| {
            let candidates = self.types_named(self.find_namespace(which.namespace())?, Name::new(which.name()));
            let mut candidates = candidates.filter(|&def| self[def].well_known == Some(which));
            candidates.find(|&def| self.is_accessible(def, None, None))
        })
    }

    /// Which well-known type this is, or is a construction of.
    #[doc(hidden)]
    pub fn as_well_known(&self, ty: Ty) -> Option<WellKnown> {
        self[self.type_def(ty)?].well_known
    }

    /// Whether the type is the well-known type, or a construction of it.
    #[doc(hidden)]
    pub fn is_well_known(&self, ty: Ty, which: WellKnown) -> bool {
        self.as_well_known(ty) == Some(which)
    }

    /// Any accessible top-level type by its name, such as `("System", "Func", 3)`.
    pub fn find_type(&self, namespace: &str, name: &str, arity: u32) -> Option<TypeDefId> {
        let mut candidates = self.types_named(self.find_namespace(namespace)?, Name::new(name));
        candidates.find(|&def| self[def].arity == arity && self.is_accessible(def, None, None))
    }

    /// `Func<params..., result>`, or `Action<params...>` for `void`; `None` past sixteen parameters.
    #[doc(hidden)]
    pub fn func_or_action(&self, params: &[Ty], result: Ty) -> Option<Ty> {
        let mut args = params.to_vec();
        args.extend((result != Ty::VOID).then_some(result));
        let def = self.find_type("System", if result == Ty::VOID { "Action" } else { "Func" }, args.len() as u32)?;
        Some(self.named(def, &args))
    }
}
