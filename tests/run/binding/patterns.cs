using System;
using System.Collections.Generic;
class Probe(int value) {
    public int Value { get { Console.Write("V"); return value; } }
    public void Deconstruct(out int a, out int b) { Console.Write("D"); (a, b) = (value, -value); }
}
class Row(params int[] items) {
    public int Count { get { Console.Write("C"); return items.Length; } }
    public int this[int i] { get { Console.Write($"[{i}]"); return items[i]; } set { Console.Write($"[{i}]="); items[i] = value; } }
    public Row Slice(int start, int length) { Console.Write($"S{start},{length}"); return new(items[start..(start + length)]); }
}
static class Program {
    static bool Guard(bool b) { Console.Write("G"); return b; }
    static string Kind(object o) => o switch {
        null => "null", 1 or 2L => "small", int and > 100 => "big", 'a' or (>= 'x' and <= 'z') => "letter", double.NaN => "nan",
        string { Length: 0 } or Array { Length: 0 } => "empty", (1, var second) => $"pair {second}", DayOfWeek.Monday => "monday",
        1.0m => "money", IComparable and not (int or string) => "comparable", _ => "other",
    };
    static string Open<T>(T x) => x switch { null => "null", 0 => "zero", int n => $"int {n}", List<T> => "list", _ => "any" };
    static string Word(ReadOnlySpan<char> text) => text switch { "" => "none", "yes" or "y" => "yes", ['n', ..] => "no", _ => "?" };
    static void Main() {
        foreach (var o in new object[] { null, 1, 2L, 2, 101, 'y', double.NaN, "", new int[0], (1, "b"), Tuple.Create(1, 2), DayOfWeek.Monday, 1.00m, 1f, "s" })
            Console.Write(Kind(o) + " ");
        Console.WriteLine($"{Open(0)} {Open<int?>(5)} {Open<int?>(null)} {Open("")} {Word("y")} {Word("nope")} {Word("")}");
        Console.WriteLine(new Probe(3) switch { { Value: 1 } => "one", { Value: > 2 } when Guard(false) => "no", (2, _) => "two", (_, -3) { Value: var v } when Guard(true) => v, _ => "none" });
        Console.WriteLine(new Row(1, 2, 3) switch { [] => "empty", [2, ..] => "two", [1, .. [var middle], 3] => middle, _ => "other" });
        var row = new Row(1, 2, 3, 4);
        Index last = ^1; Range inner = 1..^1;
        row[^2] += 10;
        Console.WriteLine($" {row[last]} {row[inner][0]} {row[..2][^1]} {"hello"[1..^1]}");
        int? maybe = 7;
        if (maybe is not (> 5 and var big)) return;
        (int a, (long b, _)) = (big, new Probe(2));
        (a, b) = ((int)b, a);
        Console.WriteLine($"{a} {b} {(a, b) == (2, 7)} {((int, int)?)null != (1, 2)} {(maybe, "x") == (7, null)}");
    }
}
