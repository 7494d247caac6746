// Names that are keywords of ILAsm, and strings and comments that could end their quotes.
public class @class
{
    public int ldarg, \u00e9;
    public static string[] @int(string value) => ["\"*/ \\", "a\nb", "\u001b\ud800", value]; /* */ // ends in \
}
