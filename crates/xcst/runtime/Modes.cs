// Template rules.
using System;
using System.Collections;
using System.Linq;
using System.Xml.Linq;

namespace Xcst.Runtime;

/// <summary>What a mode does with an item that no rule matches.</summary>
public enum BuiltInRule { DeepCopy, ShallowCopy, DeepSkip, ShallowSkip, TextOnlyCopy, Fail }

/// <summary>Rules, in the order in which they are tried.</summary>
public sealed class Mode(BuiltInRule builtIn)
{
    Template[] rules = Array.Empty<Template>();

    /// <summary>A mode that tries <paramref name="first"/> before the rules of this one.</summary>
    public Mode With(params Template[] first) => new(builtIn) { rules = first.Concat(rules).ToArray() };

    public void Apply(object value, TemplateContext context, Output output, string separator = null)
    {
        var isLater = false;
        foreach (var item in value is IEnumerable items && Values.IsSequence(items) ? items : new[] { value })
        {
            if (isLater && separator != null) output.Text(separator);
            isLater = true;
            Match(item, 0, context, output);
        }
    }

    public static void NextMatch(TemplateContext context, Output output)
    {
        var mode = context.Mode ?? throw new RuntimeException("`next-match` needs a rule to be running", "XTDE0560");
        mode.Match(context.Input, context.Rule + 1, context, output);
    }

    void Match(object item, int first, TemplateContext context, Output output)
    {
        for (var index = first; index < rules.Length; index++)
        {
            var attempt = context.ForRule(this, index, item);
            rules[index](attempt, output);
            if (!attempt.IsDeclined) return;
        }
        ApplyBuiltIn(item, context, output);
    }

    void ApplyBuiltIn(object item, TemplateContext context, Output output)
    {
        switch (builtIn, item)
        {
            case (BuiltInRule.Fail, not null):
                throw new RuntimeException($"no rule matches an item of the type {item.GetType()}", "XTDE0555");
            case (BuiltInRule.ShallowCopy, XContainer container):
                var copy = container is XElement element ? output.Element(NameOf(element)) : output.Document();
                ApplyToParts(container, context, copy);
                copy.End();
                break;
            case (BuiltInRule.ShallowCopy, Array array):
                var parts = new ListOutput();
                Apply(array, context, parts);
                var result = Array.CreateInstance(array.GetType().GetElementType(), parts.Items.Count);
                Array.Copy(parts.Items.ToArray(), result, result.Length);
                output.Item(result);
                break;
            case (BuiltInRule.DeepCopy or BuiltInRule.ShallowCopy or BuiltInRule.Fail, _):
                Items<object>.Copy(output, item);
                break;
            case (BuiltInRule.ShallowSkip, XContainer container):
                ApplyToParts(container, context, output);
                break;
            case (BuiltInRule.TextOnlyCopy, XContainer) or (BuiltInRule.DeepSkip, XDocument):
                Apply(((XContainer)item).Nodes(), context, output);
                break;
            case (BuiltInRule.ShallowSkip or BuiltInRule.TextOnlyCopy, Array array):
                Apply(array, context, output);
                break;
            case (BuiltInRule.TextOnlyCopy, not (null or XComment or XProcessingInstruction)):
                output.Text((item as XText)?.Value ?? (item as XAttribute)?.Value ?? Values.Join(item, " "));
                break;
        }
    }

    void ApplyToParts(XContainer container, TemplateContext context, Output output)
    {
        if (container is XElement element) Apply(element.Attributes(), context, output);
        Apply(container.Nodes(), context, output);
    }

    static Name NameOf(XElement element)
    {
        var prefix = element.GetPrefixOfNamespace(element.Name.Namespace);
        return new Name((prefix == null ? "" : prefix + ":") + element.Name.LocalName, element.Name.NamespaceName);
    }
}
