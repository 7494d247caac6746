using System;

class Base(int passed) { public int Passed = passed; }
class Unread(int a, string b);
class Captured(int a) { int M() => a; }
class OnlyWritten(int a) { void M() { a = 1; } }
class WrittenInInitializer(int a) { public int F = a = 1; }
class ToBase(int a, int b) : Base(a);
class Named(int a, int b) { public string N = nameof(a); string M() => nameof(b); }
class InLambda(int a) { public Func<int> F = () => a; }
class ByReference(ref int a, in int b, out int c) { public int F = c = 1; }
class PassedByReference(int a, int b) { public bool F = int.TryParse("", out a); public int G = System.Threading.Interlocked.Increment(ref b); }
class Hidden(int a) { public int a = 1; int M() => a; }
struct Value(int a);
record Positional(int A);
record Replaced(int A) { public int A { get; } = 1; }
record struct Pair(int A, int B) { public int B = 0; }
class Discard(int _);
class Part((int, int) a) { public int F = a.Item1; }
class Broken(int a) { public int F = Missing(a); }
