class Tests
{
    bool Compare(int count, int? limit, bool done, object value, string text)
    {
        if (done = true) return count == count;
        if (count == null || limit < null) return value == text || text != value;
        if ((object)text == "a" || limit == null) return false;
        return count is int || count is string || count as long? > 0 || limit is int;
    }
}
