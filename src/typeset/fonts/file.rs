//! Font files, and what an output that embeds them must know.

use std::sync::Arc;

use kurbo::Rect;
use rustybuzz::ttf_parser::{self, Permissions, RawFace, Tag, name_id};

pub(super) type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// The file of a face. It can outlive the fonts that it came from.
#[derive(Clone)]
pub(crate) struct FontFile {
    pub(super) bytes: Bytes,
    /// The face's place in a collection.
    pub index: u32,
}

/// How a file describes its glyphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlines {
    TrueType,
    /// The Compact Font Format, version 1.
    Cff,
}

/// What a face says of itself. Lengths are in ems.
#[derive(Default)]
pub(crate) struct Description {
    /// The PostScript name. It may be empty, or hold any characters.
    pub name: String,
    /// `None` if the outlines are of another kind, or the licence flags forbid embedding a subset.
    pub embeddable: Option<Outlines>,
    pub bounds: Rect,
    pub ascent: f64,
    pub descent: f64,
    pub cap_height: f64,
    /// In degrees anticlockwise from the vertical.
    pub italic_angle: f64,
    /// From 100 to 900, where 400 is regular.
    pub weight: u16,
    pub is_monospaced: bool,
}

impl FontFile {
    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    /// Tells it from any other face, for as long as it lives.
    pub fn identity(&self) -> (usize, u32) {
        (self.bytes().as_ptr().addr(), self.index)
    }

    pub fn describe(&self) -> Description {
        let Ok(face) = ttf_parser::Face::parse(self.bytes(), self.index) else {
            return Description::default();
        };
        let ems = |units: i16| f64::from(units) / f64::from(face.units_per_em());
        let names = face.names().into_iter().filter(|it| it.name_id == name_id::POST_SCRIPT_NAME);
        let tables = face.tables();
        let outlines =
            tables.glyf.map(|_| Outlines::TrueType).or(tables.cff.map(|_| Outlines::Cff));
        let is_allowed = tables.os2.is_none_or(|os2| {
            os2.permissions() != Some(Permissions::Restricted)
                && os2.is_subsetting_allowed()
                && os2.is_outline_embedding_allowed()
        });
        let ttf_parser::Rect { x_min, y_min, x_max, y_max } = face.global_bounding_box();
        Description {
            name: names.filter_map(|name| name.to_string()).next().unwrap_or_default(),
            embeddable: outlines.filter(|_| is_allowed),
            bounds: Rect::new(ems(x_min), ems(y_min), ems(x_max), ems(y_max)),
            ascent: ems(face.ascender()),
            descent: ems(face.descender()),
            cap_height: ems(face.capital_height().unwrap_or(face.ascender())),
            italic_angle: face.italic_angle().into(),
            weight: face.weight().to_number(),
            is_monospaced: face.is_monospaced(),
        }
    }
}

/// The bare CFF data in an OpenType file.
pub(crate) fn cff_table(file: &[u8]) -> Option<&[u8]> {
    RawFace::parse(file, 0).ok()?.table(Tag::from_bytes(b"CFF "))
}
