//! Codes for inputs, outputs and options, and for whet's own limits.

codes! {
    CS0006 Error "a referenced assembly does not exist";
    CS0009 Error "a reference is not a readable assembly";
    CS1504 Error "a source file cannot be read";
    CS1508 Error "two resources have the same name";
    CS1562 Error "an output without sources needs `-out`";
    CS1566 Error "a resource file cannot be read";
    CS1617 Error "`-langversion` names no version of C#";
    CS1900 Error "the warning level is not a number";
    CS1906 Error "a resource is neither `public` nor `private`";
    CS2001 Error "a source file does not exist";
    CS2002 Warning(1) "a source file is given more than once";
    CS2003 Error "a response file is included more than once";
    CS2006 Error "a flag lacks its value";
    CS2007 Error "a flag is unknown";
    CS2008 Warning(1) "no source files are given";
    CS2011 Error "a response file cannot be read";
    CS2012 Error "the output cannot be written";
    CS2015 Error "a source file is binary, not text";
    CS2019 Error "`-target` names no kind of output that whet builds";
    CS2029 Warning(1) "a defined symbol is not an identifier";
    CS8636 Error "`-nullable` names no mode";
    WH0001 Error "the construct is not supported yet";
    WH0002 Error "the input exceeds one of whet's limits";
    WH0003 Warning(1) "whet cannot honour a flag or a setting of a project";
}
