.assembly extern System.Runtime
{
  .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A)
  .ver 8:0:0:0
}
.assembly 'atomic-access'
{
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilationRelaxationsAttribute::.ctor(int32) = (01 00 08 00 00 00 00 00)
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.RuntimeCompatibilityAttribute::.ctor() = (01 00 01 00 54 02 16 57 72 61 70 4E 6F 6E 45 78 63 65 70 74 69 6F 6E 54 68 72 6F 77 73 01)
  .ver 0:0:0:0
}
.module 'atomic-access.dll'
.custom instance void [System.Runtime]System.Runtime.CompilerServices.RefSafetyRulesAttribute::.ctor(int32) = (01 00 0B 00 00 00 00 00)

.class public beforefieldinit Cell
  extends [System.Runtime]System.Object
{
  .field public int32 Number
  .field public static string Text

  .method public hidebysig instance void Copy(class Cell other, bool[] 'flags', float32& single, string text)
  {
    .maxstack 4

    // 9: Number = other.Number;
    ldarg.0
    ldarg      other
    ldfld      int32 Cell::Number
    stfld      int32 Cell::Number

    // 10: Text = text;
    ldarg      text
    stsfld     string Cell::Text

    // 11: flags[0] = flags[1];
    ldarg      'flags'
    ldc.i4.0
    ldarg      'flags'
    ldc.i4.1
    ldelem.u1
    stelem.i1

    // 12: single = -single;
    ldarg      single
    ldarg      single
    ldind.r4
    neg
    stind.r4
    ret
  }

  .method public hidebysig specialname rtspecialname instance void .ctor()
  {
    .maxstack 1

    // 2: public class Cell
    ldarg.0
    call       instance void [System.Runtime]System.Object::.ctor()
    ret
  }
}
