using System;
using System.Collections.Generic;

public class Suggestions
{
    public Regex missingUsing;
    public Dictonary<int, int> misspelt;
    public strng keyword;
    public System.IO.Steram qualified;
    public Zzzzzz nothingNear;
}
