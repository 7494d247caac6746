// flags: --unsafe --error-format short
using System;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;
class A { public static implicit operator B(A a) => null; public static implicit operator A(B b) => null; }
class B { }
class Awaits { void Await(Task<int> t) { _ = await t; Action a = () => _ = await t; } }
struct Cell { public int Value; }
interface IRoot { int Hash() => base.GetHashCode(); }
static class Extensions { public static void Show(this string s) { } }
[InterpolatedStringHandler] struct Odd { public Odd(int a, int b) { } public int AppendLiteral(string s) => 0; }
[InterpolatedStringHandler] struct Late { public Late(int a, int b, int level) { } public void AppendLiteral(string s) { } }
unsafe class Rare {
    static void Take(ref int n) { }
    static void Log(int level, [InterpolatedStringHandlerArgument("level")] Late text) { }
    void Either(bool c, A a, B b) { var x = c ? a : b; }
    void Braces() { int n = { 1 }; }
    void Members(Cell[] row) { foreach (var cell in row) { cell.Value = 1; Take(ref cell.Value); } }
    Func<int> Address(int n) { int* p = &n; return () => n; }
    bool Nullable(object o) => o switch { Nullable<int> n => true, _ => false };
    bool Unnamed(object o) => o is (first: 1, 2);
    void Pointers(string s) { delegate*<void> p = &s.Show; }
    void Handlers() { Odd odd = $"a"; Log(text: $"a", level: 1); }
    void Sizeless() { _ = new int[]; }
    void Reserved() { int.TryParse("", out var (a, b)); }
    static void Static() { }
    static int Use(delegate*<void> p) => 0;
    Expression<Func<int>> Tree() => () => Use(&Static);
}
