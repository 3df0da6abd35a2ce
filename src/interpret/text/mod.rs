//! Builds text primitives: strings are decoded to Unicode and joined with their attributes.

mod catalogue;
mod charset;
mod dingbats;
mod state;
mod symbol;

use std::sync::Arc;

use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Shape, Size, Vec2};

use super::Report;
use crate::backend::chord_steps;
use crate::base::{Colour, WarningKind};
use crate::element::TextPathMode;
use crate::model::{Guide, Id, Restriction, Run, Structure, Text, Track};
pub(super) use catalogue::Catalogue;
pub(super) use state::TextState;

/// The most bytes of UTF-8 in one text, so that laying it out takes bounded memory. T.14.4 allows
/// an element 508.
const LONGEST_TEXT: usize = 1 << 16;

/// The most structures that the runs of one text may be in, since measuring or picking each of
/// them lays out the whole text.
const MOST_OWNERS: usize = 64;

/// The most straight lines that stand for one curve of a compound text path.
const MOST_PATH_STEPS: f64 = 64.0;

/// What is in force at a text element.
pub(super) struct Context<'a> {
    pub catalogue: &'a Catalogue,
    pub state: &'a TextState,
    pub colour: Colour,
    pub to_nvdc: Affine,
    /// Of the VDC extent, in VDC.
    pub longer_side: f64,
    /// In VDC.
    pub default_height: f64,
}

/// The path between BEGIN and END COMPOUND TEXT PATH.
#[derive(Clone, Debug)]
pub(super) struct CompoundPath(Arc<Track>);

impl CompoundPath {
    /// Takes a path in NVDC. Returns `None` if it has no length.
    pub fn new(path: &BezPath, to_nvdc: Affine) -> Option<Self> {
        let path = to_nvdc.inverse() * path;
        let tolerance = path.bounding_box().size().max_side() * 1e-4;
        if !(tolerance.is_normal() && path.is_finite()) {
            return None;
        }
        // kurbo's own flattening has no bound on its steps where lengths underflow.
        let points = path.segments().flat_map(|segment| {
            let steps = match segment {
                PathSeg::Line(_) => 1.0,
                curve => chord_steps(curve.to_cubic(), tolerance).min(MOST_PATH_STEPS).floor(),
            };
            let inner = (1..steps as u32).map(move |step| segment.eval(f64::from(step) / steps));
            [segment.start()].into_iter().chain(inner).chain([segment.end()])
        });
        Track::new(points).map(|track| Self(Arc::new(track)))
    }
}

/// A text whose final string has not come yet.
pub(super) struct OpenText {
    text: Text,
    length: usize,
}

impl OpenText {
    /// `position` and the `extent` of restricted text are in VDC.
    pub fn begin(
        position: Point,
        extent: Option<Vec2>,
        path: Option<&CompoundPath>,
        context: &Context<'_>,
    ) -> Self {
        let state = context.state;
        let (base, up) = (state.base.normalize(), state.up.normalize());
        let axes = Affine::new([base.x, base.y, up.x, up.y, 0.0, 0.0]);
        let guide = path.filter(|_| state.path_mode != TextPathMode::Off).map(|path| Guide {
            track: Arc::clone(&path.0),
            placement: axes.inverse(),
            tangential: state.path_mode == TextPathMode::AxisTangential,
        });
        let default_kind = context.catalogue.default_restriction();
        let restriction = extent.map(|extent| Restriction {
            size: Size::new(extent.x.abs(), extent.y.abs()),
            kind: state.restriction_kind.unwrap_or(default_kind),
            is_default: state.restriction_kind.is_none(),
        });
        let text = Text {
            frame: context.to_nvdc * axes.with_translation(position.to_vec2()),
            aspect: state.base.hypot() / state.up.hypot(),
            path: state.path,
            alignment: state.alignment(),
            restriction,
            guide,
            runs: Vec::with_capacity(1),
            owners: Vec::new(),
        };
        Self { text, length: 0 }
    }

    /// Adds the string of the first element, or of an APPEND TEXT.
    pub fn append(
        &mut self,
        bytes: &[u8],
        structure: Option<Id<Structure>>,
        context: &Context<'_>,
        report: &mut Report,
    ) {
        if bytes.is_empty() {
            return;
        }
        let Context { catalogue, state, .. } = context;
        let font = catalogue.font(state.font_index, report);
        let sets = catalogue.character_sets(state.character_set, state.alternate_set, report);
        let mut string = charset::decode(bytes, sets, &font, report);
        let room = LONGEST_TEXT - self.length;
        if string.len() > room {
            string.truncate((0..=room).rfind(|&end| string.is_char_boundary(end)).unwrap_or(0));
            report.warn(WarningKind::BadValue, format!("text is cut after {LONGEST_TEXT} bytes"));
        }
        if string.is_empty() {
            return;
        }
        self.length += string.len();
        let structure = structure.and_then(|id| self.admit(id, report));
        self.text.runs.push(Run {
            string,
            font,
            colour: context.colour,
            height: state.height(context),
            expansion: state.expansion,
            spacing: state.spacing,
            scores: state.scores,
            structure,
        });
    }

    /// The structure to which a run in `id` is given.
    fn admit(&mut self, id: Id<Structure>, report: &mut Report) -> Option<Id<Structure>> {
        let owners = &mut self.text.owners;
        if !owners.contains(&id) {
            if owners.len() == MOST_OWNERS {
                let message = format!("only {MOST_OWNERS} structures get their parts of one text");
                report.warn(WarningKind::Unsupported, message);
                return self.text.runs[0].structure;
            }
            owners.push(id);
        }
        Some(id)
    }

    pub fn finish(self) -> Text {
        self.text
    }
}
