// flags: --error-format short
using System.Runtime.CompilerServices;

public class Named { const string Name = "At"; [IndexerName(Name)] public int this[int index] => 0; public int Item; }
public class Computed { [IndexerName("A" + "t")] public int this[int index] => 0; }
