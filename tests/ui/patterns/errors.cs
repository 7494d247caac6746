// flags: --unsafe --error-format short
using System;
enum Side { Left, Right }
record Point(int X, int Y);
class Patterns {
    bool Never(string s) => s is int n;
    bool Impossible(int n) => n is > 1 and < 1;
    bool Variable(int n, int m) => n is m;
    bool Vague(object o, int m) => o is m;
    bool Default(string s) => s is default;
    bool Null(int n) => n is null;
    bool Dynamic(object o) => o is dynamic d;
    bool Order(string s, double d) => s is > "a" || d is < double.NaN;
    bool Declared(object o) => o is not (int a or long b);
    bool Subject() => null is 1;
    bool Sizes((int a, int b) t) => t is (1, 2, 3) or (b: 1, a: 2);
    bool Positional(Point p) => p is (1, 2, 3) or (Y: 1, X: 2);
    bool Properties(Point p) => p is { Z: 1 } or { 1 } or { ToString: 1 };
    bool Lists(int n, int[] row) => n is [] || row is [.., ..] || row is ..;
    void Covered(object o) { switch (o) { case object: break; case string: break; } }
    void Ranges(byte b) { switch (b) { case < 10: break; case 5: break; case >= 10: break; case var x: break; } }
    void Void() { switch (Console.WriteLine()) { } }
    int Arms(int n) => n switch { _ => 1, 1 => 2 };
    int Lengths(int[] row) => row switch { [_, ..] => 1, [_] => 2, [] => 0 };
    int BothEnds(int[] row) => row switch { [.., 1] => 1, [1] => 2, [1, ..] => 3, _ => 0 };
    int InnerEnds(int[][] rows) => rows switch { [.., [1, ..]] => 1, [[.., 1]] => 2, [[1]] => 3, _ => 0 };
    int CompleteByEnds(bool[] row) => row switch { [] or [_, _, ..] => 0, [.., true] => 1, [false] => 2 };
    bool NeverByEnds(int[] row) => row is [1] and [.., 2];
    int Partial(int n) => n switch { 1 => 1 };
    int Named(Side s) => s switch { Side.Left => 1, Side.Right => 2 };
    int Complete(bool a, bool b) => (a, b) switch { (true, _) => 1, (_, true) => 2, (false, false) => 3 };
    object Mixed(int n) { var x = n switch { 1 => 1, _ => "a" }; return x; }
    bool WidestAlternative(object o) => o is ((System.FormatException or System.IO.IOException) or System.Exception) and { Message: "" };
    bool NoWidestAlternative(object o) => o is (System.FormatException or System.IO.IOException) and { Message: "" };
}
