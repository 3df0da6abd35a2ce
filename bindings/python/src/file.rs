//! Reading a file in one step.

use std::{fs, io::Read, path::PathBuf};

use pyo3::prelude::*;

/// The bytes of a regular file of at most `most` bytes, and otherwise `None`.
///
/// Python would give up the GIL and wait for it at each of five system calls, which holds threads
/// back. Whatever fails or may block is left to Python, which has the exceptions and Ctrl-C for it.
#[pyfunction]
pub fn read_regular_file(py: Python<'_>, path: PathBuf, most: u64) -> Option<Vec<u8>> {
    /// Reading more takes long enough for those waits not to matter, and a second copy would.
    const LONGEST: u64 = 16 << 20;
    py.detach(|| {
        let size = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.len();
        if size > most.min(LONGEST) {
            return None;
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        fs::File::open(&path).ok()?.take(size + 1).read_to_end(&mut bytes).ok()?;
        (bytes.len() as u64 == size).then_some(bytes)
    })
}
