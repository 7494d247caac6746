// flags: --error-format short
class Unused
{
    int untouched, written = 1, read, computed = Compute();
    event System.Action Silent;
    public int Shared;

    static int Compute() => 1;

    int Locals()
    {
        int declared;
        var constant = 1;
        var result = Compute();
        int named;
        void Uncalled() { }
        try { read = read; } catch (System.Exception error) { }
        return nameof(named).Length;
    }
}

[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
struct Padded { int padding; }
