//! Metafile descriptor and picture descriptor elements (8.3, 8.4).

use kurbo::Point;

use super::{
    parameters::{Decoded, Parameters, Problem},
    record::viewport_coordinate,
};
use crate::cgm::element::{
    CharacterSet, ColourCalibration, ColourValueExtent, Descriptor, FaultKind, FillRepresentation,
    FontProperty, GlyphMapping, HatchStyleDefinition, LocationType, PictureDescriptor, RealFormat,
    Representation, ScalingMode, SpecificationMode, TextRepresentation, ViewportMode,
};

pub(super) fn metafile<'a>(id: u8, p: &mut Parameters<'a, '_>) -> Decoded<Descriptor<'a>> {
    Ok(match id {
        1 => Descriptor::MetafileVersion(p.integer()?),
        2 => Descriptor::MetafileDescription(p.optional_string()?),
        3 => Descriptor::VdcType(p.enumerated()?),
        4 => Descriptor::IntegerPrecision(p.integer_precision()?),
        5 => Descriptor::RealPrecision(p.real_precision()?),
        6 => Descriptor::IndexPrecision(p.integer_precision()?),
        7 => Descriptor::ColourPrecision(p.integer_precision()?),
        8 => Descriptor::ColourIndexPrecision(p.integer_precision()?),
        9 => Descriptor::MaximumColourIndex(p.colour_index()?),
        10 => Descriptor::ColourValueExtent(colour_value_extent(p)?),
        11 => Descriptor::MetafileElementList(element_list(p)),
        13 => Descriptor::FontList(p.list(Parameters::string)?),
        14 => Descriptor::CharacterSetList(p.list(character_set)?),
        15 => Descriptor::CharacterCodingAnnouncer(p.enumerated()?),
        16 => Descriptor::NamePrecision(p.integer_precision()?),
        17 => Descriptor::MaximumVdcExtent(p.array(Parameters::point)?),
        18 => Descriptor::SegmentPriorityExtent { min: p.integer()?, max: p.integer()? },
        19 => Descriptor::ColourModel(p.index()?),
        20 => Descriptor::ColourCalibration(Box::new(colour_calibration(p)?)),
        21 => Descriptor::FontProperties(p.list(font_property)?),
        22 => Descriptor::GlyphMapping(glyph_mapping(p)?),
        23 => Descriptor::SymbolLibraryList(p.list(Parameters::string)?),
        24 => {
            let location_type = p.enumerated()?;
            let entries = p.list(|p| {
                Ok((p.string()?, location(p, location_type)?, location(p, location_type)?))
            })?;
            Descriptor::PictureDirectory { location_type, entries }
        }
        _ => return Err(Problem::UnknownElement),
    })
}

fn colour_value_extent(p: &mut Parameters<'_, '_>) -> Decoded<ColourValueExtent> {
    Ok(if p.syntax.has_scaled_colours() {
        ColourValueExtent::Scaled(p.array(|p| p.array(Parameters::real))?)
    } else {
        ColourValueExtent::Range { min: p.direct_colour()?, max: p.direct_colour()? }
    })
}

/// The list has no bearing on the picture, so no fault in it loses anything.
fn element_list(p: &mut Parameters<'_, '_>) -> Vec<(i32, i32)> {
    let count = p.count();
    let pairs: Vec<_> = std::iter::from_fn(|| p.index().ok().zip(p.index().ok())).collect();
    if count != Ok(pairs.len()) {
        p.note(FaultKind::Harmless, "its count is not the length of its list");
    }
    pairs
}

fn character_set<'a>(p: &mut Parameters<'a, '_>) -> Decoded<CharacterSet<'a>> {
    Ok(CharacterSet { kind: p.enumerated()?, tail: p.string()? })
}

fn colour_calibration(p: &mut Parameters<'_, '_>) -> Decoded<ColourCalibration> {
    let selection = p.index()?;
    let reference_white = p.array(Parameters::real)?;
    let (rgb_matrix, abc_matrix) = (p.array(Parameters::real)?, p.array(Parameters::real)?);
    let entries = p.count()?;
    let mut table = || p.several(entries, |p| p.array(Parameters::component));
    let lookup_tables = [table()?, table()?, table()?];
    let locations = p.count()?;
    let colours = p.several(locations, Parameters::direct_colour)?;
    let values = p.several(locations, |p| p.array(Parameters::real))?;
    let grid = colours.into_iter().zip(values).collect();
    Ok(ColourCalibration {
        selection,
        reference_white,
        rgb_matrix,
        abc_matrix,
        lookup_tables,
        grid,
    })
}

fn font_property(p: &mut Parameters<'_, '_>) -> Decoded<FontProperty> {
    Ok(FontProperty { indicator: p.index()?, priority: p.integer()?, value: p.record()? })
}

fn glyph_mapping<'a>(p: &mut Parameters<'a, '_>) -> Decoded<GlyphMapping<'a>> {
    Ok(GlyphMapping {
        character_set_index: p.index()?,
        basis: character_set(p)?,
        octets_per_code: p.integer()?,
        glyph_source: p.index()?,
        associations: p.record()?,
    })
}

fn location(p: &mut Parameters<'_, '_>, location_type: LocationType) -> Decoded<u32> {
    p.unsigned(8 << location_type as u8)
}

pub(super) fn picture<'a>(id: u8, p: &mut Parameters<'a, '_>) -> Decoded<PictureDescriptor<'a>> {
    use PictureDescriptor as D;
    let modes = p.syntax.modes;
    Ok(match id {
        1 => {
            let mode = p.enumerated()?;
            D::ScalingMode { mode, factor: scale_factor(p, mode == ScalingMode::Metric)? }
        }
        2 => D::ColourSelectionMode(p.enumerated()?),
        3 => D::LineWidthSpecificationMode(p.enumerated()?),
        4 => D::MarkerSizeSpecificationMode(p.enumerated()?),
        5 => D::EdgeWidthSpecificationMode(p.enumerated()?),
        6 => D::VdcExtent(p.array(Parameters::point)?),
        7 => D::BackgroundColour(p.direct_colour()?),
        8 => D::DeviceViewport(p.array(viewport_point)?),
        9 => {
            let mode = p.enumerated()?;
            let factor = scale_factor(p, mode == ViewportMode::Millimetres)?;
            D::DeviceViewportSpecificationMode { mode, factor }
        }
        10 => D::DeviceViewportMapping {
            isotropic: p.enumerated()?,
            horizontal: p.enumerated()?,
            vertical: p.enumerated()?,
        },
        11 => D::LineRepresentation(representation(p, modes.line_width)?),
        12 => D::MarkerRepresentation(representation(p, modes.marker_size)?),
        13 => D::TextRepresentation(text_representation(p)?),
        14 => D::FillRepresentation(fill_representation(p)?),
        15 => D::EdgeRepresentation(representation(p, modes.edge_width)?),
        16 => D::InteriorStyleSpecificationMode(p.enumerated()?),
        17 => D::LineAndEdgeTypeDefinition {
            index: p.index()?,
            cycle: p.size(modes.line_width)?,
            dashes: p.list(Parameters::integer)?,
        },
        18 => D::HatchStyleDefinition(Box::new(hatch_style(p)?)),
        19 => D::GeometricPatternDefinition {
            index: p.index()?,
            segment: p.name()?,
            extent: p.array(Parameters::point)?,
        },
        20 => {
            let location_type = p.enumerated()?;
            let entries = p.list(|p| Ok((p.string()?, location(p, location_type)?)))?;
            D::StructureDirectory { location_type, entries }
        }
        _ => return Err(Problem::UnknownElement),
    })
}

/// Table 1, note 10: always floating point. Where it is not `used`, producers write anything.
fn scale_factor(p: &mut Parameters<'_, '_>, used: bool) -> Decoded<f64> {
    let format = if p.remaining() >= 8 { RealFormat::Float64 } else { RealFormat::Float32 };
    match p.real_as(format) {
        Err(_) if !used => Ok(0.0),
        factor => factor,
    }
}

fn viewport_point(p: &mut Parameters<'_, '_>) -> Decoded<Point> {
    Ok(Point::new(viewport_coordinate(p)?, viewport_coordinate(p)?))
}

fn representation(p: &mut Parameters<'_, '_>, mode: SpecificationMode) -> Decoded<Representation> {
    Ok(Representation {
        index: p.index()?,
        kind: p.index()?,
        size: p.size(mode)?,
        colour: p.colour()?,
    })
}

fn text_representation(p: &mut Parameters<'_, '_>) -> Decoded<TextRepresentation> {
    Ok(TextRepresentation {
        index: p.index()?,
        font: p.index()?,
        precision: p.enumerated()?,
        spacing: p.real()?,
        expansion: p.real()?,
        colour: p.colour()?,
    })
}

fn fill_representation(p: &mut Parameters<'_, '_>) -> Decoded<FillRepresentation> {
    Ok(FillRepresentation {
        index: p.index()?,
        style: p.enumerated()?,
        colour: p.colour()?,
        hatch: p.index()?,
        pattern: p.index()?,
    })
}

fn hatch_style(p: &mut Parameters<'_, '_>) -> Decoded<HatchStyleDefinition> {
    let mode = p.syntax.modes.interior_style;
    let (index, style) = (p.index()?, p.enumerated()?);
    let (directions, cycle) = (p.array(|p| p.size(mode))?, p.size(mode)?);
    let lines = p.count()?;
    let gaps = p.several(lines, Parameters::integer)?;
    let line_types = p.several(lines, Parameters::index)?;
    Ok(HatchStyleDefinition { index, style, directions, cycle, gaps, line_types })
}
