// flags: dump hir --error-format short --no-warn 649
class Sample
{
    static int calls;

    static int Pick(bool flag, out (int X, int Y) point)
    {
        int n;
        point.X = calls;
        if (flag)
            n = 1;
        point.Y = 2;
        System.Func<bool> later = () => flag;
        return n;
    }
}
