//! Writes binary metafiles for tests, examples and benchmarks.
//!
//! It shares no code with the decoder, so that a mistake in one cannot hide a mistake in the other.
//! Methods carry the names of ISO 8632's elements, and take integers or floats for any real.
//!
//! ```
//! use testkit::{Cgm, RED};
//!
//! let bytes = Cgm::new(100, 100)
//!     .begin_structure("pipe", "grobject")
//!     .screentip("Fuel pipe")
//!     .line_colour(RED)
//!     .line_width(2.0)
//!     .polyline(&[(10, 10), (90, 10)])
//!     .end_structure()
//!     .finish();
//! assert_eq!(bytes[bytes.len() - 2..], [0x00, 0x40]);
//! ```

mod attributes;
mod controls;
pub mod costly;
mod descriptors;
mod encode;
mod gzip;
mod parameter;
mod primitives;
mod rasters;
mod structures;
pub mod wrappers;

pub use gzip::gzip;
pub use parameter::*;
pub use rasters::TileArray;

use encode::Encoder;

/// An element that is not yet encoded.
#[derive(Clone, Debug)]
struct Element {
    /// Class and id.
    code: (u8, u8),
    parameters: Vec<P>,
}

#[derive(Clone, Debug)]
struct Picture {
    id: String,
    descriptor: Vec<Element>,
    body: Vec<Element>,
}

/// A metafile under construction.
///
/// Descriptor elements go to their own section whenever they are called, and replace an earlier
/// one of their kind. All else is appended to the body of the current picture.
#[derive(Clone, Debug)]
#[must_use]
pub struct Cgm {
    id: String,
    strings: Strings,
    partition: usize,
    pads_each_partition: bool,
    descriptor: Vec<Element>,
    defaults: Vec<Element>,
    global: Vec<Element>,
    pictures: Vec<Picture>,
    /// Whether the last BEGIN APPLICATION STRUCTURE still lacks its BODY.
    in_structure_head: bool,
}

impl Cgm {
    /// A valid WebCGM 2.1 picture of this many millimetres.
    ///
    /// One VDC unit is a millimetre, y is up, reals and VDC are 32-bit floats, colour is direct,
    /// sizes are absolute, the background is white, and font 1 is Helvetica in Latin-1.
    pub fn new(width: impl Real, height: impl Real) -> Self {
        Self::bare()
            .version(4)
            .description(r#""ProfileId:WebCGM","ProfileEd:2.1","ColourClass:colour""#)
            .element_list(&[(-1, 6)])
            .real_precision(Format::Float32)
            .real_vdc(Format::Float32)
            .font_list(&["Helvetica"])
            .character_set_list(&[(0, "B"), (1, "A")])
            .character_coding_announcer(1)
            .usual_descriptor(width, height)
    }

    /// A version 1 metafile with one picture, which leaves everything else to the defaults of
    /// ISO 8632: 16-bit integer VDC from 0 to 32,767, indexed colour and scaled sizes.
    pub fn bare() -> Self {
        let picture = Picture { id: "picture".into(), descriptor: Vec::new(), body: Vec::new() };
        let cgm = Self {
            id: "metafile".into(),
            strings: Strings::Latin1,
            partition: encode::LONGEST_PARTITION,
            pads_each_partition: false,
            descriptor: Vec::new(),
            defaults: Vec::new(),
            global: Vec::new(),
            pictures: vec![picture],
            in_structure_head: false,
        };
        cgm.version(1).element_list(&[(-1, 1)])
    }

    /// Ends the picture and begins another, set up as [`Cgm::new`] sets up the first.
    pub fn next_picture(self, id: &str, width: impl Real, height: impl Real) -> Self {
        self.next_bare_picture(id).usual_descriptor(width, height)
    }

    /// Ends the picture and begins another with an empty descriptor.
    pub fn next_bare_picture(mut self, id: &str) -> Self {
        self.pictures.push(Picture { id: id.into(), descriptor: Vec::new(), body: Vec::new() });
        self
    }

    fn usual_descriptor(self, width: impl Real, height: impl Real) -> Self {
        self.scaling_mode(1.0)
            .direct_colour()
            .line_width_mode(Mode::Absolute)
            .marker_size_mode(Mode::Absolute)
            .edge_width_mode(Mode::Absolute)
            .vdc_extent((0, 0), (width, height))
            .background_colour(WHITE)
    }

    pub fn metafile_id(mut self, id: &str) -> Self {
        self.id = id.into();
        self
    }

    pub fn picture_id(mut self, id: &str) -> Self {
        self.picture().id = id.into();
        self
    }

    /// Selects the encoding of all non-graphical strings.
    pub fn strings(mut self, strings: Strings) -> Self {
        self.strings = strings;
        self
    }

    /// Splits every element into partitions, and every string into chunks, of at most `bytes`.
    pub fn partitioned(mut self, bytes: usize) -> Self {
        self.partition = bytes;
        self
    }

    /// Whether to pad each odd partition, as some writers do, and not only each whole element.
    pub fn padding_each_partition(mut self, pads: bool) -> Self {
        self.pads_each_partition = pads;
        self
    }

    /// Appends any element to the picture's body.
    pub fn element(mut self, class: u8, id: u8, parameters: impl Into<Vec<P>>) -> Self {
        let keeps_head_open = (class, id) == (9, 1) || (class, id) == (0, 22);
        if std::mem::take(&mut self.in_structure_head) && !keeps_head_open {
            self = self.element(0, 22, []);
        }
        self.picture().body.push(Element { code: (class, id), parameters: parameters.into() });
        self
    }

    /// Appends an element with exactly these parameter bytes to the picture's body.
    pub fn raw(self, class: u8, id: u8, bytes: &[u8]) -> Self {
        self.element(class, id, [P::Bytes(bytes.into())])
    }

    /// Puts any element in the metafile descriptor, in place of one of its kind.
    pub fn descriptor(mut self, class: u8, id: u8, parameters: impl Into<Vec<P>>) -> Self {
        replace(&mut self.descriptor, Element { code: (class, id), parameters: parameters.into() });
        self
    }

    /// Puts any element in the picture descriptor, in place of one of its kind.
    pub fn picture_descriptor(mut self, class: u8, id: u8, parameters: impl Into<Vec<P>>) -> Self {
        let element = Element { code: (class, id), parameters: parameters.into() };
        replace(&mut self.picture().descriptor, element);
        self
    }

    /// Removes all elements of a kind from every section.
    pub fn without(mut self, class: u8, id: u8) -> Self {
        let pictures = self.pictures.iter_mut().flat_map(|p| [&mut p.descriptor, &mut p.body]);
        for section in pictures.chain([&mut self.descriptor, &mut self.defaults]) {
            section.retain(|element| element.code != (class, id));
        }
        self
    }

    /// Puts the elements that `build` writes in METAFILE DEFAULTS REPLACEMENT.
    pub fn defaults(mut self, build: impl FnOnce(Self) -> Self) -> Self {
        self.defaults.extend(Self::written_by(build));
        self
    }

    /// Puts the elements that `build` writes at the end of the metafile descriptor.
    pub fn in_metafile_descriptor(mut self, build: impl FnOnce(Self) -> Self) -> Self {
        self.global.extend(Self::written_by(build));
        self
    }

    /// Puts the elements that `build` writes at the end of the picture descriptor.
    pub fn in_picture_descriptor(mut self, build: impl FnOnce(Self) -> Self) -> Self {
        self.picture().descriptor.extend(Self::written_by(build));
        self
    }

    /// Applies `build`, so that a function of your own can stand in a chain.
    pub fn with(self, build: impl FnOnce(Self) -> Self) -> Self {
        build(self)
    }

    /// Applies `build` to each item, so that a loop can stand in a chain.
    pub fn each<T>(
        self,
        items: impl IntoIterator<Item = T>,
        build: impl FnMut(Self, T) -> Self,
    ) -> Self {
        items.into_iter().fold(self, build)
    }

    /// Encodes the metafile.
    pub fn finish(self) -> Vec<u8> {
        let mut encoder = Encoder::new(self.strings, self.partition, self.pads_each_partition);
        encoder.begin_metafile(&self.id);
        encoder.elements(&self.descriptor);
        encoder.defaults(&self.defaults);
        encoder.elements(&self.global);
        for picture in &self.pictures {
            encoder.element((0, 3), &[P::Name(picture.id.clone())]);
            encoder.elements(&picture.descriptor);
            encoder.element((0, 4), &[]);
            encoder.elements(&picture.body);
            encoder.element((0, 5), &[]);
        }
        encoder.element((0, 2), &[]);
        encoder.into_bytes()
    }

    fn picture(&mut self) -> &mut Picture {
        self.pictures.last_mut().expect("a metafile starts with a picture")
    }

    fn written_by(build: impl FnOnce(Self) -> Self) -> impl Iterator<Item = Element> {
        let pictures = build(Self::bare()).pictures.into_iter();
        pictures.flat_map(|picture| picture.descriptor.into_iter().chain(picture.body))
    }
}

fn replace(section: &mut Vec<Element>, element: Element) {
    match section.iter_mut().find(|old| old.code == element.code) {
        Some(old) => *old = element,
        None => section.push(element),
    }
}
