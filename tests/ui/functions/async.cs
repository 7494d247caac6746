// flags: --error-format short
using System;
using System.Collections.Generic;
using System.Security;
using System.Threading.Tasks;

class Streams
{
    async IAsyncEnumerable<int> Expression() => await Task.FromResult(1);
    async IAsyncEnumerable<int> Throws() => throw null;
    async IAsyncEnumerator<int> Returns() { await Task.Yield(); return; }
    async IAsyncEnumerable<int> Ends() { await Task.Yield(); }
    async IAsyncEnumerable<int> NeverYields() { await Task.Yield(); throw null; }
    async IAsyncEnumerable<int> NeverAwaits() { throw null; }
}

class Functions
{
    [SecurityCritical] async Task Method() => await Task.Yield();
    Func<Task> lambda = [SecuritySafeCritical] async () => await Task.Yield();
}

[SecurityCritical]
class Critical
{
    class Inner { async Task Method() => await Task.Yield(); }
}
