//! Writes `examples/sample.cgm`: `cargo run --example sample`.

mod drawing;

fn main() -> std::io::Result<()> {
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sample.cgm"), drawing::metafile())
}
