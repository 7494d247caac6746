//! Codes for reachability, definite assignment and the use of variables.

codes! {
    CS0067 Warning(3) "a field-like event is never raised";
    CS0161 Error "the end of a function that returns a value is reachable";
    CS0162 Warning(2) "a statement can never run";
    CS0163 Error "control falls from one switch section into the next";
    CS0164 Warning(2) "no `goto` names a label";
    CS0165 Error "a local variable is read where it may be unassigned";
    CS0168 Warning(3) "a local variable is declared and never used";
    CS0169 Warning(3) "a private field is never used";
    CS0170 Error "a field of a struct variable is read where it may be unassigned";
    CS0177 Error "a function returns where an `out` parameter may be unassigned";
    CS0219 Warning(3) "a local variable is given only constants and never read";
    CS0269 Error "an `out` parameter is read where it may be unassigned";
    CS0414 Warning(3) "a private field is given only constants and never read";
    CS0649 Warning(4) "a field is never assigned and keeps its default value";
    CS1643 Error "the end of a lambda that returns a value is reachable";
    CS1717 Warning(3) "a variable is assigned to itself";
    CS8070 Error "control falls out of the last switch section";
    CS8079 Error "an auto-property of a struct variable is read where it may be unassigned";
    CS8321 Warning(3) "a local function is never used";
    CS8419 Error "an asynchronous stream has no `yield`";
    CS8420 Error "an asynchronous stream has neither `yield` nor `await`";
    CS8907 Warning(1) "a parameter of a record is never read";
    CS9113 Warning(1) "a parameter of a primary constructor is never read";
    WH0100 Warning(1) "a value is stored in a local variable and never read";
    WH0101 Warning(1) "a variable is read where it may be unassigned, though C# accepts it";
}
