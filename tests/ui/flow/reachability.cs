// flags: --error-format short
class Reachability
{
    static bool Coin() => true;

    int End() { if (Coin()) return 1; }
    int OperandsDoNotCount() { if (Coin() || true) return 1; }
    int Endless() { while (true) { } }
    System.Func<int> Lambda() => () => { };
    void Once() { return; Coin(); Coin(); }
    void AgainAtEachLabel() { return; Coin(); spare: Coin(); }
    void Constant() { if (false) Coin(); for (; ; Coin()) break; }
    void Sections(int k) { switch (k) { case 0: Coin(); case 1: Coin(); } }
    void AfterFinally() { try { return; Coin(); } finally { } Coin(); }
    void AfterSwitch() { switch (1) { case 1: return; Coin(); default: break; } Coin(); }
}
