// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
abstract class Base
{
    public void Plain() { }
    public virtual void Open() { }
    protected virtual void Guarded() { }
    public virtual int Number() => 0;
    public virtual object Anything() => null;
    public virtual ref int Reference() => throw null;
    public virtual (int a, int b) Pair() => default;
    public int Field;
    public int Field2;
    public int Field3;
    public virtual int Get => 0;
    public virtual int Set { set { } }
    public virtual int Both { get; protected set; }
    public virtual object Typed { get; set; }
    public virtual int Init { get; init; }
    public virtual int Auto { get; set; }
    public virtual required int Needed { get; set; }
    public virtual event Action Event;
    public abstract void Abstract();
    public abstract int AbstractProperty { get; set; }
    public sealed override string ToString() => "";
    public virtual Span<int> Scoped(scoped Span<int> a) => default;
}
class Derived : Base
{
    public override void Missing() { }
    public override void Plain() { }
    public override void Open(int a) { }
    public override void Guarded() { }
    public override long Number() => 0;
    public override string Anything() => null;
    public override int Reference() => 0;
    public override (int c, int d) Pair() => default;
    public override int Field() => 0;
    public override int Field2 => 0;
    public override event Action Field3;
    public override int Get { set { } }
    public override int Set { get => 0; }
    public override int Both { get; set; }
    public override string Typed { get; set; }
    public override int Init { get; set; }
    public override int Auto { get; }
    public override int Needed { get; set; }
    public override event Action<int> Event;
    public override string ToString() => "";
    public override Span<int> Scoped(Span<int> a) => a;
    protected override void Finalize() { }
}
abstract class Hides : Base
{
    public new void Abstract() { }
    public void Plain() { }
    public void Open() { }
    public new void Nothing() { }
    public new int Needed { get; set; }
}
class Generic<T> { public virtual void M(T a) { } public virtual void M(int a) { } }
class Ambiguous : Generic<int> { public override void M(int a) { } }
class Partial : System.IO.Stream { public override bool CanRead => true; }
