//! What the tests share.

use std::{
    fs,
    io::Cursor,
    path::PathBuf,
    process::{Command, Output},
};

use roxmltree::{Document, Node};
use tempfile::TempDir;
use testkit::{BLUE, Cgm, RED};

/// 100 by 50 mm. A red hotspot is centred 30 mm left of the centre and 15 mm above it, and a blue
/// one 25 mm to the right and 5 mm below.
pub fn parts() -> Cgm {
    let red = |cgm: Cgm| {
        let cgm = cgm.name("seal").screentip("Left seal").link("https://example.org/seal", "", "");
        cgm.solid(RED).rectangle((10, 35), (30, 45))
    };
    let blue = |cgm: Cgm| cgm.name("2").solid(BLUE).rectangle((60, 10), (90, 30));
    Cgm::new(100, 50).layer("art", "Art", |cgm| cgm.grobject("red", red).grobject("blue", blue))
}

/// A temporary folder that the command runs in.
pub struct Folder(TempDir);

impl Folder {
    /// It holds `figure` as `a.cgm`.
    pub fn with(figure: Cgm) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.cgm", figure.finish());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    fn output(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_webcgm-place"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.arg("--no-system-fonts").env_remove("WebCGM_ACI_File").output().unwrap()
    }

    /// Runs the command, which must succeed, and gives its messages.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        let output = self.output(arguments);
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {messages}");
        messages
    }

    /// Runs the command, which must end with `status`, give `reason` and leave no new file.
    #[track_caller]
    pub fn refuse(&self, arguments: &str, status: i32, reason: &str) {
        let (before, output) = (self.names(), self.output(arguments));
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {messages}");
        assert!(messages.contains(reason), "{arguments}: {messages}");
        assert_eq!(self.names(), before, "{arguments}");
    }
}

pub fn elements<'a>(document: &'a Document<'_>, name: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.tag_name().name() == name).collect()
}

/// The first element of this name in `node`.
pub fn within<'a>(node: Node<'a, 'a>, name: &str) -> Node<'a, 'a> {
    node.descendants().find(|node| node.tag_name().name() == name).unwrap()
}

pub fn numbers(text: Option<&str>) -> Vec<f64> {
    text.unwrap().split(' ').map(|number| number.parse().unwrap()).collect()
}

#[track_caller]
pub fn assert_near(actual: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near && actual.len() == expected.len(), "{actual:?} is not {expected:?}");
}

pub struct Png {
    pub size: [u32; 2],
    rgba: Vec<u8>,
}

impl Png {
    pub fn decode(bytes: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut rgba).unwrap();
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            rgba = rgba.chunks(2).flat_map(|it| [it[0], it[0], it[0], it[1]]).collect();
        }
        Self { size: [frame.width, frame.height], rgba }
    }

    /// The pixel at these shares of the width and the height, from the upper left, as `0xRRGGBBAA`.
    pub fn at(&self, across: f64, down: f64) -> u32 {
        let [width, height] = self.size.map(f64::from);
        let index = (down * height) as usize * width as usize + (across * width) as usize;
        u32::from_be_bytes(self.rgba.as_chunks().0[index])
    }
}
