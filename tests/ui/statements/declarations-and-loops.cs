// flags: --unsafe --error-format short
using System;
using System.Collections.Generic;
using System.Threading.Tasks;
interface ITwice : IEnumerable<int>, IEnumerable<long>, IAsyncEnumerable<int>, IAsyncEnumerable<long> { }
class NoCurrent { public NoCurrent GetEnumerator() => this; public NoCurrent GetAsyncEnumerator() => this; public bool MoveNext() => false; }
class Statements {
    void Expressions(int n) { n + 1; n; nameof(n); }
    void Embedded(bool b) { if (b) int n = 1; }
    void Constants(int n) { const int a = n; const Guid b = default; const var c = 1; const int d = d; }
    void References(int n) { ref int a; ref int b = n; int c = ref n; ref long d = ref n; scoped int e = n; }
    void Locks(int n) { lock (n) { } }
    void Usings(int n, IAsyncDisposable a) { using (n) { } using (a) { } using (IDisposable d) { } }
    async Task AsyncUsings(int n, IDisposable d) { await using (n) { } await using (d) { } }
    void Collections(int n, ITwice t, NoCurrent c, IAsyncEnumerable<int> a) {
        foreach (var x in n) { }
        foreach (var x in null) { }
        foreach (var x in Locks) { }
        foreach (var x in t) { }
        foreach (var x in c) { }
        foreach (var x in a) { }
        foreach (string s in new int[0]) { }
        foreach (ref var x in new int[0]) { }
        foreach ((n, var y) in new (int, int)[0]) { }
    }
    async Task AsyncCollections(int n, ITwice t, NoCurrent c, int[] row) {
        await foreach (var x in n) { }
        await foreach (var x in t) { }
        await foreach (var x in c) { }
        await foreach (var x in row) { }
        foreach (var x in row.AsSpan()) { }
    }
}
