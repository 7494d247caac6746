//! A C# compiler in one native binary.

fn main() {}
