// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
[assembly: System.Reflection.AssemblyVersion("1.x")]
class Plain { }
abstract class AbstractAttribute : Attribute { }
class Both : Attribute { }
class BothAttribute : Attribute { }
class OfAttribute<T> : Attribute { }
[Plain] class A { }
[Missing] class B { }
[Abstract] class C { }
[Both] class D { }
[@Both, BothAttribute] class Fine { }
[Flags] class E { }
[Obsolete, Obsolete] class F { }
[AttributeUsage(AttributeTargets.All)] class G { }
[AttributeUsage(0)] class HAttribute : Attribute { }
[Conditional("X")] class I { }
[System.Reflection.DefaultMember("X")] class J { int this[int a] => 0; }
[ComImport] class K { }
[Guid("no")] class L { }
[Of<T>] class M<T> { }
[Of<dynamic>] class N { }
[return: Obsolete] class O { }
[StructLayout(LayoutKind.Explicit)] struct P { int a; [FieldOffset(-1)] int b; [FieldOffset(0)] static int c; }
struct Q { [FieldOffset(0)] int a; }
[InlineArray(0)] struct R { int a; }
[InlineArray(2)] struct S { int a, b; }
[InlineArray(2)] struct U { readonly int a; }
[IsReadOnly] struct V { }
[Extension] static class W { }
[CollectionBuilder(typeof(int[]), "")] class X { }
class Members
{
    [Conditional("X")] int A() => 0;
    [Conditional("X")] void B(out int a) => a = 0;
    [Conditional("X")] public override string ToString() => "";
    [Conditional("not a name")] void C() { }
    [DllImport("x")] void D() { }
    [DllImport("")] static extern void E();
    [DllImport("x")] static extern void F<T>();
    [IndexerName("X")] int G => 0;
    [IndexerName("One")] int this[int a] => 0;
    [IndexerName("Two")] int this[long a] => 0;
    [ModuleInitializer] void H() { }
    [UnmanagedCallersOnly] void I() { }
    [UnscopedRef] void J([UnscopedRef] int a) { }
    void K([ParamArray] int[] a, [Dynamic] object b) { }
    void L([Out] ref int a, [In] out int b, [Out] in int c) => b = 0;
    void M([CallerLineNumber] string a = "", [CallerFilePath] int b = 0, [CallerMemberName] int c = 0) { }
    void N([CallerLineNumber] int a, [CallerFilePath] string b, [CallerArgumentExpression("a")] string c) { }
    void O([Optional] int a = 1) { }
    void P([DefaultParameterValue("")] int a) { }
    void Q([InterpolatedStringHandlerArgument("a")] int a, [InterpolatedStringHandlerArgument("z")] DefaultInterpolatedStringHandler b) { }
    event Action R { [Obsolete] add { } remove { } }
    [UnmanagedCallersOnly] static void S(string a) { }
}
[Obsolete("gone", true)] class Gone { }
[Obsolete] class Old { Gone fine; }
class UsesOld : Old { Gone field; [Obsolete] Gone allowed; }
