//! What the tests of the command and of the server share.

use std::{
    fs,
    io::Cursor,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;
use testkit::{BLUE, Cgm, RED};

/// 100 by 50 mm and white, with a red square on the left and a blue one on the right.
pub fn parts() -> Vec<u8> {
    let left = |cgm: Cgm| {
        let cgm = cgm.name("seal").screentip("Left seal").link("sub/b.cgm#id(right)", "Next", "");
        cgm.solid(RED).rectangle((10, 10), (40, 40))
    };
    let right = |cgm: Cgm| cgm.solid(BLUE).rectangle((60, 10), (90, 40));
    Cgm::new(100, 50)
        .layer("art", "Artwork", |cgm| cgm.grobject("left", left).grobject("right", right))
        .finish()
}

/// [`parts`] without the end of its second square.
pub fn truncated() -> Vec<u8> {
    let whole = parts();
    whole[..whole.len() - 14].to_vec()
}

/// Companion file content that hides the red square.
pub const HIDE_LEFT: &str = r#"<webcgm><grobject apsid="left" visibility="off"/></webcgm>"#;

/// A temporary folder that the command runs in.
pub struct Folder(TempDir);

impl Folder {
    /// It holds [`parts`] as `a.cgm`.
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.cgm", parts());
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// The command with these arguments, which are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_webcgm"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env_remove("WebCGM_ACI_File");
        command
    }
}

pub struct Png {
    pub size: (u32, u32),
    channels: usize,
    samples: Vec<u8>,
}

impl Png {
    pub fn decode(bytes: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut samples).unwrap();
        Self { size: (frame.width, frame.height), channels: frame.color_type.samples(), samples }
    }

    /// The pixel that lies these percentages from the left and from the top, as `0xRRGGBBAA`.
    pub fn at(&self, x: u32, y: u32) -> u32 {
        let (width, height) = self.size;
        let index = (y * height / 100 * width + x * width / 100) as usize;
        match self.samples[index * self.channels..][..self.channels] {
            [grey, alpha] => u32::from_be_bytes([grey, grey, grey, alpha]),
            ref rgba => u32::from_be_bytes(rgba.try_into().unwrap()),
        }
    }
}

pub const IS_RED: u32 = 0xFF0000FF;
pub const IS_BLUE: u32 = 0x0000FFFF;
pub const IS_WHITE: u32 = 0xFFFFFFFF;
