//! Events (5.7.10).

use super::{Button, Modifiers};
use crate::dom::{NodeId, Point, strings::keywords};

keywords! {
    /// The type of an [`Event`]. It parses from its name in any letter case.
    EventKind, "a type of event", str::eq_ignore_ascii_case {
        Click = "click",
        MouseDown = "mousedown",
        MouseUp = "mouseup",
        MouseOver = "mouseover",
        MouseOut = "mouseout",
        Load = "load",
        Unload = "unload",
    }
}

/// Something that has happened to an object or to the document.
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "WebCGMEvent")]
pub struct Event {
    pub(super) kind: EventKind,
    pub(super) target: Option<NodeId>,
    pub(super) button: Button,
    pub(super) num_pressed: u32,
    pub(super) position: Point,
    pub(super) modifiers: Modifiers,
    pub(super) prevented: bool,
}

impl Event {
    pub(super) fn new(kind: EventKind, target: Option<NodeId>) -> Self {
        Self {
            kind,
            target,
            button: Button::Primary,
            num_pressed: 0,
            position: Point::default(),
            modifiers: Modifiers::default(),
            prevented: false,
        }
    }

    /// Its type.
    #[doc(alias = "type")]
    pub fn kind(&self) -> EventKind {
        self.kind
    }

    /// The object that it happened to. `load` and `unload` have none.
    pub fn target(&self) -> Option<NodeId> {
        self.target
    }

    /// The button that went down or came up.
    pub fn button(&self) -> Button {
        self.button
    }

    /// 1 for a click, 2 for a double click and so on; 0 if the pointer moved while it was pressed.
    #[doc(alias = "numPressed")]
    pub fn num_pressed(&self) -> u32 {
        self.num_pressed
    }

    /// Where the pointer was, in NVDC.
    #[doc(alias("clientX", "clientY"))]
    pub fn position(&self) -> Point {
        self.position
    }

    /// The keys that were held down.
    pub fn modifiers(&self) -> Modifiers {
        self.modifiers
    }

    /// Cancels what would follow: the link of a `click`, the screentip and the cursor of a
    /// `mouseover`, or the drag after a `mousedown`. Other listeners still run.
    #[doc(alias = "preventDefault")]
    pub fn prevent_default(&mut self) {
        self.prevented = true;
    }

    /// Whether [`prevent_default`](Self::prevent_default) has been called.
    pub fn is_default_prevented(&self) -> bool {
        self.prevented
    }
}
