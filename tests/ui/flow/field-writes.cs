// flags: --error-format short
class Passed
{
    int withIn, withRef, withoutKeyword;
    static void Look(in int n) { }
    static void Point(ref readonly int n) { }
    void Pass() { Look(in withIn); Point(ref withRef); Look(withoutKeyword); }
}

class Buffered
{
    [System.Runtime.CompilerServices.InlineArray(2)] struct Two { int first; }
    Two cells;
    void Fill() => cells[0] = 1;
}

// An assignment through a wrong receiver is still no read.
class Misreached
{
    int instance;
    static int shared;
    static void Assign(Misreached other) { instance = 1; other.shared = 1; }
}
