//! Elements whose last parameters producers leave out, or fill with anything, where they have no
//! effect.

use super::parameters::{Decoded, Parameters, Problem};
use crate::cgm::element::{
    Attribute, Control, Delimiter, Element, FaultKind, HorizontalAlignment, Inheritance,
    PictureDescriptor, ScalingMode, TextAlignment, VerticalAlignment, ViewportMode,
};

/// Decodes from its start an element that the grammar has refused for `problem`.
#[cold]
pub(super) fn read<'a>(
    code: (u8, u8),
    p: &mut Parameters<'a, '_>,
    problem: Problem,
) -> Decoded<Element<'a>> {
    const UNSPECIFIED: i32 = 1;
    let (element, flaw) = match code {
        // Skipping it would pair every later END with the wrong structure.
        (0, 21) => {
            let (id, kind) = (p.optional_string()?, p.optional_string()?);
            let inheritance = Inheritance::StateList;
            let begin = Delimiter::BeginStructure { id, kind, inheritance };
            (Element::Delimiter(begin), "its inheritance flag is missing or out of range")
        }
        (2, 1 | 9) => return unused_factor(code, p, problem).map(Element::Picture),
        (3, 20) if !p.enumerated::<bool>()? => {
            let colour = p.syntax.zero_colour();
            let control = Control::TransparentCellColour { on: false, colour };
            (Element::Control(control), "its colour is missing")
        }
        (5, 18) => {
            let (horizontal, vertical) = (p.enumerated()?, p.enumerated()?);
            if horizontal == HorizontalAlignment::Continuous
                || vertical == VerticalAlignment::Continuous
            {
                return Err(problem);
            }
            let (continuous_horizontal, continuous_vertical) = (0.0, 0.0);
            let alignment =
                TextAlignment { horizontal, vertical, continuous_horizontal, continuous_vertical };
            let attribute = Attribute::TextAlignment(alignment);
            (Element::Attribute(attribute), "its continuous values are missing")
        }
        (5, id @ (37 | 44)) => {
            let (cap, dash_cap) = (p.index()?, UNSPECIFIED);
            let attribute = match id {
                37 => Attribute::LineCap { cap, dash_cap },
                _ => Attribute::EdgeCap { cap, dash_cap },
            };
            (Element::Attribute(attribute), "its dash cap is missing")
        }
        _ => return Err(problem),
    };
    p.note(FaultKind::Harmless, flaw);
    Ok(element)
}

fn unused_factor(
    code: (u8, u8),
    p: &mut Parameters<'_, '_>,
    problem: Problem,
) -> Decoded<PictureDescriptor<'static>> {
    let factor = 0.0;
    let descriptor = match code {
        (2, 1) => Some(p.enumerated()?)
            .filter(|&mode| mode != ScalingMode::Metric)
            .map(|mode| PictureDescriptor::ScalingMode { mode, factor }),
        _ => Some(p.enumerated()?)
            .filter(|&mode| mode != ViewportMode::Millimetres)
            .map(|mode| PictureDescriptor::DeviceViewportSpecificationMode { mode, factor }),
    };
    if problem == Problem::NotFinite {
        p.take_rest();
    }
    descriptor.ok_or(problem)
}
