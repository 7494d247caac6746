// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
struct Point { public int X; public int Y { get; set; } public readonly void Move() { X = 1; this = default; Targets.Take(ref this); } }
readonly struct Frozen(Point p) {
    void Set() { p = default; p.X = 1; Targets.Take(ref p); Targets.Take(ref p.X); }
    [System.Diagnostics.CodeAnalysis.UnscopedRef] ref Point Whole() => ref p;
    [System.Diagnostics.CodeAnalysis.UnscopedRef] ref int Part() => ref p.X;
}
class Other { public int Hidden { private get; set; } public int Kept { get; private set; } public int Once { get; init; } }
class Targets {
    readonly int id; static readonly int Seed; readonly Point home; static readonly Point Origin;
    const int Max = 1;
    int Computed => 1;
    int Sink { set { } }
    Point Copy { get; set; }
    public static void Take<T>(ref T x) { }
    void Fields() { id = 1; Seed = 1; home.X = 1; Origin.X = 1; Max = 2; }
    void References() { Take(ref id); Take(ref Seed); Take(ref home.X); Take(ref Origin.X); Take(ref Max); Take(ref Copy); }
    ref int A() => ref id;
    ref int B() => ref Seed;
    ref int C() => ref home.X;
    ref int D() => ref Origin.X;
    ref int E() => ref Computed;
    ref Targets F() => ref this;
    void Properties(Other o) { Computed = 1; _ = Sink; Sink++; _ = o.Hidden; o.Kept = 1; o.Once = 1; }
    void Copies(List<Point> list, object o) { Copy.X = 1; Copy.Y = 1; list[0].X++; ((Point)o).X = 1; }
    void Values(int n) { n + 1 = 2; this = null; Take(ref this); Values = null; Take(ref Values); }
    void In(in int n, in Point p) { n = 1; p.X = 1; Take(ref n); Take(ref p.X); }
    ref int InReturned(in int n) => ref n;
    ref int InPart(in Point p) => ref p.X;
    void Rebind(int n, ref int r, long[] wide) { n = ref r; ref int local = ref n; local = ref wide[0]; }
    void Conditional(bool b, int n, long wide) { _ = b ? ref n : n; _ = b ? ref n : ref wide; }
    void Discards() { _ = null; _ = Console.WriteLine(); }
}
class Late { static void Take(ref object o) { } void Result(dynamic d) { Take(ref d.F()); } }
