using System;
using System.Collections.Generic;
using System.Linq;
using System.Linq.Expressions;

class Item { public int Id; public string Name { get; set; } = "n"; public List<int> Tags { get; } = new(); public Item Next = null; public DayOfWeek Day = default; }
struct Money { public int N; public static implicit operator Money(int n) => new() { N = n }; public override string ToString() => "$" + N; }

static class Program
{
    static void Show<T>(Expression<Func<Item, T>> tree) =>
        Console.WriteLine(System.Text.RegularExpressions.Regex.Replace(tree.ToString(), @"value\(.*?\)|<>f__\w+", "_") + " = " + tree.Compile()(new Item { Id = 3 }));
    static int Twice(int n) => 2 * n;
    static void Generic<T>(T value) => Show(x => new KeyValuePair<T, int>(value, x.Id).Key);

    static void Main()
    {
        int limit = 2;
        int? maybe = null;
        Func<int, int> function = Twice;
        Show(x => x.Id > limit && !(x.Name == "a") || x.Next != null);
        Show(x => checked(x.Id * 2L) + -x.Id % 2 + (x.Id << 1) + 1.5);
        Show(x => x.Name + x.Id + x.Name[0] + x.Name.ToUpper().Length);
        Show(x => (maybe + x.Id ?? 7) + (maybe == null ? 1 : (int)maybe));
        Show(x => x.Day == DayOfWeek.Sunday ? (object)x.Id : x.Name);
        Show(x => new[] { x.Id, 2 }[1] + new int[2, 2].Length + new string[x.Id].Length);
        Show(x => new Item { Id = 1, Name = "b", Tags = { 1, x.Id } }.Tags.Count + new List<int> { 1 }[0]);
        Show(x => new { x.Id, Total = function(x.Id) + 1m });
        Show(x => x.Tags.Where(t => t > x.Id).Select(Twice).Count());
        Show(x => x.Tags.AsQueryable().Any(t => t == limit));
        Show(x => (x.Name as object) is string && typeof(Item) != null);
        Show(x => (Money)x.Id);
        Show(x => (Money?)maybe);
        Show(x => $"{x.Id,3}|{x.Name}");
        Generic("key");
    }
}
