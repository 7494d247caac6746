// flags: --unsafe --error-format short --no-warn 67,169,649
abstract sealed class AbstractSealed { }
static sealed class StaticSealed { }
static abstract class StaticAbstract { }
private class PrivateTop { }
public internal class TwoAccess { }
static struct StaticStruct { }
sealed interface ISealed { }
abstract enum AbstractEnum { }
new class NewTop { }
readonly class ReadonlyClass { }
static record StaticRecord;
class Outer { file class Nested { } protected class Fine { } }
file public class FilePublic { }
struct Holder { protected class Inner { } }
static class Tools { protected class Inner { } protected static int Count; int size; void Run() { } Tools() { } ~Tools() { } public int this[int i] => i; }
class file { }
class required { }
class scoped { }
partial class Split { }
class Split { }
partial struct Mixed { }
partial class Mixed { }
public partial class Access { }
internal partial class Access { }
partial class Names<T> { }
partial class Names<U> { }
partial interface IVariance<in T> { }
partial interface IVariance<T> { }
class Twice { }
class Twice { }
enum Color { }
enum Color { }
class Kinds { }
struct Kinds { }
namespace Clash { }
class Clash { }
class Nest { class A { } class A { } struct B { } enum B { } class Nest { } }
