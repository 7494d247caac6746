// flags: --unsafe --error-format short --no-warn 67,168,169,219,414,649,8321,9113,1998,8632,8500,8907
// Every declaration here is legal.
global using static System.Math;
using System;
using System.Collections;
using System.Collections.Generic;
using System.Numerics;
using System.Threading.Tasks;
using P = (int X, int Y);
using unsafe Ptr = int*;
using D = System.Collections.Generic.Dictionary<string, A.B>;
using static A;
public class A
{
    public class B : A { public class C : B { } }
    protected class Prot { }
    private class Priv { }
    private Priv p;
    protected Prot q;
    protected internal class PI { }
    internal PI r;
    protected PI s;
}
class Der : A { protected Prot x; private Prot y; private protected Prot z; class N { Prot w; public Prot v; } }
class G<T>
{
    public class In<U> { public T t; public U u; public In<T> o; }
    public enum E { X }
    public delegate T Del();
}
class H : G<int> { In<string> f; E e; Del d; class K : In<K> { } }
class X : X.IY { public interface IY { } }
class Z : List<Z.W> { public class W { } }
interface I1
{
    class Nested { }
    int P { get; set; }
    event Action E;
    int this[int i] { get; }
    void M<T>(T? t) where T : struct;
    void M<T>(T? t) where T : class;
    static int s;
    const int c = 1;
    static I1() { }
    sealed void S() { }
    private void Pv() { }
    protected void Pr();
    internal void In();
    static virtual int V => 0;
}
interface I2 : I1
{
    abstract event Action I1.E;
    Nested N();
    new int P { get; }
    int I1.P { get => 0; set { } }
    abstract int I1.this[int i] { get; }
}
class C1 : I1
{
    int I1.P { get; set; }
    event Action I1.E { add { } remove { } }
    int I1.this[int i] => 0;
    void I1.M<T>(T? t) { }
    void I1.M<T>(T? t) where T : class { }
    void I1.Pr() { }
    void I1.In() { }
}
class C2 : I1
{
    public int P { get; set; }
    public event Action E;
    [System.Runtime.CompilerServices.IndexerName("Foo")] public int this[int i] => 0;
    public void M<T>(T? t) where T : struct { }
    public void M<T>(T? t) where T : class { }
    public void Pr() { }
    public void In() { }
}
abstract class AB<T>
{
    public abstract void M<U>(U u) where U : T;
    public abstract T? N<V>(V? v);
    public virtual AB<T> Cl() => this;
    public abstract int this[T t] { get; set; }
}
class AD : AB<int>
{
    public override void M<U>(U u) { }
    public override int N<V>(V? v) where V : default => 0;
    public override AD Cl() => this;
    public override int this[int t] { get => 0; set { } }
}
class AS : AB<string>
{
    public override void M<U>(U u) { }
    public override string N<V>(V v) => "";
    public sealed override int this[string t] { get => 0; set { } }
}
struct Num : IAdditionOperators<Num, Num, Num>, IAdditiveIdentity<Num, Num>, IEqualityOperators<Num, Num, bool>, IParsable<Num>
{
    public static Num operator +(Num a, Num b) => a;
    static Num IAdditiveIdentity<Num, Num>.AdditiveIdentity => default;
    static bool IEqualityOperators<Num, Num, bool>.operator ==(Num a, Num b) => true;
    static bool IEqualityOperators<Num, Num, bool>.operator !=(Num a, Num b) => true;
    public static Num Parse(string s, IFormatProvider p) => default;
    public static bool TryParse(string s, IFormatProvider p, out Num r) { r = default; return true; }
}
class MyList : List<int>, IList, IEnumerable<int>, IReadOnlyList<int> { }
class Ex : Exception, System.Runtime.Serialization.ISerializable { public override string Message => ""; }
class Ns<T> where T : INumber<T> { Ns<int> a; Ns<double> b; Ns<T> c; }
class En<T, U, V> where T : struct, Enum where U : class, Delegate where V : unmanaged, Enum
{
    En<DayOfWeek, Action, DayOfWeek> e;
}
abstract record R0(int A) { public abstract int B { get; init; } public sealed override string ToString() => ""; }
record R1(int A, int B) : R0(A);
sealed record R2<T>(T V, params int[] Rest) : R1(1, 2)
{
    public bool Equals(R2<T> o) => true;
    public override int GetHashCode() => 0;
}
readonly record struct RS(int A, in long B) { public int A { get; } = A; }
partial class PC<T> : IDisposable where T : class
{
    public partial void Dispose();
    partial void O<U>(U u, int x = 1) where U : T;
}
partial class PC<T> : object { public partial void Dispose() { } partial void O<W>(W u, int x) where W : T { } }
unsafe struct U { fixed byte b[4]; Ptr p; delegate*<ref int, in int, out int, void> f; U* next; P pt; D d; B b2; }
struct SS { static SS s; SS[] a; List<SS> l; Gen<SS> g; } struct Gen<T> { T[] t; }
static class Ext
{
    public static void M(this ref int a) { }
    public static void N(ref this int a) { }
    public static void O<T>(this ref T t) where T : struct { }
    public static void P(scoped ref int a, scoped Span<int> s, ref readonly int r) { }
}
class var { } class dynamic2 { var v; dynamic d; nint n; }
enum E1 : System.Int64 { A, value, E1 } 
interface IV<in T, out U>
{
    U M(T t);
    event Action<U> E;
    Func<T, U> F(Func<U, T> f);
    interface IN { }
    delegate void DD();
}
class Op
{
    public static Op operator +(Op a) => a;
    public static Op operator checked -(Op a) => a;
    public static Op operator -(Op a) => a;
    public static explicit operator checked int(Op a) => 0;
    public static explicit operator int(Op a) => 0;
    public static Op operator >>>(Op a, Op b) => a;
    public static implicit operator Op(int a) => null;
    public static explicit operator long(Op a) => 0;
    public static explicit operator Op(List<Op> a) => null;
}
class GO<T>
{
    public static implicit operator T(GO<T> g) => default;
    public static implicit operator GO<T>(T g) => default;
}
struct NO { public static NO? operator +(NO? a, int b) => a; public static implicit operator int(NO? a) => 0; }
namespace N1.N2 { using System.Text; class Q { StringBuilder s; N2.Q q; global::N1.N2.Q r; } }
namespace N1 { using N2; using AA = N2.Q; class R : AA { Q q; } }
file class FL { FL f; public class In { public FL g; } } 
class Fin { ~Fin() { } } class Fin2 : Fin { ~Fin2() { } }
interface IProp { int get_X(); } class CProp : IProp { int IProp.get_X() => 0; public int X => 0; }
class Async
{
    async Task A() { }
    async ValueTask<int> B() => 0;
    async IAsyncEnumerable<int> C() { yield break; }
    async void D() { }
    IEnumerator E() { yield break; }
    IEnumerable<int> P { get { yield break; } }
}
