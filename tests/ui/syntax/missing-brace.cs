class Shop
{
    public void Open()
    {
        if (IsLate) {
            Wait();
    }

    public void Close() { }
}
