public static class Days
{
    public static int Length(int month, object unit)
    {
        switch (month)
        {
            case 2: return 28;
            case 4: case 6: case 9: case 11: return 30;
        }
        return unit is string name ? name.Length : 31;
    }
}
