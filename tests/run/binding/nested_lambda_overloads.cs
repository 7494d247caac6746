// Which overload an inner lambda takes can depend on the overload that an outer one is tried with.
using System;

class Program
{
    static string F(Func<int, string> f) => "int " + f(7);
    static string F(Func<double, string> f) => "double " + f(0.5);
    static string F(Func<bool, string> f) => "bool " + f(true);
    static string F(Func<string, string> f) => "string " + f("abc");

    static string Same(string a, string b) => "strings";
    static string Same(bool a, bool b) => "bools";
    static string Text(string text) => text;
    static string Flag(bool flag) => "flag";
    static T Call<T>(Func<T> f) => f();

    static void Main()
    {
        Console.WriteLine(F(a => F(b => F(c => Text(c)) + Flag(b)) + Text(a)));
        Console.WriteLine(F(a => F(b => Same(a, b)) + Text(a)));
        Console.WriteLine(F(a => F(b => Same(a, b)) + Flag(a)));
        Console.WriteLine(F(a => { var copy = a; return Text(Call(() => Call(() => copy))); }));
        Console.WriteLine(F(a => Text(Call(() => (Func<string>)(() => a))())));
        Console.WriteLine(F(a =>
        {
            T Echo<T>(T value) => Call(() => default(T) ?? value);
            return Text(Echo(a));
        }));
    }
}
