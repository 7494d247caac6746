// flags: --unsafe --error-format short
using System;

[typo: Serializable] public class UnknownTarget { }
public interface IStatics { Math Returns(Math taken); }
public partial class Parts { public partial void Renamed(int a); public partial void Renamed(int b) { } }
