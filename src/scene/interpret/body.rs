//! Builds one picture from the elements of its body.

use std::collections::BTreeMap;

use kurbo::{Affine, Point, Rect, Vec2};

use super::{
    Shared,
    cells::{self, OpenTiles},
    compound::{Compound, CompoundKind},
    resolve::{Patterns, Resolved},
    segments::{Inheritance, OpenSegment},
    state::{Settings, State},
    structures::OpenStructures,
    text::{self, CompoundPath},
    vdc_mapping::VdcMapping,
};
use crate::{
    base::{Colour, Result, WarningKind},
    cgm::element::{self, ColourSpecifier, Control, Delimiter, Element, PictureDescriptor},
    scene::{
        cells::Raster,
        model::{Picture, Piece, Primitive, Shape, Span, TextId, bounds_of, bounds_under},
    },
};

pub(super) struct Body {
    pub settings: Settings,
    pub mapping: VdcMapping,
    /// The picture, or the segment that is being defined.
    pub picture: Picture,
    pub resolved: Resolved,
    pub patterns: Patterns,
    pub compound: Option<Compound>,
    /// The protection regions that are defined.
    pub regions: BTreeMap<i32, Span<Piece>>,
    pub text_path: Option<CompoundPath>,
    pub segment: Option<OpenSegment>,
    pub inheritance: Inheritance,
    pub structures: OpenStructures,
    contexts: BTreeMap<i32, State>,
    /// The text whose final string has not come yet.
    pub text: Option<TextId>,
    pub tiles: Option<OpenTiles>,
    /// Fixed by the descriptors, or else by the first primitive.
    background: Option<Colour>,
}

impl Body {
    pub fn new(id: String, settings: Settings, shared: &Shared) -> Self {
        let mapping = VdcMapping::new(settings.space, shared.syntax.vdc_type);
        Self {
            background: settings.tables.palette.defined(0),
            settings,
            mapping,
            picture: Picture { to_nvdc: mapping.to_nvdc(), ..Picture::new(id, mapping.size) },
            resolved: Resolved::default(),
            patterns: Patterns::default(),
            compound: None,
            regions: BTreeMap::new(),
            text_path: None,
            segment: None,
            inheritance: Inheritance::default(),
            structures: OpenStructures::default(),
            contexts: BTreeMap::new(),
            text: None,
            tiles: None,
        }
    }

    /// The memory of the picture's lists, and of those of a segment that is being defined.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.picture.bytes() + self.segment.as_ref().map_or(0, |open| open.outer_bytes)
    }

    pub fn element(&mut self, element: Element<'_>, shared: &mut Shared) -> Result<()> {
        match element {
            Element::Primitive(primitive) => self.primitive(primitive, shared)?,
            Element::Delimiter(delimiter) => self.delimiter(delimiter, shared)?,
            Element::Segment(element) => self.segment_element(element, shared)?,
            Element::StructureAttribute(_) if self.segment.is_some() => shared.misplaced(),
            Element::StructureAttribute(attribute) => {
                self.structures.attribute(&attribute, &mut self.picture, &self.mapping, shared);
            }
            Element::Control(Control::NewRegion) => self.new_region(),
            Element::Control(Control::SavePrimitiveContext(name)) => {
                // A context weighs about as much as this many table entries.
                shared.count_copied_entries(50 + self.settings.state.regions.len())?;
                shared.ledger.add_to_tables(self.settings.state.fill.gradient_bytes());
                self.contexts.insert(name, self.settings.state.clone());
            }
            Element::Control(Control::RestorePrimitiveContext(name)) => {
                let Some(state) = self.contexts.get(&name) else {
                    shared.report.warn(WarningKind::BadValue, "no context has this name");
                    return Ok(());
                };
                shared.count_detail(state.regions.len())?;
                self.settings.state = state.clone();
                self.state_changed();
            }
            Element::Picture(
                PictureDescriptor::VdcExtent(_) | PictureDescriptor::ScalingMode { .. },
            ) if self.is_blank() => {
                self.settings.set(element, shared)?;
                self.mapping = VdcMapping::new(self.settings.space, shared.syntax.vdc_type);
                (self.picture.size, self.picture.to_nvdc) =
                    (self.mapping.size, self.mapping.to_nvdc());
            }
            Element::Picture(
                PictureDescriptor::VdcExtent(_) | PictureDescriptor::ScalingMode { .. },
            ) => shared.misplaced(),
            other => {
                let is_background =
                    matches!(other, Element::Picture(PictureDescriptor::BackgroundColour(_)));
                self.settings.set(other, shared)?;
                if is_background {
                    self.background = self.settings.tables.palette.defined(0);
                }
                self.state_changed();
            }
        }
        Ok(())
    }

    fn is_blank(&self) -> bool {
        let Picture { primitives, structures, geometry, .. } = &self.picture;
        primitives.is_empty()
            && structures.is_empty()
            && geometry.pieces.is_empty()
            && self.segment.is_none()
    }

    pub fn state_changed(&mut self) {
        self.resolved = Resolved::default();
    }

    fn delimiter(&mut self, delimiter: Delimiter<'_>, shared: &mut Shared) -> Result<()> {
        match delimiter {
            Delimiter::BeginFigure => self.begin_compound(CompoundKind::Figure, shared)?,
            Delimiter::BeginCompoundLine => self.begin_compound(CompoundKind::Line, shared)?,
            Delimiter::BeginCompoundTextPath => {
                self.begin_compound(CompoundKind::TextPath, shared)?
            }
            Delimiter::BeginProtectionRegion(index) => {
                self.begin_compound(CompoundKind::ProtectionRegion(index), shared)?;
            }
            Delimiter::EndFigure
            | Delimiter::EndCompoundLine
            | Delimiter::EndCompoundTextPath
            | Delimiter::EndProtectionRegion => self.end_compound(shared)?,
            Delimiter::BeginTileArray(array) => {
                self.end_tiles(shared)?;
                let tiles = self
                    .with_cells(shared, |context, report| OpenTiles::begin(array, context, report));
                self.tiles = Some(tiles?);
            }
            Delimiter::EndTileArray => self.end_tiles(shared)?,
            Delimiter::BeginSegment(name) => self.begin_segment(name, shared)?,
            Delimiter::EndSegment => self.end_segment(true, shared)?,
            Delimiter::BeginStructure { id, kind, .. } if self.segment.is_none() => {
                self.structures.begin(&id, &kind, &mut self.picture, shared)?;
            }
            Delimiter::BeginStructureBody => {}
            Delimiter::EndStructure if self.segment.is_none() => {
                if !self.structures.end(&mut self.picture) {
                    shared.misplaced();
                }
            }
            _ => shared.misplaced(),
        }
        Ok(())
    }

    fn primitive(&mut self, primitive: element::Primitive<'_>, shared: &mut Shared) -> Result<()> {
        use element::Primitive as Kind;
        match primitive {
            Kind::Text { position, is_final, string } => {
                self.begin_text(position, None, shared)?;
                self.append_text(&string, is_final, shared);
            }
            Kind::RestrictedText { extent, position, is_final, string } => {
                self.begin_text(position, Some(extent), shared)?;
                self.append_text(&string, is_final, shared);
            }
            Kind::AppendText { is_final, string } => self.append_text(&string, is_final, shared),
            Kind::Polymarker([]) => {}
            Kind::Polymarker(points) => {
                let arena = &mut self.picture.geometry.points;
                let placed = points.iter().map(|&point| self.mapping.point(point));
                let span = arena.extend_within(placed, &shared.budget)?;
                let bounds = bounds_under(arena.slice(span), Affine::IDENTITY, &shared.budget)?;
                let marker = self.marker(shared);
                self.draw(Shape::Markers(span, marker), bounds, shared)?;
            }
            Kind::CellArray(array) => {
                let raster = self.with_cells(shared, |context, report| {
                    cells::cell_array(array, context, report)
                });
                self.draw_raster(raster?, shared)?;
            }
            Kind::BitonalTile { .. } | Kind::Tile { .. } => match self.tiles.take() {
                Some(mut tiles) => {
                    self.with_cells(shared, |context, report| {
                        tiles.add(primitive, context, report)
                    });
                    self.tiles = Some(tiles);
                }
                None => shared.misplaced(),
            },
            Kind::ConnectingEdge => self.connecting_edge(shared),
            Kind::Generalized { id, .. } => {
                shared
                    .report
                    .warn(WarningKind::Unsupported, format!("primitive {id} is not drawn"));
            }
            Kind::Polysymbol { .. } => {
                let message = "symbols come from a library outside the file, and are not drawn";
                shared.report.warn(WarningKind::Unsupported, message);
            }
            _ => self.outline(primitive, shared)?,
        }
        Ok(())
    }

    /// Adds a primitive under the controls in force.
    pub fn draw(&mut self, shape: Shape, bounds: Rect, shared: &mut Shared) -> Result<()> {
        let controls = self.controls(shared)?;
        self.background = Some(self.background(shared));
        let structure = self.structures.innermost().filter(|_| self.segment.is_none());
        self.picture.primitives.push(Primitive { shape, bounds, controls, structure });
        Ok(())
    }

    /// Version 1 can define index 0 only in the body. Plots mean the background by it, but clip art
    /// that draws its lines in it means an ink.
    fn background(&self, shared: &Shared) -> Colour {
        self.background.unwrap_or_else(|| match self.individual_line(shared).colour {
            ColourSpecifier::Indexed(0) => Colour::WHITE,
            _ => self.settings.tables.palette.indexed(0),
        })
    }

    fn begin_text(&mut self, at: Point, extent: Option<Vec2>, shared: &mut Shared) -> Result<()> {
        let path = self.text_path.as_ref();
        let (frame, restriction, setting) =
            self.with_text(shared, |context, _| text::placement(at, extent, path, context));
        let id = *self.text.insert(self.picture.texts.begin(frame, restriction, setting));
        // The primitive stands where the text begins, outside the structures of its substrings.
        self.draw(Shape::Text(id), bounds_of([self.mapping.point(at)]), shared)
    }

    fn append_text(&mut self, string: &[u8], is_final: bool, shared: &mut Shared) {
        let Some(id) = self.text else { return shared.misplaced() };
        let structure = self.structures.innermost().filter(|_| self.segment.is_none());
        let run = self.with_text(shared, |context, report| text::run(string, context, report));
        if let Some(run) = run {
            text::append(&mut self.picture.texts, id, run, structure, &mut shared.report);
        }
        self.text.take_if(|_| is_final);
    }

    fn with_text<T>(
        &self,
        shared: &mut Shared,
        work: impl FnOnce(&text::Context<'_>, &mut super::Report) -> T,
    ) -> T {
        let (state, colour) = self.text_attributes(shared);
        let context = text::Context {
            catalogue: &shared.catalogue,
            state: &state,
            colour,
            to_nvdc: self.mapping.to_nvdc(),
            longer_side: self.mapping.longer_side(),
            default_height: self.mapping.default_character_height(),
        };
        work(&context, &mut shared.report)
    }

    fn with_cells<T>(
        &self,
        shared: &mut Shared,
        work: impl FnOnce(&cells::Context<'_>, &mut super::Report) -> T,
    ) -> T {
        let context = cells::Context {
            to_nvdc: self.mapping.to_nvdc(),
            syntax: &shared.syntax,
            palette: &self.settings.tables.palette,
            transparent: self.settings.state.transparent_cell,
            background: self.background(shared),
            limits: shared.budget.limits(),
            cache: &shared.cache,
        };
        work(&context, &mut shared.report)
    }

    fn end_tiles(&mut self, shared: &mut Shared) -> Result<()> {
        let raster = self.tiles.take().and_then(|tiles| tiles.finish(&mut shared.report));
        self.draw_raster(raster, shared)
    }

    fn draw_raster(&mut self, raster: Option<Raster>, shared: &mut Shared) -> Result<()> {
        let Some(raster) = raster else { return Ok(()) };
        let bounds = raster.bounds();
        let shape = Shape::Cells(self.picture.cells.push(raster));
        self.draw(shape, bounds, shared)
    }

    /// Ends every primitive that is still open.
    pub fn end_primitives(&mut self, shared: &mut Shared) -> Result<()> {
        self.text = None;
        self.end_tiles(shared)?;
        self.abandon_compound(shared)
    }

    pub fn finish(mut self, shared: &mut Shared) -> Result<Picture> {
        if self.segment.is_some() {
            self.end_segment(true, shared)?;
        }
        self.end_primitives(shared)?;
        while self.structures.end(&mut self.picture) {}
        for index in self.settings.tables.pattern_indexes() {
            let pattern = self.pattern(index, shared)?;
            shared.ledger.charge(self.bytes())?;
            self.picture.patterns.extend(pattern.map(|pattern| (index, pattern)));
        }
        self.picture.shrink_to_fit();
        // Rasters keep the colours that they were defined under.
        let has_rasters = !self.picture.cells.is_empty();
        shared.ledger.add_to_model(if has_rasters {
            self.settings.tables.palette.bytes()
        } else {
            0
        });
        let (tables, nominal) = (&self.settings.tables, self.picture.nominal_line_width());
        Ok(Picture {
            background: self
                .background(shared)
                .faded(self.settings.background_alpha.unwrap_or(1.0)),
            line_types: tables.line_types(&self.mapping, nominal),
            hatch_styles: tables.hatch_styles(&self.mapping, nominal),
            unusable_scale: self.mapping.unusable_scale(),
            ..self.picture
        })
    }
}
