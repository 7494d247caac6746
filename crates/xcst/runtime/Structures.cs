// Maps and arrays. In a tree or a serialized result they become JSON.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Dynamic;
using System.Globalization;
using System.Linq;
using System.Text;

namespace Xcst.Runtime;

sealed class MapOutput(Output parent) : Output
{
    readonly IDictionary<string, object> map = new ExpandoObject();

    internal override void AddEntry(string key, object value) => map[key] = value;

    internal override void AddItem(object value)
    {
        if (JsonNet.Entry(value) is { } property) AddEntry(property.Key, property.Value);
        else if (value is IDictionary<string, object> entries) foreach (var entry in entries) AddEntry(entry.Key, entry.Value);
        else throw new RuntimeException("a map can only hold entries", "XTTE3375");
    }

    internal override void AddStructure(object structure) => AddItem(Json.IsMap(structure) ? null : structure);

    public override void End() => parent.AddStructure(map);
}

/// <summary>Gathers items in a list.</summary>
class ListOutput : Output
{
    internal readonly List<object> Items = new();

    internal override void AddItem(object value) => Items.Add(value);
}

sealed class ArrayOutput(Output parent) : ListOutput
{
    public override void End() => parent.AddStructure(Items.ToArray());
}

/// <summary>An entry's value is its one item, null without any, and an array of several.</summary>
sealed class EntryOutput(Output parent, string key) : ListOutput
{
    public override void End() => parent.AddEntry(key, Items.Count > 1 ? Items.ToArray() : Items.FirstOrDefault());
}

static class Json
{
    internal static bool IsMap(object value) => value is ExpandoObject;

    internal static string Write(object value) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        string text => Quote(text),
        double and not (> double.NegativeInfinity and < double.PositiveInfinity) => Quote(Convert.ToString(value, CultureInfo.InvariantCulture)),
        float single when !float.IsFinite(single) => Write((double)single),
        sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal =>
            Convert.ToString(value, CultureInfo.InvariantCulture),
        DateTime or DateTimeOffset => Quote(((IFormattable)value).ToString("o", CultureInfo.InvariantCulture)),
        _ when JsonNet.IsToken(value.GetType()) => JsonNet.Write(value),
        IDictionary<string, object> map => "{" + string.Join(",", map.Select(entry => Quote(entry.Key) + ":" + Write(entry.Value))) + "}",
        IEnumerable items when Values.IsSequence(items) => "[" + string.Join(",", items.Cast<object>().Select(Write)) + "]",
        _ => Quote(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var character in text)
        {
            if (character is '"' or '\\') quoted.Append('\\').Append(character);
            else if (character == '\n') quoted.Append("\\n");
            else if (character < ' ') quoted.Append("\\u").Append(((int)character).ToString("x4"));
            else quoted.Append(character);
        }
        return quoted.Append('"').ToString();
    }
}
