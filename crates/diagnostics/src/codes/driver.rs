//! Codes for inputs, outputs and options, and for whet's own limits.

codes! {
    CS0006 Error "a referenced assembly does not exist";
    CS0009 Error "a reference is not a readable assembly";
    CS1504 Error "a source file cannot be read";
    CS1566 Error "a resource file cannot be read";
    CS2001 Error "a source file does not exist";
    CS2002 Warning(1) "a source file is given more than once";
    CS2012 Error "the output cannot be written";
    CS2015 Error "a source file is binary, not text";
    WH0001 Error "the construct is not supported yet";
    WH0002 Error "the input exceeds one of whet's limits";
}
