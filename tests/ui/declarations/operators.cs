// flags: --unsafe --error-format short --no-warn 67,169,649
class Base { }
interface I { }
class C : Base
{
    static C operator +(C a, C b) => a;
    public C operator -(C a, C b) => a;
    public static C operator *(int a, int b) => null;
    public static C operator !(int a) => null;
    public static C operator ++(int a) => null;
    public static int operator --(C a) => 0;
    public static C operator <<(int a, C b) => b;
    public static int operator true(C a) => 0;
    public static bool operator ==(C a, C b) => true;
    public static bool operator <(C a, C b) => true;
    public static bool operator >(C a, int b) => true;
    public static void operator /(C a, C b) { }
    public static C operator %(ref C a, C b) => a;
    public static C operator &(C a, params C[] b) => a;
    public static C operator checked |(C a, C b) => a;
    public static C operator checked *(C a, C b) => a;
    public static C operator ^(C a, C b);
    public static implicit operator I(C a) => null;
    public static implicit operator Base(C a) => null;
    public static implicit operator Derived(C a) => null;
    public static implicit operator C(C a) => a;
    public static implicit operator int(long a) => 0;
    public static implicit operator dynamic(C a) => null;
    public static implicit operator string(C a) => "";
    public static explicit operator string(C a) => "";
    public static implicit operator checked char(C a) => ' ';
}
class Derived : C { }
struct S { public static implicit operator S?(S a) => a; public static S? operator ++(S a) => a; }
static class Static { public static int operator +(int a, int b) => 0; }
interface IOperators<T> where T : IOperators<T>
{
    static abstract T operator +(T a, T b);
    static abstract T operator -(int a, int b);
    static abstract T operator !(int a);
    static abstract int operator ++(T a);
    static abstract bool operator ==(IOperators<T> a, int b);
    static abstract bool operator !=(IOperators<T> a, int b);
    static abstract implicit operator int(long a);
    static implicit operator int(T a) => 0;
}
