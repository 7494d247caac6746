using System;
using Alias = System.Index;

namespace System
{
    public struct Index { public static int Zero => 0; public Index Next => this; }
    public class Lazy { }
    public class SR { }
    public class ObsoleteAttribute : Attribute { }
    public class Progress<T> { public class Inner { } }
    file class Random { public Random Self => this; }
}

[Obsolete]
public class C : Progress<int>
{
    public Index A;
    public System.Index B;
    public Alias D;
    public Lazy E;
    public SR F;
    public Progress<int>.Inner G;
    int M() { _ = new Index(); _ = nameof(Index); _ = global::System.Index.Zero; return Index.Zero; }
}
