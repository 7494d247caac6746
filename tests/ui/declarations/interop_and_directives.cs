// flags: --unsafe --error-format short --no-warn 67,168,169,219,414,649,8321,9113
global using System.Text;
using System;
global using System.IO;
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading.Tasks;
using static M = System.Math;
using unsafe System.Linq;
namespace Inner { global using System.Net; }
namespace Aliases { extern alias nowhere; extern alias global; }
class Hidden { }
public class Exposes { public Hidden Method() => null; public static Hidden operator +(Exposes a, Hidden b) => b; }
class Accessors
{
    event Action A { add; remove; }
    event Action B { public add { } remove { } }
    int this[] => 0;
    delegate void Variadic(__arglist);
}
partial enum PartialEnum { }
class NeedsNumber<T> where T : Enum { NeedsNumber<DayOfWeek?> a; }
[ComImport, Guid("00000000-0000-0000-0000-000000000000")] class Com : Hidden { Com() { } void M() { } }
abstract class Closed : Hidden { public abstract sealed override string ToString(); }
class Conditions
{
    [Conditional("X")] ~Conditions() { }
    int P { [Conditional("X")] set { } }
    void M() { [Conditional("X")] void Local() { } Local(); }
}
interface IConditions { [Conditional("X")] void M(); }
[Obsolete("old")] class Old { } class UsesOld : Old { public override bool Equals(object o) => true; }
interface IGet { int get_P(); ref int R(); int I { get; init; } void M(); static abstract void S(); }
partial class Implements : IGet
{
    public int P => 0;
    public int R() => 0;
    int IGet.I { get; set; }
    partial void IGet.M();
    [UnmanagedCallersOnly] public static void S() { }
}
static partial class Parts
{
    static partial void A(this int a);
    static partial void A(int a) { }
    unsafe static partial void B();
    static partial void B() { }
    public static partial ref int C();
    public static partial int C() => 0;
    static partial void D(int a);
    static partial void D(int b) { }
    static partial void E(scoped ref int a);
    static partial void E(ref int a) { }
    void F(this int a) { }
}
abstract partial class AbstractPart { public abstract partial void M(); }
class Externs { extern Externs(); extern event Action E = null; }
unsafe class Async
{
    async Task A(int* p) { }
    async Task B(__arglist) { }
    IEnumerable<int> C(__arglist) { yield break; }
    ref IEnumerable<int> D() { yield break; }
    string* managed;
}
class Reserved
{
    [FixedBuffer(typeof(int), 1)] int a;
    [TupleElementNames(null)] int b;
    [Nullable(1)] int c;
    [RequiredMember] int d;
    void M([ScopedRef] ref int a, [UnscopedRef] scoped ref int b, [Out] ref readonly int c, [DefaultParameterValue(typeof(int))] object d, [CallerMemberName] string e, [CallerArgumentExpression("a")] int f = 0) { }
}
class Bounds<T, U, V, W> where T : IList<dynamic> where U : unmanaged, new() where V : unmanaged where W : V
{
    void M<X>() { void N<X>() { } N<int>(); }
}
class Initializers<T>
{
    [ModuleInitializer] internal static void A() { }
    internal static int P { [ModuleInitializer] get => 0; }
    [UnmanagedCallersOnly] static void B() { }
}
class Callers
{
    [UnmanagedCallersOnly] static void A(ref int a) { }
    static void H([InterpolatedStringHandlerArgument("")] DefaultInterpolatedStringHandler a, [InterpolatedStringHandlerArgument("b")] DefaultInterpolatedStringHandler b) { }
}
interface IStatics { Math A(Math m); }
record Root; record Contract : Root { protected new Type EqualityContract { set { } } }
interface IOps<T> where T : IOps<T>
{
    static abstract T operator ++(int a);
    static abstract T operator <<(int a, T b);
    static abstract T operator -(T a);
}
class Ops : IOps<Ops> { Ops IOps<Ops>.operator -(Ops a) => a; }
class Needed { public required ref int P => throw null; }
file class Twice { } class Twice { }
struct Captures(Captures other) { object M() => other; }
[InlineArray(1), StructLayout(LayoutKind.Explicit)] struct Inline { [FieldOffset(0)] int a; }
class record { }
