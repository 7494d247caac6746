using System;
using System.Diagnostics.CodeAnalysis;

class Confusions
{
    long Twice(bool timed)
    {
        long start;
        if (timed) start = DateTime.Now.Ticks;
        return timed ? DateTime.Now.Ticks - start : 0;
    }

    [DoesNotReturn] static void Fail() => throw new Exception();

    int Helper(bool known)
    {
        int code;
        if (known) code = 1;
        else Fail();
        return code;
    }

    Func<int, int> Recursive()
    {
        Func<int, int> sum = n => n == 0 ? 0 : n + sum(n - 1);
        return sum;
    }

    void Cleanup()
    {
        IDisposable file;
        try { file = System.IO.File.OpenRead("a"); }
        finally { file.Dispose(); }
    }

    int Lambda()
    {
        int result;
        Action compute = () => result = 1;
        compute();
        return result;
    }

    string Early()
    {
        var text = Show();
        Guid id = Guid.NewGuid();
        return text;
        string Show() => id.ToString();
    }
}
