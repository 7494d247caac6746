using System;
using System.Collections.Generic;

interface ICounter { int N { get; set; } int Next(int step); }
struct Counter : ICounter, IDisposable
{
    public int N { get; set; }
    public int Next(int step) => N += step;
    public readonly int Peek() => Next(100);
    public void Dispose() => Console.WriteLine("disposed " + N);
    public override string ToString() => "#" + N++;
}
class Tally : ICounter { public int N { get; set; } public int Next(int step) => N += step; }
#pragma warning disable CS0649 // The constructor must zero the field that it never assigns.
struct Outer { public Counter Inner; public readonly Counter Frozen; public int Untouched; public Outer(int n) { Frozen.Next(n); } }

class Program
{
    static readonly Counter fixedCounter;
    static Counter looseCounter;
    static Counter Property => looseCounter;

    static int ByIn(in Counter counter) => counter.Next(1) + counter.Next(1);
    static int Swap<T>(ref T counter, T other) where T : ICounter { counter = other; return 1; }
    static string Generic<T>(T a, T b) where T : ICounter
    {
        T first = a;
        a.Next(Swap(ref a, b));
        a.N += Swap(ref a, first);
        a.N = Swap(ref a, b) + 7;
        a?.Next(10);
        T[] array = { b };
        array[0].Next(100);
        return $"{a.N} {b.N} {first.N} {array[0].N}";
    }

    static void Main()
    {
        fixedCounter.Next(1); looseCounter.Next(1); Property.Next(1);
        Console.WriteLine($"{fixedCounter.N} {looseCounter.N} {ByIn(looseCounter)} {looseCounter.Peek()} {looseCounter.N}");
        var outer = new Outer(3);
        outer.Inner.Next(1); outer.Frozen.Next(1); ((Counter)outer.Inner).Next(1);
        Console.WriteLine(outer.Inner.N + " " + outer.Frozen.N + " " + outer.Untouched);
        var array = new Counter[1]; var list = new List<Counter> { default }; var grid = new Counter[1, 1];
        array[0].Next(1); list[0].Next(1); grid[0, 0].Next(1); grid[0, 0].N++;
        foreach (var each in array) { each.Next(5); Console.WriteLine(each.N); }
        Console.WriteLine($"{array[0].N} {list[0].N} {grid[0, 0].N}");
        using (var resource = new Counter()) resource.Next(2);
        Counter? maybe = new Counter { N = 4 };
        Console.WriteLine(maybe?.Next(1) + " " + maybe.Value.N + " " + maybe + maybe);
        Console.WriteLine(Generic(new Counter { N = 1 }, new Counter { N = 1000 }));
        Console.WriteLine(Generic(new Tally { N = 1 }, new Tally { N = 1000 }));
        Func<int, int> bound = looseCounter.Next;
        bound(5);
        Console.WriteLine(bound(5) + " " + looseCounter + looseCounter + looseCounter.ToString() + looseCounter.N + outer.GetType());
    }
}
