//! Codes for declarations.

codes! {}
