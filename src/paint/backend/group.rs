//! The structure of a drawing, for formats that keep it.

use kurbo::PathEl;

use crate::scene::model::Link;

/// Takes the beginnings and the ends of nested groups.
pub(crate) trait GroupSink {
    fn begin_group(&mut self, group: &Group<'_>);

    fn end_group(&mut self);

    /// Whether hidden drawing is wanted in the innermost open group, for a reader to show later.
    fn keeps_hidden(&self) -> bool {
        true
    }

    /// Whether the format cannot make ink react to the pointer. A group with a link or a tooltip
    /// then has a box around its content, if it has no other hit area.
    fn needs_hit_areas(&self) -> bool {
        false
    }
}

/// A named part of the drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group<'a> {
    pub id: &'a str,
    /// Its type, such as `layer`.
    pub kind: &'a str,
    pub names: &'a [String],
    /// The name under which a list of layers shows it.
    pub label: Option<&'a str>,
    pub tooltip: Option<&'a str>,
    pub links: &'a [Link],
    /// The even-odd area that reacts to the pointer in place of the group's ink.
    pub hit_area: Option<&'a [PathEl]>,
    /// Both are computed values: a visible group may stand in a hidden one.
    pub visible: bool,
    pub interactive: bool,
    /// Whether `visible` is only that of the group around it.
    pub inherits_visibility: bool,
}
