// Building and copying XML nodes.
using System;
using System.Linq;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Serialization;
using System.Xml.XPath;

namespace Xcst.Runtime;

/// <summary>The name of an element or an attribute, with the prefix that it should be written with.</summary>
public readonly struct Name
{
    internal readonly string Prefix, Local;
    /// <summary>Null if the output decides what the prefix means.</summary>
    internal readonly string Uri;

    public Name(string written, string uri)
    {
        var colon = written.IndexOf(':');
        Prefix = colon < 0 || uri == "" ? "" : written.Substring(0, colon).Trim();
        (Local, Uri) = (written.Substring(colon + 1).Trim(), uri);
    }

    internal XName In(Output output) => XName.Get(Checked(Local, "XTDE0820"), Uri ?? output?.NamespaceOf(Prefix)
        ?? (Prefix == "" ? "" : throw new RuntimeException($"the prefix `{Prefix}` is not declared", "XTDE0830")));

    internal static string Checked(string name, string code)
    {
        try { return XmlConvert.VerifyNCName(name); }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            throw new RuntimeException($"`{name}` is not an XML name", code);
        }
    }
}

/// <summary>The prefixes in scope at an instruction, each followed by its namespace.</summary>
public sealed class Namespaces(params string[] pairs)
{
    public Name Resolve(string written)
    {
        written = written.Trim();
        var end = written.IndexOf('}');
        if (written.StartsWith("Q{", StringComparison.Ordinal) && end > 0)
            return new Name(written.Substring(end + 1), written.Substring(2, end - 2));
        var prefix = written.Substring(0, Math.Max(written.IndexOf(':'), 0));
        for (var i = 0; i < pairs.Length; i += 2)
            if (pairs[i] == prefix && prefix != "") return new Name(written, pairs[i + 1]);
        return new Name(written, prefix == "xml" ? XNamespace.Xml.NamespaceName : null);
    }

    public string Expand(string written) => Resolve(written).In(null).ToString();

    public string[] ExpandAll(string list) => Array.ConvertAll(Values.Words(list), Expand);
}

/// <summary>Text that is serialized as it is.</summary>
sealed class RawText(string text) : XText(text)
{
    public override void WriteTo(XmlWriter writer) => writer.WriteRaw(Value);
}

/// <summary>Turns items into nodes. Adjacent values are separated by a space, and empty ones do not count.</summary>
abstract class TreeOutput : Output
{
    bool endsWithValue;

    internal override bool MakesText => true;

    protected abstract void Append(XObject node);

    protected virtual void AppendValue(string text, bool followsValue) => Append(new XText(followsValue ? " " + text : text));

    internal override void AddItem(object value)
    {
        if (value is null or "") Count--;
        if (value == null) return;
        if (Nodes.Copy(value) is XObject node) AddNode(node);
        else if (Json.IsMap(value)) AddStructure(value);
        else
        {
            AppendValue(Values.Join(value, " "), endsWithValue);
            endsWithValue = true;
        }
    }

    internal override void AddText(string text)
    {
        if (string.IsNullOrEmpty(text)) Count--;
        else AddNode(new XText(text));
    }

    internal override void AddStructure(object structure) => AddText(Json.Write(structure));

    internal override void AddNode(XObject node)
    {
        endsWithValue = false;
        if (node is not XDocument document) Append(node);
        else foreach (var child in Nodes.Detach(document)) Append(child);
    }
}

sealed class ElementOutput : TreeOutput
{
    readonly Output parent;
    readonly XElement element;
    readonly string prefix;
    XNode last;

    internal ElementOutput(Output parent, Name name)
    {
        (this.parent, element, prefix) = (parent, new XElement(name.In(parent)), name.Prefix);
        if (prefix != "") Declare(prefix, element.Name.NamespaceName);
    }

    internal override string NamespaceOf(string wanted) =>
        wanted == prefix ? element.Name.NamespaceName
        : element.Attribute(wanted == "" ? "xmlns" : XNamespace.Xmlns + wanted)?.Value ?? parent.NamespaceOf(wanted);

    internal void Declare(string prefix, string uri) => element.SetAttributeValue(XNamespace.Xmlns + prefix, uri);

    protected override void Append(XObject node)
    {
        if (node is XAttribute attribute)
        {
            if (last != null) throw new RuntimeException($"the attribute `{attribute.Name}` follows the content of its element", "XTDE0410");
            element.SetAttributeValue(attribute.Name, attribute.Value);
        }
        else if (last?.GetType() == typeof(XText) && node.GetType() == typeof(XText) && ((XText)last).Value.Length < Nodes.LongestMergedText)
            ((XText)last).Value += ((XText)node).Value;
        else element.Add(last = (XNode)node);
    }

    public override void End() => parent.AddNode(element);
}

sealed class DocumentOutput(Output parent) : TreeOutput
{
    readonly XDocument document = new();

    protected override void Append(XObject node)
    {
        if (node is XAttribute) throw new RuntimeException("a document cannot have attributes", "XTDE0420");
        if (node is XText text && Values.Trim(text.Value) != "") throw new RuntimeException("a document cannot have text outside its element", "XTDE0420");
        if (node is XElement && document.Root != null) throw new RuntimeException("a document can have only one element", "XTDE0420");
        document.Add(node);
    }

    public override void End() => parent.AddNode(document);
}

static class Nodes
{
    /// <summary>Appending to ever longer text would take quadratic time.</summary>
    internal const int LongestMergedText = 4096;

    /// <summary>A deep copy of a node of any of .NET's XML models; null for anything else.</summary>
    internal static XObject Copy(object value) => value switch
    {
        XElement element => new XElement(element),
        XDocument document => new XDocument(document),
        XAttribute attribute => new XAttribute(attribute),
        XCData text => new XCData(text),
        XText text => new XText(text),
        XComment comment => new XComment(comment),
        XProcessingInstruction instruction => new XProcessingInstruction(instruction),
        XDocumentType type => new XDocumentType(type),
        XmlReader reader => reader.ReadState == ReadState.Initial ? XDocument.Load(reader) : XNode.ReadFrom(reader),
        IXPathNavigable node => Copy(node.CreateNavigator()),
        _ => null,
    };

    static XObject Copy(XPathNavigator node) => node.NodeType switch
    {
        XPathNodeType.Root => XDocument.Load(node.ReadSubtree()),
        XPathNodeType.Element => XElement.Load(node.ReadSubtree()),
        XPathNodeType.Attribute => new XAttribute(XName.Get(node.LocalName, node.NamespaceURI), node.Value),
        XPathNodeType.Comment => new XComment(node.Value),
        XPathNodeType.ProcessingInstruction => new XProcessingInstruction(node.LocalName, node.Value),
        _ => new XText(node.Value),
    };

    /// <summary>The attributes and nodes that an object writes of itself.</summary>
    internal static XObject[] WrittenBy(IXmlSerializable value)
    {
        var holder = new XDocument();
        using (var writer = holder.CreateWriter())
        {
            writer.WriteStartElement("holder");
            value.WriteXml(writer);
        }
        return holder.Root.Attributes().Concat<XObject>(holder.Root.Nodes()).Select(Copy).ToArray();
    }

    /// <summary>Takes the children out of a document, so that adding them elsewhere does not copy them.</summary>
    internal static XNode[] Detach(XDocument document)
    {
        var children = document.Nodes().Where(child => child is not XDocumentType).ToArray();
        document.RemoveNodes();
        return children;
    }
}
