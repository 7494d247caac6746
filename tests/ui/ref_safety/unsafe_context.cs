// flags: --unsafe --error-format short --no-warn 67,168,169,219,414,649,8321,9113
using System;
struct Point { public int X; unsafe ref int Own() => ref X; }
ref struct Holder
{
    public ref int Reference;
    public ref readonly int View;
    void Part(ref Point a) => Reference = ref a.X;
}
class Escapes
{
    static Span<int> Over(ref int a) => default;
    static ReadOnlySpan<int> View(in int a) => default;
    void Whole(ref int a, ref Span<int> b) => b = Over(ref a);
    void Part(ref Point a, ref Span<int> b) => b = Over(ref a.X);
    void Copy() { scoped ReadOnlySpan<int> a; { a = View(1); } }
}
// In unsafe code the same faults are warnings.
unsafe class Warned
{
    static Span<int> Over(ref int a) => default;
    Span<int> Variable() { Span<int> a = stackalloc int[1]; return a; }
    Span<int> Stack() => stackalloc int[1];
    ref int RefLocal() { int a = 0; ref int b = ref a; return ref b; }
    ref int RefLocalField() { Point a = default; ref Point b = ref a; return ref b.X; }
    ref int LocalField() { Point a = default; return ref a.X; }
    ref int Parameter(int a) => ref a;
    ref int ParameterField(Point a) => ref a.X;
    ref int Scoped(scoped ref int a) => ref a;
    ref int ScopedField(scoped ref Point a) => ref a.X;
    void Whole(ref int a, ref Span<int> b) => b = Over(ref a);
    void Part(ref Point a, ref Span<int> b) => b = Over(ref a.X);
    void Narrower(ref int a, ref Holder b) { int c = 0; b.Reference = ref a; a = ref c; }
    void Arms(bool test, Span<int> a) { Span<int> b = stackalloc int[1]; ref Span<int> c = ref test ? ref a : ref b; }
    void Widened(Span<int> a) { Span<int> b = stackalloc int[1]; ref Span<int> c = ref b; c = ref a; }
}
