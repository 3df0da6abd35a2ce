//! How a tile is compressed, from its parameters and its method-specific record.

use std::sync::Arc;

use super::{Context, colours::keyed};
use crate::{
    base::{Colour, WarningKind, lean},
    cgm::{
        bits::Format,
        colour_list::List,
        element::{self, ColourSelectionMode, ColourSpecifier, Values},
    },
    scene::{
        cells::{Coding, Colouring, FaxScheme, JpegModel},
        model::{ColourModel, Palette},
    },
};

/// What the values in a tile are, and mean.
pub(super) struct TileValues {
    /// `None` if the precision is not valid.
    format: Option<Format>,
    pub colouring: Colouring,
    /// The colours of the two null compression types.
    background_and_foreground: [Colour; 2],
}

impl TileValues {
    pub fn bitonal(colours: [ColourSpecifier; 2], context: &Context<'_>) -> Self {
        Self::from_pair(colours.map(|colour| context.cell_colour(colour)))
    }

    fn from_pair(colours: [Colour; 2]) -> Self {
        let colouring = Colouring::Table(colours.into());
        Self { format: Some(Format::BITONAL), colouring, background_and_foreground: colours }
    }

    pub fn general(tile: &element::Tile<'_>, precision: i32, context: &Context<'_>) -> Self {
        let syntax = context.syntax;
        let indexed = syntax.modes.colour_selection == ColourSelectionMode::Indexed;
        let pair = if indexed {
            [0, 1].map(|index| context.cell_colour(ColourSpecifier::Indexed(index)))
        } else {
            [context.background, context.palette.foreground()].map(keyed(context.key()))
        };
        let (components, own_bits) = syntax.cell_format();
        let bits = if precision == 0 { Ok(own_bits) } else { u8::try_from(precision) };
        let format = bits.ok().and_then(|bits| Format::new(bits, components));
        let colouring = match (tile.compression, format) {
            (5 | 6, Some(format)) => context.colouring(format, tile.data.len()),
            (7, _) => {
                let (_, model) = jpeg_model(tile, context);
                cie_colouring(model, context.key())
            }
            // A PNG image without a palette of its own is indexed into the colour table.
            (9, _) => context.table(),
            _ => Self::from_pair(pair).colouring,
        };
        Self { format, colouring, background_and_foreground: pair }
    }
}

pub(super) fn coding(
    tile: &element::Tile<'_>,
    values: &TileValues,
    context: &Context<'_>,
) -> Result<Coding, (WarningKind, String)> {
    let padding = tile.row_padding.max(0).unsigned_abs();
    let bad =
        |what: &str| (WarningKind::BadValue, format!("its {what} is not valid; it is skipped"));
    let list = |count_bits| {
        let format = values.format.ok_or_else(|| bad("colour precision"))?;
        Ok(Coding::List(List { format, count_bits, padding, is_regular: false }))
    };
    let transparent = context.key();
    match tile.compression {
        0 => Ok(Coding::Uniform(values.background_and_foreground[0])),
        1 => Ok(Coding::Uniform(values.background_and_foreground[1])),
        2 => Ok(Coding::Fax { scheme: FaxScheme::T6, padding }),
        3 => Ok(Coding::Fax { scheme: FaxScheme::T4OneDimensional, padding }),
        4 => Ok(Coding::Fax { scheme: FaxScheme::T4TwoDimensional, padding }),
        5 => list(None),
        6 => match integers(tile).next() {
            None | Some(0) => list(Some(context.syntax.integer_bits)),
            Some(bits @ 1..=32) => list(Some(bits as u8)),
            Some(_) => Err(bad("run-count precision")),
        },
        7 | 9 if lean::lacks() => Err((WarningKind::Unsupported, lean::refusal("it").to_string())),
        7 => {
            let (model, _) = jpeg_model(tile, context);
            Ok(Coding::Jpeg { model, transparent })
        }
        9 => Ok(Coding::Png { header: png_header(tile), transparent }),
        other => Err((WarningKind::Unsupported, format!("compression type {other} is not drawn"))),
    }
}

fn integers<'a>(tile: &'a element::Tile<'_>) -> impl Iterator<Item = i64> + 'a {
    tile.parameters.iter().flat_map(|member| member.integers()).copied()
}

/// 6.18: the record names a colour model and, for RGB-related colour, a submodel.
fn jpeg_model(tile: &element::Tile<'_>, context: &Context<'_>) -> (JpegModel, ColourModel) {
    const SUBMODELS: [JpegModel; 6] = {
        use JpegModel::*;
        [YCbCr, YCrCb, Yuv, Yiq, Yes, Adt]
    };
    let mut record = integers(tile);
    let model = match record.next() {
        Some(0) => context.palette.model,
        Some(1) => ColourModel::Rgb,
        Some(2) => ColourModel::CieLab,
        Some(3) => ColourModel::CieLuv,
        Some(4) => ColourModel::Cmyk,
        other => {
            let submodel = record.next().filter(|_| other == Some(5));
            let known = submodel.and_then(|code| SUBMODELS.get(usize::try_from(code).ok()?));
            return (known.copied().unwrap_or(JpegModel::OfStream), ColourModel::Rgb);
        }
    };
    let jpeg = match model {
        ColourModel::Rgb => JpegModel::Rgb,
        ColourModel::RgbAlpha => JpegModel::Rgba,
        ColourModel::Cmyk => JpegModel::Cmyk,
        ColourModel::CieLab | ColourModel::CieLuv => JpegModel::Cie,
    };
    (jpeg, model)
}

/// Components of 8 bits that span the whole of `model`, whatever the metafile's value extent.
fn cie_colouring(model: ColourModel, key: Option<Colour>) -> Colouring {
    let mut palette = Palette::default();
    palette.model = model;
    Colouring::Computed(Arc::new(move |value| keyed(key)(palette.direct(value))))
}

fn png_header(tile: &element::Tile<'_>) -> Vec<u8> {
    if !tile.raw_parameters.is_empty() {
        return tile.raw_parameters.clone();
    }
    let streams = tile.parameters.iter().flat_map(|member| match &member.values {
        Values::Bitstream(bytes) => bytes.as_slice(),
        _ => &[],
    });
    streams.copied().collect()
}
