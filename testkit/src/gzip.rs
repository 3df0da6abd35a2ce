//! Compressed files.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

/// `bytes` as a gzip stream. At level 0 they are stored as they are; 9 is the smallest.
pub fn gzip(bytes: &[u8], level: u32) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(level));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("a Vec takes any bytes")
}
