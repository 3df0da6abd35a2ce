//! Class 1: metafile descriptor elements.

use kurbo::Point;

use super::{Bytes, DirectColour, IntegerPrecision, RealPrecision, Record};

class! {
    /// An element that describes the whole metafile.
    1 => Descriptor<'a> {
        1, 1, "METAFILE VERSION" => MetafileVersion(i32);
        2, 1, "METAFILE DESCRIPTION" => MetafileDescription(Bytes<'a>);
        3, 1, "VDC TYPE" => VdcType(VdcType);
        4, 1, "INTEGER PRECISION" => IntegerPrecision(IntegerPrecision);
        5, 1, "REAL PRECISION" => RealPrecision(RealPrecision);
        6, 1, "INDEX PRECISION" => IndexPrecision(IntegerPrecision);
        7, 1, "COLOUR PRECISION" => ColourPrecision(IntegerPrecision);
        8, 1, "COLOUR INDEX PRECISION" => ColourIndexPrecision(IntegerPrecision);
        9, 1, "MAXIMUM COLOUR INDEX" => MaximumColourIndex(u32);
        10, 1, "COLOUR VALUE EXTENT" => ColourValueExtent(ColourValueExtent);
        /// Pairs of class and id. Class -1 holds the shorthands, from 0 (drawing set) to 6.
        11, 1, "METAFILE ELEMENT LIST" => MetafileElementList(Vec<(i32, i32)>);
        /// The elements that it holds follow it in the stream, up to `Element::EndDefaults`.
        12, 1, "METAFILE DEFAULTS REPLACEMENT" => MetafileDefaultsReplacement;
        13, 1, "FONT LIST" => FontList(Vec<Bytes<'a>>);
        14, 1, "CHARACTER SET LIST" => CharacterSetList(Vec<CharacterSet<'a>>);
        15, 1, "CHARACTER CODING ANNOUNCER" => CharacterCodingAnnouncer(CharacterCoding);
        16, 2, "NAME PRECISION" => NamePrecision(IntegerPrecision);
        17, 2, "MAXIMUM VDC EXTENT" => MaximumVdcExtent([Point; 2]);
        18, 2, "SEGMENT PRIORITY EXTENT" => SegmentPriorityExtent { min: i32, max: i32 };
        19, 3, "COLOUR MODEL" => ColourModel(i32);
        20, 3, "COLOUR CALIBRATION" => ColourCalibration(Box<ColourCalibration>);
        21, 3, "FONT PROPERTIES" => FontProperties(Vec<FontProperty>);
        22, 3, "GLYPH MAPPING" => GlyphMapping(GlyphMapping<'a>);
        23, 3, "SYMBOL LIBRARY LIST" => SymbolLibraryList(Vec<Bytes<'a>>);
        /// Each entry is a picture's id, its offset and the offset of its structure directory.
        24, 4, "PICTURE DIRECTORY" =>
            PictureDirectory { location_type: LocationType, entries: Vec<(Bytes<'a>, u32, u32)> };
    }
}

/// How raw components map to colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ColourValueExtent {
    /// RGB, CMYK and the registered models.
    Range { min: DirectColour, max: DirectColour },
    /// CIELAB, CIELUV and RGB-related: a scale and an offset for each component.
    Scaled([[f64; 2]; 3]),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CharacterSet<'a> {
    pub kind: CharacterSetType,
    /// The designation sequence tail, which is a non-graphical string.
    pub tail: Bytes<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColourCalibration {
    pub selection: i32,
    pub reference_white: [f64; 3],
    pub rgb_matrix: [f64; 9],
    pub abc_matrix: [f64; 9],
    /// Pairs of components for red, green and blue; the three are equally long.
    pub lookup_tables: [Vec<[u32; 2]>; 3],
    /// CMYK colours and their CIEXYZ values.
    pub grid: Vec<(DirectColour, [f64; 3])>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FontProperty {
    pub indicator: i32,
    pub priority: i32,
    pub value: Record,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GlyphMapping<'a> {
    pub character_set_index: i32,
    pub basis: CharacterSet<'a>,
    pub octets_per_code: i32,
    pub glyph_source: i32,
    pub associations: Record,
}

enumerated! {
    VdcType { Integer, Real }
    CharacterSetType { Set94, Set96, Multibyte94, Multibyte96, CompleteCode }
    /// Basic or extended switching, in codes of 7 or 8 bits.
    CharacterCoding { Basic7, Basic8, Extended7, Extended8 }
    /// The width of the offsets in a directory.
    LocationType { Ui8, Ui16, Ui32 }
}

impl LocationType {
    pub fn bits(self) -> u8 {
        8 << self as u8
    }
}
