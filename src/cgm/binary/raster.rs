//! Cell arrays, patterns and tiles (8.6, 8.7). A raster's data is handed on without being copied.

use super::{
    body::Body,
    form::{Each, Form, Index, Plain, forms},
    grammar,
    parameters::{Decoded, Parameters, Problem},
    record,
};
use crate::cgm::element::{
    Bytes, CellArray, ColourList, Element, LONGEST_LIST, LONGEST_METHOD_RECORD, PatternTable,
    Primitive, Record, Syntax, Tile,
};

/// The parameters of a tile's compression method, if they are a well-formed record. Reading leaves
/// them for [`Unparsed`].
pub(super) struct Method;
/// The same parameters as they stand. Only the record is written.
pub(super) struct Unparsed;
/// The rest of the element.
pub(super) struct Bitstream;
/// The bits in each index or component of a tile.
pub(super) struct LocalPrecision;

forms! {
    LocalPrecision for i32:
        |p| p.integer(),
        |bits, body| {
            body.put(bits);
            body.expect_cells(*bits);
        };
    Method for Record:
        |p| {
            let bytes = p.ahead().optional_string()?;
            let short = Some(&bytes).filter(|it| it.len() <= LONGEST_METHOD_RECORD);
            Ok(short.and_then(|it| record::well_formed(it, p.syntax)).unwrap_or_default())
        },
        |record, body| body.put(record);
    Unparsed for Vec<u8>: |p| Ok(p.optional_string()?.into_owned()), |_, _| ();
    Bitstream for Bytes<'a>: |p| Ok(p.take_rest().into()), |bytes, body| body.bytes(bytes);
    Plain for CellArray<'a>:
        |p| {
            let (corners, nx, ny) = (Each::<Plain>::read(p)?, p.integer()?, p.integer()?);
            let (local_precision, packed): (_, bool) = (p.integer()?, p.enumerated()?);
            let run_count_bits = (!packed).then_some(p.syntax.integer_bits);
            let colours = ColourList { run_count_bits, ..colour_list(local_precision, p)? };
            Ok(CellArray { corners, nx, ny, colours })
        },
        |CellArray { corners, nx, ny, colours }, body| {
            Each::<Plain>::write(corners, body);
            Each::<Plain>::write(&[*nx, *ny, colours.local_precision], body);
            body.put(&colours.run_count_bits.is_none());
            body.expect_cells(colours.local_precision);
            body.bytes(&colours.data);
        };
    Plain for PatternTable<'a>:
        |p| {
            let (index, nx, ny) = (p.index()?, p.integer()?, p.integer()?);
            Ok(PatternTable { index, nx, ny, colours: colour_list(p.integer()?, p)? })
        },
        |PatternTable { index, nx, ny, colours }, body| {
            Index::write(index, body);
            Each::<Plain>::write(&[*nx, *ny, colours.local_precision], body);
            body.expect_cells(colours.local_precision);
            body.bytes(&colours.data);
        };
}

/// The rest of the element, as a packed list.
fn colour_list<'a>(local_precision: i32, p: &mut Parameters<'a, '_>) -> Decoded<ColourList<'a>> {
    let (components, default_bits) = p.syntax.cell_format();
    let bits = match local_precision {
        0 => default_bits,
        1 | 2 | 4 | 8 | 16 | 24 | 32 => local_precision as u8,
        _ => return Err(Problem::OutOfRange("the local colour precision")),
    };
    let data = p.take_rest().into();
    Ok(ColourList {
        local_precision,
        bits,
        components,
        run_count_bits: None,
        is_regular: false,
        data,
    })
}

pub(super) fn is_raster(code: (u8, u8)) -> bool {
    matches!(code, (4, 9 | 28 | 29))
}

/// Decodes a raster whose data stays in the allocation of `body`, if that has one.
pub(super) fn decode<'a>(code: (u8, u8), body: Bytes<'a>, syntax: &Syntax) -> Decoded<Element<'a>> {
    // The parameters before the data must lie within this.
    let head = body.len().min(LONGEST_LIST);
    let read = grammar::read(code, &mut Parameters::new(&body[..head], syntax))?;
    let (mut primitive, length) = without_data(read).ok_or(Problem::UnknownElement)?;
    if let Primitive::CellArray(CellArray { colours: ColourList { data, .. }, .. })
    | Primitive::BitonalTile { tile: Tile { data, .. }, .. }
    | Primitive::Tile { tile: Tile { data, .. }, .. } = &mut primitive
    {
        *data = tail(head - length, body);
    }
    Ok(Element::Primitive(primitive))
}

/// A raster that borrows nothing, and the length of the data that it had.
fn without_data<'a>(raster: Element<'_>) -> Option<(Primitive<'a>, usize)> {
    let (data, mut length) = (Bytes::default, 0);
    let mut emptied = |tile: Tile<'_>| {
        length = tile.data.len();
        let Tile { compression, row_padding, parameters, raw_parameters, .. } = tile;
        Tile { compression, row_padding, parameters, raw_parameters, data: data() }
    };
    let Element::Primitive(primitive) = raster else { return None };
    let primitive = match primitive {
        Primitive::CellArray(CellArray { corners, nx, ny, colours }) => {
            length = colours.data.len();
            let ColourList { local_precision, bits, components, run_count_bits, .. } = colours;
            let colours = ColourList {
                local_precision,
                bits,
                components,
                run_count_bits,
                is_regular: false,
                data: data(),
            };
            Primitive::CellArray(CellArray { corners, nx, ny, colours })
        }
        Primitive::BitonalTile { tile, background, foreground } => {
            Primitive::BitonalTile { tile: emptied(tile), background, foreground }
        }
        Primitive::Tile { tile, colour_precision } => {
            Primitive::Tile { tile: emptied(tile), colour_precision }
        }
        _ => return None,
    };
    Some((primitive, length))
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
