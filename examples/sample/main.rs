//! Writes `examples/sample.cgm` and the figure in `examples/s1000d`: `cargo run --example sample`.

mod drawing;

use std::{fs, io, path::Path};

fn main() -> io::Result<()> {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    fs::write(examples.join("sample.cgm"), drawing::metafile())?;
    fs::write(examples.join(format!("s1000d/{}.CGM", drawing::ICN)), drawing::plain_metafile())
}
