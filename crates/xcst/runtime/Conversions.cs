// Fitting an item to the type that an `as` asks for.
using System;
using System.Xml;
using System.Xml.Linq;

namespace Xcst.Runtime;

/// <summary>To C#, a new element: it can be had in either of .NET's XML models.</summary>
public abstract class NewElement() : XElement("unused")
{
    public static implicit operator XmlElement(NewElement node) => (XmlElement)Conversions.Toward(node, typeof(XmlElement));
}

/// <summary>To C#, a new document: it can be had in either of .NET's XML models.</summary>
public abstract class NewDocument : XDocument
{
    public static implicit operator XmlDocument(NewDocument node) => (XmlDocument)Conversions.Toward(node, typeof(XmlDocument));
}

static class Conversions
{
    /// <summary>The item as a <paramref name="type"/> if there is a way to make it one; else the item itself.</summary>
    internal static object Toward(object item, Type type)
    {
        if (item == null || type.IsInstanceOfType(item)) return item;
        if (item is XObject node && typeof(XmlNode).IsAssignableFrom(type)) return ToDom(node);
        if ((item is object[] || Json.IsMap(item)) && JsonNet.IsToken(type)) return JsonNet.ToToken(item, type);
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        return Widens(item.GetType(), plain) ? Convert.ChangeType(item is char code ? (ushort)code : item, plain) : item;
    }

    static XmlNode ToDom(XObject node)
    {
        var document = new XmlDocument { PreserveWhitespace = true };
        if (node is XAttribute attribute) return ToDom(new XElement("holder", attribute)).Attributes.RemoveAt(0);
        using var reader = ((XNode)node).CreateReader();
        if (node is not XDocument) return document.ReadNode(reader);
        while (document.ReadNode(reader) is { } child) document.AppendChild(child);
        return document;
    }

    /// <summary>Whether C# converts one numeric type to another implicitly.</summary>
    static bool Widens(Type source, Type target)
    {
        var (from, to) = (Type.GetTypeCode(source), Type.GetTypeCode(target));
        if (source.IsEnum || target.IsEnum || from < TypeCode.Char || to <= from || to > TypeCode.Decimal) return false;
        return from switch
        {
            TypeCode.Char => to >= TypeCode.UInt16,
            TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64 =>
                to is not (TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64),
            TypeCode.Single or TypeCode.Double => to != TypeCode.Decimal,
            _ => true,
        };
    }
}

/// <summary>Passes on items of one type. C# cannot check those that a rule, a delegate or another template writes.</summary>
sealed class TypedOutput(Output target, Type type) : ForwardingOutput(target)
{
    object Fit(object item)
    {
        var fitted = Conversions.Toward(item, type);
        var fits = fitted == null ? !type.IsValueType || Nullable.GetUnderlyingType(type) != null : type.IsInstanceOfType(fitted);
        return fits ? fitted : throw new RuntimeException($"`as` asks for {type}, but an item is {item?.GetType().ToString() ?? "null"}", "XTTE0505");
    }

    internal override void AddItem(object value) => Target.AddItem(Fit(value));

    internal override void AddText(string text) => Target.AddText((string)Fit(text));

    internal override void AddNode(XObject node)
    {
        var fitted = Fit(node is RawText text ? text.Value : node);
        if (fitted is XmlNode && !MakesText) Target.AddItem(fitted);
        else Target.AddNode(node);
    }

    internal override void AddStructure(object structure) => Target.AddStructure(Fit(structure));
}
