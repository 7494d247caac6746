// What a template receives from its caller.
using System;
using System.Collections;
using System.Collections.Generic;

namespace Xcst.Runtime;

public delegate void Template(TemplateContext caller, Output output);

/// <summary>Text from a command line, which takes the type of the parameter that reads it.</summary>
sealed record UntypedText(string Text);

/// <summary>Values by name. Adding one leaves the original as it is.</summary>
public sealed class Parameters
{
    internal static readonly Parameters None = new(null, null, null);

    readonly Parameters rest;
    readonly string name;
    readonly object value;

    Parameters(Parameters rest, string name, object value) => (this.rest, this.name, this.value) = (rest, name, value);

    internal Parameters With(string name, object value) => new(this, name, value);

    /// <summary>Adds the entries of a dictionary, or the properties of any other object.</summary>
    internal Parameters WithAll(object values)
    {
        var all = this;
        if (values is IEnumerable<KeyValuePair<string, object>> pairs) foreach (var pair in pairs) all = all.With(pair.Key, pair.Value);
        else if (values is IDictionary entries) foreach (DictionaryEntry entry in entries) all = all.With((string)entry.Key, entry.Value);
        else if (values != null) foreach (var property in values.GetType().GetProperties()) all = all.With(property.Name, property.GetValue(values));
        return all;
    }

    Parameters Find(string wanted)
    {
        var at = this;
        while (at != null && at.name != wanted) at = at.rest;
        return at;
    }

    public bool Has(string name) => Find(name) != null;

    public T Get<T>(string name, string codeIfMissing)
    {
        var given = (Find(name) ?? throw new RuntimeException($"the parameter `{name}` is required", codeIfMissing)).value;
        try
        {
            return (T)(given is UntypedText untyped ? Values.Parse(untyped.Text, typeof(T)) : given);
        }
        catch (Exception error) when (error is InvalidCastException or NullReferenceException || given is UntypedText)
        {
            throw new RuntimeException($"the value of the parameter `{name}` is not a {typeof(T)}", "XTTE0590");
        }
    }

    public T GetOr<T>(string name, Func<T> otherwise) => Has(name) ? Get<T>(name, null) : otherwise();

    public object GetOr(string name, Func<object> otherwise) => GetOr<object>(name, otherwise);
}

/// <summary>The parameters of one call, with the rule that is running.</summary>
public sealed class TemplateContext
{
    public static readonly TemplateContext Empty = new();

    public Parameters Parameters { get; private set; } = Parameters.None;

    public Parameters Tunnels { get; private set; } = Parameters.None;

    public Mode Mode { get; private set; }

    /// <summary>The item that the current rule is applied to.</summary>
    public object Input { get; private set; }

    internal int Rule { get; private set; }

    internal bool IsDeclined { get; private set; }

    /// <summary>A context for a callee, which inherits everything but the ordinary parameters.</summary>
    public TemplateContext ForCall() => new() { Tunnels = Tunnels, Mode = Mode, Input = Input, Rule = Rule };

    internal TemplateContext ForRule(Mode mode, int rule, object input) =>
        new() { Parameters = Parameters, Tunnels = Tunnels, Mode = mode, Rule = rule, Input = input };

    /// <summary>Says that the rule's pattern does not match.</summary>
    public void Decline() => IsDeclined = true;

    public TemplateContext With(string name, object value) { Parameters = Parameters.With(name, value); return this; }

    public TemplateContext WithAll(object values) { Parameters = Parameters.WithAll(values); return this; }

    public TemplateContext Tunnel(string name, object value) { Tunnels = Tunnels.With(name, value); return this; }

    public TemplateContext TunnelAll(object values) { Tunnels = Tunnels.WithAll(values); return this; }
}
