// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
class Hidden { }
public abstract class Properties
{
    int A { }
    int B { get; get; }
    int C { set; }
    int D { get { return 0; } } = 1;
    int E { get; set { } }
    ref int F { get; }
    ref int G { set { } }
    ref int H { get => throw null; set { } }
    void I { get { } }
    int J { private get; set; }
    public int K { private get; private set; }
    public int L { private get; }
    public abstract int M { get; private set; }
    public abstract int N { get { return 0; } }
    protected int O { internal get; set; }
    static int P { get; init; }
    Span<int> Q { get; }
    TypedReference R => default;
    Math S { get => null; set { } }
    public Hidden T => null;
    public int this[Hidden a] => 0;
    public Hidden this[long a] => null;
    int this[ref int a] => 0;
    int this[string value] { set { } }
    static int this[char a] => 0;
    void this[byte a] { get { } }
    public required int U { get; }
    public required int V { get; private set; }
    virtual int W => 0;
}
class Concrete { public abstract int A { get; set; } }
sealed class Sealed { public virtual int A { get; set; } }
struct Value
{
    public readonly int A { get; set; }
    public int B { readonly get => 0; readonly set { } }
    public int C { readonly get => 0; }
    public readonly int D { readonly get => 0; set { } }
    public int E { get; readonly set; }
    public int F { get; readonly init; }
    public static readonly int G => 0;
    public readonly event Action H;
}
interface IProperties { int A { get; } = 1; event Action B = null; int C { get; set { } } event Action D { add { } } }
public abstract class Events
{
    event int A;
    event Action B { add { } }
    event Action C { }
    public abstract event Action D = null;
    public abstract event Action E { add { } remove { } }
    event Action F { add { } remove { } add { } }
    public event Action<Hidden> H;
    virtual event Action I;
}
