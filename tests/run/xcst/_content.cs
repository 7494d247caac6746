using System.Collections;
using System.Collections.Generic;
using System.ComponentModel.DataAnnotations;
using System.Xml;

class Route : IEnumerable<string>
{
    public IEnumerator<string> GetEnumerator() { yield return "a"; yield return "b"; }
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    public override string ToString() => "a/b";
}

class Point : System.Xml.Serialization.IXmlSerializable
{
    public System.Xml.Schema.XmlSchema GetSchema() => null;
    public void ReadXml(XmlReader reader) { }
    public void WriteXml(XmlWriter writer) { writer.WriteAttributeString("x", "1"); writer.WriteString("2"); }
}

public static class Messages
{
    public static string Missing => "from a resource";

    public static string Of(object value)
    {
        var results = new List<ValidationResult>();
        Validator.TryValidateObject(value, new(value), results, true);
        return string.Join("; ", results);
    }
}
