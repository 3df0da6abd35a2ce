//! The text attributes in force, in VDC.

use kurbo::Vec2;

use crate::{
    base::WarningKind,
    cgm::element::{self, Attribute, HorizontalAlignment, TextAlignment, TextPathMode},
    scene::{
        interpret::Report,
        model::{Alignment, RestrictionKind, Scores, TextPath, VerticalAlignment},
    },
};

/// No text can be read at a smaller expansion factor. The profile allows none below 0.1.
const LEAST_EXPANSION: f64 = 1e-3;

/// Every text attribute but the colour and the bundle index.
#[derive(Clone, Debug)]
pub(in crate::scene::interpret) struct TextState {
    pub(super) font_index: i32,
    pub(super) character_set: i32,
    pub(super) alternate_set: Option<i32>,
    pub(super) expansion: f64,
    pub(super) spacing: f64,
    /// Never parallel to `base`.
    pub(super) up: Vec2,
    pub(super) base: Vec2,
    pub(super) path: TextPath,
    pub(super) path_mode: TextPathMode,
    pub(super) scores: Scores,
    pub(super) restriction_kind: Option<RestrictionKind>,
    height: Option<f64>,
    alignment: TextAlignment,
}

impl Default for TextState {
    fn default() -> Self {
        Self {
            font_index: 1,
            character_set: 1,
            alternate_set: None,
            expansion: 1.0,
            spacing: 0.0,
            up: Vec2::new(0.0, 1.0),
            base: Vec2::new(1.0, 0.0),
            path: TextPath::Right,
            path_mode: TextPathMode::Off,
            scores: Scores::default(),
            restriction_kind: None,
            height: None,
            alignment: TextAlignment {
                horizontal: HorizontalAlignment::Normal,
                vertical: element::VerticalAlignment::Normal,
                continuous_horizontal: 0.0,
                continuous_vertical: 0.0,
            },
        }
    }
}

impl TextState {
    /// Takes over a text attribute. TEXT PRECISION has no effect (T.26.5).
    pub fn set(&mut self, attribute: &Attribute<'_>, report: &mut Report) {
        let mut refuse = |reason: String| report.warn(WarningKind::BadValue, reason);
        match *attribute {
            Attribute::TextFontIndex(index) => self.font_index = index,
            Attribute::CharacterSetIndex(index) => self.character_set = index,
            Attribute::AlternateCharacterSetIndex(index) => self.alternate_set = Some(index),
            Attribute::CharacterExpansionFactor(factor) => {
                // CorelDRAW writes 0 for "no expansion", and others a number that is as good as 0.
                self.expansion = if factor >= LEAST_EXPANSION { factor } else { 1.0 };
                if factor <= -LEAST_EXPANSION {
                    refuse("the factor is negative; 1 is used".into());
                }
            }
            Attribute::CharacterSpacing(spacing) => self.spacing = spacing,
            Attribute::CharacterHeight(height) => {
                self.height = Some(height.abs());
                if height < 0.0 {
                    refuse("the height is negative; its magnitude is used".into());
                }
            }
            Attribute::CharacterOrientation { up, base } => {
                if base.normalize().cross(up.normalize()).abs() > 1e-9 {
                    (self.up, self.base) = (up, base);
                } else {
                    refuse("the vectors are parallel or have no length, and are ignored".into());
                }
            }
            Attribute::TextPath(path) => self.path = text_path(path),
            Attribute::TextAlignment(alignment) => self.alignment = alignment,
            Attribute::TextScoreType(ref switches) => {
                for &(score, on) in switches {
                    match score {
                        1 => self.scores.right = on,
                        2 => self.scores.left = on,
                        3 => self.scores.through = on,
                        4 => self.scores.kendot = on,
                        _ if on => refuse(format!("score type {score} is unknown and not drawn")),
                        _ => {}
                    }
                }
            }
            Attribute::RestrictedTextType(index) => {
                self.restriction_kind = RestrictionKind::from_index(index);
                if self.restriction_kind.is_none() {
                    refuse(format!("type {index} is unknown; the default is used"));
                }
            }
            _ => {}
        }
    }

    pub fn set_path_mode(&mut self, mode: TextPathMode) {
        self.path_mode = mode;
    }

    pub(super) fn height(&self, context: &super::Context<'_>) -> f64 {
        match self.height {
            None => context.default_height,
            // T.20.15: zero is the minimum available height, here that of the nominal line.
            Some(0.0) => context.longer_side / 1000.0,
            Some(height) => height,
        }
    }

    pub(super) fn alignment(&self) -> Alignment {
        use element::VerticalAlignment as Vertical;
        let horizontal = match (self.alignment.horizontal, self.path) {
            (HorizontalAlignment::Continuous, _) => self.alignment.continuous_horizontal,
            (HorizontalAlignment::Left, _) | (HorizontalAlignment::Normal, TextPath::Right) => 0.0,
            (HorizontalAlignment::Right, _) | (HorizontalAlignment::Normal, TextPath::Left) => 1.0,
            (HorizontalAlignment::Centre | HorizontalAlignment::Normal, _) => 0.5,
        };
        let vertical = match (self.alignment.vertical, self.path) {
            (Vertical::Top, _) | (Vertical::Normal, TextPath::Down) => {
                VerticalAlignment::Continuous(1.0)
            }
            (Vertical::Cap, _) => VerticalAlignment::Cap,
            (Vertical::Half, _) => VerticalAlignment::Half,
            (Vertical::Base | Vertical::Normal, _) => VerticalAlignment::Base,
            (Vertical::Bottom, _) => VerticalAlignment::Continuous(0.0),
            (Vertical::Continuous, _) => {
                VerticalAlignment::Continuous(self.alignment.continuous_vertical)
            }
        };
        Alignment { horizontal, vertical }
    }
}

fn text_path(path: element::TextPath) -> TextPath {
    match path {
        element::TextPath::Right => TextPath::Right,
        element::TextPath::Left => TextPath::Left,
        element::TextPath::Up => TextPath::Up,
        element::TextPath::Down => TextPath::Down,
    }
}
