// What a C# program uses to run a package.
using System;
using System.IO;
using System.Xml;
using Xcst.Runtime;

namespace Xcst;

/// <summary>The value of <c>c:delegate</c>, which writes items of the type <typeparamref name="TItem"/>.</summary>
public delegate void XcstDelegate<out TItem>(TemplateContext caller, Output output);

/// <summary>The class that a module or a package compiles to.</summary>
public interface IXcstPackage
{
    ExecutionContext Context { get; }

    OutputParameters DefaultOutput { get; }

    /// <summary>Sets the global parameters.</summary>
    void Prime(ExecutionContext context, Parameters parameters);

    Template FindTemplate(string name);

    /// <summary>Null names the default mode.</summary>
    Mode FindMode(string name);
}

/// <summary>A dynamic error of XCST.</summary>
public class RuntimeException(string message, string errorCode = null, object errorData = null) : Exception(message)
{
    public string ErrorCode => errorCode;

    public object ErrorData => errorData;

    internal static RuntimeException NoItem() => new("one item is required, but there is none", "XTTE0505");

    internal static RuntimeException SeveralItems() => new("at most one item is allowed, but there are more", "XTTE0505");
}

/// <summary>The attributes of <c>c:output</c>.</summary>
public sealed record OutputParameters
{
    public string Method { get; init; }
    public bool ByteOrderMark { get; init; }
    public string[] CdataSectionElements { get; init; }
    public string DoctypePublic { get; init; }
    public string DoctypeSystem { get; init; }
    public string Encoding { get; init; }
    public bool EscapeUriAttributes { get; init; } = true;
    public bool Indent { get; init; }
    public int IndentSpaces { get; init; } = 2;
    public string ItemSeparator { get; init; }
    public string MediaType { get; init; }
    public bool OmitXmlDeclaration { get; init; }
    public string Standalone { get; init; }
    public bool SkipCharacterCheck { get; init; }
    public string Version { get; init; }
}

/// <summary>What all the packages of one run share.</summary>
public sealed class ExecutionContext
{
    public Uri BaseUri { get; init; }

    /// <summary>What the <c>href</c> of a result document is relative to.</summary>
    public Uri BaseOutputUri { get; init; }

    /// <summary>Receives each <c>c:message</c> that does not terminate; by default, standard error does.</summary>
    public Action<string> MessageListener { get; init; }

    public Uri ResolveUri(string href) => Resolve(BaseUri, href);

    public Uri ResolveOutputUri(string href) => Resolve(BaseOutputUri, href);

    static Uri Resolve(Uri baseUri, string href) =>
        baseUri != null ? new Uri(baseUri, href)
        : Uri.TryCreate(href, UriKind.Absolute, out var absolute) ? absolute
        : throw new RuntimeException($"`{href}` is relative, and there is no base URI", "XTDE1400");

    public void Message(string text, string code, object data, bool terminates)
    {
        if (terminates) throw Termination(text, code, data);
        (MessageListener ?? Console.Error.WriteLine)(text);
    }

    public RuntimeException Termination(string text, string code, object data) => new(text, code ?? "XTMM9000", data);

    /// <summary><c>c:invoke-package</c>.</summary>
    public XcstEvaluator Start(object package, object parameters, string baseUri, string baseOutputUri) =>
        XcstEvaluator.Using(package).WithParams(parameters).WithMessageListener(MessageListener)
            .WithBaseUri(baseUri == null ? null : ResolveUri(baseUri))
            .WithBaseOutputUri(baseOutputUri == null ? null : ResolveUri(baseOutputUri));
}

/// <summary>Runs a package: <c>XcstEvaluator.Using(new Page()).CallInitialTemplate().OutputTo(Console.Out).Run()</c>.</summary>
public sealed class XcstEvaluator
{
    readonly IXcstPackage package;
    Parameters parameters = Parameters.None;
    Uri baseUri, baseOutputUri;
    Action<string> listener;
    Template start;
    TemplateContext arguments = TemplateContext.Empty.ForCall();
    Func<Output> open = () => new VoidOutput();

    XcstEvaluator(IXcstPackage package) => this.package = package;

    public static XcstEvaluator Using(object package) =>
        new(package as IXcstPackage ?? throw new ArgumentException("the object is not an XCST package of the assembly that has this evaluator", nameof(package)));

    /// <summary>Sets a global parameter; after a template is chosen, a parameter of that template.</summary>
    public XcstEvaluator WithParam(string name, object value)
    {
        if (start == null) parameters = parameters.With(name, value);
        else arguments.With(name, value);
        return this;
    }

    /// <summary>Like <see cref="WithParam"/>, for the entries of a dictionary or the properties of an object.</summary>
    public XcstEvaluator WithParams(object values)
    {
        if (start == null) parameters = parameters.WithAll(values);
        else arguments.WithAll(values);
        return this;
    }

    public XcstEvaluator WithTunnelParam(string name, object value) { arguments.Tunnel(name, value); return this; }

    public XcstEvaluator WithBaseUri(Uri uri) { baseUri = uri; return this; }

    public XcstEvaluator WithBaseOutputUri(Uri uri) { baseOutputUri = uri; return this; }

    public XcstEvaluator WithMessageListener(Action<string> listener) { this.listener = listener; return this; }

    public XcstEvaluator CallInitialTemplate() => CallTemplate("{http://maxtoroq.github.io/XCST}initial-template");

    /// <summary>Chooses a template by its name, as <c>{namespace}local</c>.</summary>
    public XcstEvaluator CallTemplate(string name)
    {
        start = package.FindTemplate(name) ?? throw new RuntimeException($"the package has no public template `{name}`", "XTDE0040");
        return this;
    }

    public XcstEvaluator ApplyTemplates(object input, string mode = null)
    {
        var found = package.FindMode(mode) ?? throw new RuntimeException($"the package has no public mode `{mode}`", "XTDE0045");
        start = (caller, output) => found.Apply(input, caller, output);
        return this;
    }

    public XcstEvaluator OutputTo(TextWriter writer) { open = () => Serializer.To(writer, package.DefaultOutput); return this; }

    public XcstEvaluator OutputTo(XmlWriter writer) { open = () => Serializer.To(writer, package.DefaultOutput); return this; }

    public XcstEvaluator OutputTo(Stream stream) { open = () => Serializer.To(stream, package.DefaultOutput); return this; }

    public XcstEvaluator OutputTo(Uri file) { open = () => Serializer.To(file, package.DefaultOutput); return this; }

    public void Run()
    {
        var output = open();
        try { Run(arguments, output); }
        finally { output.End(); }
    }

    public void Run(TemplateContext caller, Output output)
    {
        if (start == null) CallInitialTemplate();
        package.Prime(new ExecutionContext { BaseUri = baseUri, BaseOutputUri = baseOutputUri, MessageListener = listener }, parameters);
        start(caller, output);
    }
}
