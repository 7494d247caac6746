// Values as text, text as values, and the store behind a global.
using System;
using System.Collections;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Linq;

namespace Xcst.Runtime;

public static class Values
{
    static readonly char[] Space = { ' ', '\t', '\r', '\n' };

    /// <summary>A value in the current culture; for a sequence, its items that are not null.</summary>
    public static string Join(object value, string separator) => value switch
    {
        string text => text,
        IEnumerable items when IsSequence(items) =>
            string.Join(separator, items.Cast<object>().Where(item => item != null).Select(item => Join(item, separator))),
        _ => Convert.ToString(value, CultureInfo.CurrentCulture) ?? "",
    };

    /// <summary>An enumerable that has a text of its own, as a string has, is one item.</summary>
    internal static bool IsSequence(IEnumerable items) =>
        items is Array || (items is not string && !Json.IsMap(items) && !HasOwnText(items.GetType()));

    static bool HasOwnText(Type type) =>
        type.GetMethod(nameof(ToString), Type.EmptyTypes).DeclaringType is var owner && owner != typeof(object) && owner != typeof(ValueType);

    public static string Trim(string text) => text.Trim(Space);

    public static string NormalizeSpace(string text) => string.Join(" ", Words(text));

    internal static string[] Words(string text) => text.Split(Space, StringSplitOptions.RemoveEmptyEntries);

    public static bool Boolean(string text) => Trim(text) switch
    {
        "yes" or "true" or "True" or "1" => true,
        "no" or "false" or "False" or "0" => false,
        _ => throw Invalid(text, "`yes` or `no`"),
    };

    public static int Integer(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value : throw Invalid(text, "an integer");

    internal static object Parse(string text, Type type) =>
        type.IsAssignableFrom(typeof(string)) ? text : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);

    internal static RuntimeException Invalid(string text, string expected) => new($"expected {expected}, found `{text}`", "XTDE0030");
}

/// <summary>A global that has a value once it is assigned, or once its initializer has returned.</summary>
public struct Global<T>
{
    bool isInitializing;

    public bool IsSet { get; private set; }

    public T Value { get; private set; }

    public void Set(T value) => (Value, IsSet) = (value, true);

    public T Initialize(Func<T> initializer, string name)
    {
        if (isInitializing) throw new RuntimeException($"the value of the global `{name}` depends on itself", "XTDE0640");
        isInitializing = true;
        try { Set(initializer()); }
        finally { isInitializing = false; }
        return Value;
    }
}

/// <summary>The <c>min</c> and <c>max</c> of a member, in the invariant culture. Either may be null.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
public sealed class RangeAttribute(Type type, string minimum, string maximum) : ValidationAttribute("The field {0} is out of range.")
{
    public override bool IsValid(object value)
    {
        if (value is null or "") return true;
        var comparable = (IComparable)(value is string text && type != typeof(string) ? TypeDescriptor.GetConverter(type).ConvertFromString(text) : value);
        return (minimum == null || comparable.CompareTo(Values.Parse(minimum, type)) >= 0)
            && (maximum == null || comparable.CompareTo(Values.Parse(maximum, type)) <= 0);
    }

    public override string FormatErrorMessage(string name) => string.Format(CultureInfo.CurrentCulture, ErrorMessageString, name, minimum, maximum);
}
