// Where instructions write their items.
using System;
using System.Xml.Linq;

namespace Xcst.Runtime;

/// <summary>Receives the items of a sequence constructor.</summary>
public abstract class Output
{
    /// <summary>How many items were written, for <c>c:on-empty</c>.</summary>
    public int Count { get; private protected set; }

    /// <summary>Writes a value that may belong to someone else.</summary>
    public void Item(object value) { Reserve(); AddItem(value); }

    public void Text(string text) { Reserve(); AddText(text); }

    public void UnescapedText(string text) { Reserve(); AddNode(new RawText(text ?? "")); }

    /// <summary>Writes a node that was made for this output.</summary>
    public void Node(XObject node) { Reserve(); AddNode(node); }

    internal void Structure(object structure) { Reserve(); AddStructure(structure); }

    public void Attribute(Name name, string value)
    {
        var expanded = name.In(name.Prefix == "" ? null : this);
        if (name.Prefix is not ("" or "xml") && this is ElementOutput element) element.Declare(name.Prefix, expanded.NamespaceName);
        Node(new XAttribute(expanded, value ?? ""));
    }

    public void Namespace(string prefix, string uri) =>
        Node(new XAttribute(prefix == "" ? "xmlns" : XNamespace.Xmlns + Name.Checked(prefix, "XTDE0920"), uri));

    public void Comment(string text) => Node(new XComment(text));

    public void ProcessingInstruction(string name, string text) =>
        Node(new XProcessingInstruction(Name.Checked(name, "XTDE0890"), text.TrimStart()));

    public Output Element(Name name) { Reserve(); return new ElementOutput(this, name); }

    public Output Document() { Reserve(); return new DocumentOutput(this); }

    public Output Map() { Reserve(); return new MapOutput(this); }

    public Output Array() { Reserve(); return new ArrayOutput(this); }

    public Output Entry(string key) { Reserve(); return new EntryOutput(this, key); }

    /// <summary>Runs content that must write exactly one item.</summary>
    public void One(Action<Output> content)
    {
        var counted = new CountedOutput(this);
        content(counted);
        if (counted.Count == 0) throw RuntimeException.NoItem();
    }

    /// <summary>Runs content that may write one item; none stands for null.</summary>
    public void Optional(Action<Output> content)
    {
        var counted = new CountedOutput(this);
        content(counted);
        if (counted.Count == 0) Item(null);
    }

    /// <summary>Finishes a node, a structure or a document.</summary>
    public virtual void End() { }

    /// <summary>Counts an item before it is made, so that one too many fails at once.</summary>
    internal virtual void Reserve() => Count++;

    /// <summary>Whether values become text or nodes here, rather than staying as they are.</summary>
    internal virtual bool MakesText => false;

    /// <summary>What a prefix means inside the element that is being built, if anything.</summary>
    internal virtual string NamespaceOf(string prefix) => null;

    internal abstract void AddItem(object value);

    internal virtual void AddText(string text) => AddItem(text);

    internal virtual void AddNode(XObject node) => AddItem(node is RawText text ? text.Value : node);

    /// <summary>Adds a finished map or array.</summary>
    internal virtual void AddStructure(object structure) => AddItem(structure);

    internal virtual void AddEntry(string key, object value) =>
        throw new RuntimeException("a map entry can only be written to a map", "XTDE0450");
}

/// <summary>Passes everything on.</summary>
abstract class ForwardingOutput(Output target) : Output
{
    protected Output Target => target;

    internal override void Reserve()
    {
        base.Reserve();
        target.Reserve();
    }

    internal override bool MakesText => target.MakesText;
    internal override string NamespaceOf(string prefix) => target.NamespaceOf(prefix);
    internal override void AddItem(object value) => target.AddItem(value);
    internal override void AddText(string text) => target.AddText(text);
    internal override void AddNode(XObject node) => target.AddNode(node);
    internal override void AddStructure(object structure) => target.AddStructure(structure);
    internal override void AddEntry(string key, object value) => target.AddEntry(key, value);
}

/// <summary>Passes on at most one item.</summary>
sealed class CountedOutput(Output target) : ForwardingOutput(target)
{
    internal override void Reserve()
    {
        if (Count > 0) throw RuntimeException.SeveralItems();
        base.Reserve();
    }
}

/// <summary>Drops everything.</summary>
public sealed class VoidOutput : Output
{
    internal override void AddItem(object value) { }
    internal override void AddEntry(string key, object value) { }
}

/// <summary>Joins items into one string. Adjacent text takes no separator.</summary>
public sealed class SimpleContent(string separator) : Output
{
    readonly System.Text.StringBuilder builder = new();
    bool hasItem, endsWithText;

    public static string Of(string separator, Action<Output> content)
    {
        var output = new SimpleContent(separator);
        content(output);
        return output.ToString();
    }

    public override string ToString() => builder.ToString();

    internal override bool MakesText => true;

    void Append(string text, bool isText)
    {
        if (hasItem && !(isText && endsWithText)) builder.Append(separator);
        builder.Append(text);
        (hasItem, endsWithText) = (true, isText);
    }

    internal override void AddItem(object value)
    {
        if (value != null) Append(Values.Join(value, separator), isText: false);
    }

    internal override void AddText(string text) => Append(text, isText: true);

    internal override void AddStructure(object structure) => AddText(Json.Write(structure));

    internal override void AddNode(XObject node)
    {
        if (node is XText text) AddText(text.Value);
        else if (node is XElement element) AddItem(element.Value);
        else throw new RuntimeException($"only text can stand here, not a node ({node.NodeType})", "XTDE0450");
    }
}
