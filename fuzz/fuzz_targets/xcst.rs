//! Any text as XCST source.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whet_fuzz::compile("input.xcst", &String::from_utf8_lossy(bytes), None));
