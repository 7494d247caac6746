//! The compiler as a library: inputs, options, threads and passes.
