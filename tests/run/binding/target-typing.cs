using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Text;
enum Color { Red, Green = Red + 2, Both = Red | Green, Day = DayOfWeek.Friday }
[InterpolatedStringHandler] ref struct Log {
    StringBuilder text;
    public Log(int length, int holes, Logger owner, int level, out bool wanted) { text = (wanted = level >= owner.Least) ? new() : null; }
    public void AppendLiteral(string s) => text.Append(s);
    public void AppendFormatted<T>(T value, string format = "") => text.Append($"<{value}{format}>");
    public override string ToString() => text?.ToString() ?? "skipped";
}
class Logger { public int Least = 2; public void Write(int level, [InterpolatedStringHandlerArgument("", "level")] Log log) => Console.WriteLine(log.ToString()); }
class Program {
    Color Color { get; } = Color.Green;
    static string Where(object x, [CallerArgumentExpression("x")] string text = "", [CallerMemberName] string member = "", [CallerLineNumber] long line = 0) => $"{text}|{member}|{line}";
    static int Noisy() { Console.Write("noisy "); return 1; }
    static string Field = Where((1 + 2));
    static void Main() {
        bool yes = Field != null;
        int? none = yes ? null : 1; short small = yes switch { true => 1, _ => 2 }; IComparable mixed = yes switch { true => 1, false => "" };
        Func<int, Func<int, long>> add = a => b => a + b;
        Dictionary<string, List<(byte, string)>> map = new() { ["a"] = [(1, null), new(2, "b")] };
        int[] row = [1, .. new List<int> { 2, 3 }, .. "a"]; ImmutableArray<long> frozen = [.. row]; IReadOnlyList<object> view = [none, small]; HashSet<int> set = [1, 1];
        Console.WriteLine($"{none is null} {small} {mixed} {add(1)(2)} {map["a"][1]} {string.Join(",", frozen)} {view.Count} {set.Count}");
        var scale = (int x, int by = 10) => x * by;
        var first = ref int (int[] all) => ref all[0];
        first(row) = scale(4);
        Console.WriteLine($"{row[0]} {new Program().Color.ToString()} {(int)Color.Day} {Field}");
        Console.WriteLine(Where(row
            [0]));
        new Logger().Write(1, $"a{Noisy()}");
        new Logger().Write(2, $"a{Noisy():x}" + $"b");
        var text = new StringBuilder("x");
        const string Name = $"{nameof(Main)}!";
        Console.WriteLine($"{text}{text.Append('y')} {Name,7} {{{1.5,-5:F2}}}");
        byte wraps = 250; wraps += 10; char letter = 'a'; letter++; none ??= 3; none *= 2;
        Console.WriteLine($"{wraps} {letter} {none}");
    }
}
