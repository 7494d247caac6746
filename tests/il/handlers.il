.assembly extern System.Runtime
{
  .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A)
  .ver 8:0:0:0
}
.assembly handlers
{
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.CompilationRelaxationsAttribute::.ctor(int32) = (01 00 08 00 00 00 00 00)
  .custom instance void [System.Runtime]System.Runtime.CompilerServices.RuntimeCompatibilityAttribute::.ctor() = (01 00 01 00 54 02 16 57 72 61 70 4E 6F 6E 45 78 63 65 70 74 69 6F 6E 54 68 72 6F 77 73 01)
  .ver 0:0:0:0
}
.module handlers.dll
.custom instance void [System.Runtime]System.Runtime.CompilerServices.RefSafetyRulesAttribute::.ctor(int32) = (01 00 0B 00 00 00 00 00)

.class public abstract sealed beforefieldinit Guard
  extends [System.Runtime]System.Object
{
  .method public hidebysig static string Run(class [System.Runtime]System.Func`1<string> action, bool quiet)
  {
    .maxstack 2
    .locals init (
      string V_0,
      class [System.Runtime]System.Exception '错误')
    .try
    {
    Try1:

      // 5: try { return action(); }
      ldarg      action
      callvirt   instance !0 class [System.Runtime]System.Func`1<string>::Invoke()
      stloc      V_0
      leave      L5
    Filter2:
      isinst     [System.Runtime]System.FormatException
      dup
      brtrue     L1
      pop
      ldc.i4.0
      br         L4
    L1:
      pop

      // 6: catch (System.FormatException) when (quiet) { return "'odd'\n\"text\""; }
      ldarg      quiet
      brfalse    L2
      ldc.i4.1
      br         L3
    L2:
      ldc.i4.0
    L3:
    L4:
      endfilter
    Handler3:
      pop
      ldstr      "'odd'\n\"text\""
      stloc      V_0
      leave      L5
    Handler4:
      stloc      '错误'

      // 7: catch (System.Exception 错误) { return 错误.Message + "\u00e9"; }
      ldloc      '错误'
      callvirt   instance string [System.Runtime]System.Exception::get_Message()
      ldstr      bytearray (E9 00)
      call       string [System.Runtime]System.String::Concat(string, string)
      stloc      V_0
      leave      L5
    End5:
      .try Try1 to Filter2 filter Filter2 handler Handler3 to Handler4
      .try Try1 to Filter2 catch [System.Runtime]System.Exception handler Handler4 to End5
    }
    finally
    {
      // 8: finally { quiet = true; }
      ldc.i4.1
      starg      quiet
      endfinally
    }
  L5:
    ldloc      V_0
    ret
  }
}
