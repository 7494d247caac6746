class Shop
{
    void Open() { Wait();
    void Close() { }
}
