.assembly extern System.Runtime
{
  .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A)
  .ver 8:0:0:0
}
.assembly 'switch-table'
{
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilationRelaxationsAttribute::.ctor(int32) = (01 00 08 00 00 00 00 00)
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.RuntimeCompatibilityAttribute::.ctor() = (01 00 01 00 54 02 16 57 72 61 70 4E 6F 6E 45 78 63 65 70 74 69 6F 6E 54 68 72 6F 77 73 01)
  .ver 0:0:0:0
}
.module 'switch-table.dll'
.custom instance void [System.Runtime]System.Runtime.CompilerServices.RefSafetyRulesAttribute::.ctor(int32) = (01 00 0B 00 00 00 00 00)

.class public abstract sealed beforefieldinit Days
  extends [System.Runtime]System.Object
{
  .method public hidebysig static int32 Length(int32 month, object unit)
  {
    .maxstack 2
    .locals init (
      string V_0,
      string name)

    // 5: switch (month)
    ldarg      month
    ldc.i4.2
    sub
    switch     (L2, L1, L3, L1, L4, L1, L1, L5, L1, L6)
  L1:
    br         L9
  L2:
    br         L7
  L3:
    br         L8
  L4:
    br         L8
  L5:
    br         L8
  L6:
    br         L8
  L7:

    // 7: case 2: return 28;
    ldc.i4     28
    ret
  L8:

    // 8: case 4: case 6: case 9: case 11: return 30;
    ldc.i4     30
    ret
  L9:

    // 10: return unit is string name ? name.Length : 31;
    ldarg      unit
    isinst     [System.Runtime]System.String
    stloc      V_0
    ldloc      V_0
    brfalse    L10
    ldloc      V_0
    stloc      name
    ldloc      name
    callvirt   instance int32 [System.Runtime]System.String::get_Length()
    ret
  L10:
    ldc.i4     31
    ret
  }
}
