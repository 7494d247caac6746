// A local function that is only called directly needs no allocation.
public static class Sums
{
    public static int Twice(int step)
    {
        int total = 0;
        void Add() => total += step;
        Add();
        Add();
        return total;
    }
}
