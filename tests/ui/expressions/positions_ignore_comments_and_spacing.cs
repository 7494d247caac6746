class C
{
    C(int a) : /* x: y */ this("") { }
    C(string s) : /* : */ this(1) { }
    void Defaults(int count /* n */ = /* = */ "x", object o = // c
        1) { }
    public int[ /* [ */ 3] Sized => null;
    float[] Literals() => new float[] { (1.0), 1.0+2.0, -1.0, 1e+3, 1.0d };
    (int, int, int) Triple() => default;
    void Deconstruct()
    {
        var (a, b) = Triple();
        var (c, d, e, f) = Triple();
        var (g, (h, i)) = (1, (1, 2, 3));
    }
}
