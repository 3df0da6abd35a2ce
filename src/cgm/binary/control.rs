//! Delimiter, control, escape, external, segment and structure elements (8.2, 8.5, 8.8 to 8.11).

use super::{
    parameters::{Decoded, Parameters, Problem},
    record,
};
use crate::cgm::element::{
    ColourSelectionMode, ColourSpecifier, Control, Delimiter, Escape, External, FaultKind,
    Inheritance, Matrix, Segment, StructureAttribute, TileArray,
};

pub(super) fn delimiter<'a>(id: u8, p: &mut Parameters<'a, '_>) -> Decoded<Delimiter<'a>> {
    Ok(match id {
        0 => {
            p.take_rest();
            Delimiter::NoOp
        }
        1 => Delimiter::BeginMetafile(p.optional_string()?),
        2 => Delimiter::EndMetafile,
        3 => Delimiter::BeginPicture(p.optional_string()?),
        4 => Delimiter::BeginPictureBody,
        5 => Delimiter::EndPicture,
        6 => Delimiter::BeginSegment(p.name()?),
        7 => Delimiter::EndSegment,
        8 => Delimiter::BeginFigure,
        9 => Delimiter::EndFigure,
        13 => Delimiter::BeginProtectionRegion(p.index()?),
        14 => Delimiter::EndProtectionRegion,
        15 => Delimiter::BeginCompoundLine,
        16 => Delimiter::EndCompoundLine,
        17 => Delimiter::BeginCompoundTextPath,
        18 => Delimiter::EndCompoundTextPath,
        19 => Delimiter::BeginTileArray(tile_array(p)?),
        20 => Delimiter::EndTileArray,
        21 => begin_structure(p)?,
        22 => Delimiter::BeginStructureBody,
        23 => Delimiter::EndStructure,
        _ => return Err(Problem::UnknownElement),
    })
}

fn tile_array(p: &mut Parameters<'_, '_>) -> Decoded<TileArray> {
    Ok(TileArray {
        position: p.point()?,
        cell_path: p.enumerated()?,
        line_progression: p.enumerated()?,
        tiles: p.array(Parameters::integer)?,
        cells_per_tile: p.array(Parameters::integer)?,
        cell_size: p.array(Parameters::real)?,
        image_offset: p.array(Parameters::integer)?,
        image_cells: p.array(Parameters::integer)?,
    })
}

/// Skipping it for a bad flag would pair every later END with the wrong structure.
fn begin_structure<'a>(p: &mut Parameters<'a, '_>) -> Decoded<Delimiter<'a>> {
    let (id, kind) = (p.optional_string()?, p.optional_string()?);
    let inheritance = p.enumerated().unwrap_or_else(|_| {
        p.note(FaultKind::Harmless, "its inheritance flag is missing or out of range");
        Inheritance::StateList
    });
    Ok(Delimiter::BeginStructure { id, kind, inheritance })
}

pub(super) fn control(id: u8, p: &mut Parameters<'_, '_>) -> Decoded<Control> {
    Ok(match id {
        1 => Control::VdcIntegerPrecision(p.integer_precision()?),
        2 => Control::VdcRealPrecision(p.real_precision()?),
        3 => Control::AuxiliaryColour(p.colour()?),
        4 => Control::Transparency(p.enumerated()?),
        5 => Control::ClipRectangle(p.array(Parameters::point)?),
        6 => Control::ClipIndicator(p.enumerated()?),
        7 => Control::LineClippingMode(p.enumerated()?),
        8 => Control::MarkerClippingMode(p.enumerated()?),
        9 => Control::EdgeClippingMode(p.enumerated()?),
        10 => Control::NewRegion,
        11 => Control::SavePrimitiveContext(p.name()?),
        12 => Control::RestorePrimitiveContext(p.name()?),
        17 => Control::ProtectionRegionIndicator { index: p.index()?, indicator: p.index()? },
        18 => Control::GeneralizedTextPathMode(p.enumerated()?),
        19 => Control::MitreLimit(p.real()?),
        20 => transparent_cell_colour(p)?,
        _ => return Err(Problem::UnknownElement),
    })
}

fn transparent_cell_colour(p: &mut Parameters<'_, '_>) -> Decoded<Control> {
    let (on, colour) = match (p.enumerated()?, p.colour()) {
        (false, Err(_)) => {
            p.note(FaultKind::Harmless, "its colour is missing");
            let stand_in = match p.syntax.modes.colour_selection {
                ColourSelectionMode::Indexed => ColourSpecifier::Indexed(0),
                ColourSelectionMode::Direct => ColourSpecifier::Direct([0; 4]),
            };
            (false, stand_in)
        }
        (on, colour) => (on, colour?),
    };
    Ok(Control::TransparentCellColour { on, colour })
}

pub(super) fn escape<'a>(p: &mut Parameters<'a, '_>) -> Decoded<Escape<'a>> {
    let id = p.integer()?;
    if id < 0 {
        return Ok(Escape { id, data: private_data(p), record: None });
    }
    let data = p.optional_string()?;
    Ok(Escape { id, record: record::well_formed(&data, p.syntax), data })
}

pub(super) fn external<'a>(id: u8, p: &mut Parameters<'a, '_>) -> Decoded<External<'a>> {
    Ok(match id {
        1 => External::Message { action_required: p.enumerated()?, text: p.optional_string()? },
        2 => External::ApplicationData { id: p.integer()?, data: private_data(p) },
        _ => return Err(Problem::UnknownElement),
    })
}

/// A data record that has no bearing on the picture, so that no fault in it loses anything.
fn private_data<'a>(p: &mut Parameters<'a, '_>) -> crate::cgm::element::Bytes<'a> {
    let bytes = p.take_rest();
    let mut inner = Parameters::new(bytes, p.syntax);
    match (inner.string(), inner.finish()) {
        (Ok(data), None) => data,
        _ => {
            p.note(FaultKind::Harmless, "its data record is not written as a string");
            bytes.into()
        }
    }
}

pub(super) fn segment(id: u8, p: &mut Parameters<'_, '_>) -> Decoded<Segment> {
    Ok(match id {
        1 => Segment::Copy { name: p.name()?, matrix: matrix(p)?, transformed: p.enumerated()? },
        2 => Segment::InheritanceFilter {
            selection: p.several((p.remaining() / 2).saturating_sub(1), Parameters::code)?,
            setting: p.enumerated()?,
        },
        3 => Segment::ClipInheritance(p.enumerated()?),
        4 => Segment::Transformation { name: p.name()?, matrix: matrix(p)? },
        5 => Segment::Highlighting { name: p.name()?, highlighted: p.enumerated()? },
        6 => Segment::DisplayPriority { name: p.name()?, priority: p.integer()? },
        7 => Segment::PickPriority { name: p.name()?, priority: p.integer()? },
        _ => return Err(Problem::UnknownElement),
    })
}

fn matrix(p: &mut Parameters<'_, '_>) -> Decoded<Matrix> {
    Ok([p.real()?, p.real()?, p.real()?, p.real()?, p.vdc()?, p.vdc()?])
}

pub(super) fn structure_attribute<'a>(
    p: &mut Parameters<'a, '_>,
) -> Decoded<StructureAttribute<'a>> {
    Ok(StructureAttribute { name: p.string()?, record: p.record()? })
}
