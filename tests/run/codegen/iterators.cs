using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

struct Range3 { public int N; public IEnumerator<int> GetEnumerator() { while (N < 3) yield return N++; } }

class Program
{
    static IEnumerable<string> Nested(int stop)
    {
        try
        {
            yield return "a";
            foreach (var i in new List<int> { 1, 2 })
            {
                try { if (i == stop) yield break; yield return "b" + i; if (stop < 0) throw new InvalidOperationException(); }
                finally { Console.Write($"[inner{i}]"); }
            }
            try { Console.Write("[plain]"); } catch { }
            lock (typeof(Program)) yield return "c";
        }
        finally { Console.Write("[outer]"); }
        yield return "d";
    }

    static IEnumerable<T> Repeat<T>(T value, int count) { while (count-- > 0) yield return value; }
    static IEnumerable Untyped() { Span<int> span = new int[] { 4 }; int n = span[0]; yield return n; yield return null; }
    static IEnumerable<int> Jumps()
    {
        int x;
        goto second;
    first:
        yield return x;
        while (int.TryParse(x++ < 7 ? "1" + x : "", out var parsed)) { yield return 0; yield return parsed; }
        yield break;
    second:
        x = 5;
        yield return -1;
        goto first;
    }

    static void Main()
    {
        for (int take = 1; take <= 5; take++) Console.WriteLine(string.Join("", Nested(9).Take(take)));
        Console.WriteLine(string.Join("", Nested(2)));
        var failing = Nested(-1).GetEnumerator();
        try { while (failing.MoveNext()) Console.Write(failing.Current); } catch (InvalidOperationException) { Console.WriteLine(failing.MoveNext()); }
        var twice = Repeat('x', 2);
        Console.WriteLine(string.Join("", twice.SelectMany(_ => twice)) + twice.Count());
        var range = new Range3();
        foreach (var n in range) Console.Write(n);
        foreach (var o in Untyped()) Console.Write(o ?? "null");
        Console.WriteLine(range.N + " " + string.Join(",", Jumps()));
        int seed = 1;
        IEnumerable<Func<int>> Make<T>() { for (int i = 0; i < 2; i++) { int own = i; yield return () => own + seed++ + typeof(T).Name.Length; } }
        Console.WriteLine(string.Join(",", Make<byte>().ToList().Select(f => f())));
    }
}
