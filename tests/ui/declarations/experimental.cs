using System.Diagnostics.CodeAnalysis;

[Experimental("LAB001")] public class Trial { public static int Count; public static Trial Make() => new(); public class Inner { } }
public class Stable
{
    [Experimental("LAB002", UrlFormat = "https://example.com/{0}")] public static void Method() { }
    [Experimental("LAB003")] public int Property { get; set; }
    [Experimental("LAB004")] public Stable() { }
    public Stable(int seed) { }
    [Experimental("LAB005")] public virtual void Virtual() { }
    [Experimental("LAB006"), System.Obsolete] public static void Both() { }
    [Experimental("")] public static void Blank() { }
    [System.Obsolete] public static void Old() { }
}
public class Derived() : Stable(1) { public override void Virtual() { } }

public class User
{
    public Trial Field;
    void M(Derived derived)
    {
        Stable.Method();
        _ = new Stable().Property;
        _ = Trial.Count;
        derived.Virtual();
        Stable.Both();
        Stable.Blank();
#pragma warning disable LAB002
        Stable.Method();
#pragma warning restore LAB002
    }
    [Experimental("OTHER")] void Inside(Trial t) { Stable.Method(); Stable.Old(); }
    [System.Obsolete] void Obsolete(Trial t) { Stable.Method(); Stable.Old(); }
}
