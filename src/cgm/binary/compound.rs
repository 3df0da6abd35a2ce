//! Parameters whose length depends on a count or a mode before them (clause 8).

use super::{
    body::Body,
    form::{Direct, Each, Form, Index, InteriorSize, Plain, Private, Rest, Vdc, forms},
    parameters::{Decoded, Parameters, Problem},
    record,
};
use crate::cgm::element::{
    CharacterSet, ColourCalibration, ColourValueExtent, Escape, FaultKind, FontProperty,
    HatchStyleDefinition, InterpolatedInterior, Matrix, Spline,
};

type Reals = Each<Plain>;

/// Four reals, then two VDC.
pub(super) struct Transformation;
/// The pairs of METAFILE ELEMENT LIST, after their number.
pub(super) struct ElementNames;
/// The selection of INHERITANCE FILTER, which leaves room for the setting after it.
pub(super) struct Filter;

forms! {
    Plain for CharacterSet<'a>:
        |p| Ok(CharacterSet { kind: p.enumerated()?, tail: p.string()? }),
        |set, body| {
            body.put(&set.kind);
            body.put(&set.tail);
        };
    Plain for FontProperty:
        |p| Ok(FontProperty { indicator: p.index()?, priority: p.integer()?, value: p.record()? }),
        |property, body| {
            Index::write(&property.indicator, body);
            body.put(&property.priority);
            body.put(&property.value);
        };
    Plain for ColourValueExtent:
        |p| Ok(if p.syntax.has_scaled_colours() {
            ColourValueExtent::Scaled(Each::<Reals>::read(p)?)
        } else {
            ColourValueExtent::Range { min: p.direct_colour()?, max: p.direct_colour()? }
        }),
        |extent, body| match extent {
            ColourValueExtent::Range { min, max } => Each::<Direct>::write(&[*min, *max], body),
            ColourValueExtent::Scaled(pairs) => Each::<Reals>::write(pairs, body),
        };
    Transformation for Matrix:
        |p| Ok([p.real()?, p.real()?, p.real()?, p.real()?, p.vdc()?, p.vdc()?]),
        |&[a, b, c, d, x, y], body| {
            Reals::write(&[a, b, c, d], body);
            Each::<Vdc>::write(&[x, y], body);
        };
    // The list has no bearing on the picture, so no fault in it loses anything.
    ElementNames for Vec<(i32, i32)>:
        |p| {
            let count = p.count();
            let pairs: Vec<_> =
                std::iter::from_fn(|| p.index().ok().zip(p.index().ok())).collect();
            if count != Ok(pairs.len()) {
                p.note(FaultKind::Harmless, "its count is not the length of its list");
            }
            Ok(pairs)
        },
        |pairs, body| {
            body.count(pairs.len());
            body.each(pairs, |&pair, body| Each::<Index>::write(&pair.into(), body));
        };
    Filter for Vec<i16>:
        |p| p.several((p.remaining() / 2).saturating_sub(1), Parameters::code),
        |codes, body| body.each(codes, |&code, body| body.code(code));
    Plain for Escape<'a>:
        |p| {
            let id = p.integer()?;
            let data = if id > 0 { p.optional_string() } else { Private::read(p) }?;
            let record = (id > 0).then(|| record::well_formed(&data, p.syntax)).flatten();
            Ok(Escape { id, data, record })
        },
        |escape, body| {
            body.put(&escape.id);
            match &escape.record {
                Some(record) => body.put(record),
                None => body.string(&escape.data),
            }
        };
}

impl<'a> Form<'a, Spline<'a>> for Plain {
    fn read(p: &mut Parameters<'a, '_>) -> Decoded<Spline<'a>> {
        let (order, count) = (p.count()?, p.count()?);
        Ok(Spline {
            order: order as i32,
            points: p.points(count)?,
            knots: p.several(order + count, Parameters::real)?,
            range: Reals::read(p)?,
        })
    }

    fn write(spline: &Spline<'a>, body: &mut Body<'_>) {
        body.put(&spline.order);
        body.count(spline.points.len());
        body.points(spline.points);
        Rest::<Self>::write(&spline.knots, body);
        Reals::write(&spline.range, body);
    }
}

impl Form<'_, Box<HatchStyleDefinition>> for Plain {
    fn read(p: &mut Parameters<'_, '_>) -> Decoded<Box<HatchStyleDefinition>> {
        let (index, style) = (p.index()?, p.enumerated()?);
        let (directions, cycle) = (Each::<InteriorSize>::read(p)?, InteriorSize::read(p)?);
        let lines = p.count()?;
        let gaps = p.several(lines, Parameters::integer)?;
        let line_types = p.several(lines, Parameters::index)?;
        Ok(Box::new(HatchStyleDefinition { index, style, directions, cycle, gaps, line_types }))
    }

    fn write(hatch: &Box<HatchStyleDefinition>, body: &mut Body<'_>) {
        Index::write(&hatch.index, body);
        body.put(&hatch.style);
        Each::<InteriorSize>::write(&hatch.directions, body);
        body.size(hatch.cycle);
        body.count(hatch.gaps.len());
        Rest::<Self>::write(&hatch.gaps, body);
        Rest::<Index>::write(&hatch.line_types, body);
    }
}

impl Form<'_, InterpolatedInterior> for Plain {
    fn read(p: &mut Parameters<'_, '_>) -> Decoded<InterpolatedInterior> {
        let style = p.index()?;
        let coordinates = match style {
            1 => 2,
            2 | 3 => 4,
            _ => return Err(Problem::OutOfRange("the style")),
        };
        let geometry = p.several(coordinates, InteriorSize::read)?;
        let count = p.count()?;
        let stages = p.several(count, Parameters::real)?;
        Ok(InterpolatedInterior { style, geometry, stages, colours: Rest::<Self>::read(p)? })
    }

    fn write(interior: &InterpolatedInterior, body: &mut Body<'_>) {
        body.require((1..=3).contains(&interior.style), "the style is out of range");
        Index::write(&interior.style, body);
        Rest::<InteriorSize>::write(&interior.geometry, body);
        body.count(interior.stages.len());
        Rest::<Self>::write(&interior.stages, body);
        Rest::<Self>::write(&interior.colours, body);
    }
}

impl Form<'_, Box<ColourCalibration>> for Plain {
    fn read(p: &mut Parameters<'_, '_>) -> Decoded<Box<ColourCalibration>> {
        let (selection, reference_white) = (p.index()?, Reals::read(p)?);
        let (rgb_matrix, abc_matrix) = (Reals::read(p)?, Reals::read(p)?);
        let entries = p.count()?;
        let mut table = || p.several(entries, |p| p.array(Parameters::component));
        let lookup_tables = [table()?, table()?, table()?];
        let locations = p.count()?;
        let colours = p.several(locations, Parameters::direct_colour)?;
        let grid = colours.into_iter().zip(p.several(locations, Reals::read)?).collect();
        Ok(Box::new(ColourCalibration {
            selection,
            reference_white,
            rgb_matrix,
            abc_matrix,
            lookup_tables,
            grid,
        }))
    }

    fn write(calibration: &Box<ColourCalibration>, body: &mut Body<'_>) {
        Index::write(&calibration.selection, body);
        Reals::write(&calibration.reference_white, body);
        Each::<Reals>::write(&[calibration.rgb_matrix, calibration.abc_matrix], body);
        body.count(calibration.lookup_tables[0].len());
        for table in &calibration.lookup_tables {
            body.each(table.as_flattened(), |&value, body| body.component(value.into()));
        }
        body.count(calibration.grid.len());
        body.each(&calibration.grid, |(colour, _), body| body.direct_colour(colour));
        body.each(&calibration.grid, |(_, xyz), body| Reals::write(xyz, body));
    }
}
