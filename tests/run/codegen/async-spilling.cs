using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;

struct Point { public int X; public int Add(int n) => X += n; public async Task<int> Later() { await Task.Yield(); return ++X; } }
class Node { public Point P; public int[] Items = { 1, 2 }; public int V { get; set; } public List<int> List = new(); }
class Plain : INotifyCompletion
{
    public Plain GetAwaiter() => this;
    public bool IsCompleted => false;
    public void OnCompleted(Action next) => next();
    public string GetResult() => "plain";
}

static class Program
{
    static async Task<T> Get<T>(T value) { await Task.Yield(); Console.Write($"<{value}>"); return value; }
    static async ValueTask<int> Quick(int n) => n > 0 ? n : await Get(n);
    static int Sum(int a, ref int b, in int c, int d) => a + b++ + c + d;
    static async Task<int> Compare<T>(T a, T b) where T : IComparable<T> => a.CompareTo(await Get(b));

    static async Task Main()
    {
        int x = 1;
        Console.WriteLine(x + await Get(x = 5) + x * await Get(2));
        var node = new Node();
        var first = node;
        node.P.X += await Get(3);
        node.P.Add(await Get(4));
        node.Items[await Get(1)] *= await Get(10);
        node.V = (node = new Node()).V = await Get(8);
        Console.WriteLine($"{first.P.X} {first.Items[1]} {first.V} {node.V} {await Get("hole")}");
        Console.WriteLine(Sum(x++, ref first.Items[0], first.V, await Get(1)) + " " + first.Items[0]);
        var grid = new Point[1, 1];
        grid[0, 0].Add(await Get(6));
        grid[0, await Get(0)].X++;
        Console.WriteLine(grid[0, 0].X + " " + await grid[0, 0].Later() + " " + grid[0, 0].X);
        var made = new Node { V = await Get(1), Items = new[] { 7, await Get(8) }, List = { await Get(9) }, P = { X = await Get(2) } };
        Console.WriteLine(made.V + made.Items[1] + made.List[0] + made.P.X);
        Console.WriteLine(await Get(false) && await Get(true) || await Quick(0) == await Quick(1) ? "yes" : await new Plain());
        Node none = null;
        Console.WriteLine(none?.P.Add(await Get(1)) ?? (await Get(made != null) ? made : none)?.V + await Get<int?>(2));
        Console.WriteLine(await Get(x) switch { 6 when await Get(false) => "no", > 5 and var n => "n" + await Get(n) + n, _ => "other" });
        (x, made.V) = (await Get(1), await Get(2));
        foreach (var item in await Get(new[] { 1, 2 })) x += await Get(item) * item;
        Func<int, Task<int>> lambda = async n => x += n + await Compare("a", "b") + await Compare(2, 1);
        Console.WriteLine(await lambda(made.V));
    }
}
