// flags: --unsafe --error-format short
public unsafe class Conventions { public delegate* managed[Cdecl]<void> Managed; }
public class Suspends { public async ref System.Threading.Tasks.Task ByReference() => throw null; }
public class Accessors { public event System.Action Wrong { add { } remove { } get { } } }
public unsafe ref struct Buffers { public fixed ref int ByReference[1]; }
