using System;

struct Meters
{
    public int N;
    public static implicit operator Meters(int n) => new() { N = n };
    public static explicit operator long(Meters m) => m.N;
    public static Meters operator +(in Meters a, Meters b) => a.N + b.N;
    public static Meters operator ++(Meters a) => a.N + 1;
    public static bool operator ==(Meters a, Meters b) => a.N == b.N;
    public static bool operator !=(Meters a, Meters b) => a.N != b.N;
    public override bool Equals(object o) => false;
    public override int GetHashCode() => 0;
    public override string ToString() => N + "m";
}
enum Small : byte { A = 1, B = 255 }

static class Program
{
    static void Main()
    {
        bool?[] truths = { true, false, null };
        foreach (var a in truths) foreach (var b in truths) Console.Write($"[{a & b}|{a | b}|{a ^ b}|{!a}|{a == b}]");
        Console.WriteLine();
        int?[] numbers = { 0, -3, null };
        foreach (var a in numbers) foreach (var b in numbers) Console.Write($"[{a - b}|{a < b}|{a >= b}|{a != b}|{-a}|{a << 33}|{(decimal?)a * 1.50m}]");
        Console.WriteLine();
        double?[] reals = { double.NaN, 1, null };
        foreach (var a in reals) foreach (var b in reals) Console.Write((a <= b ? "y" : "n") + (!(a > b) ? "y" : "n") + (a == b) + " ");
        Meters? m = 2, none = null;
        m++; none++;
        Console.WriteLine($"{m + m} {m + none} {m == 3} {none == null} {none != m} {(long?)m} {(long?)none} {(Meters?)numbers[1]} {none ?? 9}");
        Small? small = Small.B;
        small++;
        Console.WriteLine($"{small} {small | Small.A} {(int?)small - 1} {(object)none == null} {(object)m as Meters?} {small is Small}");
        try { Console.WriteLine(checked((byte?)numbers[1])); } catch (OverflowException) { Console.WriteLine("overflow"); }
        try { Console.WriteLine((int)numbers[2]); } catch (InvalidOperationException) { Console.WriteLine("no value"); }
    }
}
