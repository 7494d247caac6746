using System;
using System.Collections.Generic;

class Program
{
    static IEnumerator<int> running;
    static string failing;

    static void Step(string name)
    {
        Console.Write(name + " ");
        if (failing.Contains(name)) throw new Exception(name);
        if (failing == "reenter") Console.Write(running.MoveNext() + " ");
    }

    static bool Filter() { Console.Write("filter "); return true; }

    static IEnumerable<int> Exits()
    {
        try
        {
            for (int i = 0; i < 4; i++)
            {
                try
                {
                    yield return i;
                    Step("body");
                    if (i == 0) continue;
                    if (i == 2) goto last;
                }
                finally { Step("inner"); }
                Step("after");
            }
        }
        finally { Step("outer"); }
    last:
        yield return 9;
    }

    // No `yield` comes between the assignment and the read, so the span need not be a field.
    static IEnumerable<int> AssignedLate()
    {
        Span<int> span;
        try { yield return 1; span = new[] { 2 }; }
        finally { Step("late"); }
        int first = span[0];
        yield return first;
    }

    static void Run(IEnumerable<int> source, int count, string fails)
    {
        (running, failing) = (source.GetEnumerator(), fails);
        try
        {
            while (count-- > 0 && running.MoveNext()) Console.Write(running.Current + " ");
            Console.Write("dispose ");
            running.Dispose();
        }
        catch (Exception error) when (Filter()) { Console.Write($"caught {error.Message} "); }
        running.Dispose();
        Console.WriteLine(running.MoveNext());
    }

    static void Main()
    {
        foreach (var fails in new[] { "", "reenter", "body", "after", "inner", "outer", "body inner", "body inner outer" })
        {
            Run(Exits(), 2, fails);
            Run(Exits(), 9, fails);
        }
        Run(AssignedLate(), 1, "");
        Run(AssignedLate(), 3, "");
    }
}
