//! Codes for lowering and emission.

codes! {
    CS0204 Error "a method has more locals than the format can number";
    CS0656 Error "the references lack a member that generated code needs";
    CS4007 Error "a `ref struct` value would be kept across an `await`";
    CS4013 Error "a `ref struct` variable would be kept across a `yield`";
    CS8178 Error "a reference that a call returns would be kept across an `await`";
    CS8103 Error "the string literals of the assembly exceed the format's 16 MB";
}
