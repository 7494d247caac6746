public static class Guard
{
    public static string Run(System.Func<string> action, bool quiet)
    {
        try { return action(); }
        catch (System.FormatException) when (quiet) { return "'odd'\n\"text\""; }
        catch (System.Exception 错误) { return 错误.Message + "\u00e9"; }
        finally { quiet = true; }
    }
}
