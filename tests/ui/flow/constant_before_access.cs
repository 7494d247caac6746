class Source
{
    bool Read(out int value) => (value = 1) > 0;

    static int Use(Source source)
    {
        int value;
        if (false == (bool)source?.Read(out value)) return value;
        return value;
    }
}
