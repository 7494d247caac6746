using System;

class Box { public int F; public int P { get { Log.Say("get"); return F; } set { Log.Say("set"); F = value; } }
    public int this[int a, int b] { get => Log.Say("get" + a + b, F); set => Log.Say("set" + a + b + "=" + value); } }

static class Log
{
    public static void Say(string text) => Console.Write(text + " ");
    public static T Say<T>(string text, T value) { Say(text); return value; }
}

static class Program
{
    static void Three(int a, int b = 5, params int[] rest) => Console.WriteLine($"{a} {b} {rest.Length}");
    static void Refs(ref int a, in int b, out int c) { c = a + b; a++; }
    static int[] cells = { 1, 2, 3 };
    static ref int Cell(int i) => ref cells[Log.Say("cell", i)];

    static void Main()
    {
        int x = 1;
        Three(b: x++, a: x++);
        Three(rest: Log.Say("r", new int[2]), a: Log.Say("a", x), b: x = 9);
        Console.WriteLine(x + (x = 2) + x++ + x);
        var box = new Box();
        Log.Say("box", box).P += Log.Say("v", 3);
        Log.Say("box", box)[b: Log.Say("b", 2), a: Log.Say("a", 1)]++;
        Console.WriteLine(box.P = box.F = ++box.P);
        var array = new int[3];
        int i = 0;
        array[i++] = array[i++] = i;
        array[--i] += i = 2;
        Console.WriteLine(string.Join(",", array));
        var other = array;
        array[0] += (array = new int[1]).Length;
        Console.WriteLine(other[0] + " " + array[0]);
        Cell(1) *= Cell(2)--;
        Refs(c: out Cell(0), b: x + 1, a: ref x);
        Console.WriteLine(string.Join(",", cells) + x);
        var grid = new long[2, 3] { { 1, 2, 3 }, { 4, x, 6 } };
        grid[Log.Say("i", 1), Log.Say("j", 2L)] <<= 65;
        Console.WriteLine(grid[1, 2]++ + grid[1u, 2] + grid[1, 1]);
        (box.P, array[0], x) = (x, box.P, array[0]);
        (x, i) = (i, x);
        Console.WriteLine($"{box.F} {array[0]} {x} {i}");
        Box none = null;
        try { none.F = Log.Say("stored", 1); } catch (NullReferenceException) { Console.WriteLine("null"); }
        try { none.F += Log.Say("added", 1); } catch (NullReferenceException) { Console.WriteLine("null"); }
        object[] strings = new string[1];
        try { strings[0] += "a"; strings[0] = 1; } catch (ArrayTypeMismatchException) { Console.WriteLine(strings[0]); }
        string text = null;
        int? count = null;
        Console.WriteLine((text ??= "first") + (text ??= "second") + (count ??= 4) + count);
        (x > 0 ? ref x : ref i) = 77;
        Console.WriteLine(x + " " + i + 'c' + 1.5f + null + DayOfWeek.Friday + count + (int?)null);
        byte small = 250;
        small += 10;
        Console.WriteLine(small-- + " " + small + " " + (1 + (x switch { 77 => 1, _ => 2 }) * Log.Say("last", 3)));
    }
}
