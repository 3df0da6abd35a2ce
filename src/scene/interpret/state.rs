//! What picture descriptor, control and attribute elements set, still in VDC and colour indexes.

use std::{collections::BTreeMap, sync::Arc};

use kurbo::Point;

use super::{
    Report, Shared,
    modal::{ModalColour, ModalSize},
    tables::Tables,
    text::TextState,
    vdc_mapping::{Length, Space, VdcMapping},
};
use crate::{
    base::{Result, WarningKind},
    cgm::element::{
        Aspect, AspectSource, Attribute, ClippingMode, ColourSpecifier, Control, Element, Escape,
        InteriorStyle, InterpolatedInterior, Modes, PictureDescriptor, ScalingMode,
        SpecificationMode,
    },
    scene::model::{Cap, Continuation, DashCap, Join},
};

/// Everything that a picture's elements can set.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub space: Space,
    /// Escape 45 in the picture descriptor (2.2.3).
    pub background_alpha: Option<f64>,
    pub tables: Tables,
    pub state: State,
}

/// The attributes and controls that SAVE PRIMITIVE CONTEXT saves.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub line: StrokeState,
    pub edge: StrokeState,
    pub edge_visible: bool,
    pub mitre_limit: Option<f64>,
    pub marker: Individual,
    pub marker_bundle: i32,
    pub fill: FillState,
    pub text: TextState,
    pub text_colour: ModalColour,
    pub text_bundle: i32,
    /// A bit for each [`Aspect`] that comes from a bundle.
    bundled: u32,
    pub clip_rectangle: Option<[Point; 2]>,
    pub clips: bool,
    /// The protection regions that are on, and whether each shields.
    pub regions: BTreeMap<i32, bool>,
    pub alpha: f64,
    pub auxiliary: ModalColour,
    pub transparent: bool,
    pub transparent_cell: Option<ColourSpecifier>,
}

/// The attributes of a line, an edge or a marker that a bundle can supply.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bundled {
    pub kind: i32,
    pub size: Option<Length>,
    pub colour: ColourSpecifier,
}

/// The same, as attribute elements set them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Individual {
    kind: i32,
    size: ModalSize,
    colour: ModalColour,
}

impl Individual {
    fn new(kind: i32) -> Self {
        Self { kind, size: ModalSize::default(), colour: ModalColour::FOREGROUND }
    }

    /// The values in force, where `default` is the default size in the specification mode.
    pub fn current(self, default: Length, modes: &Modes) -> Bundled {
        let size = self.size.get(default.mode()).or(Some(default));
        Bundled { kind: self.kind, size, colour: self.colour.get(modes) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct StrokeState {
    pub individual: Individual,
    pub bundle: i32,
    pub cap: Option<Cap>,
    pub dash_cap: Option<DashCap>,
    pub join: Option<Join>,
    pub sets_caps: bool,
    pub sets_join: bool,
    pub continuation: Option<Continuation>,
    pub initial_offset: f64,
}

#[derive(Clone, Debug)]
pub(super) struct FillState {
    pub bundle: i32,
    pub style: InteriorStyle,
    pub colour: ModalColour,
    pub hatch_index: i32,
    pub pattern_index: i32,
    pub reference_point: Option<Point>,
    pub pattern_size: Option<[Length; 4]>,
    pub interpolation: Option<Arc<(InterpolatedInterior, SpecificationMode)>>,
}

impl FillState {
    /// The memory of its INTERPOLATED INTERIOR, which a saved context keeps alive.
    pub fn gradient_bytes(&self) -> usize {
        self.interpolation.as_deref().map_or(0, |(interior, _)| {
            256 + 2 * (size_of_val(&*interior.stages) + size_of_val(&*interior.colours))
        })
    }
}

impl Default for State {
    fn default() -> Self {
        let stroke = StrokeState {
            individual: Individual::new(1),
            bundle: 1,
            cap: None,
            dash_cap: None,
            join: None,
            sets_caps: false,
            sets_join: false,
            continuation: None,
            initial_offset: 0.0,
        };
        Self {
            line: stroke,
            edge: stroke,
            edge_visible: false,
            mitre_limit: None,
            marker: Individual::new(3),
            marker_bundle: 1,
            fill: FillState {
                bundle: 1,
                style: InteriorStyle::Hollow,
                colour: ModalColour::FOREGROUND,
                hatch_index: 1,
                pattern_index: 1,
                reference_point: None,
                pattern_size: None,
                interpolation: None,
            },
            text: TextState::default(),
            text_colour: ModalColour::FOREGROUND,
            text_bundle: 1,
            bundled: 0,
            clip_rectangle: None,
            clips: true,
            regions: BTreeMap::new(),
            alpha: 1.0,
            auxiliary: ModalColour::BACKGROUND,
            transparent: true,
            transparent_cell: None,
        }
    }
}

impl Settings {
    /// How many table entries a clone copies.
    pub fn weight(&self) -> usize {
        self.tables.weight() + self.state.regions.len()
    }

    /// Takes over an element of a picture descriptor if it is Escape 45.
    pub fn set_background_alpha(&mut self, element: &Element<'_>) -> bool {
        let Element::Escape(escape @ Escape { id: Escape::ALPHA, .. }) = element else {
            return false;
        };
        self.background_alpha = alpha(escape);
        self.background_alpha.is_some()
    }

    /// Takes over an element that sets something, and warns of any other.
    pub fn set(&mut self, element: Element<'_>, shared: &mut Shared) -> Result<()> {
        let (modes, report) = (&shared.syntax.modes, &mut shared.report);
        match element {
            Element::Picture(PictureDescriptor::VdcExtent(corners)) => {
                if VdcMapping::is_usable(corners) {
                    self.space.extent = Some(corners);
                } else {
                    report.warn(WarningKind::BadValue, "it has no usable area, and is ignored");
                }
            }
            Element::Picture(PictureDescriptor::ScalingMode { mode, factor }) => {
                self.space.metric_factor = (mode == ScalingMode::Metric).then_some(factor);
                self.space.scaling_origin = report.origin;
            }
            Element::Picture(PictureDescriptor::BackgroundColour(colour)) => {
                self.tables.define_colours(0, &[colour], shared);
            }
            Element::Picture(descriptor) => self.tables.describe(descriptor, modes, report),
            Element::Attribute(Attribute::ColourTable { start, colours }) => {
                self.tables.define_colours(start, &colours, shared);
            }
            Element::Attribute(Attribute::PatternTable(table)) => {
                self.tables.define_pattern(&table, shared)?;
            }
            Element::Attribute(attribute) => self.state.set_attribute(attribute, modes, report),
            Element::Control(control) => self.state.set_control(&control, modes, report),
            Element::Escape(escape) => self.state.escape(&escape, report),
            _ => shared.misplaced(),
        }
        Ok(())
    }
}

impl State {
    pub fn is_bundled(&self, aspect: Aspect) -> bool {
        self.bundled >> aspect as u32 & 1 != 0
    }

    fn set_attribute(&mut self, attribute: Attribute<'_>, modes: &Modes, report: &mut Report) {
        let Self { line, edge, marker, fill, .. } = self;
        let mut set_size = |of: &mut Individual, size, mode| {
            let length = Length::new(size, mode);
            if length.is_negative() {
                report.warn(WarningKind::BadValue, "it is negative; its magnitude is used");
            }
            of.size.set(length, mode);
        };
        match attribute {
            Attribute::LineBundleIndex(index) => line.bundle = index,
            Attribute::LineType(kind) => line.individual.kind = kind,
            Attribute::LineWidth(width) => set_size(&mut line.individual, width, modes.line_width),
            Attribute::LineColour(colour) => line.individual.colour.set(colour, modes),
            Attribute::LineCap { cap, dash_cap } => line.set_caps(cap, dash_cap, report),
            Attribute::LineJoin(index) => line.set_join(index, report),
            Attribute::LineTypeContinuation(index) => {
                line.continuation = indexed(index, &CONTINUATIONS, report);
            }
            Attribute::LineTypeInitialOffset(offset) => line.initial_offset = offset,
            Attribute::EdgeBundleIndex(index) => edge.bundle = index,
            Attribute::EdgeType(kind) => edge.individual.kind = kind,
            Attribute::EdgeWidth(width) => set_size(&mut edge.individual, width, modes.edge_width),
            Attribute::EdgeColour(colour) => edge.individual.colour.set(colour, modes),
            Attribute::EdgeCap { cap, dash_cap } => edge.set_caps(cap, dash_cap, report),
            Attribute::EdgeJoin(index) => edge.set_join(index, report),
            Attribute::EdgeTypeContinuation(index) => {
                edge.continuation = indexed(index, &CONTINUATIONS, report);
            }
            Attribute::EdgeTypeInitialOffset(offset) => edge.initial_offset = offset,
            Attribute::EdgeVisibility(on) => self.edge_visible = on,
            Attribute::MarkerBundleIndex(index) => self.marker_bundle = index,
            Attribute::MarkerType(kind) => marker.kind = kind,
            Attribute::MarkerSize(side) => set_size(marker, side, modes.marker_size),
            Attribute::MarkerColour(colour) => marker.colour.set(colour, modes),
            Attribute::FillBundleIndex(index) => fill.bundle = index,
            Attribute::InteriorStyle(style) => fill.style = style,
            Attribute::FillColour(colour) => fill.colour.set(colour, modes),
            Attribute::HatchIndex(index) => fill.hatch_index = index,
            Attribute::PatternIndex(index) => fill.pattern_index = index,
            Attribute::FillReferencePoint(point) => fill.reference_point = Some(point),
            Attribute::PatternSize(sizes) => {
                fill.pattern_size = Some(sizes.map(|size| Length::new(size, modes.interior_style)));
            }
            Attribute::InterpolatedInterior(interior) => {
                fill.interpolation = Some(Arc::new((interior, modes.interior_style)));
            }
            Attribute::TextBundleIndex(index) => self.text_bundle = index,
            Attribute::TextColour(colour) => self.text_colour.set(colour, modes),
            Attribute::AspectSourceFlags(flags) => {
                for (aspect, source) in flags {
                    self.bundled &= !(1 << aspect as u32);
                    self.bundled |= u32::from(source == AspectSource::Bundled) << aspect as u32;
                }
            }
            other => self.text.set(&other, report),
        }
    }

    fn set_control(&mut self, control: &Control, modes: &Modes, report: &mut Report) {
        match *control {
            Control::AuxiliaryColour(colour) => self.auxiliary.set(colour, modes),
            Control::Transparency(on) => self.transparent = on,
            Control::ClipRectangle(corners) => self.clip_rectangle = Some(corners),
            Control::ClipIndicator(on) => self.clips = on,
            Control::ProtectionRegionIndicator { index, indicator } => {
                match indexed(indicator, &[false, true], report) {
                    Some(shields) => self.regions.insert(index, shields),
                    None => self.regions.remove(&index),
                };
            }
            Control::GeneralizedTextPathMode(mode) => self.text.set_path_mode(mode),
            Control::MitreLimit(limit) => self.mitre_limit = Some(limit.max(0.0)),
            Control::TransparentCellColour { on, colour } => {
                self.transparent_cell = on.then_some(colour);
            }
            Control::LineClippingMode(mode)
            | Control::MarkerClippingMode(mode)
            | Control::EdgeClippingMode(mode)
                if mode != ClippingMode::Shape =>
            {
                report.warn(WarningKind::Unsupported, "clipping is by shape, not by locus");
            }
            _ => {}
        }
    }

    fn escape(&mut self, escape: &Escape<'_>, report: &mut Report) {
        let understood = match escape.id {
            Escape::ALPHA => alpha(escape).map(|alpha| self.alpha = alpha),
            Escape::TRANSPARENT_CELL_COLOUR => {
                escape.transparent_cell_colour().map(|colour| self.transparent_cell = colour)
            }
            // A private escape is a note from the producer to itself.
            ..=0 => Some(()),
            id => {
                report.warn(WarningKind::Unsupported, format!("escape {id} is not applied"));
                Some(())
            }
        };
        if understood.is_none() {
            let message = format!("the data of escape {} cannot be read", escape.id);
            report.warn(WarningKind::BadValue, message);
        }
    }
}

impl StrokeState {
    fn set_caps(&mut self, cap: i32, dash_cap: i32, report: &mut Report) {
        let caps = [Cap::Butt, Cap::Round, Cap::ProjectingSquare, Cap::Triangle];
        self.cap = indexed(cap, &caps, report);
        self.dash_cap = indexed(dash_cap, &[DashCap::Butt, DashCap::Match], report);
        self.sets_caps = true;
    }

    fn set_join(&mut self, index: i32, report: &mut Report) {
        self.join = indexed(index, &[Join::Mitre, Join::Round, Join::Bevel], report);
        self.sets_join = true;
    }
}

const CONTINUATIONS: [Continuation; 3] =
    [Continuation::Continue, Continuation::Restart, Continuation::AdaptiveContinue];

/// The value of an index for which 1 is "unspecified" or "off", and `values` follow from 2.
fn indexed<T: Copy>(index: i32, values: &[T], report: &mut Report) -> Option<T> {
    let value = usize::try_from(i64::from(index) - 2).ok().and_then(|at| values.get(at));
    if value.is_none() && index != 1 {
        report.warn(WarningKind::BadValue, format!("value {index} is unknown; 1 is used"));
    }
    value.copied()
}

fn alpha(escape: &Escape<'_>) -> Option<f64> {
    Some(escape.record.as_ref()?.first()?.reals().first()?.clamp(0.0, 1.0))
}
