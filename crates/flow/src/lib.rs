//! The control-flow graph, one dataflow solver and the analyses on it.
