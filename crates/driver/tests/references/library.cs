#nullable enable
using System;
using System.Collections;
using System.Collections.Generic;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading.Tasks;
[assembly: InternalsVisibleTo("Use")]
namespace L {
public enum Col : byte { R, G = 5, B }
public delegate ref readonly int Del<in T>(T a, ref int b, in long c, out string? d, params int[] e);
public interface IShape<out T>
{
    T Get();
    int this[string s] { get; }
    event Action Changed;
    static abstract int Count { get; }
    string Name() => "dim";
    void In(in int x);
}
public interface IDer : IShape<int> { string IShape<int>.Name() => "der"; }
public abstract class Base<T> where T : class?, new()
{
    protected internal virtual Base<T> Clone() => this;
    public abstract T? Val { get; protected set; }
    public virtual void M<U>(U u) where U : struct, IComparable<U> { }
    public virtual void R(in int a, ref readonly int b) { }
    public class Nest<V> { public T? t; public V v = default!; }
    public virtual int Init { get; init; }
    public void Dispose() => Console.WriteLine("disposed");
    public virtual event Action? Ev;
    protected void Raise() => Ev?.Invoke();
}
public class Cov : Base<object>
{
    protected internal override Cov Clone() => this;
    public override object? Val { get; protected set; }
    ~Cov() { }
}
public record Person(string Name, int Age = 3) { public required string? Id { get; init; } }
public abstract record Animal(int Legs);
public readonly record struct Pt(int X, int Y);
public static class K { public const decimal D = 1.50m; public const string S = "s"; public const Col C = Col.B; public const float F = 1.1f; public static volatile int V; internal static int Hidden = 4;
 public static (int a, (string? b, dynamic c) d) Tup(List<(int x, int y)>? l, dynamic[] d, ref dynamic r) => (1, ("b", 2));
 public static (int a, int b, int c, int d, int e, int f, int g, int h, string? i) Long() => (1,2,3,4,5,6,7,8,null);
 public static string Opt(decimal d = 2.5m, Col c = Col.G, int? n = 4, string? s = null, DateTime t = default, [CallerMemberName] string m = "", [CallerArgumentExpression("d")] string e = "", nint i = 3) => $"{d} {c} {n} {s} {t.Year} {m} {e} {i}";
 [Conditional("NOPE")] public static void Cond() => Console.WriteLine("cond");
 [Obsolete("old")] public static void Old() { }
 public static int Ext<T>(this ref T a) where T : unmanaged => 1;
 public static Span<int> Sc(scoped Span<int> a, scoped ref int b, [UnscopedRef] out int c) { c = 0; return default; }
 public static unsafe int Fp(delegate*<ref int, in int, out int, int> f, delegate* unmanaged[Cdecl, SuppressGCTransition]<void> g) => 0;
 public static void NN<T, U>() where T : notnull where U : IList<T?>? { }
}
public unsafe struct Buf { public fixed int B[4]; }
[InlineArray(3)] public struct Three<T> { T e; }
public ref struct RS
{
    public ref int A;
    public readonly ref readonly int B;
    [UnscopedRef] public ref int Me => ref x;
    int x;
    public readonly int Ro() => x;
}
[CollectionBuilder(typeof(Bag), "Make")] public class Bag<T> : IEnumerable<T>
{
    public T[] A = [];
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)A).GetEnumerator();
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    [IndexerName("At")] public T this[int i] => A[i];
}
public static class Bag { public static Bag<T> Make<T>(ReadOnlySpan<T> s) => new() { A = s.ToArray() }; }
public struct Num
{
    public int V;
    public static Num operator +(Num a, Num b) => new() { V = a.V + b.V };
    public static Num operator checked +(Num a, Num b) => new() { V = -1 };
    public static implicit operator Num(int v) => new() { V = v };
}
public class Prim(int a, string b) { public int A => a; public string B { get; } = b; }
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)] public class TagAttribute<T>(params Type[] t) : Attribute
{
    public Col C;
}
public class Sh : IDer
{
    public int Get() => 1;
    int IShape<int>.this[string s] => 2;
    public event Action? Changed;
    public static int Count => 7;
    public void In(in int x) { }
}
}
