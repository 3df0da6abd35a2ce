//! Attributes that keep a value for each mode.
//!
//! A colour has an indexed and a direct value, and a width or a size has one for each specification
//! mode. Changing the mode brings back the value that was last set in it, or else its default.

use super::vdc_mapping::Length;
use crate::cgm::element::{ColourSelectionMode, ColourSpecifier, Modes, SpecificationMode};

#[derive(Clone, Copy, Debug)]
pub(super) struct ModalColour([ColourSpecifier; 2]);

impl ModalColour {
    pub const BACKGROUND: Self = Self([ColourSpecifier::Indexed(0); 2]);
    pub const FOREGROUND: Self = Self([ColourSpecifier::Indexed(1); 2]);

    pub fn get(self, modes: &Modes) -> ColourSpecifier {
        self.0[modes.colour_selection as usize]
    }

    /// A colour whose form is not that of the mode counts for both.
    pub fn set(&mut self, colour: ColourSpecifier, modes: &Modes) {
        let own = match colour {
            ColourSpecifier::Indexed(_) => ColourSelectionMode::Indexed,
            ColourSpecifier::Direct(_) => ColourSelectionMode::Direct,
        };
        self.0[own as usize] = colour;
        self.0[modes.colour_selection as usize] = colour;
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ModalSize([Option<Length>; 4]);

impl ModalSize {
    pub fn get(self, mode: SpecificationMode) -> Option<Length> {
        self.0[mode as usize]
    }

    /// A size whose form is not that of `mode` counts for both.
    pub fn set(&mut self, size: Length, mode: SpecificationMode) {
        self.0[size.mode() as usize] = Some(size);
        self.0[mode as usize] = Some(size);
    }
}
