// One variable of each of C#'s categories. Try:
//   whet run examples/variables.cs
//   whet dump variables examples/variables.cs
//   whet explain examples/variables.cs:27:16
using System;

class Tally
{
    static int created;   // a static variable
    int total;            // an instance variable

    Tally() => created++;

    // A value, an input, a reference and an output parameter.
    void Add(int amount, in int factor, ref int calls, out int sum)
    {
        total += amount * factor;
        calls++;
        sum = total;
    }

    static string Describe(int sum)
    {
        string size;      // a local: it has no default value, so every path must assign it
        if (sum > 10) size = "large";
        else size = "small";
        return size;
    }

    static void Main()
    {
        var tally = new Tally();
        int[] sums = new int[2];   // each array element is a variable too
        int calls = 0;
        tally.Add(3, 2, ref calls, out sums[0]);
        tally.Add(5, 2, ref calls, out sums[1]);
        Console.WriteLine($"{created} tally, {calls} calls: {sums[0]} is {Describe(sums[0])}, {sums[1]} is {Describe(sums[1])}");
    }
}
