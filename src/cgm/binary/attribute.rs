//! Attribute elements (8.7).

use super::{
    parameters::{Decoded, Parameters, Problem},
    raster::colour_list,
};
use crate::cgm::element::{
    Attribute, ColourList, FaultKind, HorizontalAlignment, InterpolatedInterior, PatternTable,
    TextAlignment, VerticalAlignment,
};

pub(super) fn attribute<'a>(id: u8, p: &mut Parameters<'a, '_>) -> Decoded<Attribute<'a>> {
    let modes = &p.syntax.modes;
    Ok(match id {
        1 => Attribute::LineBundleIndex(p.index()?),
        2 => Attribute::LineType(p.index()?),
        3 => Attribute::LineWidth(p.lone_size(modes.line_width)?),
        4 => Attribute::LineColour(p.colour()?),
        5 => Attribute::MarkerBundleIndex(p.index()?),
        6 => Attribute::MarkerType(p.index()?),
        7 => Attribute::MarkerSize(p.lone_size(modes.marker_size)?),
        8 => Attribute::MarkerColour(p.colour()?),
        9 => Attribute::TextBundleIndex(p.index()?),
        10 => Attribute::TextFontIndex(p.index()?),
        11 => Attribute::TextPrecision(p.enumerated()?),
        12 => Attribute::CharacterExpansionFactor(p.real()?),
        13 => Attribute::CharacterSpacing(p.real()?),
        14 => Attribute::TextColour(p.colour()?),
        15 => Attribute::CharacterHeight(p.vdc()?),
        16 => Attribute::CharacterOrientation { up: p.vector()?, base: p.vector()? },
        17 => Attribute::TextPath(p.enumerated()?),
        18 => Attribute::TextAlignment(text_alignment(p)?),
        19 => Attribute::CharacterSetIndex(p.index()?),
        20 => Attribute::AlternateCharacterSetIndex(p.index()?),
        21 => Attribute::FillBundleIndex(p.index()?),
        22 => Attribute::InteriorStyle(p.enumerated()?),
        23 => Attribute::FillColour(p.colour()?),
        24 => Attribute::HatchIndex(p.index()?),
        25 => Attribute::PatternIndex(p.index()?),
        26 => Attribute::EdgeBundleIndex(p.index()?),
        27 => Attribute::EdgeType(p.index()?),
        28 => Attribute::EdgeWidth(p.lone_size(modes.edge_width)?),
        29 => Attribute::EdgeColour(p.colour()?),
        30 => Attribute::EdgeVisibility(p.enumerated()?),
        31 => Attribute::FillReferencePoint(p.point()?),
        32 => Attribute::PatternTable(pattern_table(p)?),
        33 => Attribute::PatternSize(p.array(|p| p.size(modes.interior_style))?),
        34 => Attribute::ColourTable {
            start: p.colour_index()?,
            colours: p.list(Parameters::direct_colour)?,
        },
        35 => Attribute::AspectSourceFlags(p.list(|p| Ok((p.enumerated()?, p.enumerated()?)))?),
        36 => Attribute::PickIdentifier(p.name()?),
        37 => Attribute::LineCap { cap: p.index()?, dash_cap: dash_cap(p) },
        38 => Attribute::LineJoin(p.index()?),
        39 => Attribute::LineTypeContinuation(p.index()?),
        40 => Attribute::LineTypeInitialOffset(p.real()?),
        41 => Attribute::TextScoreType(p.list(|p| Ok((p.index()?, p.enumerated()?)))?),
        42 => Attribute::RestrictedTextType(p.index()?),
        43 => Attribute::InterpolatedInterior(interpolated_interior(p)?),
        44 => Attribute::EdgeCap { cap: p.index()?, dash_cap: dash_cap(p) },
        45 => Attribute::EdgeJoin(p.index()?),
        46 => Attribute::EdgeTypeContinuation(p.index()?),
        47 => Attribute::EdgeTypeInitialOffset(p.real()?),
        48 => Attribute::SymbolLibraryIndex(p.index()?),
        49 => Attribute::SymbolColour(p.colour()?),
        50 => Attribute::SymbolSize { scale: p.enumerated()?, height: p.vdc()?, width: p.vdc()? },
        51 => Attribute::SymbolOrientation { up: p.vector()?, base: p.vector()? },
        _ => return Err(Problem::UnknownElement),
    })
}

fn dash_cap(p: &mut Parameters<'_, '_>) -> i32 {
    const UNSPECIFIED: i32 = 1;
    p.index().unwrap_or_else(|_| {
        p.note(FaultKind::Harmless, "its dash cap is missing");
        UNSPECIFIED
    })
}

fn text_alignment(p: &mut Parameters<'_, '_>) -> Decoded<TextAlignment> {
    let (horizontal, vertical) = (p.enumerated()?, p.enumerated()?);
    let continuous =
        horizontal == HorizontalAlignment::Continuous || vertical == VerticalAlignment::Continuous;
    let [continuous_horizontal, continuous_vertical] = match p.array(Parameters::real) {
        Err(_) if !continuous => {
            p.note(FaultKind::Harmless, "its continuous values are missing");
            [0.0; 2]
        }
        values => values?,
    };
    Ok(TextAlignment { horizontal, vertical, continuous_horizontal, continuous_vertical })
}

fn pattern_table<'a>(p: &mut Parameters<'a, '_>) -> Decoded<PatternTable<'a>> {
    let (index, nx, ny) = (p.index()?, p.integer()?, p.integer()?);
    let colours = colour_list(p.integer()?, p.syntax)?;
    Ok(PatternTable {
        index,
        nx,
        ny,
        colours: ColourList { data: p.take_rest().into(), ..colours },
    })
}

fn interpolated_interior(p: &mut Parameters<'_, '_>) -> Decoded<InterpolatedInterior> {
    let style = p.index()?;
    let coordinates = match style {
        1 => 2,
        2 | 3 => 4,
        _ => return Err(Problem::OutOfRange("the style")),
    };
    let geometry = p.several(coordinates, |p| p.size(p.syntax.modes.interior_style))?;
    let count = p.count()?;
    let stages = p.several(count, Parameters::real)?;
    Ok(InterpolatedInterior { style, geometry, stages, colours: p.list(Parameters::colour)? })
}
