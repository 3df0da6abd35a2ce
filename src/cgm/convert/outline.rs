//! Follows the parts of a metafile that have begun, so that one which stops early can be ended.

use crate::cgm::element::{Delimiter, Descriptor, Element};

/// Parts that lie deeper than this are left open.
const DEEPEST: usize = 1024;

#[derive(Default)]
pub(super) struct Outline {
    /// The delimiters that must yet come, the next one last.
    awaited: Vec<Delimiter<'static>>,
    pub is_in_defaults: bool,
}

impl Outline {
    /// Whether a metafile has begun and not ended.
    pub fn is_open(&self) -> bool {
        !self.awaited.is_empty()
    }

    /// Whether a picture's body has begun and not ended.
    pub fn is_in_body(&self) -> bool {
        let has = |depth, delimiter| self.awaited.get(depth) == Some(&delimiter);
        has(1, Delimiter::EndPicture) && !has(2, Delimiter::BeginPictureBody)
    }

    /// Gives the steps of work that it took.
    #[inline]
    pub fn observe(&mut self, element: &Element<'_>) -> usize {
        match element {
            Element::Delimiter(Delimiter::NoOp) => {}
            Element::Delimiter(delimiter) => return self.delimit(delimiter),
            Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => {
                self.is_in_defaults = true;
            }
            Element::EndDefaults => self.is_in_defaults = false,
            _ => {}
        }
        0
    }

    fn delimit(&mut self, delimiter: &Delimiter<'_>) -> usize {
        use Delimiter::*;
        let depth = self.awaited.len();
        let awaited: &[_] = match delimiter {
            BeginMetafile(_) if depth == 0 => &[EndMetafile],
            BeginPicture(_) => {
                self.awaited.truncate(1);
                &[EndPicture, BeginPictureBody]
            }
            BeginStructure { .. } => &[EndStructure, BeginStructureBody],
            BeginSegment(_) => &[EndSegment],
            BeginFigure => &[EndFigure],
            BeginProtectionRegion(_) => &[EndProtectionRegion],
            BeginCompoundLine => &[EndCompoundLine],
            BeginCompoundTextPath => &[EndCompoundTextPath],
            BeginTileArray(_) => &[EndTileArray],
            _ => {
                let place = self.awaited.iter().rposition(|it| it.kind().id == delimiter.kind().id);
                self.awaited.truncate(place.unwrap_or(depth));
                return depth - place.unwrap_or(0);
            }
        };
        if depth < DEEPEST {
            self.awaited.extend_from_slice(awaited);
        }
        0
    }

    /// The next element on the shortest way to END METAFILE.
    pub fn next_ending(&self) -> Option<Element<'static>> {
        let delimiter = self.awaited.last().cloned().map(Element::Delimiter);
        if self.is_in_defaults { Some(Element::EndDefaults) } else { delimiter }
    }
}
