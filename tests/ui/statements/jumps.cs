// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
class Jumps {
    void Loose() { break; }
    void Unknown() { goto end; }
    void Labels() { a: ; b: { b: goto b; } if (GetType() == null) goto a; goto b; }
    void Twice(bool b) { if (b) goto a; a: ; a: ; }
    void FromLambda() { Action f = () => { goto end; }; end: ; }
    void Finally() { while (true) try { } finally { break; } }
    int FinallyReturn() { try { } finally { return 1; } }
    void Cases(int n) { goto case 1; }
    void Switch(int n) { switch (n) { case 1: goto case 2; case 3: goto case n; case 4: goto default; } }
    void Repeats(int n) { switch (n) { case 1: case 1: default: default: break; } }
    int NoValue() { return; }
    void Value() { return 1; }
    int ByReference(ref int n) { return ref n; }
    ref int ByValue(ref int n) { return n; }
    ref int Wide(ref long n) { return ref n; }
    void Rethrow() { throw; }
    void RethrowLate() { try { } catch { try { } finally { throw; } } }
    void Thrown() { throw "text"; }
    void Order() { try { } catch (Exception) { } catch (ArgumentException) { } }
    void General() { try { } catch { } catch (Exception) { } }
    void Caught() { try { } catch (string) { } }
    void Usings(IDisposable d) { goto after; before: using var u = d; after: goto before; }
    void Section(int n, IDisposable d) { switch (n) { case 1: using var u = d; break; } }
    IEnumerable<int> Yields() { try { yield return 1; } catch { yield return 2; } finally { yield break; } }
    IEnumerable<int> Returns() { yield return 1; return null; }
    IEnumerable<int> Unsafe() { unsafe { } yield break; }
    IEnumerable<int> References(int[] row) { ref int r = ref row[0]; yield return r; }
    void Lambda() { Func<IEnumerable<int>> f = () => { yield return 1; }; }
}
