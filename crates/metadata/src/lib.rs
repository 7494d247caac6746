//! Reads and writes ECMA-335 assemblies, and carries the .NET 8 API.
