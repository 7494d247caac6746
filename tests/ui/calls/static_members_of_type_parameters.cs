interface I
{
    static abstract void Overloaded(int i);
    static void Overloaded(string s) { }
    static void Plain() { }
}

class C<T> where T : I
{
    void M()
    {
        T.Overloaded(1);
        T.Overloaded("");
        T.Plain();
    }
}
