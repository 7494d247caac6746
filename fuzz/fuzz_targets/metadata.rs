//! Any bytes as the library of a program that uses every kind of member.

#![no_main]

const USER: &str = include_str!("../../crates/driver/tests/references/user.cs");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| whet_fuzz::compile("user.cs", USER, Some(bytes)));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    whet_fuzz::mutate_image(data, size, max_size, seed)
});
