// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Collections.Generic;
interface I { }
class Plain { }
sealed class Sealed { }
static class Static { }
struct Value { }
class A : Sealed { }
class B : Static { }
class C : Value { }
class D : I, Plain { }
class E : Plain, Plain { }
class F : I, I { }
struct G : Plain { }
interface H : Plain { }
class J<T> : T { }
class K : Enum { }
class L : Delegate { }
class M : dynamic { }
class N : IComparable<dynamic> { public int CompareTo(dynamic other) => 0; }
static class O : Plain { }
static class P : I { }
ref struct Q : I { }
enum R : string { }
enum S : char { }
class T1 : T2 { }
class T2 : T1 { }
class Self : Self { }
class Encloses : Encloses.Inner { public class Inner { } }
interface IA : IB { }
interface IB : IA { }
partial class Parts : Plain { }
partial class Parts : Exception { }
public class Exposed : Plain { }
public interface IExposed : I { }
interface IOf<T> { }
class Unify<T, U> : IOf<T>, IOf<U> { }
class NoUnify<T> : IOf<T>, IOf<List<T>> { }
class Tuples : IOf<(int a, int b)>, IOf<(int c, int d)> { }
class Unknown : Missing, IMissing { }
class FromArray : int[] { }
class FromInt : int { }
class Later : Plain, Value { }
record FromClass : Plain;
record Root;
class FromRecord : Root { }
file class Hidden { }
class Shown : Hidden { }
class Uses { Hidden field; void Take(Hidden h) { } }
