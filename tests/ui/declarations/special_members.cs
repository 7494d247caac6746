// flags: --unsafe --error-format short --no-warn 67,168,169,219,414,649,8321,9113
using System;
using System.Collections.Generic;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading;
using System.Threading.Tasks;
[assembly: InternalsVisibleTo("A, Version=1.0.0.0")]
[assembly: TypeForwardedTo(typeof(A1))]
[assembly: TypeForwardedTo(typeof(Dictionary<int,int>.Enumerator))]
[assembly: System.Reflection.AssemblyTitle("a"), System.Reflection.AssemblyTitle("b")]
[assembly: System.Reflection.AssemblyCopyright("a"), System.Reflection.AssemblyCopyright("a")]
[module: Obsolete]
class A1
{
    async IAsyncEnumerable<int> M([EnumeratorCancellation] CancellationToken a, [EnumeratorCancellation] CancellationToken b) { yield break; }
    async IAsyncEnumerable<int> N() { await Task.Yield(); }
    async IAsyncEnumerable<int> P() { throw null; }
}
class A2
{
    [MethodImpl(MethodImplOptions.Synchronized)] async Task M() { }
    [MethodImpl((MethodImplOptions)3)] void N() { }
}
[StructLayout(LayoutKind.Sequential, Pack = 3, Size = -1, CharSet = (CharSet)9)] struct A3
{
    [MarshalAs(UnmanagedType.ByValTStr)] string s;
    [MarshalAs(UnmanagedType.CustomMarshaler)] object o;
    void M([MarshalAs(UnmanagedType.ByValArray, SizeConst = 1)] int[] a) { }
    [DllImport("x", EntryPoint = "")] static extern void N();
}
class A4
{
    A4(ref int a) { }
    A4(out int a) { a = 0; }
    int this[in int a] => 0;
    int this[int a] => 0;
    void M(in int a) { }
    void M(ref readonly int a) { }
    void N(int[] a) { }
    void N(params int[] a) { }
    void O((int a, int b) t) { }
    void O((int c, int d) t) { }
    void P(nint a) { }
    void P(IntPtr a) { }
}
unsafe class A5
{
    delegate*<void, void> a;
    delegate*<Math, Math> b;
    delegate*<out int> c;
    Span<int>? d;
    Math? g;
    (Span<int>, int) h;
}
class A6
{
    void L() { static void A(int a, int a) { } void B<T>() where U : class { } int C() { yield break; } async int D() => 0; void E(params int a) { } extern void G(); void H(); void I<T>(T T) { } [Obsolete, Obsolete] void J() { } void K(this int a) { } Math N() => null; }
}
class A7
{
    Action<int> a = (params int x) => { };
    Delegate b = (int x = 1, int y) => { };
    Delegate c = (ref int x = 1) => { };
    Delegate d = (Math m) => { };
    Delegate e = (scoped int x) => { };
    Delegate f = [Flags] () => { };
    Action<int[]> g = delegate (params int[] x) { };
}
interface I1 { static abstract void M(); static virtual void N() { } static abstract int P { get; } }
class B1 : I1 { void I1.M() { } static void I1.N() { } static int I1.P { get; set; } }
interface I2 : I1 { static void I1.M() { } static abstract void I1.N(); public static void I1.X() { } }
class B2 { static abstract void M(); public static override string ToString() => ""; static sealed void N() { } }
class B3<T> where T : B3<T>.N { public class N { } T.N x; }
struct B4
{
    int a = 1;
    public B4(int b) { }
    protected int c;
    protected internal class N { }
    public virtual event Action E;
    abstract int P { get; }
}
class B5
{
    public required int A { get; init; }
    [Obsolete] public required int B;
    [SetsRequiredMembers] public B5() { }
    public B5(int a) : this() { }
}
class B6 : B5 { public B6() { } }
record B7(int A) { public B7() { } public B7(B7 o) : this(1) { } }
record B8(int A) : B7(A) { protected B8(B8 o) { } }
class B9(int a) { public B9() { } static int s = a; }
enum C1 { A = 1.5, B = "x", C = long.MaxValue, D = C2.X } enum C2 : uint { X = -1 }
class C3
{
    const object a = 1;
    const string b = null;
    const int[] c = null;
    const int[] d = new int[0];
    const decimal e = 1m;
    const C3 g = new();
    const dynamic h = null;
}
class C4<T>
{
    volatile T b;
    volatile DayOfWeek c;
    volatile IntPtr d;
    volatile double e;
    volatile int? f;
    static T P<U>() where U : T, new(), class => default;
}
static class C5
{
    static C5(int a) { }
    public static implicit operator int(string s) => 0;
    internal delegate void D();
    protected internal static void M() { }
    abstract static void N();
}
class C6 : IEquatable<C6>, IEquatable<C6>
{
    bool IEquatable<C6>.Equals(C6 o) => true;
    bool IEquatable<int>.Equals(int o) => true;
    virtual bool IEquatable<C6>.Equals(object o) => true;
}
partial struct C7
{
    public readonly partial void M();
    public partial void M() { }
    partial void N();
    async partial void N() { }
    async partial void O();
    public extern partial void P();
}
partial record C8; partial class C8 { } partial record struct C9; partial struct C9 { }
readonly ref partial struct D1 { readonly ref int a; ref int b; } 
class D2
{
    int P { get; init; set; }
    int Q { init; }
    int R { get; private init; } = 1;
    public int S { get; protected internal set; }
    internal int T { get; protected set; }
    private int U { get; private set; }
}
class D3 { }
delegate void D4<in T, out U>(ref T a, out U b, Action<U> c, Func<T> d) where T : U;
abstract class D5 { abstract ~D5() { } public abstract static int F; public abstract const int G = 1; }
class D6<T> : Attribute { } [D6<int?>, D6<string>] class D7 { } [D6<>] class D8 { } [D6] class D9 { }
class E1
{
    [field: NonSerialized] event Action A;
    [method: Flags] event Action B;
    [property: Flags] int C { [param: Flags] set { } [return: Flags] get => 0; }
    void M<[Flags] T>([Flags] int a) { }
}
record E2([property: Flags] int A, [field: Flags] int B, [Flags] int C);
class E3 : System.ValueType { } class E4 : System.Array { } class E5 : Action { } class E6 : DayOfWeek { } class E7 : Nullable<int> { }
interface E9
{
    int x { get; } = 1;
    E9() { }
    ~E9() { }
    static int y { get; } = 2;
    class N { }
    protected int Z => 0;
    public abstract class M { }
    extern void V();
    partial void W();
}
