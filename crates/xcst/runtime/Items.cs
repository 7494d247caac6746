// Typed sequences: writing values to an output, and gathering an output's items.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Xml.Linq;
using System.Xml.Serialization;

namespace Xcst.Runtime;

/// <summary>Sequences whose items are of the type <typeparamref name="T"/>.</summary>
public readonly struct Items<T>
{
    /// <summary>Does nothing; a call compiles only if its argument can be an item.</summary>
    public static void Expect(T item) { }

    /// <summary>An output that takes only such items.</summary>
    public static Output Only(Output output) => typeof(T) == typeof(object) ? output : new TypedOutput(output, typeof(T));

    public static void Write(Output output, T item) => output.Item(item);

    public static void Write(Output output, IEnumerable<T> items) => Write<T>(output, items);

    public static void Write<TItem>(Output output, IEnumerable<TItem> items) where TItem : T
    {
        // A string and a map are enumerable, but count as one item wherever they can.
        var isText = typeof(TItem) == typeof(char) && items is string or null;
        if ((isText && typeof(T).IsAssignableFrom(typeof(string))) || (items is T && IsOneItem(items, output))) output.Item(items);
        else foreach (var item in items ?? Array.Empty<TItem>()) output.Item(item);
    }

    static bool IsOneItem(IEnumerable items, Output output) =>
        Json.IsMap(items) || JsonNet.IsToken(items.GetType()) || (output.MakesText && !Values.IsSequence(items));

    public static void Copy(Output output, object value)
    {
        if (Nodes.Copy(value) is { } node) output.Node(node);
        else if (value is XDeclaration declaration) output.Item(new XDeclaration(declaration));
        else if (value is IXmlSerializable serializable && output.MakesText && typeof(T) == typeof(object)) Array.ForEach(Nodes.WrittenBy(serializable), output.Node);
        else if (value is T && JsonNet.IsToken(value.GetType())) output.Structure(JsonNet.Clone(value));
        else if (value is IEnumerable items && (Values.IsSequence(items) || value is not T)) foreach (var item in items) Copy(output, item);
        else output.Item(value);
    }

    public T One(Action<Output> content) => Many(output => output.One(content))[0];

    public T Optional(Action<Output> content) => Many(output => output.Optional(content))[0];

    public T[] Many(Action<Output> content)
    {
        var output = new ListOutput();
        content(output);
        return output.Items.Select(item => (T)Conversions.Toward(item, typeof(T))).ToArray();
    }
}

/// <summary>Helps C# to infer the type of a sequence.</summary>
public static class Items
{
    /// <summary>Does nothing; a call compiles only if a node, a map or an array could be a <typeparamref name="T"/>.</summary>
    public static void ExpectReference<T>() where T : class { }

    public static Items<T> Like<T>(T witness) => default;

    public static T Evaluate<T>(Func<T> content) => content();

    public static object[] Spread(object item) => new[] { item };

    public static T[] Spread<T>(T item) => new[] { item };

    public static T[] Spread<T>(T[] items) => items ?? Array.Empty<T>();

    public static T[] Spread<T>(List<T> items) => Spread(items?.ToArray());

    public static T[] Spread<T>(IEnumerable<T> items) => Spread(items?.ToArray());

    public static T[] Join<T>(params T[][] runs) => runs.SelectMany(run => run).ToArray();

    public static object[] Join(params Array[] runs) => runs.SelectMany(run => run.Cast<object>()).ToArray();
}

/// <summary><c>c:sort</c>.</summary>
public static class Sorting
{
    public static IOrderedEnumerable<object> By<TKey>(IEnumerable items, Func<object, TKey> key, string order) =>
        By(items.Cast<object>(), key, order);

    public static IOrderedEnumerable<T> By<T, TKey>(IEnumerable<T> items, Func<T, TKey> key, string order) =>
        IsDescending(order) ? items.OrderByDescending(key) : items.OrderBy(key);

    public static IOrderedEnumerable<T> ThenBy<T, TKey>(IOrderedEnumerable<T> items, Func<T, TKey> key, string order) =>
        IsDescending(order) ? items.ThenByDescending(key) : items.ThenBy(key);

    static bool IsDescending(string order) => order.Trim() switch
    {
        "ascending" => false,
        "descending" => true,
        _ => throw Values.Invalid(order, "`ascending` or `descending`"),
    };
}

/// <summary><c>c:for-each-group</c>.</summary>
public static class Groups
{
    public static IEnumerable<IGrouping<TKey, object>> By<TKey>(IEnumerable items, Func<object, TKey> key) => items.Cast<object>().GroupBy(key);

    public static IEnumerable<IGrouping<TKey, T>> By<T, TKey>(IEnumerable<T> items, Func<T, TKey> key) => items.GroupBy(key);

    public static IEnumerable<IList<object>> BySize(IEnumerable items, int size) => items.Cast<object>().Chunk(size);

    public static IEnumerable<IList<T>> BySize<T>(IEnumerable<T> items, int size) => items.Chunk(size);
}
