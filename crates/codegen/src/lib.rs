//! Lowers the HIR to one IL model, printed as ILAsm or written as an assembly.
