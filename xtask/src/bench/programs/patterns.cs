// Records, recursive patterns, a switch on strings and local functions.
using System;

abstract record Node;
sealed record Number(int Value) : Node;
sealed record Variable(string Name) : Node;
sealed record Binary(char Operator, Node Left, Node Right) : Node;

static class Program
{
    static int Lookup(string name) => name switch
    {
        "alpha" => 1, "beta" => 2, "gamma" => 3, "delta" => 4, "epsilon" => 5, "zeta" => 6, "eta" => 7, "theta" => 8,
        _ => 0,
    };

    static int Evaluate(Node node) => node switch
    {
        Number(var value) => value,
        Variable { Name: var name } => Lookup(name),
        Binary('+', var left, var right) => Evaluate(left) + Evaluate(right),
        Binary('-', var left, var right) => Evaluate(left) - Evaluate(right),
        Binary('*', var left, Number(2)) => Evaluate(left) << 1,
        Binary(_, var left, var right) => Evaluate(left) * Evaluate(right),
        _ => 0,
    };

    static void Main()
    {
        var names = "alpha beta gamma delta epsilon zeta eta theta".Split(' ');
        int seed = 1;
        int Next() => (seed = seed * 1103515245 + 12345) >> 16 & 0x7fff;
        Node Leaf() => Next() % 2 == 0 ? new Number(Next() % 4) : new Variable(names[Next() % 8]);
        Node Make(int depth) => depth == 0 ? Leaf() : new Binary("+-*"[Next() % 3], Make(depth - 1), Make(depth - 1));

        var tree = Make(10);
        int? total = 0;
        for (int i = 0; i < 40_000; i++) total += Evaluate(tree) & 15;
        Console.WriteLine(total);
    }
}
