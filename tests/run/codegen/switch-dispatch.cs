using System;

static class Program
{
    static int Ints(int n) => n switch { int.MinValue => 1, -1 => 2, 0 => 3, 1 => 4, 3 => 5, 100 => 6, 101 => 7, 102 => 8, 1000 => 9, 5000 => 10, int.MaxValue => 11, _ => 0 };
    static int Longs(ulong n) => n switch { 0 => 1, 1 => 2, 2 => 3, 1ul << 32 => 4, 1ul << 63 => 5, ulong.MaxValue - 2 => 6, ulong.MaxValue - 1 => 7, ulong.MaxValue => 8, _ => 0 };
    static int Unsigned(uint n) => n switch { 5 => 1, 50 => 2, 500 => 3, 0x8000_0000 => 4, 0xFFFF_FFFD => 5, 0xFFFF_FFFE => 6, 0xFFFF_FFFF => 7, _ => 0 };
    static int Words(string s) => s switch { null => 1, "" => 2, "aa" => 3, "ab" => 4, "ba" => 5, "bb" => 6, "bc" => 7, "long" => 8, "\u00e9\ud800" => 9, _ => 0 };

    static string Guards(object a, int b)
    {
        switch (a, b)
        {
            case (int or long, 1 or 2) when Note(b == 2): return "guarded";
            case (int n, _) when Note(n > b): return "greater";
            case (string { Length: > 1 } or char, var k): if (k == 0) goto default; return "text";
            default: return "other";
        }
    }

    static bool Note(bool value) { Console.Write(value ? "T" : "F"); return value; }

    static int Leave(int n)
    {
        for (int i = 0; ; i++)
        {
            try { switch (n + i) { case 0: continue; case 1: continue; case 2: goto done; case 3: return -i; } if (i > 1) break; }
            finally { Console.Write("f"); }
        }
        return 100;
    done:
        return n;
    }

    static void Main()
    {
        foreach (int n in new[] { int.MinValue, -2, -1, 0, 1, 2, 3, 4, 99, 100, 102, 103, 1000, 5000, int.MaxValue }) Console.Write(Ints(n) + " ");
        foreach (ulong n in new ulong[] { 0, 2, 3, 1ul << 32, (1ul << 32) + 1, 1ul << 63, ulong.MaxValue - 3, ulong.MaxValue }) Console.Write(Longs(n) + " ");
        foreach (uint n in new uint[] { 0, 5, 500, 0x8000_0000, 0xFFFF_FFFC, 0xFFFF_FFFF }) Console.Write(Unsigned(n) + " ");
        foreach (var s in new[] { null, "", "a", "aa", "ab", "ac", "ba", "bb", "bc", "cc", "long", "lung", "\u00e9\ud800" }) Console.Write(Words(s) + " ");
        Console.WriteLine();
        foreach (var a in new object[] { 5, 5L, "ab", 'c', null }) for (int b = 0; b < 3; b++) Console.Write(Guards(a, b) + " ");
        for (int n = 0; n < 5; n++) Console.Write(Leave(n) + " ");
#pragma warning disable CS8509 // The missing arm is the point.
        try { _ = Ints(7) switch { 1 => 1 }; } catch (InvalidOperationException e) { Console.WriteLine(e.Message); }
    }
}
