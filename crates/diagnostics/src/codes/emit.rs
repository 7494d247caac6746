//! Codes for lowering and emission.

codes! {}
