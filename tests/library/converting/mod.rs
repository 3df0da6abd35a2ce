//! Writing metafiles and companion files. What is expected in binary comes from `testkit`.

mod companion;
mod hotspots;
mod layout;
mod passing;
mod pictures;
mod precisions;
mod streams;

use webcgm::{ConvertOptions, Document, Encoding, Metafile, RenderOptions, Warning, check};

/// What a conversion gave.
pub struct Converted {
    pub bytes: Vec<u8>,
    warnings: Vec<Warning>,
}

impl Converted {
    #[track_caller]
    fn by(write: impl FnOnce(&mut Vec<u8>) -> webcgm::Result<Vec<Warning>>) -> Self {
        let mut bytes = Vec::new();
        Self { warnings: write(&mut bytes).unwrap(), bytes }
    }

    /// Its bytes. It has one warning with each of these words, in order, and no other.
    #[track_caller]
    pub fn warning(self, words: &[&str]) -> Vec<u8> {
        let says = |(warning, words): (&Warning, &&str)| warning.to_string().contains(words);
        let is_right =
            self.warnings.len() == words.len() && self.warnings.iter().zip(words).all(says);
        assert!(is_right, "{:?}", self.warnings);
        self.bytes
    }

    #[track_caller]
    pub fn clean(self) -> Vec<u8> {
        self.warning(&[])
    }
}

#[track_caller]
fn convert(bytes: &[u8], options: ConvertOptions) -> Converted {
    Converted::by(|out| webcgm::convert(bytes, &options, out))
}

#[track_caller]
pub fn binary(bytes: impl AsRef<[u8]>) -> Converted {
    convert(bytes.as_ref(), ConvertOptions::new())
}

#[track_caller]
pub fn text(bytes: impl AsRef<[u8]>) -> Converted {
    convert(bytes.as_ref(), ConvertOptions::new().encoding(Encoding::Text))
}

#[track_caller]
fn open(bytes: &[u8]) -> Document {
    Document::new(&Metafile::parse(bytes).unwrap())
}

#[track_caller]
fn pixels(document: &Document) -> Vec<u8> {
    document.render(&RenderOptions::new().width(200).threads(1)).unwrap().to_rgba()
}

/// The two files draw the same, which is not a blank page.
#[track_caller]
fn look_alike(one: &[u8], other: &[u8]) {
    let expected = pixels(&open(one));
    assert!(expected.chunks(4).any(|pixel| pixel != &expected[..4]));
    assert!(expected == pixels(&open(other)));
}

#[track_caller]
fn findings(bytes: &[u8]) -> Vec<String> {
    check::validate(bytes).unwrap().findings().iter().map(|it| it.message().into()).collect()
}
