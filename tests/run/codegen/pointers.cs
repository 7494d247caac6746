// flags: --unsafe
using System;

unsafe struct Packet { public fixed short Data[4]; public long Tail; }
class Owner { public Packet Packet; public int Value = 3; }

static unsafe class Program
{
    static ReadOnlySpan<byte> Bytes => new byte[] { 1, 2, 3 };
    static ReadOnlySpan<long> Longs => new long[] { 1, -2, 1L << 40 };
    static int Sum(int first, Span<int> rest) => first + rest[0] + rest.Length;
    static int Twice(int n) => 2 * n;
    static T First<T>(T[] items) where T : unmanaged { fixed (T* p = items) return p == null ? default : *(p + 1 - 1); }

    static void Main()
    {
        var owner = new Owner();
        owner.Packet.Data[2] = 7;
        owner.Packet.Data[2] *= 3;
        fixed (short* data = owner.Packet.Data) fixed (int* value = &owner.Value) Console.WriteLine(data[2] + (*value)++ + " " + sizeof(Packet));
        int* numbers = stackalloc[] { 1, 2, owner.Value };
        int* end = numbers + 3u;
        for (int* p = numbers; p < end; p++) Console.Write(*p + " ");
        Console.WriteLine((end - numbers) + " " + ((byte*)end - (byte*)numbers) + " " + end[-1L] + " " + Sum(owner.Value, stackalloc int[2] { 5, 6 }));
        fixed (char* text = "hey", none = (string)null) Console.WriteLine(text[1] + " " + (int)text[3] + " " + (none == null));
        fixed (double* grid = new double[2, 2] { { 1, 2 }, { 3, 4.5 } }) Console.WriteLine(grid[3]);
        fixed (byte* bytes = Bytes) Console.WriteLine(bytes[2] + Longs[2] + "é"u8.Length);
        Console.WriteLine(First(new Guid[0]) + " " + First(new[] { 1.5m }));
        Packet local;
        Packet* pointer = &local;
        pointer->Tail = -1;
        delegate*<int, int> function = &Twice;
        Console.WriteLine(function((int)local.Tail) + " " + (nuint)(void*)8 + " " + ((nint)1 << 65));
    }
}
