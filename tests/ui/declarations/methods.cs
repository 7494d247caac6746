// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Collections.Generic;
using System.Threading.Tasks;
abstract class Modifiers
{
    virtual void A() { }
    public static virtual void B() { }
    public new override string ToString() => "";
    public sealed void C() { }
    public abstract extern void D();
    public abstract virtual void E();
    public abstract void F() { }
    public extern void G() { }
    public void H();
    public async void I();
    public readonly void J() { }
    Math K() => null;
    TypedReference L() => default;
    void M<T>(__arglist) { }
}
class Concrete { public abstract void A(); }
sealed class Sealed { public virtual void A() { } protected void B() { } }
struct Value { public abstract void A(); public virtual void B() { } protected void C() { } static readonly void D() { } public sealed override string ToString() => ""; }
class Parameters
{
    void A(int a, int a) { }
    void B(params int[] a, int b) { }
    void C(params int a) { }
    void D(params ref int[] a) { }
    void E(int a = 1, int b) { }
    void F(ref int a = 1) { }
    void G(params int[] a = null) { }
    void H(ref out int a) { a = 1; }
    void I(ref ref int a) { }
    void J(Math a) { }
    void K(ref TypedReference a) { }
    void L(scoped int a) { }
    void M(readonly int a) { }
    Parameters(this int a) { }
}
static class Extensions
{
    static void A(int a, this int b) { }
    static void B(this params int[] a) { }
    static void C(this int a = 1) { }
    static void D(this dynamic a) { }
    static void E(this ref string a) { }
    static void F<T>(this in T a) where T : struct { }
    static void G(this out int a) { a = 1; }
    static class Nested { static void H(this int a) { } }
}
class NotStatic { static void A(this int a) { } }
class Suspending
{
    async int A() { throw null; }
    async Task B(ref int a, Span<int> b) { }
    int C() { yield break; }
    IEnumerable<int> D(ref int a) { yield break; }
    IAsyncEnumerable<int> E() { yield break; }
    unsafe IEnumerable<int> F(int* p) { yield break; }
    async IEnumerable<int> G() { yield break; }
}
class Duplicates
{
    void A() { }
    int A() => 0;
    void B(ref int a) { }
    void B(out int a) { a = 1; }
    void C<T>(T a) { }
    void C<U>(U a) { }
    void D(object a) { }
    void D(dynamic a) { }
    int E;
    void E() { }
    void F() { }
    int F { get; }
    class G { }
    int G;
    int P { get; }
    int get_P() => 0;
    void set_P(int value) { }
    int Q { get; set; }
    int get_Q;
    event Action V;
    void add_V(Action value) { }
    int this[int a] => 0;
    long this[int b] => 0;
    int Item;
    Duplicates() { }
    Duplicates() { }
    ~Duplicates() { }
    ~Duplicates() { }
}
