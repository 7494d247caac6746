// flags: --error-format short
// Every method named Bad has one error, and no method named Good has any.
public struct Empty { }
public struct Point { public int X, Y; public Empty Nothing; public int Sum() => X + Y; }
public struct Line { public Point From, To; }

class Structs
{
    object GoodEmpty() { Empty e; return e; }
    object GoodByFields() { Line l; l.From = default; l.To.X = 1; l.To.Y = l.To.X; return l; }
    object BadWhole() { Point p; p.X = 1; return p; }
    object BadField() { Line l; l.To.X = 1; return l.To.Y; }
    object BadMethod() { Point p; p.X = 1; return p.Sum(); }
    void BadOut(out Point p) => p.X = 1;
    object BadImported() { System.TimeSpan t; return t; }
    object GoodImportedReferences() { System.Threading.CancellationToken t; return t; }
}

struct Gauge
{
    public int Level { get; set; }
    public int Limit;
    int BadProperty() { Gauge g; g.Limit = 1; int Read() => g.Level; return Read(); }
}
