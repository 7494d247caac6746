using System;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;

class Awaitable { public TaskAwaiter GetAwaiter() => default; }

class C
{
    static async Task Async() => await Task.Yield();
    static async void AsyncVoid() => await Task.Yield();
    static async ValueTask<int> AsyncValue() => await Task.FromResult(1);
    static async System.Collections.Generic.IAsyncEnumerable<int> Stream() { await Task.Yield(); yield break; }
    static Task Plain() => Task.CompletedTask;
    static Awaitable Custom() => new();
    static dynamic Dynamic() => 1;
    Task Instance() => Plain();
    async Task AsyncInstance() => await Plain();

    void NotAsync(C c)
    {
        Async();
        AsyncValue();
        AsyncVoid();
        Stream();
        Plain();
        c?.AsyncInstance();
        _ = Async();
        Action a = () => Async();
        Action b = () => { Async(); };
        async Task Local() => await Plain();
        Local();
        for (Async(); c == null; Async()) { }
    }

    void Arrow() => Async();

    async Task IsAsync(C c, Func<Task> f, Task t, dynamic d)
    {
        Plain();
        Custom();
        Dynamic();
        d.M();
        f();
        Plain().ConfigureAwait(false);
        c?.Instance();
        t = Plain();
        new Task(() => { });
        new Awaitable();
        await Task.FromResult(Plain());
        Action a = () => Plain();
        Action b = () => { Plain(); };
        Action e = async () => Plain();
        Func<Task> g = async () => Plain();
        void Local() { Plain(); }
        Local();
        Stream();
    }

    async Task AsyncArrow() => Plain();
}
