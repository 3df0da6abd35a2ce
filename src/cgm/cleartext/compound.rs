//! Parameters whose length depends on a count or a mode before them (ISO 8632-4, clause 7).

use super::{
    form::{Direct, Each, Form, InteriorSize, Plain, Rest, Vdc, forms},
    line::Line,
    parameters::{Parameters, Parsed},
};
use crate::cgm::element::{
    CharacterSet, ColourCalibration, ColourValueExtent, FontProperty, HatchStyleDefinition,
    InterpolatedInterior, Matrix, Spline,
};

type Reals = Each<Plain>;

/// Four reals, then two VDC (6.3.5).
pub(super) struct Transformation;

forms! {
    Plain for CharacterSet<'e>:
        |input| Ok(CharacterSet { kind: input.get()?, tail: input.get()? }),
        |set, line| {
            line.put(&set.kind);
            line.put(&set.tail);
        };
    Plain for FontProperty:
        |input| {
            let (indicator, priority) = (input.get()?, input.get()?);
            Ok(FontProperty { indicator, priority, value: input.get()? })
        },
        |property, line| {
            line.new_row();
            line.integer(property.indicator);
            line.integer(property.priority);
            line.put(&property.value);
        };
    Plain for ColourValueExtent:
        |input| Ok(if input.context.syntax.has_scaled_colours() {
            ColourValueExtent::Scaled(Each::<Reals>::read(input)?)
        } else {
            ColourValueExtent::Range { min: Direct::read(input)?, max: Direct::read(input)? }
        }),
        |extent, line| match extent {
            ColourValueExtent::Range { min, max } => Each::<Direct>::write(&[*min, *max], line),
            ColourValueExtent::Scaled(pairs) => Each::<Reals>::write(pairs, line),
        };
    Transformation for Matrix:
        |input| {
            let ([a, b, c, d], [x, y]) = (Reals::read(input)?, Each::<Vdc>::read(input)?);
            Ok([a, b, c, d, x, y])
        },
        |&[a, b, c, d, x, y], line| {
            Reals::write(&[a, b, c, d], line);
            Each::<Vdc>::write(&[x, y], line);
        };
}

impl<'e> Form<'e, Spline<'e>> for Plain {
    fn read(input: &mut Parameters<'_, 'e>) -> Parsed<Spline<'e>> {
        let order: u16 = input.integer()?;
        let count = input.integer()?;
        let points = input.point_list(count)?;
        let knots = input.repeat(count.saturating_add(order.into()), Self::read)?;
        Ok(Spline { order: order.into(), points, knots, range: Reals::read(input)? })
    }

    fn write(spline: &Spline<'e>, line: &mut Line<'_>) {
        line.integer(spline.order);
        line.integer(spline.points.len());
        line.put(&spline.points);
        Rest::<Self>::write(&spline.knots, line);
        Reals::write(&spline.range, line);
    }
}

impl Form<'_, Box<HatchStyleDefinition>> for Plain {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<Box<HatchStyleDefinition>> {
        let (index, style) = (input.get()?, input.get()?);
        let (directions, cycle) = (Each::<InteriorSize>::read(input)?, InteriorSize::read(input)?);
        let count = input.integer()?;
        let gaps = input.repeat(count, Self::read)?;
        let line_types = input.repeat(count, Self::read)?;
        Ok(Box::new(HatchStyleDefinition { index, style, directions, cycle, gaps, line_types }))
    }

    fn write(hatch: &Box<HatchStyleDefinition>, line: &mut Line<'_>) {
        line.integer(hatch.index);
        line.put(&hatch.style);
        Each::<InteriorSize>::write(&hatch.directions, line);
        InteriorSize::write(&hatch.cycle, line);
        line.integer(hatch.gaps.len());
        hatch.gaps.iter().chain(&hatch.line_types).for_each(|&value| line.integer(value));
    }
}

impl Form<'_, InterpolatedInterior> for Plain {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<InterpolatedInterior> {
        const PARALLEL: i32 = 1;
        let style = input.get()?;
        let geometry = input.repeat(if style == PARALLEL { 2 } else { 4 }, InteriorSize::read)?;
        let count = input.integer()?;
        let stages = input.repeat(count, Self::read)?;
        Ok(InterpolatedInterior { style, geometry, stages, colours: Rest::<Self>::read(input)? })
    }

    fn write(interior: &InterpolatedInterior, line: &mut Line<'_>) {
        line.integer(interior.style);
        Rest::<InteriorSize>::write(&interior.geometry, line);
        line.integer(interior.stages.len());
        Rest::<Self>::write(&interior.stages, line);
        Rest::<Self>::write(&interior.colours, line);
    }
}

impl Form<'_, Box<ColourCalibration>> for Plain {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<Box<ColourCalibration>> {
        let (selection, reference_white) = (input.get()?, Reals::read(input)?);
        let (rgb_matrix, abc_matrix) = (Reals::read(input)?, Reals::read(input)?);
        let entries = input.integer()?;
        let mut table = || input.repeat(entries, Each::<Self>::read);
        let lookup_tables = [table()?, table()?, table()?];
        let locations = input.integer()?;
        let colours = input.repeat(locations, Direct::read)?;
        let grid = colours.into_iter().zip(input.repeat(locations, Reals::read)?).collect();
        Ok(Box::new(ColourCalibration {
            selection,
            reference_white,
            rgb_matrix,
            abc_matrix,
            lookup_tables,
            grid,
        }))
    }

    fn write(calibration: &Box<ColourCalibration>, line: &mut Line<'_>) {
        line.integer(calibration.selection);
        Reals::write(&calibration.reference_white, line);
        Each::<Reals>::write(&[calibration.rgb_matrix, calibration.abc_matrix], line);
        line.integer(calibration.lookup_tables[0].len());
        calibration.lookup_tables.iter().flatten().flatten().for_each(|&value| line.integer(value));
        line.integer(calibration.grid.len());
        calibration.grid.iter().for_each(|(colour, _)| Direct::write(colour, line));
        calibration.grid.iter().for_each(|(_, xyz)| Reals::write(xyz, line));
    }
}
