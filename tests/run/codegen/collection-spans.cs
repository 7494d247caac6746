using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Threading.Tasks;

class Program
{
    static string Join<T>(ReadOnlySpan<T> items) => string.Join(",", items.ToArray());
    static string Both(Span<int> first, Span<int> second) => Join<int>(first) + ";" + Join<int>(second);
    static ReadOnlySpan<int> Constants() => [4, 5, 6];

    static T Last<T>(T a, T b, T c)
    {
        ReadOnlySpan<T> items = [a, b, c];
        return items[^1];
    }

    static int Nested(int depth)
    {
        Span<int> own = [depth, 0];
        own[1] = depth == 0 ? 0 : Nested(depth - 1);
        return own[0] + own[1];
    }

    static IEnumerable<string> Yielding(int n)
    {
        yield return Join([n, n + 1]);
        yield return Join([n + 2, n + 3]);
    }

    static async Task<string> Awaiting(int n)
    {
        ImmutableArray<int> built = [n++, await Task.Delay(1).ContinueWith(_ => 7), n];
        return Join([built[0], await Task.Delay(1).ContinueWith(_ => built[1]), built[2]]);
    }

    static void Main()
    {
        int n = 1;
        Console.WriteLine(Both([n, n++, n], [n++, n, 0]) + " " + Join(Constants()) + " " + Nested(4));
        Console.WriteLine(string.Join(";", Yielding(1)) + " " + Awaiting(1).Result);

        Span<object> kept = [new string('a', 2), n, null];
        ReadOnlySpan<(byte Small, string Text)> pairs = [(1, new string('b', 2)), (2, "c")];
        GC.Collect();
        Console.WriteLine(Join<object>(kept) + " " + Join(pairs));

        for (int pass = 0; pass < 2; pass++)
        {
            Span<int> fresh = [0, 1];
            Console.Write(++fresh[0] + " ");
        }

        scoped ReadOnlySpan<int> chosen;
        if (n > 0) { chosen = [n, 8]; } else { chosen = []; }
        Console.WriteLine(Both([0, 0], [1, 1]) + " " + Join(chosen));

        Last(1, 2, 3);
        long before = GC.GetAllocatedBytesForCurrentThread();
        int last = Last(n, 2, 9) + Nested(3);
        Console.WriteLine(GC.GetAllocatedBytesForCurrentThread() - before + " bytes for " + last);
    }
}
