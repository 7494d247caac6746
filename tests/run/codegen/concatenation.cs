using System;

class Silent { public override string ToString() => null; }

class Program
{
    static void Show(string text) => Console.Write(text == null ? "null " : $"[{text}] ");

    static void Main()
    {
        string none = null, some = "s";
        object silent = new Silent();
        Show("" + none);
        Show(none + null);
        Show(silent + "");
        Show("" + some + null);
        Show("" + 'c' + "d" + (char)0x41);
        Show(some + 'c' + "d" + 1 + "" + "e" + (object)"f" + (object)null + some);
        Show('a' + ("" + some) + ('b' + "c"));
        none += "";
        Show(none);
        Console.WriteLine(ReferenceEquals("" + some, some));
    }
}
