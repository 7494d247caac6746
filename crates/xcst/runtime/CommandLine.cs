// The entry point of a module that is built as a program.
using System;
using System.IO;

namespace Xcst.Runtime;

public static class CommandLine
{
    /// <summary>Runs the initial template onto standard output. Each argument is <c>--param NAME=VALUE</c>.</summary>
    public static int Run(IXcstPackage package, string[] arguments, params string[] parameters)
    {
        var folder = new Uri(Directory.GetCurrentDirectory() + Path.DirectorySeparatorChar);
        var evaluator = XcstEvaluator.Using(package).WithBaseUri(folder).WithBaseOutputUri(folder);
        for (var i = 0; i < arguments.Length; i += 2)
        {
            if (arguments[i] != "--param" || i + 1 == arguments.Length || arguments[i + 1].Split('=', 2) is not [var name, var value])
            {
                Console.Error.WriteLine("error: the arguments are `--param NAME=VALUE`, any number of times");
                return 2;
            }
            if (Array.IndexOf(parameters, name) < 0)
            {
                var known = parameters.Length == 0 ? "it has none" : $"it has `{string.Join("`, `", parameters)}`";
                Console.Error.WriteLine($"error: the module has no parameter `{name}`; {known}");
                return 2;
            }
            evaluator.WithParam(name, new UntypedText(value));
        }
        try
        {
            evaluator.CallInitialTemplate().OutputTo(Console.OpenStandardOutput()).Run();
            return 0;
        }
        catch (RuntimeException error)
        {
            Console.Error.WriteLine($"error {error.ErrorCode}: {error.Message}");
            return 1;
        }
    }
}
