using System;
using System.Collections;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Threading.Tasks;

class Counted(string name, int count = 2) : IEnumerable<int>
{
    public int Count { get { Console.Write(name + ".Count "); return count; } }
    public IEnumerator<int> GetEnumerator() { Console.Write(name + ".Items "); yield return 1; yield return 2; }
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

class Program
{
    static Counted Some(string name) { Console.Write(name + " "); return new Counted(name); }
    static IEnumerable<int> Uncounted(string name) => Some(name);
    static int Item(int value) { Console.Write(value + " "); return value; }

    static void Show<T>(IEnumerable<T> items) =>
        Console.WriteLine("= " + string.Join(",", items) + (items is List<T> list ? " of " + list.Capacity : ""));

    static void Array(long[] items) => Show(items);
    static void List(List<long> items) => Show(items);
    static T[] Twice<T>(List<T> items, T between) => [.. items, between, .. items];

    static async Task Awaiting()
    {
        List([.. Some("a"), Item(7)]);
        Array([.. "ab".AsSpan(), await Task.Run(() => 2)]);
        List([1, await Task.Run(() => 2), 3, 4, 5]);
        Array([.. Some("a"), await Task.Run(() => Item(3)), .. Some("b"), await Task.Run(() => Item(4))]);
    }

    static void Main()
    {
        Array([Item(7), .. Some("a"), .. Some("b"), Item(8)]);
        Array([Item(7), .. Some("a"), Item(9), .. Some("b"), Item(8)]);
        Array([.. Some("a"), .. Uncounted("b"), Item(8)]);
        List([Item(7), .. Some("a"), .. Some("b"), Item(8)]);
        List([Item(7), .. Some("a"), Item(9), .. Some("b"), Item(8)]);
        List([]);
        List([1]);
        List([1, 2, 3, 4, 5]);
        Show((IList<int>)[Item(7), .. Some("a"), Item(8)]);
        Show((IEnumerable<int>)[Item(7), .. Some("a"), Item(8)]);
        Show((ImmutableArray<int>)[Item(7), .. Some("a"), Item(8)]);
        Show((HashSet<int>)[Item(7), .. Some("a"), Item(8)]);
        Show(Twice(["x", null], "-"));

        Array([.. new Counted("more", 3), 5]);
        try { Array([.. new Counted("fewer", 1)]); } catch (IndexOutOfRangeException) { Console.WriteLine("overflows"); }

        Span<int> span = stackalloc[] { 1, 2 };
        Array([.. span, .. "ab", .. new[,] { { 3 }, { 4 } }]);
        dynamic unknown = new[] { 5, 6 };
        Show((object[])[.. new ArrayList { 1, "a" }, .. unknown]);

        List<int> growing = [1, 2];
        int Grow() { growing.Add(3); return 0; }
        Array([.. growing, Grow(), .. growing]);
        int n = 1;
        Array([n, n++, .. growing, n]);
        Awaiting().Wait();
    }
}
