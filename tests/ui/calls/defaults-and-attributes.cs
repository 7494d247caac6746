// flags: --unsafe --error-format short
using System;
class TagAttribute : Attribute {
    public TagAttribute(object value = null) { }
    public TagAttribute(decimal a, int b) { }
    public int Size; public readonly int Fixed = 0; public DateTime When = default;
}
class Uses<T> {
    static int count = 0;
    const int Cycle = Cycle + 1;
    const int Changing = count;
    const object Boxed = 1;
    void Defaults(int a = count, int b = "x", object c = 1, Guid? d = new Guid()) { }
    [Tag(count)] void Variable() { }
    [Tag(typeof(T))] void Open() { }
    [Tag(1m, 2)] void Money() { }
    [Tag(Size = 1, Size = 2)] void Twice() { }
    [Tag(Fixed = 1)] void ReadOnly() { }
    [Tag(When = default)] void Unstorable() { }
    [Tag(Wide = 1)] void Unknown() { }
    [Tag(nameof(value))] void Parameter(int value) { }
}
