// flags: --error-format short
// Every method named Bad has one error, and no method named Good has any.
using System;
using System.Collections.Generic;

class Statements
{
    static bool Coin() => true;
    static void Use(int n) { }

    void BadBlock() { int n; { checked { Use(n); } } }
    void GoodBlock() { int n; { unchecked { n = 1; } } Use(n); }
    void BadDeclarator() { int n = n + 1; }
    void GoodDeclarators() { int a = 1, b, c = a; b = c; Use(b); }
    void BadIf() { int n; if (Coin()) n = 1; Use(n); }
    void GoodIf() { int n; if (Coin()) n = 1; else n = 2; Use(n); }
    void BadSwitch(int k) { int n; switch (k) { case 0: n = 1; goto case 1; case 1: Use(n); break; } }
    void GoodSwitch(bool k) { int n; switch (k) { case true: n = 1; break; case false: n = 2; break; } Use(n); }
    void BadWhile() { int n; while (Coin()) n = 1; Use(n); }
    void GoodWhile() { int n; while (true) { n = 1; break; } Use(n); }
    void BadDo() { int n; do { if (Coin()) continue; n = 1; } while (n > 0); }
    void GoodDo() { int n; do n = 1; while (n < 0); }
    void BadFor() { int n; for (; Coin(); Use(n)) { } }
    void GoodFor() { int n; for (; Coin(); Use(n)) n = 1; }
    void BadGoto() { goto end; start: int n = 1; end: Use(n); goto start; }
    void GoodThrow() { int n; if (Coin()) n = 1; else throw null; Use(n); }
    void BadReturn(out int n) { if (Coin()) return; n = 1; }
    void GoodReturn(out int n) { try { return; } finally { n = 1; } }
    void BadCatch() { int n; try { n = 1; } catch { Use(n); } }
    void GoodCatch() { int n; try { n = 1; } catch when ((n = 2) > 0) { } Use(n); }
    void BadFinally() { int n; try { n = 1; } finally { Use(n); } }
    void GoodFinally() { int n; try { goto end; } finally { n = 1; } end: Use(n); }
    void BadJumpInsideTry() { int n; try { goto inner; inner: Use(n); } finally { n = 1; } }
    void BadForeach() { int n; foreach (var c in "ab") n = c; Use(n); }
    void GoodUsingAndLock() { int a, b; using (new List<int>(a = 1).GetEnumerator()) lock ($"{b = a}") Use(b); }
    IEnumerable<int> GoodYield() { int n; yield return n = 1; Use(n); }
}
