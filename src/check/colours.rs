//! The rules on colour (T.14.1, T.16.9, T.20.34).

use std::{collections::BTreeMap, rc::Rc};

use super::{
    declaration::Declaration,
    findings::{Clause, Clause::T, Findings},
    styles::{Look, PerPicture, Styles},
};
use crate::cgm::element::*;

const COLOUR: Clause = T(14, 1);
/// No colour class has a higher index.
const LAST_INDEX: u32 = 255;

#[derive(Clone, Default)]
struct Settings {
    direct: bool,
    /// By [`Look`]; `None` until it is set.
    colours: [Option<ColourSpecifier>; 5],
    /// Shared with the defaults until a picture changes it.
    table: Rc<BTreeMap<u32, DirectColour>>,
    background: Option<DirectColour>,
}

#[derive(Default)]
pub(super) struct Colours {
    settings: PerPicture<Settings>,
    /// The first three different colours that a monochrome metafile shows.
    shown: Vec<DirectColour>,
}

impl Colours {
    pub fn element(
        &mut self,
        element: &Element<'_>,
        styles: &Styles,
        declared: &Declaration,
        findings: &mut Findings,
    ) {
        self.settings.follow(element);
        let settings = &mut self.settings.current;
        let last = if declared.is_monochrome() { 1 } else { LAST_INDEX };
        match *element {
            Element::Descriptor(Descriptor::MaximumColourIndex(index)) if index > last => {
                findings.breach(format!("it is {index}, but the colour class allows {last}"));
            }
            Element::Picture(PictureDescriptor::ColourSelectionMode(mode)) => {
                settings.direct = mode == ColourSelectionMode::Direct;
            }
            Element::Picture(PictureDescriptor::BackgroundColour(colour)) => {
                settings.background = Some(colour);
                self.show(colour, declared, findings);
            }
            Element::Control(
                Control::AuxiliaryColour(colour)
                | Control::TransparentCellColour { on: true, colour },
            ) => check_index(colour, declared, findings),
            Element::Attribute(Attribute::ColourTable { start, ref colours }) => {
                let length = colours.len() as u64;
                findings.at_most(findings.clause, "colours", length, u64::from(last) + 1);
                let end = u64::from(start) + length.saturating_sub(1);
                check_maximum(end, findings.clause, declared, findings);
                let entries = (start..=LAST_INDEX).zip(colours.iter().copied());
                Rc::make_mut(&mut settings.table).extend(entries);
            }
            Element::Attribute(ref attribute) => {
                if let Some((look, colour)) = selection(attribute) {
                    check_index(colour, declared, findings);
                    settings.colours[look as usize] = Some(colour);
                }
            }
            Element::Primitive(Primitive::BitonalTile { background, foreground, .. }) => {
                for colour in [background, foreground] {
                    check_index(colour, declared, findings);
                    self.draw_with(colour, declared, findings);
                }
            }
            Element::Primitive(ref primitive) => {
                use InteriorStyle::{Hatch, Hollow, Solid};
                let fills = matches!(styles.interior(), Hollow | Solid | Hatch);
                for &look in styles.looks(primitive).iter().filter(|&&it| fills || it != Look::Fill)
                {
                    let Settings { direct, colours, .. } = self.settings.current;
                    let default = (!direct).then_some(ColourSpecifier::Indexed(1));
                    if let Some(colour) = colours[look as usize].or(default) {
                        self.draw_with(colour, declared, findings);
                    }
                }
            }
            _ => {}
        }
    }

    fn draw_with(&mut self, colour: ColourSpecifier, declared: &Declaration, out: &mut Findings) {
        let Settings { table, background, .. } = &self.settings.current;
        let colour = match colour {
            ColourSpecifier::Direct(colour) => colour,
            ColourSpecifier::Indexed(index) => {
                match table.get(&index).copied().or(background.filter(|_| index == 0)) {
                    Some(colour) => colour,
                    None if table.is_empty() || index > LAST_INDEX => return,
                    None => {
                        let message = format!(
                            "it uses colour {index}, which is undefined while others are defined"
                        );
                        return out.error(COLOUR, message);
                    }
                }
            }
        };
        self.show(colour, declared, out);
    }

    fn show(&mut self, colour: DirectColour, declared: &Declaration, findings: &mut Findings) {
        if declared.is_monochrome() && self.shown.len() < 3 && !self.shown.contains(&colour) {
            self.shown.push(colour);
            if self.shown.len() == 3 {
                findings.error(COLOUR, "it brings a third colour into a monochrome metafile");
            }
        }
    }
}

fn selection(attribute: &Attribute<'_>) -> Option<(Look, ColourSpecifier)> {
    Some(match *attribute {
        Attribute::LineColour(colour) => (Look::Line, colour),
        Attribute::MarkerColour(colour) => (Look::Marker, colour),
        Attribute::TextColour(colour) => (Look::Text, colour),
        Attribute::FillColour(colour) => (Look::Fill, colour),
        Attribute::EdgeColour(colour) => (Look::Edge, colour),
        _ => return None,
    })
}

fn check_index(colour: ColourSpecifier, declared: &Declaration, findings: &mut Findings) {
    if let ColourSpecifier::Indexed(index) = colour {
        check_maximum(index.into(), T(16, 9), declared, findings);
    }
}

fn check_maximum(index: u64, clause: Clause, declared: &Declaration, findings: &mut Findings) {
    let maximum = declared.maximum_colour_index();
    if index > maximum.into() {
        let message = format!("colour {index} is beyond the maximum colour index, {maximum}");
        findings.cgm_error(clause, message);
    }
}
