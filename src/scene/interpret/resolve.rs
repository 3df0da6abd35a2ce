//! Turns the state in force into the attribute sets that primitives share.

use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use kurbo::{Point, Rect};

use super::{
    Shared,
    body::Body,
    state::{Bundled, State, StrokeState},
    text::TextState,
    vdc_mapping::Length,
};
use crate::{
    base::{ALLOCATION, Colour, Result, WarningKind},
    cgm::element::{
        self, Aspect, Attribute, ColourSpecifier, InterpolatedInterior, SpecificationMode,
    },
    scene::model::{
        Controls, Fill, Id, InteriorStyle, Interpolation, InterpolationGeometry, Marker, Pattern,
        PatternSize, ProtectionRegion, Stroke, list_bytes,
    },
};

/// The sets that the state resolved to, until it changes.
#[derive(Debug, Default)]
pub(super) struct Resolved {
    line: Option<Id<Stroke>>,
    edge: Option<Id<Stroke>>,
    fill: Option<Id<Fill>>,
    controls: Option<Id<Controls>>,
}

/// Patterns in the colours of one revision of the tables, under one transparent cell colour.
#[derive(Debug, Default)]
pub(super) struct Patterns {
    revision: u64,
    transparent: Option<ColourSpecifier>,
    by_index: BTreeMap<i32, Arc<Pattern>>,
}

/// `individual`, but for the aspects that come from the bundle at `index`.
fn with_bundle(
    state: &State,
    individual: Bundled,
    table: &BTreeMap<i32, Bundled>,
    index: i32,
    [kind, size, colour]: [Aspect; 3],
) -> Bundled {
    // Of a bundle that the file leaves undefined, only the type tells it from the others.
    let predefined = Bundled {
        kind: if (1..=5).contains(&index) { index } else { 1 },
        size: None,
        colour: ColourSpecifier::Indexed(1),
    };
    let bundle = table.get(&index).copied().unwrap_or(predefined);
    let source = |aspect| if state.is_bundled(aspect) { bundle } else { individual };
    Bundled { kind: source(kind).kind, size: source(size).size, colour: source(colour).colour }
}

impl Body {
    pub(super) fn line(&mut self, shared: &mut Shared) -> Id<Stroke> {
        if let Some(id) = self.resolved.line {
            return id;
        }
        let (state, tables) = (&self.settings.state, &self.settings.tables);
        let aspects = [Aspect::LineType, Aspect::LineWidth, Aspect::LineColour];
        let own = self.individual_line(shared);
        let bundled = with_bundle(state, own, &tables.line_bundles, state.line.bundle, aspects);
        let stroke = self.stroke(&state.line, bundled, true, shared);
        *self.resolved.line.insert(self.picture.strokes.intern(stroke))
    }

    pub(super) fn individual_line(&self, shared: &Shared) -> Bundled {
        let modes = &shared.syntax.modes;
        self.settings
            .state
            .line
            .individual
            .current(self.mapping.default_width(modes.line_width), modes)
    }

    pub(super) fn edge(&mut self, shared: &mut Shared) -> Id<Stroke> {
        if let Some(id) = self.resolved.edge {
            return id;
        }
        let (state, tables) = (&self.settings.state, &self.settings.tables);
        let aspects = [Aspect::EdgeType, Aspect::EdgeWidth, Aspect::EdgeColour];
        let modes = &shared.syntax.modes;
        let own =
            state.edge.individual.current(self.mapping.default_width(modes.edge_width), modes);
        let bundled = with_bundle(state, own, &tables.edge_bundles, state.edge.bundle, aspects);
        let stroke = self.stroke(&state.edge, bundled, state.edge_visible, shared);
        *self.resolved.edge.insert(self.picture.strokes.intern(stroke))
    }

    fn stroke(
        &self,
        own: &StrokeState,
        from: Bundled,
        visible: bool,
        shared: &mut Shared,
    ) -> Stroke {
        let tables = &self.settings.tables;
        let known = tables.has_line_type(from.kind);
        if visible && !known {
            let message = format!("line type {} is not defined; it is drawn solid", from.kind);
            shared.report.warn(WarningKind::BadValue, message);
        }
        Stroke {
            colour: tables.colour(from.colour),
            width: self.size(from.size, self.picture.nominal_line_width()),
            line_type: if known { from.kind } else { 1 },
            revision: tables.definitions,
            initial_offset: own.initial_offset.rem_euclid(1.0),
            continuation: own.continuation,
            cap: own.cap,
            dash_cap: own.dash_cap,
            join: own.join,
            sets_caps: own.sets_caps,
            sets_join: own.sets_join,
            mitre_limit: self.settings.state.mitre_limit,
            visible,
        }
    }

    fn size(&self, size: Option<Length>, nominal: f64) -> f64 {
        size.map_or(nominal, |size| self.mapping.length(size, nominal).abs())
    }

    pub(super) fn marker(&mut self, shared: &mut Shared) -> Id<Marker> {
        let (state, tables) = (&self.settings.state, &self.settings.tables);
        let aspects = [Aspect::MarkerType, Aspect::MarkerSize, Aspect::MarkerColour];
        let modes = &shared.syntax.modes;
        let own = state.marker.current(self.mapping.default_marker_size(modes.marker_size), modes);
        let from = with_bundle(state, own, &tables.marker_bundles, state.marker_bundle, aspects);
        let known = (1..=5).contains(&from.kind);
        if !known {
            let message = format!("marker type {} is unknown; asterisks are drawn", from.kind);
            shared.report.warn(WarningKind::Unsupported, message);
        }
        let marker = Marker {
            colour: tables.colour(from.colour),
            marker_type: if known { from.kind } else { 3 },
            size: self.size(from.size, self.picture.nominal_marker_size()),
        };
        self.picture.markers.intern(marker)
    }

    pub(super) fn fill(&mut self, shared: &mut Shared) -> Result<Id<Fill>> {
        if let Some(id) = self.resolved.fill {
            return Ok(id);
        }
        let (state, tables) = (&self.settings.state, &self.settings.tables);
        let own = &state.fill;
        let predefined = element::FillRepresentation {
            index: own.bundle,
            style: element::InteriorStyle::Hollow,
            colour: ColourSpecifier::Indexed(1),
            hatch: 1,
            pattern: 1,
        };
        let bundle = tables.fill_bundles.get(&own.bundle).unwrap_or(&predefined);
        let bundle = |aspect| state.is_bundled(aspect).then_some(bundle);
        let style = match bundle(Aspect::InteriorStyle).map_or(own.style, |b| b.style) {
            element::InteriorStyle::Hollow => InteriorStyle::Hollow,
            element::InteriorStyle::Solid => InteriorStyle::Solid,
            element::InteriorStyle::Pattern => InteriorStyle::Pattern,
            element::InteriorStyle::Hatch => InteriorStyle::Hatch,
            element::InteriorStyle::Empty => InteriorStyle::Empty,
            element::InteriorStyle::Interpolated => InteriorStyle::Interpolated,
            element::InteriorStyle::GeometricPattern => {
                let message = "a geometric pattern is not drawn; the interior is hollow";
                shared.report.warn(WarningKind::Unsupported, message);
                InteriorStyle::Hollow
            }
        };
        let nominal = self.picture.nominal_line_width();
        let pattern_index = bundle(Aspect::PatternIndex).map_or(own.pattern_index, |b| b.pattern);
        let colour = own.colour.get(&shared.syntax.modes);
        let mut fill = Fill {
            style,
            colour: tables.colour(bundle(Aspect::FillColour).map_or(colour, |b| b.colour)),
            hatch_index: bundle(Aspect::HatchIndex).map_or(own.hatch_index, |b| b.hatch),
            revision: tables.definitions,
            pattern: None,
            pattern_size: own.pattern_size.map(|[hx, hy, wx, wy]| PatternSize {
                height: self.mapping.offset([hx, hy], nominal),
                width: self.mapping.offset([wx, wy], nominal),
            }),
            reference_point: own.reference_point.map_or(Point::ZERO, |at| self.mapping.point(at)),
            interpolation: None,
        };
        if let Some((interior, mode)) = own.interpolation.as_deref() {
            shared.count_detail(
                interior.stages.len().max(interior.colours.len()).saturating_sub(17),
            )?;
            fill.interpolation = self.interpolation(interior, *mode).map(Arc::new);
        }
        fill.pattern = self.pattern(pattern_index, shared)?;
        shared.budget.tick(fill.entries())?;
        let gradient = fill.interpolation.as_ref().map_or(0, |it| {
            size_of::<Interpolation>()
                + ALLOCATION
                + list_bytes(&it.stages)
                + list_bytes(&it.colours)
        });
        let new = self.picture.fills.next_id();
        let id = self.picture.fills.intern(fill);
        shared.ledger.add_to_model(if id == new { gradient } else { 0 });
        Ok(*self.resolved.fill.insert(id))
    }

    pub(super) fn pattern(
        &mut self,
        index: i32,
        shared: &mut Shared,
    ) -> Result<Option<Arc<Pattern>>> {
        let tables = &self.settings.tables;
        let Some(entry) = tables.pattern_entry(index) else { return Ok(None) };
        let transparent = self.settings.state.transparent_cell;
        if self.patterns.revision != tables.revision || self.patterns.transparent != transparent {
            self.patterns =
                Patterns { revision: tables.revision, transparent, by_index: BTreeMap::new() };
        }
        if !self.patterns.by_index.contains_key(&index) {
            shared.count_detail(entry.cell_count())?;
            // Its list of cells may have twice the room, and it has a place in two tables.
            shared
                .ledger
                .add_to_model(2 * entry.cell_count() * size_of::<Colour>() + 6 * ALLOCATION);
        }
        let pattern = self.patterns.by_index.entry(index);
        Ok(Some(Arc::clone(
            pattern.or_insert_with(|| Arc::new(tables.pattern(entry, transparent))),
        )))
    }

    fn interpolation(
        &self,
        of: &InterpolatedInterior,
        mode: SpecificationMode,
    ) -> Option<Interpolation> {
        let vector = |index: usize| {
            let &[x, y] = of.geometry.get(2 * index..)?.first_chunk()?;
            let lengths = [x, y].map(|size| Length::new(size, mode));
            Some(self.mapping.offset(lengths, self.picture.nominal_line_width()))
        };
        let geometry = match of.style {
            1 => InterpolationGeometry::Parallel(vector(0)?),
            2 => InterpolationGeometry::Elliptical(vector(0)?, vector(1)?),
            3 => InterpolationGeometry::Triangular(vector(0)?, vector(1)?),
            _ => return None,
        };
        let colours: Vec<_> = of.colours.iter().map(|&c| self.settings.tables.colour(c)).collect();
        (!colours.is_empty()).then(|| Interpolation {
            geometry,
            stages: of.stages.clone(),
            colours,
        })
    }

    /// The text attributes and the text colour, with what a bundle supplies.
    pub(super) fn text_attributes(&self, shared: &mut Shared) -> (Cow<'_, TextState>, Colour) {
        let (state, tables) = (&self.settings.state, &self.settings.tables);
        let (mut text, mut colour) =
            (Cow::Borrowed(&state.text), state.text_colour.get(&shared.syntax.modes));
        let bundle = tables.text_bundles.get(&state.text_bundle);
        let supplied = [
            (Aspect::TextFontIndex, Attribute::TextFontIndex(bundle.map_or(1, |b| b.font))),
            (
                Aspect::CharacterSpacing,
                Attribute::CharacterSpacing(bundle.map_or(0.0, |b| b.spacing)),
            ),
            (
                Aspect::CharacterExpansionFactor,
                Attribute::CharacterExpansionFactor(bundle.map_or(1.0, |b| b.expansion)),
            ),
        ];
        for (_, attribute) in supplied.iter().filter(|(aspect, _)| state.is_bundled(*aspect)) {
            text.to_mut().set(attribute, &mut shared.report);
        }
        if state.is_bundled(Aspect::TextColour) {
            colour = bundle.map_or(ColourSpecifier::Indexed(1), |bundle| bundle.colour);
        }
        (text, tables.colour(colour))
    }

    pub(super) fn controls(&mut self, shared: &mut Shared) -> Result<Id<Controls>> {
        if let Some(id) = self.resolved.controls {
            return Ok(id);
        }
        let state = &self.settings.state;
        let extent = self.picture.extent();
        let rectangle = state.clip_rectangle.map_or(extent, |[one, other]| {
            Rect::from_points(self.mapping.point(one), self.mapping.point(other)).intersect(extent)
        });
        shared.count_copied_regions(state.regions.len())?;
        // A segment has geometry of its own, and takes the regions of the place it is copied to.
        let regions = state.regions.iter().filter(|_| self.segment.is_none());
        let regions = regions.filter_map(|(index, &shields)| {
            Some(ProtectionRegion { boundary: *self.regions.get(index)?, shields })
        });
        let auxiliary = state.auxiliary.get(&shared.syntax.modes);
        let controls = Controls {
            clip_rectangle: state.clips.then_some(rectangle),
            regions: regions.collect(),
            alpha: state.alpha,
            auxiliary: (!state.transparent).then(|| self.settings.tables.colour(auxiliary)),
        };
        Ok(*self.resolved.controls.insert(self.picture.controls.intern(controls)))
    }
}
