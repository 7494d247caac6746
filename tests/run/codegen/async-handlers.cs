using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Threading;
using System.Threading.Tasks;

class Resource(string name) : IAsyncDisposable { public async ValueTask DisposeAsync() => await Program.Say("~" + name); }

static class Program
{
    public static async Task Say(string text) { await Task.Yield(); Console.Write(text + " "); }

    static async Task<string> Exits(int mode)
    {
        for (int i = 0; i < 2; i++)
        {
            try
            {
                try
                {
                    await Say("try");
                    switch (mode) { case 0: continue; case 1: break; case 2: return "returned"; case 3: goto end; default: throw new ArgumentException("m" + mode); }
                }
                catch (ArgumentException e) when (mode < 6)
                {
                    await Say("catch");
                    try { throw new FormatException(); } catch (FormatException) { await Say(e.Message); }
                    if (mode == 5) throw;
                }
                catch (FormatException) { Console.Write("never"); }
                finally { await Say("inner"); }
                break;
            }
            finally { Console.Write("sync "); try { await Say("outer"); } finally { await Say("last"); } }
        }
        return "fell";
    end:
        return "jumped";
    }

    static async IAsyncEnumerable<int> Stream(int count, [EnumeratorCancellation] CancellationToken token = default)
    {
        await using var resource = new Resource("stream");
        try
        {
            for (int i = 0; i < count; i++) { token.ThrowIfCancellationRequested(); if (i % 2 == 1) await Say("wait"); yield return i; }
            if (count == 1) yield break;
            yield return -1;
        }
        finally { Console.Write("finally "); }
    }

    static async Task Main()
    {
        for (int mode = 0; mode < 7; mode++)
        {
            try { Console.WriteLine(await Exits(mode)); } catch (ArgumentException e) { Console.WriteLine("escaped " + e.Message); }
        }
        await using (Resource a = new("a"), b = null, c = new("c")) await Say("body");
        var stream = Stream(3);
        await foreach (var n in stream) Console.Write(n + " ");
        await foreach (var n in stream) if (n == 1) break;
        await foreach (var n in Stream(1)) Console.Write(n + " ");
        using var own = new CancellationTokenSource();
        using var given = new CancellationTokenSource();
        try { await foreach (var n in Stream(5, own.Token).WithCancellation(given.Token)) given.Cancel(); }
        catch (OperationCanceledException) { Console.WriteLine("cancelled"); }
        await Stream(1).GetAsyncEnumerator().DisposeAsync();
    }
}
