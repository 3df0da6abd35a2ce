//! The state that decides how parameters are written, in either encoding.

use super::{
    ColourSelectionMode, ColourSpecifier, Control, Delimiter, Descriptor, Element,
    IntegerPrecision, PictureDescriptor, RealFormat, RealPrecision, SpecificationMode,
    StringEncoding, VdcType, ViewportMode,
};

/// The precisions and modes in force. Show it each element with [`Syntax::observe`].
#[derive(Clone, Debug)]
pub(crate) struct Syntax {
    pub strings: StringEncoding,
    pub vdc_type: VdcType,
    pub integer_bits: u8,
    pub index_bits: u8,
    pub name_bits: u8,
    pub colour_bits: u8,
    pub colour_index_bits: u8,
    pub real: RealFormat,
    pub colour_model: i32,
    pub modes: Modes,
    /// What each picture starts with.
    defaults: Modes,
}

/// The part of the syntax that each picture resets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modes {
    pub vdc_integer_bits: u8,
    pub vdc_real: RealFormat,
    pub colour_selection: ColourSelectionMode,
    pub line_width: SpecificationMode,
    pub marker_size: SpecificationMode,
    pub edge_width: SpecificationMode,
    pub interior_style: SpecificationMode,
    pub viewport: ViewportMode,
}

impl Default for Syntax {
    fn default() -> Self {
        let modes = Modes {
            vdc_integer_bits: 16,
            vdc_real: RealFormat::Fixed32,
            colour_selection: ColourSelectionMode::Indexed,
            line_width: SpecificationMode::Scaled,
            marker_size: SpecificationMode::Scaled,
            edge_width: SpecificationMode::Scaled,
            interior_style: SpecificationMode::Absolute,
            viewport: ViewportMode::Fraction,
        };
        Self {
            strings: StringEncoding::Latin1,
            vdc_type: VdcType::Integer,
            integer_bits: 16,
            index_bits: 16,
            name_bits: 16,
            colour_bits: 8,
            colour_index_bits: 8,
            real: RealFormat::Fixed32,
            colour_model: 1,
            modes,
            defaults: modes,
        }
    }
}

impl Syntax {
    /// The syntax that a picture would start with.
    pub fn at_picture(&self) -> Self {
        Self { modes: self.defaults, ..self.clone() }
    }

    /// The colour whose index or components are all 0, in the form that is in force.
    pub fn zero_colour(&self) -> ColourSpecifier {
        match self.modes.colour_selection {
            ColourSelectionMode::Indexed => ColourSpecifier::Indexed(0),
            ColourSelectionMode::Direct => ColourSpecifier::Direct([0; 4]),
        }
    }

    /// Components in a direct colour: four in CMYK, RGB-alpha and sRGB-alpha.
    pub fn components(&self) -> u8 {
        if matches!(self.colour_model, 4 | 6 | 8) { 4 } else { 3 }
    }

    /// The components of a cell, and their bits where no local precision is given.
    pub fn cell_format(&self) -> (u8, u8) {
        match self.modes.colour_selection {
            ColourSelectionMode::Indexed => (1, self.colour_index_bits),
            ColourSelectionMode::Direct => (self.components(), self.colour_bits),
        }
    }

    /// Whether COLOUR VALUE EXTENT holds scales and offsets: CIELAB, CIELUV and RGB-related.
    pub fn has_scaled_colours(&self) -> bool {
        matches!(self.colour_model, 2 | 3 | 5)
    }

    #[inline]
    pub fn observe(&mut self, element: &Element<'_>) {
        match element {
            Element::Delimiter(Delimiter::BeginMetafile(id)) => {
                self.strings = StringEncoding::from_metafile_id(id).0;
            }
            Element::Delimiter(Delimiter::BeginPicture(_)) => self.modes = self.defaults,
            Element::EndDefaults => self.defaults = self.modes,
            Element::Descriptor(element) => self.observe_descriptor(element),
            Element::Picture(element) => self.modes.observe(element),
            Element::Control(Control::VdcIntegerPrecision(precision)) => {
                self.modes.vdc_integer_bits = precision.bits();
            }
            Element::Control(Control::VdcRealPrecision(precision)) => {
                self.modes.vdc_real = precision.format();
            }
            _ => {}
        }
    }

    fn observe_descriptor(&mut self, element: &Descriptor<'_>) {
        match *element {
            // Only what stands inside it becomes a default.
            Descriptor::MetafileDefaultsReplacement => self.modes = self.defaults,
            Descriptor::VdcType(vdc_type) => self.vdc_type = vdc_type,
            Descriptor::IntegerPrecision(precision) => self.integer_bits = precision.bits(),
            Descriptor::IndexPrecision(precision) => self.index_bits = precision.bits(),
            Descriptor::NamePrecision(precision) => self.name_bits = precision.bits(),
            Descriptor::ColourPrecision(precision) => self.colour_bits = precision.bits(),
            Descriptor::ColourIndexPrecision(precision) => {
                self.colour_index_bits = precision.bits();
            }
            Descriptor::RealPrecision(precision) => self.real = precision.format(),
            Descriptor::ColourModel(model) => self.colour_model = model,
            _ => {}
        }
    }
}

impl Modes {
    fn observe(&mut self, element: &PictureDescriptor<'_>) {
        match *element {
            PictureDescriptor::ColourSelectionMode(mode) => self.colour_selection = mode,
            PictureDescriptor::LineWidthSpecificationMode(mode) => self.line_width = mode,
            PictureDescriptor::MarkerSizeSpecificationMode(mode) => self.marker_size = mode,
            PictureDescriptor::EdgeWidthSpecificationMode(mode) => self.edge_width = mode,
            PictureDescriptor::InteriorStyleSpecificationMode(mode) => self.interior_style = mode,
            PictureDescriptor::DeviceViewportSpecificationMode { mode, .. } => self.viewport = mode,
            _ => {}
        }
    }
}

impl IntegerPrecision {
    /// The largest unsigned value of this precision, and at least 1.
    pub fn largest(self) -> u32 {
        match self {
            Self::Bits(bits) => u32::MAX >> (32 - bits.clamp(1, 32)),
            Self::Range { max, .. } => max.clamp(1, u32::MAX.into()) as u32,
        }
    }

    /// The fewest of 8, 16, 24 and 32 bits that tell apart all values of this precision.
    pub fn bits(self) -> u8 {
        match self {
            Self::Bits(bits) => bits,
            Self::Range { min, max } => {
                [8, 16, 24].into_iter().find(|bits| max.abs_diff(min) >> bits == 0).unwrap_or(32)
            }
        }
    }
}

impl RealPrecision {
    /// The binary form that holds all values of this precision.
    pub fn format(self) -> RealFormat {
        match self {
            Self::Binary(format) => format,
            // T.16.5 gives this range as the clear text for a 32-bit float.
            Self::Range { max, digits: ..=8, .. } if max as f32 == f32::MAX => RealFormat::Float32,
            Self::Range { .. } => RealFormat::Float64,
        }
    }
}
