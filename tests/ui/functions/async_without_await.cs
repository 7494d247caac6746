using System;
using System.Collections.Generic;
using System.Threading.Tasks;

class C
{
    async Task None() { }
    async Task<int> Arrow() => 1;
    async void Throws() => throw new Exception();
    async Task Unreachable() { return; await Task.Yield(); }
    async Task Using(IAsyncDisposable d) { await using (d) { } }
    async Task UsingNull() { await using (null) { } }
    async Task Declaration(IAsyncDisposable d) { await using var e = d; }
    async Task Loop(IAsyncEnumerable<int> all) { await foreach (var one in all) { } }
    async IAsyncEnumerable<int> Stream() { yield return 1; }
    async Task WithError() { Missing(); }
    async Task AwaitsError() { await Missing(); }
    async Task OnlyInside()
    {
        Func<Task> inner = async () => await Task.Yield();
        Func<Task> lambda = async () => { };
        Func<Task> anonymous = async delegate { };
        async Task Local() { }
        _ = Task.Run(async () => 1);
        _ = Local();
    }
}
