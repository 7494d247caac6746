// Each innermost lambda is tried hundreds of times, and the nodes of most trials are dropped.
using System;

class Program
{
    static int F(Func<int, int> f) => f(1);
    static int F(Func<string, int> f) => f("ab");
    static int F(Func<Version, int> f) => f(new Version(3, 4));
    static int F(Func<Type, int> f) => f(typeof(int[,]));

    static int Curried(Func<int, Func<string, int>> f) => f(5)("abc");
    static int Curried(Func<string, Func<Version, int>> f) => f("a")(new Version(7, 8));

    static void Main()
    {
        var calls = 0;
        Console.WriteLine(F(a => F(b => F(c => F(d => F(e =>
            calls++ + a.Minor + 10 * b.Length + 100 * (c << 1) + 1000 * d.GetArrayRank() + 10000 * e.Major))))));
        Console.WriteLine(F(a => F(b => F(c => F(d =>
        {
            int Twice(int n) => 2 * n + calls++;
            if (a.Length is > 1 and var length) goto done;
            length = 0;
        done:
            return F(e => Twice(length + b.Major + c.GetArrayRank() + (d << 2) + e.Length));
        })))));
        Console.WriteLine(F(a => F(b => F(c => F(d =>
            a.Major + b.Length + (c << 1) + d.Minor + Curried(x => y => x.Length + y.Minor + a.Minor))))));
        Console.WriteLine(calls);
    }
}
