// Iterators, closures, async methods that finish at once, and string concatenation.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading.Tasks;

static class Program
{
    static IEnumerable<int> Numbers(int count)
    {
        for (int i = 0; i < count; i++) yield return i;
    }

    static IEnumerable<T> Keep<T>(IEnumerable<T> items, Func<T, bool> test)
    {
        foreach (var item in items)
            if (test(item)) yield return item;
    }

    static async ValueTask<int> Step(int n)
    {
        int sum = 0;
        for (int i = 0; i < 4; i++) sum += n ^ i;
        return await new ValueTask<int>(sum);
    }

    static async Task Main()
    {
        long total = 0;
        var table = new Dictionary<string, int>();
        for (int round = 0; round < 3000; round++)
        {
            foreach (var n in Keep(Numbers(10_000), x => x % 3 != round % 3).Select(x => x * 2)) total += n;
            for (int i = 0; i < 3000; i++) total += await Step(i);
            for (int i = 0; i < 500; i++)
            {
                var key = "k" + i % 50 + ':' + round % 7;
                table[key] = table.TryGetValue(key, out var old) ? old + 1 : 1;
            }
        }
        Console.WriteLine(total + table.Count);
    }
}
