using System;
using System.Collections.Generic;
using System.Linq;

class Program
{
    static void Show<T>(List<Func<T>> made)
    {
        int objects = made.Distinct<object>(ReferenceEqualityComparer.Instance).Count();
        Console.WriteLine($"{string.Join(",", made.Select(it => it()))} from {objects}");
    }

    static List<Func<T>> Outside<T>(T value)
    {
        var made = new List<Func<T>>();
        while (made.Count < 3) made.Add(() => value);
        return made;
    }

    static IEnumerable<Func<int>> Yielded(int value)
    {
        for (int pass = 0; pass < 3; pass++) yield return () => value++;
    }

    static void Main()
    {
        Show([.. Outside("a"), .. Outside("b")]);
        Show(Yielded(5).ToList());

        int shared = 10;
        List<Func<int>> own = [], between = [], nested = [];
        foreach (int outer in new[] { 1, 2 })
        {
            own.Add(() => outer + shared);
            for (int pass = 0; pass < 2; pass++) between.Add(() => outer + shared);
        }
        Action add = () => nested.Add(() => shared++);
        add();
        add();
        Show(own);
        Show(between);
        Show(nested);

        // The delegate's method differs with the type argument, so the frame cannot keep one.
        List<Func<string>> generic = [];
        void Add<T>() { for (int pass = 0; pass < 2; pass++) generic.Add(() => typeof(T).Name + shared); }
        Add<int>();
        Add<byte>();
        Show(generic);
    }
}
