// A variable of these types is read by one instruction and written by one, which makes each access atomic.
public class Cell
{
    public int Number;
    public static string Text;

    public void Copy(Cell other, bool[] flags, ref float single, string text)
    {
        Number = other.Number;
        Text = text;
        flags[0] = flags[1];
        single = -single;
    }
}
