//! Names, types, overloads, constants and the category of every variable.
