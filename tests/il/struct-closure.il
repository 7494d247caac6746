.assembly extern System.Runtime
{
  .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A)
  .ver 8:0:0:0
}
.assembly 'struct-closure'
{
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilationRelaxationsAttribute::.ctor(int32) = (01 00 08 00 00 00 00 00)
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.RuntimeCompatibilityAttribute::.ctor() = (01 00 01 00 54 02 16 57 72 61 70 4E 6F 6E 45 78 63 65 70 74 69 6F 6E 54 68 72 6F 77 73 01)
  .ver 0:0:0:0
}
.module 'struct-closure.dll'
.custom instance void [System.Runtime]System.Runtime.CompilerServices.RefSafetyRulesAttribute::.ctor(int32) = (01 00 0B 00 00 00 00 00)

.class public abstract sealed beforefieldinit Sums
  extends [System.Runtime]System.Object
{
  .method public hidebysig static int32 Twice(int32 step)
  {
    .maxstack 2
    .locals init (
      valuetype Sums/'<>c__DisplayClass0_0' frame)
    ldloca     frame
    ldarg      step
    stfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::step

    // 6: int total = 0;
    ldloca     frame
    ldc.i4.0
    stfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::total

    // 8: Add();
    ldloca     frame
    call       void Sums::'<Twice>g__Add|0_0'(valuetype Sums/'<>c__DisplayClass0_0'&)

    // 9: Add();
    ldloca     frame
    call       void Sums::'<Twice>g__Add|0_0'(valuetype Sums/'<>c__DisplayClass0_0'&)

    // 10: return total;
    ldloca     frame
    ldfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::total
    ret
  }

  .method private hidebysig static void '<Twice>g__Add|0_0'(valuetype Sums/'<>c__DisplayClass0_0'&)
  {
    .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilerGeneratedAttribute::.ctor() = (01 00 00 00)
    .maxstack 3

    // 7: void Add() => total += step;
    ldarg.0
    ldarg.0
    ldfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::total
    ldarg.0
    ldfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::step
    add
    stfld      int32 valuetype Sums/'<>c__DisplayClass0_0'::total
    ret
  }

  .class nested private sealed beforefieldinit '<>c__DisplayClass0_0'
    extends [System.Runtime]System.ValueType
  {
    .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilerGeneratedAttribute::.ctor() = (01 00 00 00)
    .field public int32 total
    .field public int32 step
  }
}
