// flags: --unsafe --error-format short
using System;
using System.Collections;
using System.Collections.Generic;
using System.Threading.Tasks;
namespace Without { class Queries { object Missing(List<int> all) => from x in all select x; } }
namespace With {
    using System.Linq;
    class Queries {
        static int Take(ref int n) => n;
        object Plain(int n) => from x in n select x;
        object Untyped(ArrayList all) => from x in all select x;
        object Dynamic(dynamic all) => from x in all select x;
        object Twice(int[] all) => from x in all from x in all select 1;
        object Outer(int[] all, int x) => from x in all select 1;
        object Null(int[] all) => from x in all let y = null select x;
        object Selected(int[] all) => from x in all select null;
        object Second(int[] all) => from x in all from y in 1 select x;
        object Keys(int[] all, string[] names) => from x in all join n in names on x equals n select x;
        object Swapped(int[] all) => from x in all let z = 1 join y in all on y equals x + z select x;
        object Nested(int[] all) => from x in all join y in all on all.Sum(n => y) equals y + other select x;
        object Assigned(int[] all) => from x in all select x = 1;
        object Passed(int[] all) => from x in all select Take(ref x);
        object Condition(int[] all) => from x in all where x select x;
        async Task<object> Awaited(Task<int>[] all) => from t in all select await t;
    }
}
