//! Where each element may stand (the states of ISO 8632-1), and how many a part may hold.

use super::{
    Edition,
    findings::{CGM, Clause::T, Findings},
};
use crate::{
    base::Origin,
    cgm::element::{Delimiter, Descriptor, Element, Kind, PictureDescriptor, Primitive},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Start,
    MetafileDescriptor,
    Defaults,
    PictureDescriptor,
    PictureBody,
    AfterPicture,
    Segment,
    Figure,
    Region,
    CompoundLine,
    TextPath,
    TileArray,
    StructureDescriptor,
    StructureBody,
}

impl State {
    fn place(self) -> &'static str {
        match self {
            Self::Start => "before BEGIN METAFILE",
            Self::MetafileDescriptor => "in the metafile descriptor",
            Self::Defaults => "in METAFILE DEFAULTS REPLACEMENT",
            Self::PictureDescriptor => "in a picture descriptor",
            Self::PictureBody => "here in a picture body",
            Self::AfterPicture => "outside a picture",
            Self::Segment => "in a segment",
            Self::Figure => "in a closed figure",
            Self::Region => "in a protection region",
            Self::CompoundLine => "in a compound line",
            Self::TextPath => "in a compound text path",
            Self::TileArray => "in a tile array",
            Self::StructureDescriptor => "before BEGIN APPLICATION STRUCTURE BODY",
            Self::StructureBody => "here in the body of an application structure",
        }
    }

    /// Whether an element other than the delimiter that ends this state may stand in it.
    fn admits(self, kind: Kind, version: u8) -> bool {
        let code = (kind.class, kind.id);
        let is_line = matches!(code, (4, 1 | 2 | 10 | 13 | 15 | 18 | 20 | 22..=26));
        let is_boundary = is_line || matches!(code, (4, 7 | 8 | 11..=21) | (3, 10));
        let is_setting = match code {
            (2, 2..=5 | 11..=19) => version > 1,
            (class, _) => matches!(class, 3 | 5 | 8) && code != (3, 10),
        };
        match self {
            _ if matches!(code, (0, 0) | (6 | 7, _)) => true,
            Self::Start => code == (0, 1),
            Self::MetafileDescriptor => matches!(code, (1, _) | (0, 2 | 3 | 6)),
            Self::Defaults => is_setting || kind.class == 2,
            Self::PictureDescriptor => match code {
                (5, 32 | 34) | (0, 6) => version > 1,
                _ => kind.class == 2,
            },
            Self::AfterPicture => matches!(code, (0, 2 | 3)),
            Self::PictureBody | Self::StructureBody | Self::Segment => match code {
                (4, id) => !matches!(id, 6 | 21 | 28 | 29),
                _ => is_setting || matches!(code, (0, 6 | 8 | 13 | 15 | 17 | 19 | 21)),
            },
            Self::Figure => is_setting || is_boundary,
            Self::Region => is_setting || is_boundary || code == (0, 8),
            Self::CompoundLine | Self::TextPath => is_setting || is_line,
            Self::TileArray => is_setting || matches!(code, (4, 28 | 29)),
            Self::StructureDescriptor => kind.class == 9,
        }
    }

    /// The row that limits the primitives in this state, and its limit.
    fn most_primitives(self) -> Option<(u8, u64)> {
        match self {
            Self::Figure => Some((4, 1024)),
            Self::Region => Some((5, 128)),
            Self::CompoundLine => Some((6, 128)),
            Self::TextPath => Some((7, 128)),
            _ => None,
        }
    }
}

/// Whether an element may stand between the parts of an unfinished text (3.2.1.7).
fn continues_text(kind: Kind) -> bool {
    matches!(
        (kind.class, kind.id),
        (4, 6) | (5, 9..=15 | 19 | 20 | 41) | (3, 3 | 4) | (0, 0 | 21..=23) | (6 | 7 | 9, _)
    )
}

/// The state that a delimiter ends, and the one that it begins.
fn transition(element: &Element<'_>) -> (Option<State>, Option<State>) {
    use Delimiter::*;
    let (ends, begins) = (|state| (Some(state), None), |state| (None, Some(state)));
    match element {
        Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => begins(State::Defaults),
        Element::EndDefaults => ends(State::Defaults),
        Element::Delimiter(delimiter) => match delimiter {
            NoOp | BeginMetafile(_) | EndMetafile => (None, None),
            BeginPicture(_) => begins(State::PictureDescriptor),
            BeginPictureBody => (Some(State::PictureDescriptor), Some(State::PictureBody)),
            EndPicture => ends(State::PictureBody),
            BeginSegment(_) => begins(State::Segment),
            EndSegment => ends(State::Segment),
            BeginFigure => begins(State::Figure),
            EndFigure => ends(State::Figure),
            BeginProtectionRegion(_) => begins(State::Region),
            EndProtectionRegion => ends(State::Region),
            BeginCompoundLine => begins(State::CompoundLine),
            EndCompoundLine => ends(State::CompoundLine),
            BeginCompoundTextPath => begins(State::TextPath),
            EndCompoundTextPath => ends(State::TextPath),
            BeginTileArray(_) => begins(State::TileArray),
            EndTileArray => ends(State::TileArray),
            BeginStructure { .. } => begins(State::StructureDescriptor),
            BeginStructureBody => (Some(State::StructureDescriptor), Some(State::StructureBody)),
            EndStructure => ends(State::StructureBody),
        },
        _ => (None, None),
    }
}

/// A part that has begun and not ended.
struct Open {
    state: State,
    origin: Origin,
    primitives: u64,
}

#[derive(Default)]
pub(super) struct Order {
    /// The state when no part is open.
    outside: State,
    open: Vec<Open>,
    in_text: bool,
    pictures: u64,
    descriptions: u64,
    /// Whether SCALING MODE has come: in the defaults, and for the current picture.
    scaled: [bool; 2],
}

impl Order {
    /// Whether a text awaits its final part.
    pub fn is_in_text(&self) -> bool {
        self.in_text
    }

    /// How many parts are open within the picture.
    pub fn depth(&self) -> usize {
        self.open.len().saturating_sub(1)
    }

    fn state(&self) -> State {
        self.open.last().map_or(self.outside, |open| open.state)
    }

    pub fn element(&mut self, element: &Element<'_>, version: u8, findings: &mut Findings) {
        let kind = element.kind();
        if self.in_text && !continues_text(kind) {
            findings.error(CGM, "it stands in a text that has had no final part");
            self.in_text = false;
        }
        if matches!((kind.class, kind.id), (0, 2 | 3)) {
            self.close_from(0, findings);
        }
        let (ends, begins) = transition(element);
        match ends {
            Some(state) => {
                if !self.end(state, findings) {
                    return findings.error(CGM, "nothing that it could end is open");
                }
            }
            None if self.in_text && (kind.class, kind.id) == (4, 6) => {}
            None if self.state().admits(kind, version) => {}
            None => self.misplaced(kind, version, findings),
        }
        if let Some(state) = begins {
            self.open.push(Open { state, origin: findings.origin, primitives: 0 });
        }
        self.count(element, findings);
    }

    fn misplaced(&mut self, kind: Kind, version: u8, findings: &mut Findings) {
        findings.error(CGM, format!("it may not stand {}", self.state().place()));
        // Go on as if the body had begun, so that one missing delimiter is one finding.
        if let Some(open) = self.open.last_mut()
            && open.state == State::StructureDescriptor
            && State::StructureBody.admits(kind, version)
        {
            open.state = State::StructureBody;
        }
    }

    /// Ends the innermost part in `state`, and says whether there was one.
    fn end(&mut self, state: State, findings: &mut Findings) -> bool {
        let descriptor = match state {
            State::PictureBody => State::PictureDescriptor,
            State::StructureBody => State::StructureDescriptor,
            other => other,
        };
        let is_it = |open: &Open| open.state == state || open.state == descriptor;
        let Some(index) = self.open.iter().rposition(is_it) else { return false };
        self.close_from(index + 1, findings);
        let Some(open) = self.open.pop() else { return false };
        if open.state != state {
            findings.error(CGM, "the body that it ends was never begun");
        }
        if let Some((row, most)) = state.most_primitives().filter(|it| open.primitives > it.1) {
            let message = format!("it holds {} primitives; {most} are allowed", open.primitives);
            findings.error_at(open.origin, T(15, row), message);
        }
        true
    }

    fn close_from(&mut self, index: usize, findings: &mut Findings) {
        for open in self.open.drain(index..) {
            findings.error_at(open.origin, CGM, "it is never ended");
        }
    }

    fn count(&mut self, element: &Element<'_>, findings: &mut Findings) {
        match element {
            Element::Delimiter(Delimiter::BeginMetafile(_)) if self.outside == State::Start => {
                self.outside = State::MetafileDescriptor;
            }
            Element::Delimiter(Delimiter::BeginPicture(_)) => {
                self.outside = State::AfterPicture;
                self.scaled[1] = self.scaled[0];
                self.pictures += 1;
                if self.pictures > 1 && findings.edition > Edition::V1_0 {
                    findings.error(T(13, 2), "a metafile may have only one picture");
                }
            }
            Element::Delimiter(Delimiter::BeginPictureBody) if !self.scaled[1] => {
                findings.error(T(17, 1), "the picture descriptor lacks SCALING MODE");
            }
            Element::Picture(PictureDescriptor::ScalingMode { .. }) => {
                self.scaled[usize::from(self.pictures > 0)] = true;
            }
            Element::Descriptor(Descriptor::MetafileDescription(_)) => {
                self.descriptions += 1;
                if self.descriptions > 1 {
                    findings.breach("a metafile may have only one description");
                }
            }
            Element::Primitive(primitive) => {
                if let Primitive::Text { is_final, .. }
                | Primitive::RestrictedText { is_final, .. }
                | Primitive::AppendText { is_final, .. } = primitive
                {
                    self.in_text = !is_final;
                }
                // A figure in a protection region counts towards both.
                self.open.iter_mut().rev().take(2).for_each(|open| open.primitives += 1);
            }
            _ => {}
        }
    }

    pub fn finish(self, findings: &mut Findings) {
        if self.pictures == 0 {
            findings.error(T(13, 2), "the metafile has no picture");
        }
    }
}
