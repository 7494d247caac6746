using System; using L; using System.Collections.Generic;
[Tag<int>(typeof(List<>), C = Col.B), Tag<string>] class My : Base<object>, IDisposable
{
    protected internal override My Clone() => this;
    public override object Val { get; protected set; }
    public override void M<U>(U u) => Console.WriteLine(u.CompareTo(u));
    public override void R(in int a, ref readonly int b) => Console.WriteLine(a + b);
    public override int Init { get => 1; init { } }
    public override event Action Ev { add { } remove { } }
    public Nest<int> n = new();
}
class My2 : Cov { protected internal override My2 Clone() => this; }
record Dog(int Legs, string N) : Animal(Legs);
class Sq : IDer
{
    public int Get() => 5;
    public int this[string s] => 6;
    public event Action Changed { add { } remove { } }
    public static int Count => 8;
    public void In(in int x) => Console.WriteLine(x);
}
class Sh2 : Sh, IDer { }
class P { static int C<T>() where T : IShape<int> => T.Count;
static unsafe void Main() {
 var m = new My(); m.M(3); int z = 2; ((Base<object>)m).R(1, ref z); ((IDisposable)m).Dispose(); Console.WriteLine(((Base<object>)m).Clone() is My); Console.WriteLine(((Base<object>)new My2()).Clone().GetType());
 var p = new Person("a") { Id = "i" }; Console.WriteLine(p with { Age = 4 }); var (n, a) = p; Console.WriteLine(new Dog(4, "d") with { Legs = 3 }); Console.WriteLine(new Pt(1, 2) with { Y = 3 });
 Console.WriteLine($"{K.D} {K.S} {K.C} {K.F} {K.V} {K.Hidden}"); dynamic d = 1; var t = K.Tup(null, null, ref d); Console.WriteLine(t.a + t.d.b); Console.WriteLine(K.Long().h);
 Console.WriteLine(K.Opt(1 + 1)); Console.WriteLine(K.Opt()); K.Cond(); K.Old(); Console.WriteLine(z.Ext()); K.Fp(null, null);
 Buf b = default; b.B[1] = 3; Three<int> th = default; th[2] = 9; Console.WriteLine(b.B[1] + th[2]); RS r = default; r.A = ref z; r.Me = 4; Console.WriteLine(r.A + r.Ro());
 Bag<int> bag = [1, 2]; Console.WriteLine(bag[1]); Num q = 1; Console.WriteLine((q + 2).V + " " + checked(q + q).V); Console.WriteLine(new Prim(1, "b").A);
 IDer s = new Sq(); s.In(3); Console.WriteLine(s.Name() + s["x"] + C<Sq>() + C<Sh>() + ((IDer)new Sh2())["y"]); Console.WriteLine(typeof(My).GetCustomAttributes(false).Length);
}
 static Span<int> Sc() { Span<int> s = stackalloc int[1]; int x = 0; return K.Sc(s, ref x, out (new int[1])[0]); }
}
