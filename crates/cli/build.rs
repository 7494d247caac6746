//! Links the unwinder into the binary on Linux, where loading it as a library takes a twentieth of a small compilation.

use std::env;

fn main() {
    let is = |setting: &str, value: &str| env::var(setting).is_ok_and(|found| found == value);
    if is("CARGO_CFG_TARGET_OS", "linux") && is("CARGO_CFG_TARGET_ENV", "gnu") {
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
