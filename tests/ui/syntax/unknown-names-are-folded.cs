class Client
{
    public Logger First, Second;
    public Logger Third() { Logger local; Make(out local); return local; }
    void Make(out Logger made) => made = null;
}
