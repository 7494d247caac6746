//! Codes for the binding of bodies.

codes! {}
