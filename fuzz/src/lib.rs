//! Joins the harness to libFuzzer.

mod harness;
mod watch;

use std::{fs, path::Path};

pub use harness::{noise, target};
pub use watch::watched;

/// Writes a target's seeds where `cargo fuzz run` looks for its corpus.
pub fn sow(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name);
    fs::create_dir_all(&folder).expect("the corpus can be made");
    for (index, seed) in (target(name).seeds)().iter().enumerate() {
        fs::write(folder.join(format!("seed-{index}")), seed).expect("the corpus can be written");
    }
}

/// Makes a program of the target that it is named after.
#[macro_export]
macro_rules! program {
    () => {
        libfuzzer_sys::fuzz_target!(init: $crate::sow(env!("CARGO_BIN_NAME")), |data: &[u8]| {
            $crate::watched(|| ($crate::target(env!("CARGO_BIN_NAME")).body)(data))
        });
    };
}
