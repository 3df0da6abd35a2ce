//! Turns the colours of a file into sRGB: the colour model, the value extent and the table.

use std::sync::Arc;

use crate::base::{ALLOCATION, Colour};

/// What the indexes that a file leaves undefined stand for. ISO 8632 fixes only the background
/// and the foreground; the rest are the colours of GKS, which producers of plots count on.
const DEFAULT_TABLE: [Colour; 8] = [
    Colour::WHITE,
    Colour::BLACK,
    Colour::rgb(255, 0, 0),
    Colour::rgb(0, 255, 0),
    Colour::rgb(0, 0, 255),
    Colour::rgb(255, 255, 0),
    Colour::rgb(255, 0, 255),
    Colour::rgb(0, 255, 255),
];

/// Entries in one block of the table, and blocks in a table.
const BLOCK: usize = 256;

type Block = [Option<Colour>; BLOCK];

/// The meaning of direct colours' components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColourModel {
    /// Also sRGB, and RGB-related colour without its calibration.
    Rgb,
    /// RGB-alpha and sRGB-alpha.
    RgbAlpha,
    Cmyk,
    CieLab,
    CieLuv,
}

/// The colours in force at one point of a metafile. Clones share the table until one changes it.
#[derive(Clone, Debug)]
pub(crate) struct Palette {
    pub model: ColourModel,
    /// The largest component that COLOUR PRECISION allows.
    pub largest: u32,
    /// COLOUR VALUE EXTENT, as a scale and an offset for each component.
    pub extent: Option<[[f64; 2]; 4]>,
    /// In blocks, so that a change after a raster has kept a clone copies little.
    table: Arc<Vec<Option<Arc<Block>>>>,
}

impl Default for Palette {
    fn default() -> Self {
        Self { model: ColourModel::Rgb, largest: 255, extent: None, table: Arc::default() }
    }
}

impl Palette {
    /// How many indexes can be defined.
    pub const INDEXES: u32 = (BLOCK * BLOCK) as u32;

    /// Defines an index below [`Self::INDEXES`]. Gives the bytes that were copied because a clone
    /// still has the old colours.
    pub fn define(&mut self, index: u32, colour: Colour) -> usize {
        let (block, entry) = (index as usize / BLOCK, index as usize % BLOCK);
        let is_shared = Arc::strong_count(&self.table) > 1;
        let copied = if is_shared { 2 * (size_of_val(&self.table[..]) + ALLOCATION) } else { 0 };
        let table = Arc::make_mut(&mut self.table);
        if table.len() <= block {
            table.resize(block + 1, None);
        }
        let block = table[block].get_or_insert_with(|| Arc::new([None; BLOCK]));
        let is_shared = Arc::strong_count(block) > 1;
        Arc::make_mut(block)[entry] = Some(colour);
        copied + if is_shared { size_of::<Block>() + ALLOCATION } else { 0 }
    }

    /// The memory of the blocks that are defined.
    pub fn bytes(&self) -> usize {
        self.table.iter().flatten().count() * (size_of::<Block>() + ALLOCATION)
    }

    /// The colour that the file gives `index`, if any.
    pub fn defined(&self, index: u32) -> Option<Colour> {
        self.table.get(index as usize / BLOCK)?.as_ref()?[index as usize % BLOCK]
    }

    pub fn indexed(&self, index: u32) -> Colour {
        self.defined(index).unwrap_or_else(|| match DEFAULT_TABLE.get(index as usize) {
            Some(&colour) if index != 1 => colour,
            _ => self.foreground(),
        })
    }

    /// Index 1. Left undefined, it stands out from the background.
    pub fn foreground(&self) -> Colour {
        // A rough luma, 0.3 R + 0.6 G + 0.1 B, is below 64.
        let dark = |c: Colour| {
            c.alpha > 127 && 3 * u32::from(c.red) + 6 * u32::from(c.green) + u32::from(c.blue) < 640
        };
        let contrast =
            if self.defined(0).is_some_and(dark) { Colour::WHITE } else { Colour::BLACK };
        self.defined(1).unwrap_or(contrast)
    }

    /// Whether components of 8 bits are red, green and blue as they stand.
    pub fn is_plain_rgb8(&self) -> bool {
        self.model == ColourModel::Rgb
            && (0..3).all(|component| self.mapping(component) == [1.0 / 255.0, 0.0])
    }

    /// The colour of raw components at the metafile's precision.
    ///
    /// The default value extent ends at 255 whatever the precision (ISO 8632-3, 9). A colour that
    /// goes beyond it shows that its producer meant the whole range.
    pub fn direct(&self, raw: [u32; 4]) -> Colour {
        let is_cie = matches!(self.model, ColourModel::CieLab | ColourModel::CieLuv);
        let has_default_extent = self.extent.is_none() && self.largest > 255 && !is_cie;
        if has_default_extent && raw.iter().all(|&component| component <= 255) {
            return self.convert(raw.map(|component| f64::from(component) / 255.0));
        }
        self.mapped(raw)
    }

    fn mapped(&self, raw: [u32; 4]) -> Colour {
        self.convert(std::array::from_fn(|component| {
            let [scale, offset] = self.mapping(component);
            f64::from(raw[component]) * scale + offset
        }))
    }

    /// The colour of raw components of `bits` bits, from 1 to 32. The value extent holds for them
    /// too, unless they are too narrow to reach it, or have more bytes than the metafile's own
    /// components need: then their own range spans it.
    pub fn direct_at(&self, raw: [u32; 4], bits: u8) -> Colour {
        let local = f64::from(u32::MAX >> (32 - bits.clamp(1, 32)));
        let [scale, offset] = self.mapping(0);
        // Clear text has any greatest component, such as 1,000, which is packed in whole bytes.
        let greatest = f64::from(self.largest).max((1.0 - offset) / scale).max(255.0);
        match self.model {
            ColourModel::CieLab | ColourModel::CieLuv => {
                self.mapped(raw.map(|c| (f64::from(c) / local * f64::from(self.largest)) as u32))
            }
            _ if local * scale + offset < 0.999 || local / 256.0 >= greatest => {
                self.convert(raw.map(|c| f64::from(c) / local))
            }
            _ => self.mapped(raw),
        }
    }

    /// The scale and the offset that take a raw component to the range of the colour model.
    fn mapping(&self, component: usize) -> [f64; 2] {
        let unit = 1.0 / f64::from(self.largest);
        match (self.extent, self.model) {
            (Some(extent), _) => extent[component],
            (None, ColourModel::CieLab | ColourModel::CieLuv) if component == 0 => {
                [100.0 * unit, 0.0]
            }
            (None, ColourModel::CieLab | ColourModel::CieLuv) => [255.0 * unit, -128.0],
            // The default extent ends at 255 even where the precision cannot reach it.
            (None, _) => [unit.min(1.0 / 255.0), 0.0],
        }
    }

    fn convert(&self, [a, b, c, d]: [f64; 4]) -> Colour {
        let ink = |ink: f64| (1.0 - ink.clamp(0.0, 1.0)) * (1.0 - d.clamp(0.0, 1.0));
        let ([red, green, blue], alpha) = match self.model {
            ColourModel::Rgb => ([a, b, c], 1.0),
            ColourModel::RgbAlpha => ([a, b, c], d),
            ColourModel::Cmyk => ([a, b, c].map(ink), 1.0),
            ColourModel::CieLab => (xyz_to_srgb(lab_to_xyz(a, b, c)), 1.0),
            ColourModel::CieLuv => (xyz_to_srgb(luv_to_xyz(a, b, c)), 1.0),
        };
        let byte = |unit: f64| (unit * 255.0 + 0.5) as u8;
        Colour::rgba(byte(red), byte(green), byte(blue), byte(alpha))
    }
}

/// The white of sRGB, which stands for the reference white.
const D65: [f64; 3] = [0.950_47, 1.0, 1.088_83];

/// The inverse of the function f of CIELAB, where `L* = 116 f(Y / Yn) - 16`.
fn cie_f_inverse(t: f64) -> f64 {
    const KNEE: f64 = 6.0 / 29.0;
    if t > KNEE { t.powi(3) } else { 3.0 * KNEE * KNEE * (t - 4.0 / 29.0) }
}

fn lab_to_xyz(l: f64, a: f64, b: f64) -> [f64; 3] {
    let y = (l + 16.0) / 116.0;
    [D65[0] * cie_f_inverse(y + a / 500.0), cie_f_inverse(y), D65[2] * cie_f_inverse(y - b / 200.0)]
}

fn luv_to_xyz(l: f64, u: f64, v: f64) -> [f64; 3] {
    if l <= 0.0 {
        return [0.0; 3];
    }
    // The chromaticities are u' = u* / (13 L*) + u'n and v' = v* / (13 L*) + v'n.
    let white = D65[0] + 15.0 * D65[1] + 3.0 * D65[2];
    let (u, v) = (u / (13.0 * l) + 4.0 * D65[0] / white, v / (13.0 * l) + 9.0 * D65[1] / white);
    let y = cie_f_inverse((l + 16.0) / 116.0);
    [y * 9.0 * u / (4.0 * v), y, y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v)]
}

/// The matrix to linear sRGB, and then the sRGB transfer function.
fn xyz_to_srgb([x, y, z]: [f64; 3]) -> [f64; 3] {
    let linear = [
        3.2406 * x - 1.5372 * y - 0.4986 * z,
        -0.9689 * x + 1.8758 * y + 0.0415 * z,
        0.0557 * x - 0.2040 * y + 1.0570 * z,
    ];
    linear.map(|c| if c > 0.003_130_8 { 1.055 * c.powf(1.0 / 2.4) - 0.055 } else { 12.92 * c })
}
