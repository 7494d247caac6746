.assembly extern System.Runtime
{
  .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A)
  .ver 8:0:0:0
}
.assembly escapes
{
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilationRelaxationsAttribute::.ctor(int32) = (01 00 08 00 00 00 00 00)
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.RuntimeCompatibilityAttribute::.ctor() = (01 00 01 00 54 02 16 57 72 61 70 4E 6F 6E 45 78 63 65 70 74 69 6F 6E 54 68 72 6F 77 73 01)
  .ver 0:0:0:0
}
.module escapes.dll
.custom instance void [System.Runtime]System.Runtime.CompilerServices.RefSafetyRulesAttribute::.ctor(int32) = (01 00 0B 00 00 00 00 00)

.class public beforefieldinit 'class'
  extends [System.Runtime]System.Object
{
  .field public int32 'ldarg'
  .field public int32 'é'

  .method public hidebysig static string[] 'int'(string 'value')
  {
    .maxstack 3
    .locals init (
      string[] V_0)

    // 5: public static string[] @int(string value) => ["\"*/ \\", "a\nb", "\u001b\ud800", value]; /* */ // ends in 
    ldc.i4.4
    newarr     [System.Runtime]System.String
    stloc      V_0
    ldloc      V_0
    ldc.i4.0
    ldstr      "\"*/ \\"
    stelem.ref
    ldloc      V_0
    ldc.i4.1
    ldstr      "a\nb"
    stelem.ref
    ldloc      V_0
    ldc.i4.2
    ldstr      bytearray (1B 00 00 D8)
    stelem.ref
    ldloc      V_0
    ldc.i4.3
    ldarg      'value'
    stelem.ref
    ldloc      V_0
    ret
  }

  .method public hidebysig specialname rtspecialname instance void .ctor()
  {
    .maxstack 1

    // 2: public class @class
    ldarg.0
    call       instance void [System.Runtime]System.Object::.ctor()
    ret
  }
}
