using System;
using System.Runtime.CompilerServices;

var probe = new
    Probe
    ("(");
probe
    .Method
    (
    ")"
    ).Method(
    "(");
_ = probe
    [
    1];
probe?
    .Method
    (""
    );
_ = new Chained();
_ = new Implied();
_ = new Probe("")
{
    {
        1
    }
};

class Probe : System.Collections.IEnumerable
{
    public Probe(string text = "", [CallerLineNumber] int line = 0) => Console.WriteLine($"constructor {line}");
    public Probe Method(string text, [CallerLineNumber] int line = 0) { Console.WriteLine($"method {line}"); return this; }
    public int this[int index, [CallerLineNumber] int line = 0] { get { Console.WriteLine($"indexer {line}"); return 0; } }
    public void Add(int element, [CallerLineNumber] int line = 0) => Console.WriteLine($"add {line}");
    public System.Collections.IEnumerator GetEnumerator() => null;
}

class Chained : Probe
{
    public Chained() :
        base
        (
        "") { }
}

class Implied : Probe
{
    public Implied() { }
}
