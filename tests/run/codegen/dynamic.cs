using System;
using System.Collections.Generic;
using System.Dynamic;
using System.Threading.Tasks;

struct Cell { public int N; public void Add(int n) => N += n; }
class Target
{
    public event Action Changed;
    public int Count;
    public byte Small = 0;
    public Target() { }
    public Target(string s) => Count = s.Length;
    public string this[int i] { get => "item" + i; set => Count = value.Length; }
    public void Raise() => Changed?.Invoke();
    public string Pick(int n, string label = "int") => label;
    public string Pick(object o) => "object";
    public bool Parse(string s, out int n, ref string echo) { echo += s; return int.TryParse(s, out n); }
    public static string Name<T>(T value) => typeof(T).Name;
}

static class Program
{
    static string Generic<T>(T value, dynamic d) => d.Pick(value) + Target.Name<T>((dynamic)value);

    static async Task Main()
    {
        dynamic d = new Target(), one = 1, text = "abc";
        Console.WriteLine(d.Pick(1) + d.Pick((object)1) + d.Pick(one) + d.Pick(null) + d.Pick(label: "named", n: 2) + Generic(1, d));
        d.Count += 5; d.Count++; d.Small = 200; d[0] += "x";
        Console.WriteLine($"{d.Count} {d.Small} {d[one]} {new Target(text).Count} {Target.Name(text)} {-one} {one << 3} {text + 1}");
        Action handler = () => Console.WriteLine("raised");
        d.Changed += handler; d.Raise(); d.Changed -= handler; d.Raise();
        string echo = "";
        if (d.Parse("42", out int parsed, ref echo) && one == 1 || text.Missing) Console.WriteLine(parsed + echo);
        var cell = new Cell();
        cell.Add(one);
        long wide = one;
        Console.WriteLine(cell.N + wide + new[] { 5, 6 }[one] + (int)(dynamic)2.9);
        dynamic bag = new ExpandoObject();
        bag.Twice = (Func<int, int>)(n => 2 * n);
        bag.List = new List<int> { one, 2 };
        foreach (int n in bag.List) Console.Write(bag.Twice(n));
        Console.WriteLine(await (dynamic)Task.Run(async () => { await Task.Delay(1); return 7; }));
        try { one = checked(one + int.MaxValue); } catch (OverflowException) { Console.WriteLine("overflow"); }
        try { d.Nope(); } catch (Microsoft.CSharp.RuntimeBinder.RuntimeBinderException e) { Console.WriteLine(e.Message); }
    }
}
