// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
class Fields
{
    abstract int a;
    virtual int b;
    static const int c = 1;
    readonly const int d = 1;
    readonly volatile int e;
    volatile long f;
    void g;
    Math h;
    TypedReference i;
    Span<int> j;
    const DateTime k = default;
    const int l = m, m = l;
    ref int n;
    unsafe fixed int o[2];
    static required int p;
    public readonly required int q;
    private required int r;
    int Fields;
}
readonly struct Frozen { int a; static int b; public int P { get; set; } event Action E; }
interface IFields { int a; static int b; }
struct Cycle { Cycle next; }
struct Left { Right right; }
struct Right { Left? left; }
struct Grows<T> { Grows<Grows<T>> inner; }
struct Auto { public Auto Next { get; } }
struct Initialized { int a = 1; }
ref struct Refs { ref Span<int> a; static Span<int> b; ref readonly int fine; }
struct Safe { fixed int a[2]; }
unsafe struct Buffers { fixed string a[2]; fixed int b[0]; fixed int c[1, 2]; fixed long d[int.MaxValue]; static fixed int e[1]; }
enum Small : byte { A = 255, B }
enum Loop { A = B, B }
enum Repeats { A, A }
