using System;
using System.Collections.Generic;
using System.Linq;
using System.Linq.Expressions;
using System.Threading.Tasks;
class Animal { public virtual string Eat(int n = 1) => "animal int " + n; public string Eat(string s) => "animal string"; }
class Dog : Animal { public override string Eat(int m = 2) => "dog int " + m; public string Eat(object o) => "dog object"; }
enum Level : byte { Low, High }
readonly struct Meters(double value) {
    public static implicit operator Meters(double d) => new(d);
    public static explicit operator int(Meters m) => (int)m.Value;
    public static Meters operator +(Meters a, Meters b) => a.Value + b.Value;
    public double Value => value;
}
static class Program {
    static string N(byte x) => "byte"; static string N(long x) => "long"; static string N(ulong x) => "ulong"; static string N(double x) => "double";
    static string P(params object[] all) => "params " + all?.Length; static string P(object a, object b) => "pair";
    static string G<T>(T x) => "T"; static string G<T>(List<T> x) => "List<T>"; static string G(int x) => "int";
    static string O(int a) => "one"; static string O(int a, int b = 0) => "optional";
    static string I(int x) => "value"; static string I(in int x) => "in";
    static string L(Action a) => "action"; static string L(Func<int> f) => "int"; static string L(Func<long> f) => "long"; static string L(Func<Task> f) => "task";
    static string C(ReadOnlySpan<int> s) => "span"; static string C(int[] s) => "array"; static string C(IEnumerable<string> s) => "strings";
    static string S(string s) => "string"; static string S(FormattableString s) => "formattable";
    static string D(Delegate d) => d.GetType().Name; static string E(Expression e) => e.ToString();
    static T Pick<T>(T a, T b) => b;
    static R Chain<A, B, R>(Func<B, R> last, Func<A, B> first, A seed) => last(first(seed));
    static string Name<T>(T x) => typeof(T).ToString();
    static void Main() {
        int n = 1; short s = 1; uint u = 1;
        Console.WriteLine($"{N(1)} {N(300)} {N(n)} {N(u)} {N(1f)} {N('a')}");
        Console.WriteLine($"{P()} {P(null)} {P(1, 2)} {P(1, 2, 3)} {P(new string[4])} {P(new int[4])}");
        Console.WriteLine($"{G(1)} {G(s)} {G(new List<int>())} {O(1)} {O(1, b: 2)} {I(n)} {I(in n)}");
        Console.WriteLine($"{L(() => 1)} {L(() => 1L)} {L(() => { })} {L(async () => await Task.Yield())} {L(() => n++)} {L(() => Console.Write(""))}");
        Console.WriteLine($"{C([1, 2])} {C(["a"])} {S($"{n}")} {D((int x) => x)} {D(Main)} {E((int x) => x + 1)}");
        Console.WriteLine($"{new Dog().Eat(1)}, {new Dog().Eat("")}, {new Dog().Eat()}, {((Animal)new Dog()).Eat()}, {new Dog().Eat(m: 3)}");
        Console.WriteLine($"{Name(Pick(1, 2L))} {Name(Pick(null, ""))} {Name(Pick((int?)1, 2))} {Name(Pick(new Dog(), new Animal()))} {Chain(b => b.Length, a => a.ToString(), 123)}");
        Console.WriteLine($"{Name(u + n)} {Name(u + 1)} {Name(s * s)} {Name(-u)} {Name(Level.High - Level.Low)} {Name(Level.Low + 1)} {Name(n + (int?)null)} {Name((nint)1 + n)} {~Level.Low}");
        Meters? none = null, some = 2;
        Console.WriteLine($"{(long)(Meters)3} {(int?)none == null} {(some + 1.5)?.Value} {(some + none).HasValue} {(byte?)some}");
        Console.WriteLine($"{1.10m + 2.5m} {1m / 3} {2.50m * 2.0m} {6.0m / 2} {unchecked((byte)-1)} {1 << 33} {-7 >>> 28} {(float)0.1 + 0.2} {(decimal)0.1f} {5 % -3} {(int)-2.7}");
        Console.WriteLine(string.Join(",", from a in new[] { 1, 2, 3 } join b in new long[] { 2, 3, 3 } on a equals b into g let c = g.Count() orderby c descending, a select (a, c)));
    }
}
