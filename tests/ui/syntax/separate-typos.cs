// flags: --error-format short
class Shop
{
    int Total(int a)
    {
        var b = a + 1
        Log(a, b;
        return a * ;
    }
}
