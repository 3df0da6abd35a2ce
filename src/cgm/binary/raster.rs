//! Cell arrays, tiles and colour lists (8.6). Their data is handed on without being copied.

use super::{
    parameters::{Decoded, Parameters, Problem},
    record,
};
use crate::cgm::element::{
    Bytes, CellArray, ColourList, ColourSelectionMode, Element, LONGEST_LIST,
    LONGEST_METHOD_RECORD, Primitive, Syntax, Tile,
};

const CELL_ARRAY: u8 = 9;
const BITONAL_TILE: u8 = 28;
const TILE: u8 = 29;

pub(super) fn is_raster(code: (u8, u8)) -> bool {
    matches!(code, (4, CELL_ARRAY | BITONAL_TILE | TILE))
}

pub(super) fn decode<'a>(id: u8, body: Bytes<'a>, syntax: &Syntax) -> Decoded<Element<'a>> {
    // The parameters before the data must lie within this.
    let head = body.len().min(LONGEST_LIST);
    let p = &mut Parameters::new(&body[..head], syntax);
    let primitive = if id == CELL_ARRAY {
        let (corners, nx, ny) = (p.array(Parameters::point)?, p.integer()?, p.integer()?);
        let (local_precision, packed): (_, bool) = (p.integer()?, p.enumerated()?);
        let mut colours = colour_list(local_precision, syntax)?;
        colours.run_count_bits = (!packed).then_some(syntax.integer_bits);
        colours.data = tail(head - p.remaining(), body);
        Primitive::CellArray(CellArray { corners, nx, ny, colours })
    } else if id == BITONAL_TILE {
        let (compression, row_padding) = (p.index()?, p.integer()?);
        let (background, foreground) = (p.colour()?, p.colour()?);
        let tile = tile(compression, row_padding, p)?;
        let tile = Tile { data: tail(head - p.remaining(), body), ..tile };
        Primitive::BitonalTile { tile, background, foreground }
    } else {
        let (compression, row_padding, colour_precision) = (p.index()?, p.integer()?, p.integer()?);
        let tile = tile(compression, row_padding, p)?;
        Primitive::Tile {
            tile: Tile { data: tail(head - p.remaining(), body), ..tile },
            colour_precision,
        }
    };
    Ok(Element::Primitive(primitive))
}

/// A packed list that has no data yet.
pub(super) fn colour_list(local_precision: i32, syntax: &Syntax) -> Decoded<ColourList<'static>> {
    let (components, default_bits) = match syntax.modes.colour_selection {
        ColourSelectionMode::Indexed => (1, syntax.colour_index_bits),
        ColourSelectionMode::Direct => (syntax.components(), syntax.colour_bits),
    };
    let bits = match local_precision {
        0 => default_bits,
        1 | 2 | 4 | 8 | 16 | 24 | 32 => local_precision as u8,
        _ => return Err(Problem::OutOfRange("the local colour precision")),
    };
    Ok(ColourList {
        local_precision,
        bits,
        components,
        run_count_bits: None,
        data: Bytes::default(),
    })
}

/// A tile that has no data yet.
fn tile(compression: i32, row_padding: i32, p: &mut Parameters<'_, '_>) -> Decoded<Tile<'static>> {
    let raw_parameters = p.optional_string()?.into_owned();
    let short = Some(&raw_parameters).filter(|it| it.len() <= LONGEST_METHOD_RECORD);
    let parameters = short.and_then(|it| record::well_formed(it, p.syntax)).unwrap_or_default();
    Ok(Tile { compression, row_padding, parameters, raw_parameters, data: Bytes::default() })
}

/// The bytes of `body` from `start` on, in the same allocation.
fn tail(start: usize, body: Bytes<'_>) -> Bytes<'_> {
    match body {
        Bytes::Borrowed(bytes) => bytes[start..].into(),
        Bytes::Owned(mut bytes) => {
            bytes.drain(..start);
            bytes.into()
        }
    }
}
