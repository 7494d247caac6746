// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Collections.Generic;
using System.Console;
using static System.Text;
using System.Nowhere;
using Alias = System.Text.StringBuilder;
using Alias = System.Object;
using Numbers = System.Collections.Generic.List<int>;
using Bad = System.Nullable<string>;
using Text = string?;
using One;
using Two;
namespace One { class Same { } }
namespace Two { class Same { } }
class Owner { class Secret { } public class Open<T> { } }
class Uses<T>
{
    Strng misspelt;
    Regex notImported;
    System.Strng qualified;
    global::Nothing global;
    Owner.Nothing nested;
    Owner.Secret secret;
    Owner.Open open;
    List list;
    List<int, int> two;
    Owner<int> owner;
    T<int> param;
    T.Inner inner;
    Numbers<int> numbers;
    System space;
    Same same;
    Nope::Thing alias;
    Numbers::Enumerator colons;
    var implicitly;
    List<> unbound;
    Void nothing;
    int* pointer;
    Math[] statics;
    Span<int>[] spans;
    (int a, int a) repeated;
    (int Item2, int Rest) reserved;
    int[ 3] sized;
    unsafe delegate* unmanaged[Nope]<void> convention;
}
namespace Conflict
{
    using Thing = System.Object;
    class Thing { }
    class User { Thing thing; }
}
