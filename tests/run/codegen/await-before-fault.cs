// Whether a null object or a bad index throws before or after an `await` to its right.
using System;
using System.Threading.Tasks;

Holder none = null, some = new();
Cell[] empty = [];
await Try("receiver", async () => none.Cell.Set(await One()));
await Try("argument", async () => Store(ref none.Cell.Value, await One()));
await Try("field", async () => none.Number = await One());
await Try("field of struct", async () => none.Cell.Value = await One());
await Try("compound", async () => none.Number += await One());
await Try("element", async () => empty[0].Set(await One()));
await Try("inline", async () =>
{
    int one = 1;
    some.Grid[one][await One()] = await One();
    Store(ref some.Grid[0][one], await One() + 1);
    some.Grid[one][await One()] += 2;
    some.Cell.Set(await One());
    Console.Write($" {some.Grid[1][1]} {some.Grid[0][1]} {some.Cell.Value}");
});

static void Store(ref int place, int value) => place = value;

static async Task<int> One()
{
    await Task.Yield();
    Console.Write(" awaited");
    return 1;
}

static async Task Try(string name, Func<Task> run)
{
    Console.Write(name + ":");
    try { await run(); } catch (Exception error) { Console.Write(" " + error.GetType().Name); }
    Console.WriteLine();
}

struct Cell { public int Value; public void Set(int value) => Value = value; }
[System.Runtime.CompilerServices.InlineArray(2)] struct Pair<T> { T first; }
class Holder { public Cell Cell; public int Number; public Pair<Pair<int>> Grid; }
