// flags: --lint --error-format short
class Lints
{
    static int Read() => 1;
    int Overwritten() { var n = Read(); n = Read(); return n; }
    int LastStore(bool a) { var n = 0; if (a) return n; n = Read(); return 0; }
    int InLoop() { var n = 0; while (Read() > n) n++; return 0; }
    int SeenByHandler() { var n = Read(); try { n = Read(); n = Read(); } catch { return n; } return 0; }
    int Captured() { var n = Read(); System.Func<int> get = () => n; n = Read(); return get(); }
    bool Imported() { System.Threading.CancellationToken token; return token.CanBeCanceled; }
    void AfterLocalFunction(out int n) { Nothing(); void Nothing() { } }
}
