// Newtonsoft.Json's tokens, known by name so that nothing depends on that library.
using System;
using System.Reflection;

namespace Xcst.Runtime;

static class JsonNet
{
    static Type TokenBase(Type type) =>
        type == null || (type.Name == "JToken" && type.Namespace == "Newtonsoft.Json.Linq") ? type : TokenBase(type.BaseType);

    internal static bool IsToken(Type type) => TokenBase(type) != null;

    internal static object ToToken(object structure, Type type) => Call(TokenBase(type), "FromObject", structure);

    internal static object Clone(object token) => TokenBase(token.GetType()).GetMethod("DeepClone", Type.EmptyTypes).Invoke(token, null);

    internal static string Write(object token) =>
        (string)Call(TokenBase(token.GetType()).Assembly.GetType("Newtonsoft.Json.JsonConvert"), "SerializeObject", token);

    /// <summary>The name and the value of a <c>JProperty</c>; null for anything else.</summary>
    internal static (string Key, object Value)? Entry(object value) =>
        value?.GetType() is { Name: "JProperty" } type && IsToken(type)
            ? ((string)type.GetProperty("Name").GetValue(value), type.GetProperty("Value").GetValue(value))
            : null;

    static object Call(Type type, string method, object argument) =>
        type.GetMethod(method, new[] { typeof(object) }).Invoke(null, BindingFlags.DoNotWrapExceptions, null, new[] { argument }, null);
}
