// flags: --unsafe --error-format short --no-warn 67,169,649
class NotPartial { partial void A(); }
partial class Parts
{
    partial void A() { }
    partial void B();
    partial void B();
    partial void C();
    partial void C() { }
    partial void C() { }
    public partial void D();
    partial int E();
    partial void F(out int a);
    virtual partial void G();
    public partial int H();
    public partial long H() => 0;
    static partial void I();
    partial void I() { }
    public partial void J();
    private partial void J() { }
    partial void K<T>() where T : class;
    partial void K<T>() { }
    partial void L(params int[] a);
    partial void L(int[] a) { }
    partial void M((int a, int b) t);
    partial void M((int c, int d) t) { }
    public virtual partial void N();
    public partial void N() { }
}
