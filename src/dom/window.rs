//! How much of a picture shows around a view.

use kurbo::{Rect, Size};

/// The proportions of whatever a document is shown in. A view is widened to them.
///
/// It is all that a document knows of its viewer. A fragment that moves the view must keep the
/// present scale (3.1.2.4), and so needs the size of what shows now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WindowShape {
    /// Positive, in any unit.
    pub proportions: Size,
    /// Whether the initial view covers the window rather than fitting into it.
    pub covers: bool,
}

impl WindowShape {
    /// The size in NVDC of what shows. `view` is `None` for the initial view of `extent`.
    pub fn size(self, extent: Rect, view: Option<Rect>) -> Size {
        let target = view.unwrap_or(extent);
        let across = target.width() / self.proportions.width;
        let down = target.height() / self.proportions.height;
        let covers = view.is_none() && self.covers;
        self.proportions * if covers { across.min(down) } else { across.max(down) }
    }
}
