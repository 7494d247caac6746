#nullable enable
using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

[assembly: AssemblyVersion("1.2.3.4")]

enum Wide : long { Big = 1L << 40 }
[AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
class Note(params object?[]? values) : Attribute { public object?[]? Values = values; public Type? Kind { get; set; } public Wide[]? Wides; }

[Note(1, "two", null, Wide.Big, typeof(List<>), typeof(Dictionary<int, Sample[]>.KeyCollection), new[] { 1.5f }, Wides = new[] { Wide.Big })]
[Note(null, Kind = typeof(int?[,]))]
[Serializable, StructLayout(LayoutKind.Explicit, Size = 32, Pack = 2)]
class Sample
{
    [FieldOffset(8), NonSerialized, MarshalAs(UnmanagedType.U1)] public bool Flag;
    public const decimal Price = -1.50m;
    public required List<string?> Names { get => null!; init { } }
    public (int A, (dynamic B, string? C) D)[] Shaped(in int x, ref readonly int y, decimal z = 2.5m, Wide w = Wide.Big, Guid g = default, params dynamic[] rest) => null!;
    [MethodImpl(MethodImplOptions.NoInlining)] public static void Constrained<T, U>() where T : unmanaged where U : class, IList<T>, new() { }
    [DllImport("libc", EntryPoint = "abs", SetLastError = true)] public static extern int Abs(int n);
    [ModuleInitializer] internal static void Start() => Console.WriteLine("module");
}

static class Program
{
    static string Show(IEnumerable<CustomAttributeData> all) =>
        string.Join(" ", all.Where(a => !a.AttributeType.Name.StartsWith("Nullable")).Select(a => a.ToString()).Order());

    static void Main()
    {
        var type = typeof(Sample);
        Console.WriteLine($"{type.Assembly.GetName().Version} {type.Attributes} {type.StructLayoutAttribute!.Size} {Sample.Abs(-3)}");
        Console.WriteLine(Show(type.CustomAttributes) + type.GetField("Price")!.GetValue(null));
        foreach (var member in type.GetMembers().Where(m => m.DeclaringType == type).OrderBy(m => m.Name, StringComparer.Ordinal))
        {
            Console.WriteLine($"{member} {Show(member.CustomAttributes)}");
            if (member is not MethodInfo method) continue;
            Console.WriteLine($"  {method.Attributes} {method.MethodImplementationFlags}");
            foreach (var p in method.GetParameters().Append(method.ReturnParameter))
                Console.WriteLine($"  {p.Attributes} {p.RawDefaultValue} {string.Join<Type>(",", p.GetRequiredCustomModifiers())} {Show(p.CustomAttributes)}");
            foreach (var t in method.GetGenericArguments()) Console.WriteLine($"  {t.GenericParameterAttributes} {Show(t.CustomAttributes)}");
        }
        var names = new NullabilityInfoContext().Create(type.GetProperty("Names")!);
        Console.WriteLine($"{names.ReadState} {names.GenericTypeArguments[0].ReadState}");
    }
}
