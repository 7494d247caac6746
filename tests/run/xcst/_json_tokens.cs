// Stand-ins with the names that the support library looks for. Each records what was done to it.
using System.Collections;
using System.Collections.Generic;

namespace Newtonsoft.Json.Linq
{
    public class JToken : IEnumerable<JToken>
    {
        string history;
        public static JToken FromObject(object value) => new() { history = value.GetType().Name };
        public virtual JToken DeepClone() => new() { history = "clone of " + history };
        public IEnumerator<JToken> GetEnumerator() { yield break; }
        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
        public override string ToString() => history;
    }

    public class JProperty : JToken
    {
        public string Name { get; init; }
        public JToken Value { get; init; }
        public override JToken DeepClone() => new JProperty { Name = Name, Value = Value.DeepClone() };
    }
}

namespace Newtonsoft.Json
{
    public static class JsonConvert
    {
        public static string SerializeObject(object value) => $"json({value})";
    }
}
