// flags: --unsafe
using System;
using System.Collections.Generic;

interface IZero { static abstract int Zero(); }
ref struct Cursor { }

unsafe class Uses<TAny, TValue, TClass> where TValue : struct where TClass : class
{
    event Action Changed;

    void Refused(TAny any, TValue value, Cursor cursor, dynamic late, Action action, int? count, List<IZero> zeros)
    {
        _ = (1, null) == default;
        _ = any == default;
        _ = action == (() => { });
        _ = late >>> 1;
        _ = -default;
        _ = cursor.ToString();
        _ = any is Cursor;
        _ = cursor as TClass;
        _ = value is string text;
        _ = value is null;
        _ = action is > 1;
        _ = (int*)count;
        _ = (nuint)(-1);
        late = () => { };
        Changed += "handler";
        byte small = 256;
    }

    bool Accepted(TClass reference, string text) => reference == text && (nint)null == 0;
}
