// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Collections.Generic;
interface IMethod { void M(); }
interface IProperty { int P { get; set; } }
interface IGetter { int P { get; } }
interface IInit { int P { get; init; } }
interface IGeneric { void M<T>() where T : class; }
interface IStatic { static abstract void M(); }
interface IEvent { event Action E; }
interface IDerived : IMethod { }
interface ITuple { (int a, int b) M(int[] values); }
class Nothing : IMethod, IProperty, IEvent, IStatic { }
class Through : IDerived { }
class Static : IMethod { public static void M() { } }
class Private : IMethod { void M() { } }
class Returns : IMethod { public int M() => 0; }
class Instance : IStatic { public void M() { } }
class Half : IProperty { public int P => 0; }
class Restricted : IProperty { public int P { get; private set; } }
class Settable : IInit { public int P { get; set; } }
class Constraints : IGeneric { public void M<T>() { } }
class ByMethod : IGetter { public int get_P() => 0; }
class Renames : ITuple { public (int c, int d) M(int[] values) => default; }
class Enumerable : IEnumerable<int> { public IEnumerator<int> GetEnumerator() => null; }
class Unlisted { void IMethod.M() { } }
class NotInterface { void Unlisted.M() { } }
class NoSuch : IMethod { void IMethod.M() { } void IMethod.N() { } }
class Modified : IMethod { public void IMethod.M() { } }
class Repeated : IMethod { void IMethod.M() { } void IMethod.M() { } }
class Extra : IGetter { int IGetter.P { get => 0; set { } } }
class Lacks : IProperty { int IProperty.P => 0; }
class Accessor : IGetter { int IGetter.get_P() => 0; }
class Params : ITuple { (int c, int d) ITuple.M(params int[] values) => default; }
class Conditional : IMethod { [System.Diagnostics.Conditional("X")] public void M() { } }
interface ILeft : IMethod { void IMethod.M() { } }
interface IRight : IMethod { void IMethod.M() { } }
interface IAgain : ILeft { abstract void IMethod.M(); }
class Diamond : ILeft, IRight { }
class Reabstracted : IAgain { }
class Defaulted : ILeft { }
interface IMembers { override void A(); private void B(); sealed void C(); static void D(); abstract void E() { } virtual void F(); }
interface IOut<out T> { void A(T a); T B { set; } void C(ref T a); Action<T> D(); void E<U>() where U : T; event Func<T> F; class G { } static void H(T a) { } }
interface IIn<in T> : IEnumerable<T> { T A(); List<T> B(); T this[int a] { get; } }
delegate T Produces<in T>();
delegate void Consumes<out T>(T a);
