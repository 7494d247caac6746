// Default values, lifetimes and references, by category.
using System;
using System.Collections.Generic;

class Program
{
    static int counter;
    string name;
    (bool, char) pair;

    struct Partial
    {
        public int A, B;
        public string C { get; set; }
        public Partial(int a) { A = a + B; }
    }

    static void Value(int n) => n++;
    static void Reference(ref int n) => Console.WriteLine(++n == counter);
    static void Output(out int n) { n = 5; Console.WriteLine(counter); }
    static int Next() => ++counter;

    static void Main()
    {
        var fresh = new Program();
        Console.WriteLine($"{counter} {fresh.name == null} {fresh.pair == (false, '\0')} {(new double[1])[0]}");
        (fresh.name, fresh.pair) = ("", default);

        Value(counter);
        Reference(ref counter);
        Output(out counter);

        int first = Next(), second = first * 10, third = Next();
        Console.WriteLine($"{first} {second} {third}");

        // A local is new each time its scope is entered; a `for` variable once per loop.
        var readers = new List<Func<string>>();
        for (var shared = 0; shared < 2; shared++)
        {
            var own = shared;
            readers.Add(() => $"{shared}/{own}");
        }
        Console.WriteLine(string.Join(" ", readers.ConvertAll(read => read())));

        // A constructor zeroes the fields that it does not assign, whatever the storage held.
        var reused = new Partial { B = 7, C = "old" };
        reused = new Partial(1);
        var copy = reused;
        copy.A++;
        Console.WriteLine($"{reused.A} {reused.B} {reused.C == null} {copy.A}");

        var small = (byte)1;
        var numbers = new[] { 1, 2.5 };
        Console.WriteLine($"{small.GetType()} {numbers.GetType()}");
    }
}
