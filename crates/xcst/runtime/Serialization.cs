// Writing a result as XML, HTML or text. Each item is written as soon as it is complete.
using System;
using System.IO;
using System.Linq;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Xcst.Runtime;

public static class Serializer
{
    public static Output To(TextWriter writer, OutputParameters parameters) => new TextResult(writer, parameters, ownsWriter: false);

    public static Output To(XmlWriter writer, OutputParameters parameters) => new XmlWriterResult(writer);

    public static Output To(Stream stream, OutputParameters parameters) =>
        new TextResult(new StreamWriter(stream, EncodingOf(parameters), -1, leaveOpen: true), parameters, ownsWriter: true);

    public static Output To(Uri file, OutputParameters parameters)
    {
        if (!file.IsFile) throw new RuntimeException($"a result can only be written to a file, not to {file}", "XTDE1400");
        Directory.CreateDirectory(Path.GetDirectoryName(file.LocalPath));
        return new TextResult(new StreamWriter(file.LocalPath, append: false, EncodingOf(parameters)), parameters, ownsWriter: true);
    }

    public static string ToText(OutputParameters parameters, Action<Output> content)
    {
        var writer = new StringWriter();
        var output = To(writer, parameters);
        content(output);
        output.End();
        return writer.ToString();
    }

    static Encoding EncodingOf(OutputParameters parameters)
    {
        var name = parameters.Encoding?.Trim() ?? "utf-8";
        if (name.Equals("utf-8", StringComparison.OrdinalIgnoreCase)) return new UTF8Encoding(parameters.ByteOrderMark);
        try { return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name); }
        catch (ArgumentException) { throw new RuntimeException($"there is no encoding `{name}`", "SESU0007"); }
    }
}

sealed class XmlWriterResult(XmlWriter writer) : TreeOutput
{
    protected override void Append(XObject node)
    {
        if (node is XAttribute attribute) writer.WriteAttributeString(attribute.Name.LocalName, attribute.Name.NamespaceName, attribute.Value);
        else ((XNode)node).WriteTo(writer);
    }

    public override void End() => writer.Flush();
}

sealed class TextResult(TextWriter writer, OutputParameters parameters, bool ownsWriter) : TreeOutput
{
    readonly string method = parameters.Method?.Trim() ?? "xml";
    bool hasItem, hasElement, endsWithText;

    string ItemSeparator => parameters.ItemSeparator == "#absent" ? null : parameters.ItemSeparator;

    protected override void AppendValue(string text, bool followsValue) =>
        Write(new XText(followsValue && ItemSeparator == null ? " " + text : text), isText: false);

    protected override void Append(XObject node) =>
        Write(node as XNode ?? throw new RuntimeException("an attribute cannot stand outside an element", "XTDE0420"), node is XText);

    internal override void AddStructure(object structure) => AddNode(new RawText(Json.Write(structure)));

    void Write(XNode node, bool isText)
    {
        if (method is not ("xml" or "html" or "text")) throw Values.Invalid(method, "`xml`, `html` or `text`");
        var isMarkup = method != "text";
        if (!hasItem && method == "xml" && !parameters.OmitXmlDeclaration && node is not RawText) WriteLine(Declaration());
        if (hasItem && ItemSeparator != null && !(isText && endsWithText)) Emit(new XText(ItemSeparator));
        else if (hasItem && isMarkup && parameters.Indent && node is not XText && !endsWithText) writer.Write('\n');
        if (!hasElement && isMarkup && node is XElement first && DocumentType(first) is { } type) WriteLine(type);
        (hasItem, hasElement, endsWithText) = (true, hasElement || node is XElement, isText);
        Emit(node);
    }

    void WriteLine(string text) => writer.Write(parameters.Indent ? text + "\n" : text);

    string Declaration()
    {
        var standalone = parameters.Standalone?.Trim() is null or "omit" ? "" : $" standalone=\"{(Values.Boolean(parameters.Standalone) ? "yes" : "no")}\"";
        return $"<?xml version=\"{parameters.Version ?? "1.0"}\" encoding=\"{writer.Encoding.WebName}\"{standalone}?>";
    }

    string DocumentType(XElement root)
    {
        var name = method == "html" ? "html" : root.Name.LocalName;
        var system = string.IsNullOrEmpty(parameters.DoctypeSystem) ? "" : $" \"{parameters.DoctypeSystem}\"";
        if (!string.IsNullOrEmpty(parameters.DoctypePublic) && (system != "" || method == "html")) return $"<!DOCTYPE {name} PUBLIC \"{parameters.DoctypePublic}\"{system}>";
        if (system != "") return $"<!DOCTYPE {name} SYSTEM{system}>";
        return method == "html" && Html.Is(root, "html") && parameters.Version?.Trim() is "5" or "5.0" ? "<!DOCTYPE html>" : null;
    }

    void Emit(XNode node)
    {
        if (method == "text") writer.Write(Verbatim((node as XText)?.Value ?? (node as XElement)?.Value ?? ""));
        else writer.Write(Encodable(method == "html" ? Html.Write(node, parameters) : Xml(node), node));
    }

    string Xml(XNode node)
    {
        if (node is XElement root && parameters.CdataSectionElements is { Length: > 0 } names)
        {
            var texts = root.DescendantNodes().Where(it => it.GetType() == typeof(XText) && names.Contains(it.Parent.Name.ToString()));
            foreach (XText text in texts.ToArray()) text.ReplaceWith(new XCData(text.Value));
        }
        var markup = new StringBuilder();
        var settings = new XmlWriterSettings
        {
            ConformanceLevel = ConformanceLevel.Fragment,
            NamespaceHandling = NamespaceHandling.OmitDuplicates,
            NewLineChars = "\n",
            NewLineHandling = NewLineHandling.Entitize,
            CheckCharacters = !parameters.SkipCharacterCheck,
            Indent = parameters.Indent,
            IndentChars = new string(' ', parameters.IndentSpaces),
        };
        try
        {
            using var xml = XmlWriter.Create(markup, settings);
            node.WriteTo(xml);
        }
        catch (ArgumentException error) { throw new RuntimeException($"the result cannot be written as XML: {error.Message}", "SERE0006"); }
        return markup.ToString();
    }

    bool IsUnicode => writer.Encoding is UTF8Encoding or UnicodeEncoding or UTF32Encoding;

    bool CanEncode(Rune rune) => rune.IsAscii || writer.Encoding.GetString(writer.Encoding.GetBytes(rune.ToString())) == rune.ToString();

    /// <summary>Replaces each character that the encoding lacks with a reference, where a reader would decode one.</summary>
    string Encodable(string markup, XNode node)
    {
        if (IsUnicode) return markup;
        foreach (var part in (node as XElement)?.DescendantNodesAndSelf() ?? new[] { node }) Verbatim(TextWithoutReferences(part));
        return string.Concat(markup.EnumerateRunes().Select(rune => CanEncode(rune) ? rune.ToString() : $"&#x{rune.Value:X};"));
    }

    string TextWithoutReferences(XNode node) => node switch
    {
        XElement element => element.Name.LocalName + string.Concat(element.Attributes().Select(it => it.Name.LocalName)),
        XComment or XProcessingInstruction => node.ToString(),
        XText text when (method == "html" ? Html.IsRawText(text) : text is XCData) => text.Value,
        _ => "",
    };

    string Verbatim(string text)
    {
        if (IsUnicode) return text;
        foreach (var rune in text.EnumerateRunes())
            if (!CanEncode(rune))
                throw new RuntimeException($"{writer.Encoding.WebName} lacks U+{rune.Value:X4}, and no reference can stand for it here", "SERE0008");
        return text;
    }

    public override void End()
    {
        if (ownsWriter) writer.Dispose();
        else writer.Flush();
    }
}
