// flags: --unsafe --error-format short --no-warn 67,168,169,219,414,649,8321,9113
using System;
using System.Collections.Generic;
public class A
{
    protected class P { }
    public P a;
    internal P b;
    protected internal P c;
    private protected class PP { }
    protected PP d;
    internal class I { }
    protected I e;
    public List<I[]> f;
    public void M<T>() where T : I { }
}
class B : B.C.D { public class C { } }
class Ge<T> : Ge<Ge<T>> { }
struct S1 : S1.I { public interface I { } }
interface IX : IX.IY { interface IY { } }
class T1<T> { class T { } }
class T2<T> { T2<T> T2; }
interface I3 { void I3(); static int f; int P { get; private set; } }
interface I4 { int M() => 0; int M() => 1; }
class M1 { public public void A() { } async int y; }
class M2 { extern int f; new void M() { } volatile void N() { } unsafe unsafe void O() { } }
enum E1 { value__ }
enum E2 : int? { }
delegate void D1<T>(T T, params int[] a, int b) where U : class;
static delegate void D2();
delegate Math D3(ref Span<int> a = default);
class Ev
{
    event Action A, A;
    event Action<int> B { add { } remove { } }
    int B;
    static virtual event Action C;
    public abstract event Action D;
}
class Ix
{
    int this[int a, int a] => 0;
    int this[params int[] a] => 0;
    int this[int a = 1] => 0;
    public int this[long a] { get; }
}
abstract class Ab
{
    public abstract int P { get; } = 1;
    public abstract event Action E;
    protected abstract int this[int i] { get; }
    internal abstract void M<T>(ref T t);
}
class Ab2 : Ab { }
sealed class Ab3 : Ab
{
    public override int P { get; }
    public override event Action E { add { } remove { } }
    protected override int this[int i] => 0;
    internal override void M<U>(out U t) { t = default; }
}
struct St : IDisposable, IComparable<St>
{
    void Dispose() { }
    public static int CompareTo(St o) => 0;
    public override void Foo() { }
}
class Pc(int a, ref int b, params int[] c, int d)
{
    int a;
    Pc(int a, ref int b, int[] c, int d) : this(1, ref b, c, 1) { }
}
record struct RS : Exception;
static class SC<T> { static void M(this int a) { } const int c = 1; class N { } event Action E; }
class Req
{
    public required int A { get; set; }
    public required int this[int i] { get => 0; set { } }
    public required void M() { }
    public required event Action E;
}
interface IR
{
    required int A { get; set; }
    static abstract int F;
    static sealed void M();
    sealed virtual void N() { }
    private virtual void O() { }
}
class Gm
{
    void M<T>() where T : struct where T : class { }
    void N<T, T>() { }
    void O<out T>() { }
    int P<T>(T a) where U : T => 0;
}
ref struct RR { public int A { get; set; } Span<int> B { get; } static Span<int> C { get; } }
class Ob { [Obsolete("x", true)] class O { } O[] a; List<O> b; class D : O { } void M<T>() where T : O { } }
class Un { int* a; int*[] M(void* p) => null; delegate*<void> f; List<int*> l; }
namespace NS { private class X { } protected enum Y { } }
