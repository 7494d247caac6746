using System;

struct Point { public int X; }
ref struct Holder { public ref Point Target; }
[System.Runtime.CompilerServices.InlineArray(2)] struct Pair { Point first; }

class Uses
{
    readonly int frozen;
    readonly Pair pair;
    Point Copy => default;
    static void Change(ref Point point) { }
    static void Look(in int value) { }

    ref Point Locals(Point[] points, Span<Point> span)
    {
        ref readonly Point seen = ref points[0];
        seen = default;
        seen.X++;
        Change(ref seen);
        seen = ref Copy;
        foreach (ref readonly var each in span) each.X = 1;
        foreach (ref var each in span) each = ref points[0];
        return ref seen;
    }

    void Members(in Holder holder, Point[] points, object boxed)
    {
        holder.Target = ref points[0];
        frozen = 1;
        pair[0] = default;
        Look(in Copy.X);
        Change(ref (Point)boxed);
    }
}
