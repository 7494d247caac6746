//! Any text as XCST source.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whet_fuzz::compile("input.xcst", &String::from_utf8_lossy(bytes), None));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    whet_fuzz::mutate_text(data, size, max_size, seed)
});
