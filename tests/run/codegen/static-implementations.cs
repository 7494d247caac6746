// A `static abstract` member's `in` parameter has a modifier that a plain static method's lacks.
using System;

interface IScaled<T> where T : IScaled<T>
{
    static abstract int Scale(in int value);
    static abstract int Shift<U>(ref readonly int value);
    static abstract int operator +(in T left, int right);
}

struct Implicit : IScaled<Implicit>
{
    public static int Scale(in int value) => value * 2;
    public static int Shift<U>(ref readonly int value) => value + 1;
    public static int operator +(in Implicit left, int right) => right + 10;
}

struct Explicit : IScaled<Explicit>
{
    static int IScaled<Explicit>.Scale(in int value) => value * 3;
    static int IScaled<Explicit>.Shift<U>(ref readonly int value) => value + 2;
    static int IScaled<Explicit>.operator +(in Explicit left, int right) => right + 20;
}

class Program
{
    static string Use<T>(int value) where T : struct, IScaled<T> =>
        $"{T.Scale(value)} {T.Shift<string>(in value)} {new T() + value}";

    static void Main() => Console.WriteLine($"{Use<Implicit>(5)}, {Use<Explicit>(5)}, {Implicit.Scale(1)}");
}
