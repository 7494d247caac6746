using System;
using System.Collections.Generic;
using System.Linq;

class Base { public Base(Func<int> f) => Console.WriteLine(f()); public virtual string Name() => "base"; }
class Holder<T> : Base where T : IComparable<T>
{
    T own;
    Func<int> field = () => 7;
    public Holder(T value, int n) : base(() => n++) { Action set = () => own = n > 0 ? value : default; set(); }
    public override string Name() { Func<string> f = () => base.Name() + own + field(); return f(); }

    public string Mix<U>(U u) where U : IEnumerable<T>
    {
        int calls = 0;
        string Local<V>(V v) where V : struct
        {
            calls++;
            Func<T, string> show = t => $"{Math.Sign(t.CompareTo(own))}{v}{typeof(U).Name}{Inner<long>(t)}";
            Func<V[]> none = () => new V[2];
            return string.Concat(u.Select(show)) + none().Length;
            string Inner<W>(T t) => typeof(W).Name + typeof(V).Name + t + calls;
        }
        Func<char, string> group = Local;
        return Local(1) + group('c') + calls;
    }
}

static class Program
{
    static int Twice(int x) => 2 * x;

    static void Main()
    {
        var actions = new List<Func<int>>();
        for (int i = 0; i < 2; i++) { int copy = i; actions.Add(() => i * 10 + copy++); }
        foreach (var n in new[] { 5, 6 }) actions.Add(() => n);
        int k = 0;
        while (int.TryParse(k++ < 2 ? "1" + k : "", out var parsed)) actions.Add(() => parsed);
        try { throw new Exception("abc"); }
        catch (Exception e) when (e.Message is var m && actions.Any(_ => m.Length > 2)) { actions.Add(() => e.Message.Length + m.Length); }
        switch ((object)k) { case int n when actions.Any(f => n > 99): break; case int n: actions.Add(() => n); break; }
        actions.Add(k switch { var z when z > 0 => () => z, _ => () => 0 });
        Console.WriteLine(string.Join(" ", actions.Concat(actions).Select(f => f())));

        int total = 0;
        void Add(int n) { int inner = n; void Deep() { total += inner; if (inner-- > 0) Add(inner); } Deep(); }
        Add(3);
        bool Even(int n) => n == 0 || Odd(n - 1);
        bool Odd(int n) { total++; return n != 0 && Even(n - 1); }
        Console.WriteLine(Even(7) + " " + total);

        var holder = new Holder<string>("m", 0);
        Console.WriteLine(holder.Name() + holder.Mix(new[] { "a", "z" }));
        Func<int, Func<int, Func<int, int>>> curry = a => b => c => a * 100 + b * 10 + c + total;
        Console.WriteLine(curry(1)(2)(3));
        Func<int, int> Cached() => Twice;
        Func<int, int> Fresh() => new Func<int, int>(Twice);
        Console.WriteLine($"{ReferenceEquals(Cached(), Cached())} {ReferenceEquals(Fresh(), Fresh())}");
        var query = from a in new[] { 1, 2 } let b = a * total from c in "xy" select new { a, b, c };
        Console.WriteLine(string.Join(";", query) + query.First().Equals(query.First()) + new { A = 1 }.GetHashCode() + new { });
    }
}
