using System.Collections;

foreach (var letter in new Letters())
    System.Console.WriteLine(letter);

class Letters : IEnumerable
{
    public IEnumerator GetEnumerator(int skipped = 0) => "wrong".GetEnumerator();
    IEnumerator IEnumerable.GetEnumerator() => "ok".GetEnumerator();
}
