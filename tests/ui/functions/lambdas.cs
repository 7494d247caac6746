// flags: --unsafe --error-format short
using System;
using System.Threading.Tasks;
delegate void Fill(out int n);
delegate void Step(ref int n);
struct Counter { int count; Func<int> Later() => () => count; }
class Lambdas {
    int field = 0;
    void Shapes() { Action a = x => { }; Action<int> b = (long x) => { }; Step c = x => { }; Action<int> d = (ref int x) => { }; Fill e = delegate { }; Func<int> f = long () => 1; }
    void Returns() { Action a = () => { return 1; }; Func<int> b = () => { }; Func<int> c = () => "a"; Action d = () => 1; Func<int> e = () => { return; }; }
    void Async() { Func<int> a = async () => 1; Func<Task> b = async () => { return 1; }; Step c = async (ref int n) => { }; }
    void Params() { Action<int[]> a = delegate (params int[] all) { }; }
    void Captures(ref int r, Span<int> s) { ref int l = ref r; Span<int> t = s; Action a = () => _ = r + s.Length + l + t.Length; }
    void Static(int n) { Func<int> a = static () => n + field; static int Local() => n + field; Local(); }
}
class Awaits {
    class Bare { }
    class Partial { public Partial GetAwaiter() => this; public bool IsCompleted => true; public void GetResult() { } }
    class Wrong { public Wrong GetAwaiter() => this; public int IsCompleted => 0; }
    class Nothing { public void GetAwaiter() { } }
    static int start = await Task.FromResult(1);
    void Void(Task t) { await t; }
    int Value(Task<int> t) { return await t; }
    void Lambda(Task t) { Action a = () => { await t; }; }
    async Task Operands() { await 1; await null; await Console.WriteLine(); await new Partial(); await new Wrong(); await new Nothing(); }
    async Task Places(Task<bool> t) { lock (t) await t; unsafe { await t; } try { } catch when (await t) { } }
    async Task Locals(int[] row) { ref int r = ref row[0]; Span<int> s = row; await Task.Yield(); }
    async Task NoResult() { await Task.Yield(); return 1; }
    async Task<int> Nested(Task<int> t) { await t; return t; }
}
