using System;

struct Counter
{
    public int Count;
    public void Deconstruct(out int before, out int after) => (before, after) = (Count, ++Count);
    public int Next() => ++Count;
}

class Program
{
    static void Main()
    {
        var counters = new Counter[3];
        Span<Counter> span = counters;
        foreach (ref var counter in span) counter.Next();
        foreach (var counter in span) Console.Write(counter.Next());
        foreach (ref readonly var counter in (ReadOnlySpan<Counter>)span) Console.Write(counter.Next());
        foreach (var (before, after) in (ReadOnlySpan<Counter>)span) Console.Write($"({before}{after})");
        foreach (var (before, after) in span) Console.Write($"({before}{after})");
        Console.WriteLine(" " + counters[0].Count);

        Span<int> numbers = stackalloc[] { 1, 2, 3, 4 };
        Func<long> last = null;
        foreach (long number in numbers)
        {
            numbers = numbers[1..];
            if (number == 1) continue;
            last = () => number;
            foreach (var rest in numbers) Console.Write(rest);
            if (number == 3) break;
        }
        foreach (var never in default(ReadOnlySpan<char>)) Console.Write(never);
        Console.WriteLine(" " + last());
    }
}
