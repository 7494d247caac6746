// flags: --unsafe --error-format short
using System;
using System.Collections;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq.Expressions;
using System.Threading.Tasks;
record Point(int X);
delegate void Step(ref int n);
delegate ref int Pick(int[] row);
class Bag : IEnumerable { public IEnumerator GetEnumerator() => null; }
static class Extensions { public static void Add(this Bag bag, int n) { } }
[System.Runtime.CompilerServices.InlineArray(2)] struct Two { int first; }
[System.Runtime.CompilerServices.InterpolatedStringHandler] class Handler { public Handler(int a, int b) { } public void AppendLiteral(string s) { } }
unsafe class Trees {
    static void Tree(Expression<Func<object>> e) { }
    static int Two(int a, int b = 0) => a;
    static int Log(Handler h) => 0;
    static ref int First(int[] row) => ref row[0];
    [Conditional("TRACE")] static void Trace() { }
    void Forms() {
        Expression<Action> a = () => { };
        Expression<Action> b = delegate { };
        Expression<Func<Task>> c = async () => 1.ToString();
        Expression<Step> d = (ref int n) => n.ToString();
        Expression<Pick> e = row => ref row[0];
        Expression<int> f = () => 1;
        Expression<Action> g = [Obsolete] () => Two(1, 2);
        Expression<Action> h = () => Trace();
    }
    void Contents<T>(int n, string s, int[] row, dynamic d, Point p, int* q, Two two, (int, int) t) where T : System.Numerics.INumber<T> {
        int Local() => 1;
        Tree(() => n = 1);
        Tree(() => s ??= "");
        Tree(() => base.ToString());
        Tree(() => s?.Length);
        Tree(() => n is 1);
        Tree(() => n switch { _ => 1 });
        Tree(() => s ?? throw null);
        Tree(() => int.TryParse(s, out _));
        Tree(() => int.TryParse(s, out var m));
        Tree(() => new[,] { { 1 } });
        Tree(() => *q);
        Tree(() => n >>> 1);
        Tree(() => Local());
        Tree(() => Two(1));
        Tree(() => Two(b: 1, a: 2));
        Tree(() => First(row));
        Tree(() => row.AsSpan().Length);
        Tree(() => new List<int> { [0] = 1 });
        Tree(() => new Bag { 1 });
        Tree(() => d.Size);
        Tree(() => p with { X = 1 });
        Tree(() => ValueTuple.Create(1, 2) == t);
        Tree(() => ((long, long))t);
        Tree(() => (1, 2));
        Tree(() => row[^1]);
        Tree(() => 1..2);
        Tree(() => (int[])[1]);
        Tree(() => two[0]);
        Tree(() => T.One);
        Tree(() => Log($"a"));
    }
}
