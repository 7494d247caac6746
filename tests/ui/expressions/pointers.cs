// flags: --unsafe --error-format short
using System;
struct Buffer { public unsafe fixed int Items[2]; }
class Safe { int Size() => sizeof(Guid); void Stack() { var p = stackalloc int[1]; } }
unsafe class Pointers {
    int field; Buffer buffer;
    static void Static(int n) { }
    void Instance(int n) { }
    void Addresses(int n) { _ = &field; _ = &(n + 1); fixed (int* p = &n) { } }
    void Reads(int n, void* v, int* p) { _ = *n; _ = *v; _ = v + 1; _ = p[1, 2]; _ = p is int; _ = n->X; }
    void Pins(int[] row, object o) { fixed (var a = row) { } fixed (int b = row) { } fixed (int* c) { } fixed (int* d = o) { } fixed (long* e = row) { } }
    void Moveable() { int* p = buffer.Items; }
    void Captured(int[] row) { fixed (int* p = row) { Action a = () => _ = *p; } }
    void Stack() { _ = stackalloc int[-1]; _ = stackalloc string[1]; long* p = stackalloc int[1]; try { } finally { _ = stackalloc int[1]; } }
    void Functions(delegate*<int, void> f) { f(); f(n: 1); f = Static; f = &Instance; Action<int> a = &Static; void* v = &Static; delegate*<string, void> g = &Static; }
    bool Pattern(int* p) => p is { };
    [System.Runtime.InteropServices.UnmanagedCallersOnly] static void Native() { }
    void CallsNative() { Native(); Action a = Native; }
    int* OnlyAnInitializerIsAPointer() { void* v = stackalloc int[1]; int* p = (stackalloc int[1]); p = stackalloc int[1]; return (int*)stackalloc int[1]; }
}
