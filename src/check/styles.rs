//! Line types, hatch styles and patterns: how many are defined, and that those in use are.

use std::collections::BTreeSet;

use super::findings::{Clause::T, Findings};
use crate::cgm::element::{
    Attribute, Delimiter, Element, InteriorStyle, PictureDescriptor, Primitive,
};

/// The attributes that a primitive takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Look {
    Line,
    Marker,
    Text,
    Fill,
    Edge,
}

/// A value that the defaults set, and that each picture then starts from.
#[derive(Default)]
pub(super) struct PerPicture<T> {
    pub current: T,
    defaults: Option<T>,
}

impl<T: Clone> PerPicture<T> {
    pub fn follow(&mut self, element: &Element<'_>) {
        if let Element::Delimiter(Delimiter::BeginPicture(_)) = element {
            self.current = self.defaults.get_or_insert_with(|| self.current.clone()).clone();
        }
    }
}

#[derive(Clone, Default)]
struct Settings {
    line_type: i32,
    edge_type: i32,
    hatch: i32,
    pattern: Option<i32>,
    interior: Option<InteriorStyle>,
    has_edges: bool,
    line_types: Definitions<32>,
    hatches: Definitions<32>,
    patterns: Definitions<64>,
}

/// The indexes defined so far. It stops growing once there are more than `MOST`.
#[derive(Clone, Default)]
struct Definitions<const MOST: usize>(BTreeSet<i32>);

impl<const MOST: usize> Definitions<MOST> {
    fn define(&mut self, index: i32, findings: &mut Findings) {
        if self.0.len() <= MOST {
            self.0.insert(index);
        }
        if self.0.len() > MOST {
            findings.breach(format!("more than {MOST} are defined at once"));
        }
    }

    fn lacks(&self, index: i32) -> bool {
        self.0.len() <= MOST && !self.0.contains(&index)
    }
}

#[derive(Default)]
pub(super) struct Styles {
    settings: PerPicture<Settings>,
    in_figure: bool,
    /// In a protection region or a text path, whose primitives are not drawn.
    in_outline: bool,
}

impl Styles {
    pub fn element(&mut self, element: &Element<'_>, findings: &mut Findings) {
        use Delimiter::*;
        self.settings.follow(element);
        let settings = &mut self.settings.current;
        match element {
            Element::Delimiter(delimiter) => match delimiter {
                BeginFigure | EndFigure => self.in_figure = *delimiter == BeginFigure,
                BeginProtectionRegion(_) | BeginCompoundTextPath => self.in_outline = true,
                EndProtectionRegion | EndCompoundTextPath => self.in_outline = false,
                _ => {}
            },
            Element::Picture(PictureDescriptor::LineAndEdgeTypeDefinition { index, .. }) => {
                settings.line_types.define(*index, findings);
            }
            Element::Picture(PictureDescriptor::HatchStyleDefinition(hatch)) => {
                settings.hatches.define(hatch.index, findings);
            }
            Element::Attribute(attribute) => match *attribute {
                Attribute::LineType(index) => settings.line_type = index,
                Attribute::EdgeType(index) => settings.edge_type = index,
                Attribute::HatchIndex(index) => settings.hatch = index,
                Attribute::PatternIndex(index) => settings.pattern = Some(index),
                Attribute::InteriorStyle(style) => settings.interior = Some(style),
                Attribute::EdgeVisibility(on) => settings.has_edges = on,
                Attribute::PatternTable(ref table) => {
                    settings.patterns.define(table.index, findings);
                }
                _ => {}
            },
            Element::Primitive(primitive) => {
                self.looks(primitive).iter().for_each(|&look| self.check_defined(look, findings));
            }
            _ => {}
        }
    }

    /// The attributes that `primitive` is drawn with, where it stands.
    pub fn looks(&self, primitive: &Primitive<'_>) -> &'static [Look] {
        let area: &[_] = match self.settings.current.has_edges {
            true => &[Look::Fill, Look::Edge],
            false => &[Look::Fill],
        };
        match primitive.kind().id {
            _ if self.in_outline => &[],
            _ if self.in_figure => area,
            1 | 2 | 13 | 15 | 18 | 20 | 22..=26 => &[Look::Line],
            3 => &[Look::Marker],
            4..=6 => &[Look::Text],
            7 | 8 | 11 | 12 | 14 | 16 | 17 | 19 => area,
            _ => &[],
        }
    }

    pub fn interior(&self) -> InteriorStyle {
        self.settings.current.interior.unwrap_or(InteriorStyle::Hollow)
    }

    fn check_defined(&self, look: Look, findings: &mut Findings) {
        let Settings { line_type, edge_type, hatch, pattern, .. } = self.settings.current;
        let Settings { line_types, hatches, patterns, .. } = &self.settings.current;
        let pattern = pattern.unwrap_or(1);
        let (row, what, index) = match (look, self.interior()) {
            (Look::Line, _) if line_type < 0 && line_types.lacks(line_type) => {
                (2, "line type", line_type)
            }
            (Look::Edge, _) if edge_type < 0 && line_types.lacks(edge_type) => {
                (27, "edge type", edge_type)
            }
            (Look::Fill, InteriorStyle::Hatch) if hatch < 0 && hatches.lacks(hatch) => {
                (24, "hatch style", hatch)
            }
            (Look::Fill, InteriorStyle::Pattern) if patterns.lacks(pattern) => {
                (25, "pattern", pattern)
            }
            _ => return,
        };
        findings.error(T(20, row), format!("it uses {what} {index}, which is not defined"));
    }
}
