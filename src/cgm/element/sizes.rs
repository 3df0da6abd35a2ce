//! The sizes that a specification mode governs.

use super::{
    Attribute, Element, Modes, PictureDescriptor, Representation, Size, SpecificationMode,
};

/// A size, how to look up its specification mode, and the element that sets that mode.
pub(crate) type ModalSize =
    (Size, fn(&Modes) -> SpecificationMode, fn(SpecificationMode) -> PictureDescriptor<'static>);

/// The width or the size of lines, markers or edges that `element` has.
pub(crate) fn modal_size(element: &Element<'_>) -> Option<ModalSize> {
    use PictureDescriptor::*;
    Some(match *element {
        Element::Attribute(Attribute::LineWidth(size))
        | Element::Picture(
            LineRepresentation(Representation { size, .. })
            | LineAndEdgeTypeDefinition { cycle: size, .. },
        ) => (size, |modes| modes.line_width, LineWidthSpecificationMode),
        Element::Attribute(Attribute::MarkerSize(size))
        | Element::Picture(MarkerRepresentation(Representation { size, .. })) => {
            (size, |modes| modes.marker_size, MarkerSizeSpecificationMode)
        }
        Element::Attribute(Attribute::EdgeWidth(size))
        | Element::Picture(EdgeRepresentation(Representation { size, .. })) => {
            (size, |modes| modes.edge_width, EdgeWidthSpecificationMode)
        }
        _ => return None,
    })
}
