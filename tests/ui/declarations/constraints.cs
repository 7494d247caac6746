// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Collections.Generic;
sealed class Sealed { }
class Plain { }
class Other { }
static class Static { }
interface I { }
class A where T : class { }
class B<T> where U : class { }
class C<T> where T : class where T : new() { }
class D<T> where T : Sealed { }
class E<T> where T : object { }
class F<T> where T : Static { }
class G<T> where T : I, Plain { }
class H<T> where T : I, I { }
class J<T> where T : I, class { }
class K<T> where T : new(), I { }
class L<T> where T : struct, new() { }
class M<T> where T : class, Plain { }
class N<T> where T : unmanaged, Plain { }
class O<T, U> where T : U where U : T { }
class O2<T> where T : T { }
class P<T, U> where T : struct where U : T { }
class Q<T, U> where T : Plain where U : Other, T { }
class R<T> where T : int[] { }
class S<T> where T : dynamic { }
class V<T> where T : default { }
public class W<T> where T : Plain { }
class X<T, T> { }
class Y<Y> { }
class Z<in T> { int T; void M<T>(int T) { } void N<N>() { } }
partial class Parts<T> where T : class { }
partial class Parts<T> where T : struct { }
class NeedsClass<T> where T : class { }
class NeedsStruct<T> where T : struct { }
class NeedsNew<T> where T : new() { }
class NeedsI<T> where T : I { }
class NeedsUnmanaged<T> where T : unmanaged { }
class HasRequired { public required int X; }
interface IStatic { static abstract void M(); }
class NeedsStatic<T> where T : IStatic { }
class Uses<T> : NeedsClass<int>
{
    NeedsClass<int> a;
    NeedsStruct<int?> b;
    NeedsNew<string> c;
    NeedsI<string> d;
    NeedsI<int> e;
    NeedsI<int?> f;
    NeedsI<T> g;
    NeedsUnmanaged<(int, string)> h;
    List<Static> i;
    List<Span<int>> j;
    NeedsNew<HasRequired> k;
    NeedsStatic<IStatic> l;
    NeedsClass<int> Method(NeedsClass<long> p) => null;
    NeedsClass<int> Property => null;
    void Generic<U>() where U : NeedsClass<int> { }
}
class Base { public virtual void M<T>() { } public virtual void N<T>() { } public virtual void O<T>() where T : class { } public virtual void P<T>() { } }
class Derived : Base
{
    public override void M<T>() where T : I { }
    public override void N<T>() where T : class { }
    public override void O<T>() where T : default { }
    public override void P<T>() where T : struct { }
}
