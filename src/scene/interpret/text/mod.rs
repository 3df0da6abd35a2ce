//! Builds text primitives: strings are decoded to Unicode and joined with their attributes.

mod catalogue;
mod charset;
mod dingbats;
mod state;
mod symbol;

use std::sync::Arc;

use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Shape, Size, Vec2};

use super::Report;
use crate::{
    base::{ALLOCATION, Colour, WarningKind, flatten::chord_steps},
    cgm::element::TextPathMode,
    scene::model::{Guide, Id, Restriction, RunStyle, Setting, Structure, TextId, Texts, Track},
};
pub(super) use catalogue::Catalogue;
pub(super) use state::TextState;

/// The most bytes of UTF-8 in one text, so that laying it out takes bounded memory. T.14.4 allows
/// an element 508.
const LONGEST_TEXT: usize = 1 << 16;

/// The most bytes of one element that are decoded. They give fewer characters than the longest text
/// only if nearly all are controls.
const LONGEST_STRING: usize = 16 * LONGEST_TEXT;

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
    /// The most memory that an element of a path takes on the way to being one.
    pub const BYTES_PER_ELEMENT: usize = 2 * 24 * MOST_PATH_STEPS as usize;

    pub fn bytes(&self) -> usize {
        self.0.bytes() + 3 * ALLOCATION
    }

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

/// The frame, the restriction and the other attributes of a text. `position` and the `extent` of
/// restricted text are in VDC.
pub(super) fn placement(
    position: Point,
    extent: Option<Vec2>,
    path: Option<&CompoundPath>,
    context: &Context<'_>,
) -> (Affine, Option<Restriction>, Setting) {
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
    let setting = Setting {
        aspect: state.base.hypot() / state.up.hypot(),
        path: state.path,
        alignment: state.alignment(),
        guide,
    };
    (context.to_nvdc * axes.with_translation(position.to_vec2()), restriction, setting)
}

/// The string of a text element or of an APPEND TEXT, with its attributes, unless it is empty.
pub(super) fn run(
    bytes: &[u8],
    context: &Context<'_>,
    report: &mut Report,
) -> Option<(String, RunStyle)> {
    if bytes.is_empty() {
        return None;
    }
    if bytes.len() > LONGEST_STRING {
        warn_of_cut(report);
    }
    let Context { catalogue, state, .. } = context;
    let font = catalogue.font(state.font_index, report);
    let sets = catalogue.character_sets(state.character_set, state.alternate_set, report);
    let string = charset::decode(&bytes[..bytes.len().min(LONGEST_STRING)], sets, &font, report);
    let style = RunStyle {
        font,
        colour: context.colour,
        height: state.height(context),
        expansion: state.expansion,
        spacing: state.spacing,
        scores: state.scores,
    };
    Some((string, style))
}

/// Adds as much of a run in `structure` as fits to the last text, which is `id`.
pub(super) fn append(
    texts: &mut Texts,
    id: TextId,
    (string, style): (impl AsRef<str>, RunStyle),
    structure: Option<Id<Structure>>,
    report: &mut Report,
) {
    let (mut string, text) = (string.as_ref(), texts.get(id));
    let room = (LONGEST_TEXT - text.len()).min(texts.room());
    if string.len() > room {
        string = &string[..string.floor_char_boundary(room)];
        warn_of_cut(report);
    }
    if string.is_empty() {
        return;
    }
    let owners = texts.owners(id);
    let structure = match structure {
        Some(new) if owners.len() == MOST_OWNERS && !owners.contains(&new) => {
            let message = format!("only {MOST_OWNERS} structures get their parts of one text");
            report.warn(WarningKind::Unsupported, message);
            text.runs.get(0).and_then(|first| first.structure)
        }
        other => other,
    };
    texts.append(id, string, style, structure);
}

fn warn_of_cut(report: &mut Report) {
    report.warn(WarningKind::BadValue, format!("text is cut after {LONGEST_TEXT} bytes"));
}
