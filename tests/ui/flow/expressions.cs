// flags: --error-format short
// Every method named Bad has one error, and no method named Good has any.
using System;
using System.Collections.Generic;

class Expressions
{
    static bool Coin() => true;
    static bool Fill(out int n) => (n = 1) > 0;
    static int Pair(out int a, int b) => a = b;
    static void Bump(ref int n) => n++;
    [System.Diagnostics.Conditional("TRACE")] static void Trace(int n) { }

    int BadOrder() { int n; return n + (n = 1); }
    int GoodOrder() { int n; return (n = 1) + n; }
    int BadOutArgument() { int n; return Pair(out n, n); }
    void BadRefArgument() { int n; Bump(ref n); }
    int BadOutParameter(out int n) => n = n + 1;
    int BadAnd() { int n; return Coin() && Fill(out n) ? 0 : n; }
    int GoodAnd() { int n; return Coin() && Fill(out n) ? n : 0; }
    int GoodOrNot() { int n; return !(Coin() || !Fill(out n)) ? n : 0; }
    int GoodConstant() { int n; return Coin() && false ? n : 0; }
    int BadCoalesce(int? k) { int n; return (k ?? (n = 1)) + n; }
    int GoodConditional() { int n; return (Coin() ? Fill(out n) : false) ? n : 0; }
    int BadFoldedArm() { int n; return (Coin() ? Fill(out n) : 1 > 2) ? n : 0; }
    int BadLambdaReads() { int n; Func<int> f = () => n; n = 1; return f(); }
    int BadLambdaAssigns() { int n; Action f = () => n = 1; f(); return n; }
    int GoodAccess(Dictionary<int, int> d) => d?.TryGetValue(0, out var n) == true ? n : 0;
    int BadAccess(Dictionary<int, int> d) => d?.TryGetValue(0, out var n) != true ? n : 0;
    int GoodAccessCoalesced(Dictionary<int, int> d) => d?.TryGetValue(0, out var n) ?? false ? n : 0;
    int GoodPattern(object o) => o is not int n ? 0 : n;
    int BadPattern(object o) => o is int n || Coin() ? n : 0;
    int GoodGuard(int k) { int n; return k switch { 0 when Fill(out n) => n, _ => 0 }; }
    int GoodLiteralArm() { int n; return (Coin() ? Fill(out n) : false) ? n : 0; }
    int BadDefaultArm() { int n; return (Coin() ? Fill(out n) : default(bool)) ? n : 0; }
    int GoodDefaultCondition() { int n; return default(bool) ? n : 0; }
    int GoodDeconstruction() { int a, b; (a, b) = (1, 2); return a + b; }
    int BadOmittedCall() { int n; Trace(n = 1); return n; }
    int GoodLocalFunction() { int n; void Set() => n = 1; int Get() => n; Set(); return Get(); }
    int BadLocalFunction() { int n; int Even(int k) => k == 0 ? n : Odd(k - 1); int Odd(int k) => Even(k); return Odd(1); }
    int BadAsyncFunction() { int n; async void Set() { n = 1; await System.Threading.Tasks.Task.Yield(); } Set(); return n; }
}
