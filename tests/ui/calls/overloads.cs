// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
static class Extensions { public static int Twice(this int n) => n * 2; public static void Twice2(this int n, int m) { } public static void Shout(this string s) { } }
partial class Calls {
    delegate void Visit(int depth);
    static void One(int n) { }
    static void Two(int a, int b = 0) { }
    static void Pair(int a, long b) { }
    static void Pair(long a, int b) { }
    static void Ref(ref int n) { }
    static T Make<T>() => default;
    static void Same<T>(T a, T b) { }
    static void Struct<T>(T x) where T : struct { }
    void Instance() { }
    [Conditional("TRACE")] static void Trace() { }
    static partial void Hook();
    static void Counts(Visit v) { One(); One(1, 2); Pair(); v(); v(1, 2); }
    static void Types(int n, long wide) { One("a"); One(ref n); Ref(n); Ref(ref wide); Ref(out n); One(() => 1); One(One); }
    static void Names(Visit v) { One(m: 1); Two(1, a: 1); Two(b: 1, 2); Two(a: 1, a: 2); v(n: 1); }
    static void Choice() { Pair(1, 1); Instance(); }
    static void Generics() { Make(); Same(1, "a"); Struct("a"); One<int>(1); Make<int, int>(); }
    static void Values(int n) { n(); Math(); }
    static void Receivers(long wide, List<int> list) { wide.Twice(); wide.Shout(); list.Select(1); list.Where(x => x.Nope); list.Select(x => x.Nope); _ = nameof(list.First); }
    static void Groups(int? n) { Action a = One; Func<int, int> b = One; Action<long> c = One; Func<int> d = 1.Twice; Action e = Trace; Action f = Hook; Func<int> g = n.GetValueOrDefault; }
    static void Outs() { Same(out var c, c); }
    void Dynamic(dynamic d, int n, Span<int> s) { d.M(() => 1); d.M(One); d.M(s); d.M(in n); d.M(out var x); "".Shout2(d); base.Equals(d); n.Equals(d); n.Twice2(d); }
    Calls(int n) { }
    Calls(dynamic d, int n) : this(d) { }
}
class Indexed : List<int> { int Base(dynamic d) => base[d]; }
