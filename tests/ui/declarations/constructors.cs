// flags: --unsafe --error-format short --no-warn 67,169,649
class Hidden { }
public class Constructors
{
    public static Constructors() { }
    Other() { }
    public Constructors(Hidden a) { }
    Constructors(int a);
    virtual Constructors(long a) { }
    extern Constructors(char a) : this(1) { }
    ~Other() { }
}
class WithParameter { static WithParameter(int a) { } }
class WithCall { static WithCall() : base() { } public ~WithCall() { } }
struct Value { Value() { } Value(int a) : base() { } protected Value(long a) { } ~Value() { } }
interface IConstructed { IConstructed() { } }
static class Static(int a) { }
interface IPrimary(int a) { }
class Base(int a) { }
class NoList : Base(1) { }
partial class Twice(int a) { }
partial class Twice(int b) { }
class Repeats(int a, int a) { public Repeats(int b, int c) : this(1, 2) { } }
public class Exposes(Hidden hidden) { }
public delegate Hidden Returns();
public delegate void Takes(Hidden a);
