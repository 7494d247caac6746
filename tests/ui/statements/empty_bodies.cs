// flags: --unsafe
class C
{
    unsafe void M(bool b, int[] all, System.IDisposable d)
    {
        if (b);
        if (b) { } else;
        if (b); else { }
        while (b);
        while (b); { }
        for (; b;);
        for (; b;); { }
        foreach (var one in all);
        foreach (var one in all); { }
        do; while (b);
        lock (this);
        using (d);
        fixed (int* p = all);
        if (b) while (b); { }
        if (b) { while (b); } { }
        label: while (b); { }
        switch (b) { case true: while (b); { } break; }
        if (b) while (b); else { }
        if (b) { } else while (b); { }
        foreach (var (x, y) in new[] { (1, 2) }); { }
        ;
        if (b) goto label;
    }
}
