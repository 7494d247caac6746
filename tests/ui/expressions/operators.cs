// flags: --unsafe --error-format short
using System;
enum Color : byte { Red, Green }
struct Plain { }
class Both { public static implicit operator int(Both b) => 0; public static implicit operator uint(Both b) => 0; public static implicit operator string(Both b) => ""; }
class Wide { public static implicit operator double(Wide w) => 0; public static implicit operator decimal(Wide w) => 0; }
class Half { public static Half operator &(Half a, Half b) => a; public static int operator |(Half a, Half b) => 0; }
class Operators {
    object Mixed(bool b, int n) => b + n;
    object Signs(ulong u, int n) => u + n;
    object Ambiguous(Wide w) => w * w;
    object AmbiguousUnary(Wide w) => -w;
    object Structs(Plain a, Plain b) => a == b;
    object Unrelated(string s, Exception e) => s == e;
    object Open<T>(T a, T b) => a == b;
    object Enums(Color a, Color b) => a + b;
    object Negated(ulong u) => -u;
    object NotNumber(int n) => !n;
    object Null() => -null;
    object Defaults() => default == default;
    object Default(int n) => default + n;
    object Zero() => 1 / 0;
    object VariableByZero(int n) => n / 0;
    object Overflow() => int.MaxValue + 1;
    object EnumOverflow() => Color.Green + 255;
    object Cast() => (byte)256;
    object Money() => decimal.MaxValue + 1;
    object NoTruth(Half a) => a && a;
    object WrongResult(Half a) => a || a;
    object Lifted(bool? a, bool b) => a && b;
    object NeverNull(int n) => n ?? 1;
    object NoCommon(string s) => s ?? 1;
    object Arms(bool b) { var x = b ? 1 : "a"; return x; }
    object NullArm(bool b) { var x = b ? 1 : null; return x; }
    int TargetedArm(bool b) => b ? 1 : "a";
    void Narrow(byte b, int n) { b += n; b += 1000; b <<= n; b += 1.5; }
    void Steps(string s, bool b) { s++; --b; 1++; }
    void Coalesce(int n) { n ??= 1; }
    object Access(int n) => n?.ToString();
    object OpenAccess<T>(Func<T> f) => f?.Invoke();
    object Tuples() => (1, 2) == (1, 2, 3);
    void Thrown(int n) { n = throw null; }
}
