class Decisions
{
    int Branch(int count)
    {
        int first;
        if (count > 0)
            first = 1;
        return first;
    }

    int Loop(int[] items)
    {
        int last;
        foreach (var item in items)
            last = item;
        return last;
    }

    int Throws(string text)
    {
        int value;
        try { value = int.Parse(text); }
        catch (System.FormatException) { }
        return value;
    }

    int Skips(string text)
    {
        if (text == null || int.TryParse(text, out int value))
            return value;
        return 0;
    }

    string Switch(int day)
    {
        string name;
        switch (day)
        {
            case 0: name = "Sunday"; break;
            case 6: name = "Saturday"; break;
        }
        return name;
    }

    bool Exit(string text, out int length)
    {
        if (text == null)
            return false;
        length = text.Length;
        return true;
    }

    object Fields()
    {
        (int X, int Y, int Z) point;
        point.Y = 1;
        return point;
    }
}
