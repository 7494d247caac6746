// A state machine keeps only what it still needs.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;

class Program
{
    static WeakReference source;

    [MethodImpl(MethodImplOptions.NoInlining)]
    static IEnumerable<int> Numbers()
    {
        var numbers = new List<int> { 1, 2, 3 };
        source = new WeakReference(numbers);
        return numbers;
    }

    static IEnumerable<int> Until(int last)
    {
        foreach (var number in Numbers())
        {
            yield return number;
            if (number == last) break;
        }
        yield return 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    static bool IsAliveAfterTheLoop(int last)
    {
        var enumerator = Until(last).GetEnumerator();
        while (enumerator.MoveNext() && enumerator.Current != 0) { }
        GC.Collect();
        var isAlive = source.IsAlive;
        GC.KeepAlive(enumerator);
        return isAlive;
    }

    static async Task<T> Later<T>(T value)
    {
        await Task.Yield();
        return value;
    }

    static async Task<long> Results()
    {
        long kept = await Later(1L);
        long spent = await Later(20L);
        kept += spent;
        for (var round = 0; round < 2; round++) kept = kept * 2 + await Later(300L);
        return kept;
    }

    static async Task<int> Length()
    {
        string text = await Later("four");
        return 1 + text.Length;
    }

    static void Main()
    {
        Console.WriteLine($"{IsAliveAfterTheLoop(2)} {IsAliveAfterTheLoop(9)}");
        Console.WriteLine($"{Results().Result} {Length().Result}");
        var method = typeof(Program).GetMethod(nameof(Length), BindingFlags.NonPublic | BindingFlags.Static);
        var machine = method.GetCustomAttribute<AsyncStateMachineAttribute>().StateMachineType;
        var fields = machine.GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);
        Console.WriteLine(fields.Count(field => field.FieldType == typeof(string)));
    }
}
