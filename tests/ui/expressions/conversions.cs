// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
static class Tools { }
class A { public static implicit operator B(A a) => null; }
class B { public static implicit operator B(A a) => null; }
class Conversions {
    int Narrow(long n) => n;
    int Text() => "one";
    byte Large() => 256;
    uint Negative() => -1;
    char Number() => 65;
    float Single() => 1.5;
    decimal Money() => 1.5;
    int Null() => null;
    T Open<T>() => null;
    int Nullable(int? n) => n;
    string Down(object o) => o;
    List<object> Invariant(List<string> list) => list;
    object Impossible(string s) => (int)s;
    object Sealed(string s) => (IDisposable)s;
    object Static(object o) => (Tools)o;
    B Twice(A a) => a;
    int Method() => Text;
    int Lambda() => () => 1;
    object Overloaded() => Console.WriteLine;
    object Untyped() => x => x;
    (int, string) Tuple() => (1, 2);
    (int, int) Size() => (1, null, 2);
    object Void() => Console.WriteLine();
    object AsValue(object o) => o as int;
    object AsOpen<T>(object o) => o as T;
    object AsUnrelated(string s) => s as Exception;
    object AsAnnotated(object o) => o as string?;
    object IsAnnotated(object o) => o is string?;
    object IsLambda() => (() => 1) is Action;
    object Dynamic() => typeof(dynamic);
    object Annotated() => typeof(string?);
    void Targetless() { var a = default; var b = new(); var c = [1]; var d = (1, null); var e = Console.WriteLine(); }
    int[] NewArray() => new();
    int Collection() => [1];
    int[] Element() => [1, "a"];
    int[] Spreads(long[] wide, dynamic unknown, dynamic[] loose) => [..wide, ..unknown, ..loose];
    object Utf8() => "\uD800"u8.Length;
}
