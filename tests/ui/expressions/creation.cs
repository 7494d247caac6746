// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
abstract class Shape { }
class Locked { Locked() { } }
struct Point { public int X; }
class Box { public int Size; public static int Count = 0; public readonly Point Fixed; public Point Copy { get; set; } public void Open() { } }
class Form { public required int Id; public required List<int> Items { get; set; } }
[InlineArray(2)] struct Two { int first; }
[CollectionBuilder(typeof(Box), "Open")] class Built : List<int> { }
class Creation {
    object Abstract() => new Shape();
    object Static() => new Math();
    object Private() => new Locked();
    object Arguments() => new Box(1);
    object Open<T>() => new T();
    object OpenArguments<T>() where T : new() => new T(1);
    object Tuple() => new (int, int)();
    object Annotated() => new Box?();
    object Dynamic() => new dynamic();
    unsafe void Pointer() { _ = new int*(); }
    object Delegates() => new Action(1) + new Action() + new Action(Abstract);
    object Members() => new Box { Size = 1, Size = 2, Count = 1, Open = 1, Wide = 1, 3 };
    object Nested() => new Box { Fixed = { X = 1 }, Copy = { X = 1 } };
    object NoCollection() => new Box { 1 };
    object Elements() => new List<int> { "a", { }, { 1, 2 } };
    object Required() => new Form { Items = { 1 } };
    object With(Box b) => b with { Size = 1 };
    object WithVoid() => Console.WriteLine() with { };
    object Anonymous(int n) => new { n, n, 1, A = null };
    object Mixed() => new[] { 1, "a" };
    object Lengths(int n) => new int[2] { 1 }.Length + new int[n] { 1 }.Length + new int[-1].Length;
    object Rows() => new int[,] { { 1 }, { 1, 2 }, 3 };
    object Jagged() => new int[][] { { 1 } };
    object Spans(Span<int> s) => new[] { s };
    object Indices(int[] row, int n) => row[1, 2] + row[index: 1] + row["a"] + n[0];
    int Inline(Two two) => two[2] + two["a"];
    void InlineSpans(in Two two) { Span<int> a = two; ReadOnlySpan<int> b = Make(); }
    Two Make() => default;
    Built Builder() => [1];
    void Deconstruct(dynamic d, object o) { var (a, b) = (1, 2, 3); var (c, e) = o; var (f, g) = d; var (h, i) = null; (int j, var k) = (1, null); }
    void Declarations(int a, int b) { (x: a, y: b) = (1, 2); _ = (int e, int f); _ = (1, Console.WriteLine()); }
}
