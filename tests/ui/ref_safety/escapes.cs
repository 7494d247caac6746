// flags: --unsafe --error-format short
using System;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
struct Point { public int X; ref int Own() => ref X; [UnscopedRef] ref int Allowed() => ref X; ref Point Self() => ref this; }
[InlineArray(2)] struct Pair { int first; }
ref struct Holder
{
    public Span<int> Span;
    public ref int Reference;
    public Holder(ref int target) { Reference = ref target; }
    public Holder(Span<int> span) { Span = span; }
    public void Set(Span<int> span) => Span = span;
    public readonly void Look(Span<int> span) { }
    public void Scoped(scoped Span<int> span) => Span = span;
    public void Capture(ref int target) => Reference = ref target;
    public Span<int> Property { get => Span; set => Span = value; }
    public void Deconstruct(out Span<int> a, out Span<int> b) => a = b = Span;
    public static implicit operator Holder(Span<int> span) => new(span);
    public static Holder operator +(Holder a, Holder b) => a;
}
class References
{
    static int shared;
    static ref int Same(ref int a) => ref a;
    static ref readonly int Read(in int a) => ref a;
    static ref Point Whole(ref Point a) => ref a;
    ref int Local() { int a = 0; return ref a; }
    ref int LocalField() { Point a = default; return ref a.X; }
    ref int RefLocal() { int a = 0; ref int b = ref a; return ref b; }
    ref int RefLocalField() { Point a = default; ref Point b = ref a; return ref b.X; }
    ref int Parameter(int a) => ref a;
    ref int ParameterField(Point a) => ref a.X;
    ref int Out(out int a) { a = 0; return ref a; }
    ref int Unscoped([UnscopedRef] out int a) { a = 0; return ref a; }
    ref int Scoped(scoped ref Point a) => ref a.X;
    ref int Through() { int a = 0; return ref Same(ref a); }
    ref int ThroughField() { Point a = default; return ref Whole(ref a).X; }
    ref readonly int Copy() => ref Read(1);
    ref int Either(bool test) { int a = 0; return ref test ? ref shared : ref a; }
    ref int Fine(int[] a, Span<int> b, bool test) => ref test ? ref a[0] : ref b[0];
    ref int Element() { Span<int> a = stackalloc int[1]; return ref a[0]; }
    ref int Inline() { Pair a = default; return ref a[0]; }
    ref int Each() { Span<int> a = stackalloc int[1]; foreach (ref int b in a) return ref b; return ref shared; }
    void Narrower(ref int a) { int b = 0; a = ref b; ref int c = ref b; { int d = 0; c = ref d; } }
    unsafe ref int Unsafe() { int a = 0; return ref a; }
    ref int UnsafeBlock() { int a = 0; unsafe { return ref a; } }
}
class Values
{
    static Span<int> Same(Span<int> a) => a;
    static void Mix(ref Span<int> a, Span<int> b) { }
    static void Give(Span<int> a, out Span<int> b) => b = a;
    Span<int> Direct() => stackalloc int[1];
    Span<int> Local() { Span<int> a = stackalloc int[1]; return a; }
    Span<int> Sliced() { Span<int> a = stackalloc int[1]; return a.Slice(1); }
    Span<int> Ranged() { Span<int> a = stackalloc int[1]; return a[1..]; }
    Span<int> Passed() { Span<int> a = stackalloc int[1]; return Same(a); }
    ReadOnlySpan<int> Converted() { Span<int> a = stackalloc int[1]; return a; }
    Span<int> Scoped(scoped Span<int> a) => a;
    Span<int> Captured() { int a = 0; return new Span<int>(ref a); }
    Span<int> Inline() { Pair a = default; return a; }
    Span<int> Collection() => [1, 2];
    ReadOnlySpan<int> Constants() => [1, 2];
    Span<int> Switched(int a) { Span<int> b = stackalloc int[1]; return a switch { 0 => default, _ => b }; }
    Span<int> Matched() { Span<int> a = stackalloc int[1]; if (a is var b) return b; return default; }
    Span<int> Inferred() { Give(stackalloc int[1], out var a); return a; }
    Holder Initialized() { Span<int> a = stackalloc int[1]; return new Holder { Span = a }; }
    Holder Added(Holder a) { Holder b = new(stackalloc int[1]); return a + b; }
    void Assigned(ref Span<int> a, Holder b) { Span<int> c = stackalloc int[1]; a = c; b.Span = c; b.Property = c; Span<int> d; d = c; scoped Span<int> e; e = c; }
    void Mixed(Span<int> a, Holder b) { Span<int> c = stackalloc int[1]; Mix(ref a, c); Mix(ref c, a); b.Set(c); b.Look(c); Give(c, out a); }
    void Deconstructed(Span<int> a) { Holder b = new(stackalloc int[1]); var (c, d) = b; a = c; }
    void Arms(bool test, Span<int> a) { Span<int> b = stackalloc int[1]; ref Span<int> c = ref test ? ref a : ref b; }
    void Widened(Span<int> a) { Span<int> b = stackalloc int[1]; ref Span<int> c = ref b; c = ref a; }
    string Formatted() { Span<char> a = stackalloc char[1]; return $"{a}{1}"; }
}
