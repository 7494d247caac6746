// What holds an error is not also reported for not fitting its place.
class Cascades
{
    int count;
    static int Twice(int number) => number * 2;
    static void Print(string text) { }

    void Run()
    {
        string text = Twice(missing);
        Print(Twice("one"));
        Print(new Cascades { count = "two" });
        bool same = new int[] { "three" } == count;
    }
}
