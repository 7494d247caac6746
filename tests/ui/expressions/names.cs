// flags: --unsafe --error-format short
using System;
interface ILeft { int Size { get; } }
interface IRight { int Size { get; } }
interface IBoth : ILeft, IRight { }
interface IShape { static abstract int Sides { get; } static int Count => 0; }
abstract class Base { protected int guarded = 0; private int secret = 0; public event Action Changed; public event Action Custom { add { } remove { } } public abstract int Area(); public class Inner { } int Peek() => secret; }
class Names : Base {
    int count = 1;
    int twice = count * 2;
    object self = this;
    static int total = 0;
    Names() : this(count) { }
    Names(int n) : this(base.Area(), this) { }
    Names(int n, object o) { }
    public override int Area() => base.Area();
    int Typo() => cuont;
    int Member(string s) => s.Lenght;
    int Static() => Math.Tua;
    object Namespace() => System;
    object Type() => Math;
    object Missing() => System.Consol.Out;
    static int Instance() => count;
    static object This() => this;
    static int Up() => base.Area();
    object Alone() => base;
    int ThroughValue(Names n) => n.total;
    object TypeThroughValue(Base b) => b.Inner.Equals(1, 2);
    int Hidden() => secret;
    int Protected(Base b) => b.guarded;
    int Either(IBoth b) => b.Size;
    void Raise(Base b) { b.Changed(); b.Custom = null; }
    int Accessor(string s) => s.get_Length();
    int NotCallable(string s) => s.Length();
    int Generic() => count<int>;
    int OnMethod() => Typo.Length;
    int OnVoid() => Console.WriteLine().Length;
    int Abstract() => IShape.Sides;
    int OnParameter<T>() where T : IShape => T.Count;
    string Names1() => nameof(1) + nameof(Typo().ToString) + nameof(global::System) + nameof(Open<int>);
    void Open<T>() { }
    ~Names() { Finalize(); base.Finalize(); }
}
class Primary(int size, ref int shared, Span<int> items) {
    static int Static() => size;
    int Shared() => shared;
    int Items() => items.Length;
    Primary() { }
}
struct Value(int size) { Func<int> Later() => () => size; public Value(string s) : this() { } }
record Root { protected Root(Root other) { } }
record Leaf : Root { protected Leaf(Leaf other) : base() { } }
class Loop { Loop() : this() { } Loop(int n) : this("") { } Loop(string s) : this(1) { } }
