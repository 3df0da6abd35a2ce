//! What a host tells the viewer of the pointer.

use std::time::Duration;

use crate::dom::Point;

/// A button of the pointer. `button as u16` is the standard's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum Button {
    /// The left button of a right-handed mouse, a finger or a pen.
    #[default]
    Primary = 0,
    /// The middle button.
    Middle = 1,
    /// The right button of a right-handed mouse.
    Secondary = 2,
}

/// The keys that are held down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modifiers {
    /// The control key.
    #[doc(alias = "ctrlKey")]
    pub ctrl: bool,
    /// The shift key.
    #[doc(alias = "shiftKey")]
    pub shift: bool,
    /// The alt or option key.
    #[doc(alias = "altKey")]
    pub alt: bool,
    /// The meta, command or Windows key.
    #[doc(alias = "metaKey")]
    pub meta: bool,
}

/// One thing that the pointer has done. Its positions are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    pub(super) change: Change,
    /// `None` is outside the viewport.
    pub(super) pixel: Option<Point>,
    pub(super) modifiers: Modifiers,
    pub(super) time: Duration,
    pub(super) reach: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    Moved,
    Pressed(Button),
    Released(Button),
}

impl Input {
    /// It has moved to `pixel`.
    pub fn moved(pixel: Point) -> Self {
        Self::new(Change::Moved, Some(pixel))
    }

    /// A button has gone down at `pixel`.
    pub fn pressed(pixel: Point, button: Button) -> Self {
        Self::new(Change::Pressed(button), Some(pixel))
    }

    /// A button has come up at `pixel`.
    pub fn released(pixel: Point, button: Button) -> Self {
        Self::new(Change::Released(button), Some(pixel))
    }

    /// It has left the viewport, which also ends a drag.
    pub fn left() -> Self {
        Self::new(Change::Moved, None)
    }

    /// Says which keys were held down.
    #[must_use]
    pub fn with_modifiers(self, modifiers: Modifiers) -> Self {
        Self { modifiers, ..self }
    }

    /// Says when it happened, from any origin.
    ///
    /// Presses more than half a second apart are not a multiple click. Without times, only a
    /// movement ends one.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time, ..self }
    }

    /// Says that the pointer is a finger, which means the nearest hotspot within this many
    /// `pixels`: see [`Viewer::pick_within`](super::Viewer::pick_within).
    #[must_use]
    pub fn with_reach(self, pixels: f64) -> Self {
        Self { reach: pixels, ..self }
    }

    fn new(change: Change, pixel: Option<Point>) -> Self {
        Self { change, pixel, modifiers: Modifiers::default(), time: Duration::ZERO, reach: 0.0 }
    }
}
