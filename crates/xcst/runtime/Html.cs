// The HTML output method.
using System;
using System.Linq;
using System.Text;
using System.Xml.Linq;

namespace Xcst.Runtime;

sealed class Html(OutputParameters parameters)
{
    static readonly string[] VoidElements = Values.Words("area base br col embed hr img input link meta param source track wbr");
    static readonly string[] RawTextElements = Values.Words("script style");
    static readonly string[] BlockElements = Values.Words(
        "address article aside blockquote body caption dd details div dl dt fieldset figure footer form h1 h2 h3 h4 h5 h6 " +
        "head header hr html li link main meta nav ol option p script section style table tbody td tfoot th thead title tr ul");
    static readonly string[] BooleanAttributes = Values.Words(
        "async autofocus checked defer disabled hidden ismap multiple novalidate open readonly required selected");
    static readonly string[] UriAttributes = Values.Words("action cite formaction href poster src");

    readonly StringBuilder markup = new();

    internal static string Write(XNode node, OutputParameters parameters)
    {
        var html = new Html(parameters);
        html.Node(node, 0);
        return html.markup.ToString();
    }

    internal static bool Is(XElement element, params string[] names) =>
        element.Name.NamespaceName is "" or "http://www.w3.org/1999/xhtml" && Contains(names, element.Name.LocalName);

    internal static bool IsRawText(XText text) => text.Parent != null && Is(text.Parent, RawTextElements);

    static bool Contains(string[] names, string name) => names.Contains(name, StringComparer.OrdinalIgnoreCase);

    void Node(XNode node, int depth)
    {
        switch (node)
        {
            case XElement element: Element(element, depth); break;
            case RawText text: markup.Append(text.Value); break;
            // Nothing is decoded in a script or a style, but the text must not end its element.
            case XText text when IsRawText(text):
                markup.Append(text.Value.Replace("</" + text.Parent.Name.LocalName, "<\\/" + text.Parent.Name.LocalName, StringComparison.OrdinalIgnoreCase));
                break;
            case XText text: markup.Append(Escape(text.Value)); break;
            case XProcessingInstruction instruction: markup.Append($"<?{instruction.Target} {instruction.Data}>"); break;
            default: markup.Append(node); break;
        }
    }

    void Element(XElement element, int depth)
    {
        var name = Written(element.Name, element);
        markup.Append('<').Append(name);
        if (!name.Contains(':') && element.Name.Namespace != (element.Parent?.Name.Namespace ?? XNamespace.None) && element.Attribute("xmlns") == null)
            Attribute(new XAttribute("xmlns", element.Name.NamespaceName), element);
        foreach (var attribute in element.Attributes()) Attribute(attribute, element);
        markup.Append('>');
        if (element.IsEmpty && Is(element, VoidElements)) return;
        // White space changes what a page shows, except between blocks.
        var indents = parameters.Indent && !element.IsEmpty && element.Nodes().All(child => child is XElement block && Is(block, BlockElements));
        foreach (var child in element.Nodes())
        {
            if (indents) NewLine(depth + 1);
            Node(child, depth + 1);
        }
        if (indents) NewLine(depth);
        markup.Append("</").Append(name).Append('>');
    }

    void Attribute(XAttribute attribute, XElement owner)
    {
        var (name, value) = (Written(attribute.Name, owner), attribute.Value);
        markup.Append(' ').Append(name);
        if (Contains(BooleanAttributes, name) && value.Equals(name, StringComparison.OrdinalIgnoreCase)) return;
        if (parameters.EscapeUriAttributes && Contains(UriAttributes, name))
            value = string.Concat(value.EnumerateRunes().Select(rune => rune.IsAscii ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));
        markup.Append("=\"").Append(Escape(value).Replace("\"", "&quot;")).Append('"');
    }

    void NewLine(int depth) => markup.Append('\n').Append(' ', depth * parameters.IndentSpaces);

    static string Written(XName name, XElement scope) =>
        scope.GetPrefixOfNamespace(name.Namespace) is { Length: > 0 } prefix ? prefix + ":" + name.LocalName : name.LocalName;

    static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
