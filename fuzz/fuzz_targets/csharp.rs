//! Any text as C# source.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whet_fuzz::compile("input.cs", &String::from_utf8_lossy(bytes), None));
